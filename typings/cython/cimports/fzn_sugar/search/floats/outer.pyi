from cython.cimports.fzn_sugar.intervals.envelopes import Plane

from fzn_sugar.search.floats.outer import Outer as Outer

UNSOLVED: int
SOLVED: int
NARROWED: int
REFUTED: int

class Cut:
    relation: int
    plane: Plane
