"""result = |x|, for a result that is not negative.

Bounds consistent, in constant time. `constraints.arithmetic` adds the clauses that carry holes
across on enumerated domains, which make it complete.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import FAST, WAKE, Engine, Propagator
from cython.cimports.fzn_sugar.engine.terms import Term, View, negated, view_of
from cython.cimports.libc.stdint import int32_t

from fzn_sugar.light_typing import Any

# The rules, for a side that is x or -x. A payload is 2 * rule, plus one for -x.
LIFT = cython.declare(int32_t, 0)  # result >= side
CAP = cython.declare(int32_t, 1)  # side <= result
LEAP = cython.declare(int32_t, 2)  # side >= result, as it is above -result
CEILING = cython.declare(int32_t, 3)  # result <= the greater side


@cython.final
@cython.cclass
class Absolute(Propagator):
    x: Term
    result: Term

    def __init__(self, e: Engine, x: Term, result: Term) -> None:
        self.x, self.result = x, result
        e.add(self, FAST)
        e.on_bounds(x, self, WAKE)
        e.on_bounds(result, self, WAKE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        side, result = self.x, self.result
        for sign in range(2):
            if not e.set_lb(result, e.lb(side), 2 * LIFT + sign):
                return False
            if not e.set_ub(side, e.ub(result), 2 * CAP + sign):
                return False
            if e.lb(side) > -e.lb(result) and not e.set_lb(side, e.lb(result), 2 * LEAP + sign):
                return False
            side = negated(side)
        return e.set_ub(result, max(e.ub(side), -e.lb(side)), 2 * CEILING)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        rule, side = payload >> 1, negated(self.x) if payload & 1 else self.x
        if rule == LIFT:
            e.need_lb(side, e.asked_lb(self.result))
        elif rule == CAP:
            e.need_ub(self.result, e.asked_ub(side))
        elif rule == LEAP:
            bound = max(e.asked_lb(side), 1 - e.lb_then(side))
            e.need_lb(self.result, bound)
            e.need_lb(side, 1 - bound)
        else:
            e.need_ub(side, e.asked_ub(self.result))
            e.need_lb(side, -e.asked_ub(self.result))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def entailed(self, e: Engine) -> cython.bint:
        value = e.lb(self.x)
        return e.is_fixed(self.x) and e.lb(self.result) == max(value, -value) == e.ub(self.result)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def keeps_pace(self, payload: int32_t, driver: View) -> cython.bint:
        rule = payload >> 1
        return rule == LIFT or rule == CAP or (rule == LEAP and driver == view_of(self.result))

    def inequalities(self, e: Engine, payload: int32_t) -> list[Any]:
        sides = (self.x, negated(self.x)) if payload >> 1 == CEILING else ()
        return [([(1, self.result), (1, side)], 0) for side in sides]
