"""z = x op y on floats, for each operation of `intervals`. A function of one float has x as y.

Narrows each to the hull that the others allow, by worthwhile steps only. A reason is found by
trying the narrowing again, without each bound in turn.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import FAST, WAKE, Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import Vec, int64s
from cython.cimports.fzn_sugar.engine.reals import cell_of, raise_low
from cython.cimports.fzn_sugar.engine.terms import Term
from cython.cimports.fzn_sugar.intervals.interval import Interval, is_empty
from cython.cimports.fzn_sugar.intervals.operations import (
    TIMES,
    narrow_first,
    narrow_result,
    narrow_second,
)
from cython.cimports.fzn_sugar.propagators.floats.boxes import span_of_cells
from cython.cimports.libc.stdint import int32_t, int64_t

# The places. A payload is 4 * place, plus one for the upper bound, or two if nothing is left.
RESULT = cython.declare(int32_t, 0)
FIRST = cython.declare(int32_t, 1)
EMPTY = cython.declare(int32_t, 2)


@cython.final
@cython.cclass
class Function(Propagator):
    operation: int32_t
    views: Vec[int64_t]  # By 2 * place: the float, and then its negation.
    bounds: Vec[int64_t]  # The lower bound of each of those, to narrow by.

    def __init__(self, e: Engine, operation: int32_t, x: Term, y: Term, z: Term) -> None:
        self.operation = operation
        floats = [z, x] if operation < TIMES else [z, x, y]
        self.views = int64s([it ^ side for it in floats for side in (0, 1)])
        self.bounds.grow(6)
        e.add(self, FAST)
        for view in self.views:
            e.on_lb(view, self, WAKE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        e.work += 30
        for place in range(self.views.size() // 2):
            for i in range(self.views.size()):
                self.bounds[i] = e.lb(self.views[i])
            left = self.narrowed(place)
            if is_empty(left):
                return e.fail(4 * place + EMPTY)
            if not self.tighten(e, place, 0, left.low) or not self.tighten(e, place, 1, -left.high):
                return False
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def tighten(self, e: Engine, place: int32_t, side: int32_t, bound: float) -> cython.bint:
        return raise_low(e, self.views[2 * place + side], bound, 4 * place + side)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def narrowed(self, place: int32_t) -> Interval:
        z = span_of_cells(self.bounds[0], self.bounds[1])
        x = span_of_cells(self.bounds[2], self.bounds[3])
        y = span_of_cells(self.bounds[4], self.bounds[5])
        if place == RESULT:
            return narrow_result(self.operation, x, y, z)
        if place == FIRST:
            return narrow_first(self.operation, x, y, z)
        return narrow_second(self.operation, x, y, z)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        for i in range(self.views.size()):
            self.bounds[i] = e.lb_then(self.views[i])
        for i in range(self.views.size()):
            bound = self.bounds[i]
            self.bounds[i] = e.root_lb(self.views[i])
            if bound > self.bounds[i] and not self.implies(e, payload):
                self.bounds[i] = bound
                e.need_lb(self.views[i], bound)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def implies(self, e: Engine, payload: int32_t) -> cython.bint:
        place, side = payload >> 2, payload & 3
        left = self.narrowed(place)
        if is_empty(left) or side == EMPTY:
            return is_empty(left)
        return cell_of(-left.high if side else left.low) >= e.asked_lb(self.views[2 * place + side])
