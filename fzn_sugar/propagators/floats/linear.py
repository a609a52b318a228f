"""when -> the weighted sum of floats and integers is at most a limit, or below it.

It narrows bounds in one pass. The limit gives way by a share of the terms' sizes, which covers the
rounding here and that of the model's decimals. What only strictness refutes is left to the leaves.
"""

from math import floor, lcm

import cython
from cython.cimports.fzn_sugar.engine.engine import (
    FAST,
    LINEAR,
    WAKE,
    WAKE_BY_OTHERS,
    Engine,
    Propagator,
)
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.reals import cap, number_of
from cython.cimports.fzn_sugar.engine.terms import NONE, Literal, View
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libc.stdint import int8_t, int32_t

from fzn_sugar.engine.reals import meant
from fzn_sugar.light_typing import Any


@cython.final
@cython.cclass
class FloatSum(Propagator):
    """A payload is the term that was narrowed, or their number for the condition."""

    weights: Vec[cython.double]
    views: Vec[View]
    is_float: Vec[int8_t]
    limit: cython.double
    when: Literal
    strict: cython.bint

    def __init__(
        self,
        e: Engine,
        terms: list[tuple[float, int, bool]],
        limit: float,
        when: Literal,
        strict: cython.bint,
    ) -> None:
        """Each term has a positive weight, a view, and whether that is a float's."""
        self.limit, self.when, self.strict = limit, when, strict
        e.add(self, FAST if len(terms) <= 3 else LINEAR)
        e.on_true(when, self, WAKE)
        for weight, view, is_float in terms:
            self.weights.push(cython.cast(cython.double, weight))
            self.views.push(cython.cast(View, view))
            self.is_float.push(cython.cast(int8_t, is_float))
            e.on_lb(view, self, WAKE_BY_OTHERS)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        if e.is_false(self.when):
            return True
        count: int32_t = self.views.size()
        endless: int32_t = NONE  # The one term that has no lower bound.
        slack, size = self.limit, fabs(self.limit)
        for i in range(count):
            term: cython.double = self.weights[i] * self.least(e, i)
            if term > -INFINITY:
                slack, size = slack - term, size + fabs(term)
            elif endless == NONE:
                endless = i
            else:
                return True
        slack += size * (count + 64) * 2.3e-16
        if endless == NONE and (slack <= 0 if self.strict else slack < 0):
            return e.set_false(self.when, count)
        if not e.is_true(self.when):
            return True
        if endless != NONE:
            return self.narrow(e, endless, slack / self.weights[endless])
        for i in range(count):
            if not self.narrow(e, i, self.least(e, i) + slack / self.weights[i]):
                return False
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def least(self, e: Engine, i: int32_t) -> cython.double:
        return number_of(e.lower[self.views[i]], self.is_float[i] != 0)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def narrow(self, e: Engine, i: int32_t, bound: cython.double) -> cython.bint:
        return cap(e, self.views[i], self.is_float[i] != 0, bound, i)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        if payload < self.views.size():
            e.need(self.when)
        for i in range(self.views.size()):
            if i != payload:
                e.need_lb(self.views[i], e.lb_then(self.views[i]))

    def inequalities(self, e: Engine, payload: int32_t) -> list[Any]:
        """On the integers, which may creep, with the floats held at their bounds."""
        if not e.is_true(self.when):
            return []
        terms, sides = [], [meant(self.limit)]
        for i in range(self.views.size()):
            if not self.is_float[i]:
                terms.append((meant(self.weights[i]), self.views[i]))
            elif i == payload or self.least(e, i) == -INFINITY:
                return []
            else:
                e.need_lb(self.views[i], e.lower[self.views[i]])
                sides.append(-meant(self.weights[i]) * meant(self.least(e, i)))
        e.need(self.when)
        limit = sum(sides) + sum(map(abs, sides)) / 10**14
        scale = lcm(*[weight.denominator for weight, _ in terms])
        return [([(int(weight * scale), view) for weight, view in terms], floor(limit * scale))]
