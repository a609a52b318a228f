from cython.cimports.fzn_sugar.intervals.interval import Interval

from fzn_sugar.search.floats.network import Network as Network

ROW: int

class Entry:
    column: int
    weight: float

class Relation:
    operation: int
    first: int
    end: int
    sides: Interval
    when: int
    strict: bool
    defines: int

def make_entry(column: int, weight: float) -> Entry: ...
