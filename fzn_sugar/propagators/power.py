"""when -> result = base ** exponent, where that rises with the base.

So the exponent is odd, or the base is not negative. Squares come here through the absolute value.
Bounds consistent, with roots found by bisection.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import FAST, WAKE, Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import clamp, wide
from cython.cimports.fzn_sugar.engine.terms import Literal, Term, negated
from cython.cimports.libc.stdint import int32_t, int64_t

# The rules. A payload is 2 * rule, plus one if it ran on the negated terms.
LIFT_RESULT = cython.declare(int32_t, 0)
LIFT_BASE = cython.declare(int32_t, 1)
REFUTE = cython.declare(int32_t, 2)


@cython.final
@cython.cclass
class Power(Propagator):
    base: Term
    exponent: int32_t
    result: Term
    when: Literal

    def __init__(
        self, e: Engine, base: Term, exponent: int32_t, result: Term, when: Literal
    ) -> None:
        self.base, self.exponent, self.result, self.when = base, exponent, result, when
        e.add(self, FAST)
        e.on_bounds(base, self, WAKE)
        e.on_bounds(result, self, WAKE)
        e.on_true(when, self, WAKE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def power(self, base: int64_t) -> int64_t:
        """With the sign of the base, so that negating both terms mirrors the constraint."""
        product = base
        for _ in range(self.exponent - 1):
            product = clamp(wide(product) * max(base, -base))
        return product

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def root(self, number: int64_t) -> int64_t:
        """The least base whose power is at least the number."""
        high = cython.cast(int64_t, 2) << (62 // self.exponent)
        low = -high
        while low < high:
            middle = (low + high) >> 1
            if self.power(middle) >= number:
                high = middle
            else:
                low = middle + 1
        return low

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        base, result = self.base, self.result
        for sign in range(2):
            least = self.power(e.lb(base))
            if least > e.ub(result):
                return e.set_false(self.when, 2 * REFUTE + sign)
            if e.is_true(self.when):
                e.set_lb(result, least, 2 * LIFT_RESULT + sign)
                if least < e.lb(result) and not e.set_lb(
                    base, self.root(e.lb(result)), 2 * LIFT_BASE + sign
                ):
                    return False
            base, result = negated(base), negated(result)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        base, result = self.base, self.result
        if payload & 1:
            base, result = negated(base), negated(result)
        if payload >> 1 == REFUTE:
            e.need_lb(base, e.lb_then(base))
            e.need_ub(result, self.power(e.lb_then(base)) - 1)
            return
        e.need(self.when)
        if payload >> 1 == LIFT_RESULT:
            e.need_lb(base, self.root(e.asked_lb(result)))
        else:
            e.need_lb(result, self.power(e.asked_lb(base) - 1) + 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def entailed(self, e: Engine) -> cython.bint:
        return e.is_false(self.when) or (
            e.is_fixed(self.base)
            and e.lb(self.result) == self.power(e.lb(self.base)) == e.ub(self.result)
        )
