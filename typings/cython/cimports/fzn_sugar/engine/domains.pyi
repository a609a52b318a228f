from cython.cimports.fzn_sugar.engine.terms import Atom

from fzn_sugar.engine.domains import Domains as Domains

PLAIN: int
BOUND: int
VALUE: int
UNUSED: int
INTEGER: int
ABSENT: int

class Mark:
    value: int
    resume: int
    at_least: int
    equals: int

class Conflict:
    wanted: Atom
    against: Atom
    also_against: Atom
    source: int
    payload: int
