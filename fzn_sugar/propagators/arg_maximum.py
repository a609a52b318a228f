"""The true selector is that of the first greatest of xs. On negated terms, of the first least.

Domain consistent, in two passes over xs.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import LINEAR, WAKE, Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import Vec, int32s, int64s
from cython.cimports.fzn_sugar.engine.terms import NONE, Literal, Term, View
from cython.cimports.libc.stdint import int32_t, int64_t

# The rules. A payload is 4 * i + rule.
BEATEN = cython.declare(int32_t, 0)  # Another entry beats xs[i].
CEILING = cython.declare(int32_t, 1)  # xs[i] does not beat every entry that may be selected.
CAP = cython.declare(int32_t, 2)  # xs[i] does not beat the selected entry.
LIFT = cython.declare(int32_t, 3)  # The selected entry beats xs[i].


@cython.final
@cython.cclass
class ArgMaximum(Propagator):
    selectors: Vec[int32_t]
    xs: Vec[int64_t]
    selected: int32_t  # It is right for as long as a narrowing that used it stands.

    def __init__(self, e: Engine, selectors: list[Literal], xs: list[Term]) -> None:
        self.selectors, self.xs = int32s(selectors), int64s(xs)
        e.add(self, LINEAR)
        for i in range(self.xs.size()):
            e.on_bounds(self.xs[i], self, WAKE)
            e.on_bounds(self.selectors[i], self, WAKE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        xs = self.xs.data()
        leader: int32_t = 0
        tallest: int32_t = NONE
        for i in range(self.xs.size()):
            if e.lb(xs[i]) > e.lb(xs[leader]):
                leader = i
            if not e.is_false(self.selectors[i]):
                if tallest == NONE or e.ub(xs[i]) > e.ub(xs[tallest]):
                    tallest = i
        floor, ceiling = e.lb(xs[leader]), e.ub(xs[tallest])
        rule = CEILING
        if e.is_true(self.selectors[tallest]):
            self.selected, rule = tallest, CAP
            if not e.set_lb(xs[tallest], floor + (leader < tallest), 4 * leader + LIFT):
                return False
        for i in range(self.xs.size()):
            if e.ub(xs[i]) < floor + (leader < i):
                if not e.set_false(self.selectors[i], 4 * i + BEATEN):
                    return False
            elif not e.set_ub(xs[i], ceiling - (i < tallest), 4 * i + rule):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        xs, rule, i = self.xs.data(), payload & 3, payload >> 2
        if rule == BEATEN:
            leader: int32_t = 0
            for k in range(self.xs.size()):
                if e.lb_then(xs[k]) > e.lb_then(xs[leader]):
                    leader = k
            bound: int64_t = max(e.ub_then(xs[i]) + (i < leader), e.root_lb(xs[leader]))
            e.need_lb(xs[leader], bound)
            e.need_ub(xs[i], bound - (i < leader))
        elif rule == CEILING:
            for k in range(self.xs.size()):
                bound = e.asked_ub(xs[i]) + (i < k)
                if e.ub_then(xs[k]) <= bound:
                    e.need_ub(xs[k], bound)
                else:
                    e.need(self.selectors[k] ^ 1)
        else:
            e.need(self.selectors[self.selected])
            if rule == CAP:
                e.need_ub(xs[self.selected], e.asked_ub(xs[i]) + (i < self.selected))
            else:
                e.need_lb(xs[i], e.asked_lb(xs[self.selected]) - (i < self.selected))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def keeps_pace(self, payload: int32_t, driver: View) -> cython.bint:
        return payload & 3 >= CAP
