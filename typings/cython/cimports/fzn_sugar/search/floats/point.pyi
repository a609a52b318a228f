from cython.cimports.fzn_sugar.intervals.interval import Interval

from fzn_sugar.search.floats.point import Point as Point
from fzn_sugar.search.floats.point import rate_of as rate_of

def within(value: float, limits: Interval) -> float: ...
