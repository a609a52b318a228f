"""The xs differ, except where they take a free value. For domains too wide to list.

Value propagation: one pass over the xs when one is fixed. Literals are made as they are needed.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import FAST, Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import Vec, int64s
from cython.cimports.fzn_sugar.engine.terms import Term
from cython.cimports.libc.stdint import int32_t, int64_t


@cython.final
@cython.cclass
class DistinctValues(Propagator):
    """A payload is the place of the variable that was fixed."""

    xs: Vec[int64_t]
    free_lows: Vec[int64_t]
    free_highs: Vec[int64_t]

    def __init__(self, e: Engine, xs: list[Term], free: list[tuple[int, int]]) -> None:
        self.xs = int64s(xs)
        self.free_lows = int64s([low for low, _ in free])
        self.free_highs = int64s([high for _, high in free])
        e.add(self, FAST)
        for i in range(self.xs.size()):
            e.on_fix(self.xs[i], self, i)
        self.arity = 2

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        for i in range(self.xs.size()):
            if e.is_fixed(self.xs[i]) and not self.notify(e, i):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def notify(self, e: Engine, tag: int32_t) -> cython.bint:
        value = e.lb(self.xs[tag])
        for i in range(self.free_lows.size()):
            if self.free_lows[i] <= value <= self.free_highs[i]:
                return True
        for i in range(self.xs.size()):
            x = self.xs[i]
            if e.lb(x) <= value <= e.ub(x) and i != tag and not e.exclude(x, value, tag):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        e.need_value(self.xs[payload])
