"""result = max(xs). On negated terms it is the minimum.

Bounds consistent, in one pass over xs.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import FAST, LINEAR, WAKE, Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import Vec, int64s
from cython.cimports.fzn_sugar.engine.terms import NONE, Term, View, negated, view_of
from cython.cimports.libc.stdint import INT64_MIN, int32_t, int64_t

from fzn_sugar.light_typing import Any

# The rules. A payload is 4 * i + rule.
LIFT = cython.declare(int32_t, 0)  # result >= xs[i]
CAP = cython.declare(int32_t, 1)  # xs[i] <= result
CEILING = cython.declare(int32_t, 2)  # result <= the greatest upper bound
ALONE = cython.declare(int32_t, 3)  # xs[i] >= result, as no other can reach it


@cython.cclass
class Maximum(Propagator):
    xs: Vec[int64_t]
    result: Term
    only_integers: cython.bint  # Whether none of the xs is a literal.

    def __init__(self, e: Engine, xs: list[Term], result: Term) -> None:
        self.xs, self.result = int64s(xs), result
        e.add(self, FAST if len(xs) <= 3 else LINEAR)
        e.on_bounds(result, self, WAKE)
        self.only_integers = True
        for i in range(self.xs.size()):
            self.watch(e, i)
            self.only_integers &= not e.is_literal(view_of(self.xs[i]))

    @cython.cfunc
    def watch(self, e: Engine, i: int32_t) -> None:
        e.on_bounds(self.xs[i], self, WAKE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        highest: int64_t = INT64_MIN
        second: int64_t = INT64_MIN
        tallest: int32_t = 0
        leader: int32_t = 0
        for i in range(self.xs.size()):
            x = self.xs[i]
            if not e.set_ub(x, e.ub(self.result), 4 * i + CAP):
                return False
            if e.lb(x) > e.lb(self.xs[leader]):
                leader = i
            second = max(second, min(highest, e.ub(x)))
            if e.ub(x) > highest:
                highest, tallest = e.ub(x), i
        if not e.set_lb(self.result, e.lb(self.xs[leader]), 4 * leader + LIFT):
            return False
        if not e.set_ub(self.result, highest, CEILING):
            return False
        low = e.lb(self.result)
        return second >= low or e.set_lb(self.xs[tallest], low, 4 * tallest + ALONE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        rule, chosen = payload & 3, payload >> 2
        if rule == LIFT:
            e.need_lb(self.xs[chosen], e.asked_lb(self.result))
        elif rule == CAP:
            e.need_ub(self.result, e.asked_ub(self.xs[chosen]))
        elif rule == CEILING:
            for x in self.xs:
                e.need_ub(x, e.asked_ub(self.result))
        else:
            bound = e.asked_lb(self.xs[chosen])
            for i in range(self.xs.size()):
                if i != chosen:
                    bound = max(bound, e.ub_then(self.xs[i]) + 1)
            for i in range(self.xs.size()):
                if i != chosen:
                    e.need_ub(self.xs[i], bound - 1)
            e.need_lb(self.result, bound)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def entailed(self, e: Engine) -> cython.bint:
        reached: cython.bint = False
        for x in self.xs:
            if e.ub(x) > e.lb(self.result):
                return False
            reached |= e.lb(x) == e.ub(self.result)
        return reached

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def keeps_pace(self, payload: int32_t, driver: View) -> cython.bint:
        if payload & 3 == CEILING:
            return driver == NONE and self.only_integers
        # When the others are below the result, a rise of the result carries the last one along.
        return payload & 3 != ALONE or driver == view_of(self.result)

    def inequalities(self, e: Engine, payload: int32_t) -> list[Any]:
        if payload & 3 != CEILING:
            return []
        return [([(1, self.result), (1, negated(x))], 0) for x in self.xs]


@cython.final
@cython.cclass
class LongMaximum(Maximum):
    """Makes no pass while the result's upper bound stands, and two of the xs hold the result up."""

    ceiling: int64_t  # The result's upper bound at the last pass.
    tallest: int64_t  # One that can reach it,
    runner_up: int64_t  # and another that can reach the lower bound.

    def __init__(self, e: Engine, xs: list[Term], result: Term) -> None:
        Maximum.__init__(self, e, xs, result)
        self.ceiling = INT64_MIN

    @cython.cfunc
    def watch(self, e: Engine, i: int32_t) -> None:
        e.on_lb(self.xs[i], self, i)
        e.on_ub(self.xs[i], self, WAKE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def notify(self, e: Engine, tag: int32_t) -> cython.bint:
        return e.set_lb(self.result, e.lb(self.xs[tag]), 4 * tag + LIFT)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        if e.ub(self.result) != self.ceiling:
            e.save(cython.address(self.ceiling), e.ub(self.result))
        else:
            self.tallest = self.seek(e, self.tallest, self.ceiling, NONE)
            self.runner_up = self.seek(e, self.runner_up, e.lb(self.result), self.tallest)
            if self.tallest != NONE and self.runner_up != NONE:
                return True
        e.work += self.xs.size()
        return Maximum.propagate(self, e)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def seek(self, e: Engine, last: int64_t, bound: int64_t, but: int64_t) -> int64_t:
        """One of the xs that can reach a bound, going round from the last that could, or NONE."""
        for step in range(self.xs.size()):
            i: int64_t = (max(last, 0) + step) % self.xs.size()
            if i != but and e.ub(self.xs[i]) >= bound:
                return i
        return NONE
