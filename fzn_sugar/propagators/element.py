"""value = xs[i], where i is the one selector that is true.

Removes the entries whose bounds miss the value's, and keeps the value within the rest. A pass over
xs, but only when the value or an entry that supports one of its bounds has changed.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import LINEAR, WAKE, Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import Vec, int32s, int64s
from cython.cimports.fzn_sugar.engine.terms import NONE, Literal, Term, View, negated, view_of
from cython.cimports.libc.stdint import INT64_MAX, int32_t, int64_t

from fzn_sugar.light_typing import Any

# The rules. A payload is 8 * i + 2 * rule, plus one if it ran on the negated terms.
DESELECT = cython.declare(int32_t, 0)  # xs[i] lies above the value.
HULL = cython.declare(int32_t, 1)  # value >= the least entry left
TO_VALUE = cython.declare(int32_t, 2)  # value >= the selected entry
TO_ENTRY = cython.declare(int32_t, 3)  # the selected entry >= value


@cython.final
@cython.cclass
class Element(Propagator):
    selectors: Vec[int32_t]
    xs: Vec[int64_t]
    value: Term
    lowest: int64_t  # The entries that support the value's bounds.
    highest: int64_t
    only_integers: cython.bint  # Whether none of the xs is a literal.

    def __init__(self, e: Engine, selectors: list[Literal], xs: list[Term], value: Term) -> None:
        self.selectors, self.xs, self.value = int32s(selectors), int64s(xs), value
        e.add(self, LINEAR)
        e.on_bounds(value, self, WAKE)
        self.only_integers = True
        for i in range(self.xs.size()):
            self.only_integers &= not e.is_literal(view_of(self.xs[i]))
            e.on_false(self.selectors[i], self, i)
            e.on_bounds(self.xs[i], self, i)
            e.on_true(self.selectors[i], self, WAKE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def notify(self, e: Engine, tag: int32_t) -> cython.bint:
        if tag == self.lowest or tag == self.highest:
            e.schedule(self)
        return e.is_false(self.selectors[tag]) or self.check_entry(e, tag)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def check_entry(self, e: Engine, i: int32_t) -> cython.bint:
        if e.lb(self.xs[i]) > e.ub(self.value):
            return e.set_false(self.selectors[i], 8 * i + 2 * DESELECT)
        if e.ub(self.xs[i]) < e.lb(self.value):
            return e.set_false(self.selectors[i], 8 * i + 2 * DESELECT + 1)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        if e.is_true(self.selectors[self.lowest]):
            return self.equate(e, self.lowest)
        least: int64_t = INT64_MAX
        greatest: int64_t = -INT64_MAX
        lowest, highest = self.lowest, self.highest
        for i in range(self.xs.size()):
            if e.is_false(self.selectors[i]):
                continue
            if not self.check_entry(e, i):
                return False
            if not e.is_false(self.selectors[i]):
                if e.lb(self.xs[i]) < least:
                    least, lowest = e.lb(self.xs[i]), i
                if e.ub(self.xs[i]) > greatest:
                    greatest, highest = e.ub(self.xs[i]), i
        if lowest != self.lowest:
            e.save(cython.address(self.lowest), lowest)
        if highest != self.highest:
            e.save(cython.address(self.highest), highest)
        if e.is_true(self.selectors[lowest]):
            return self.equate(e, lowest)
        if not e.set_lb(self.value, least, 2 * HULL):
            return False
        return e.set_ub(self.value, greatest, 2 * HULL + 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def equate(self, e: Engine, i: int32_t) -> cython.bint:
        x, value = self.xs[i], self.value
        for sign in range(2):
            if not e.set_lb(value, e.lb(x), 8 * i + 2 * TO_VALUE + sign):
                return False
            if not e.set_lb(x, e.lb(value), 8 * i + 2 * TO_ENTRY + sign):
                return False
            x, value = negated(x), negated(value)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        rule, sign, chosen = (payload >> 1) & 3, payload & 1, payload >> 3
        x = negated(self.xs[chosen]) if sign else self.xs[chosen]
        value = negated(self.value) if sign else self.value
        if rule == DESELECT:
            bound = e.lb_then(x) if e.lb_then(x) == e.root_lb(x) else e.ub_then(value) + 1
            e.need_lb(x, bound)
            e.need_ub(value, bound - 1)
        elif rule == HULL:
            bound = e.asked_lb(value)
            for i in range(self.xs.size()):
                x = negated(self.xs[i]) if sign else self.xs[i]
                if e.lb_then(x) >= bound:
                    e.need_lb(x, bound)
                else:
                    e.need(self.selectors[i] ^ 1)
        else:
            e.need(self.selectors[chosen])
            if rule == TO_VALUE:
                e.need_lb(x, e.asked_lb(value))
            else:
                e.need_lb(value, e.asked_lb(x))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def entailed(self, e: Engine) -> cython.bint:
        for i in range(self.xs.size()):
            if not e.is_false(self.selectors[i]) and not (
                e.lb(self.xs[i]) == e.ub(self.xs[i]) == e.lb(self.value) == e.ub(self.value)
            ):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def keeps_pace(self, payload: int32_t, driver: View) -> cython.bint:
        rule = (payload >> 1) & 3
        return rule >= TO_VALUE or (rule == HULL and driver == NONE and self.only_integers)

    def inequalities(self, e: Engine, payload: int32_t) -> list[Any]:
        found = []
        for i in range(self.xs.size() if (payload >> 1) & 3 == HULL else 0):
            if e.is_false(self.selectors[i]):
                e.need(self.selectors[i] ^ 1)
            elif payload & 1:
                found.append(([(1, self.value), (1, negated(self.xs[i]))], 0))
            else:
                found.append(([(1, self.xs[i]), (1, negated(self.value))], 0))
        return found
