"""when -> sum(weights[i] * views[i]) != forbidden.

Domain consistent: it waits until one variable is left, and removes one value. Linear time.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import FAST, WAKE, Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import (
    Vec,
    clamp,
    floor_div,
    int32s,
    int64s,
    int128_t,
    to_int128,
    wide,
)
from cython.cimports.fzn_sugar.engine.terms import NONE, Literal
from cython.cimports.libc.stdint import int32_t, int64_t


@cython.final
@cython.cclass
class LinearNotEqual(Propagator):
    """Weights are positive. The payload is the narrowed term, or their number for `when`."""

    weights: Vec[int64_t]
    views: Vec[int32_t]
    forbidden: int128_t
    when: Literal

    def __init__(
        self, e: Engine, weights: list[int], views: list[int], forbidden: object, when: Literal
    ) -> None:
        self.weights, self.views = int64s(weights), int32s(views)
        self.forbidden, self.when = to_int128(forbidden), when
        e.add(self, FAST)
        e.on_true(when, self, WAKE)
        for view in self.views:
            e.on_fix(view, self, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def notify(self, e: Engine, tag: int32_t) -> cython.bint:
        return self.propagate(e)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        free: int32_t = NONE
        for i in range(self.views.size()):
            if not e.is_fixed(self.views[i]):
                if free != NONE:
                    return True
                free = i
        rest = self.forbidden
        for i in range(self.views.size()):
            if i != free:
                rest -= wide(self.weights[i]) * e.lb(self.views[i])
        if free == NONE:
            return rest != 0 or e.set_false(self.when, self.views.size())
        value = floor_div(rest, self.weights[free])
        if not e.is_true(self.when) or value * self.weights[free] != rest:
            return True
        return e.exclude(self.views[free], clamp(value), free)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        for i in range(self.views.size()):
            if i == payload:
                e.need(self.when)
            else:
                e.need_value(self.views[i])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def entailed(self, e: Engine) -> cython.bint:
        least = most = wide(0)
        for i in range(self.views.size()):
            least += wide(self.weights[i]) * e.lb(self.views[i])
            most += wide(self.weights[i]) * e.ub(self.views[i])
        return e.is_false(self.when) or not least <= self.forbidden <= most
