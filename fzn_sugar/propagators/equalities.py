"""when -> view = other, as far as holes go. Two precedences look after the bounds.

Together they are domain consistent once `when` is true, and make it false when one side is fixed to
a value that the other lacks. Both sides have a literal for every value.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.holes import need_absent, next_hole
from cython.cimports.fzn_sugar.engine.trail import CROSSED
from cython.cimports.fzn_sugar.propagators.comparisons import EVERY, Comparisons
from cython.cimports.libc.stdint import int32_t, int64_t

HOLE = cython.declare(int32_t, EVERY - 1)  # As a tag: a value has gone.


@cython.final
@cython.cclass
class Equalities(Comparisons):
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def subscribe(self, e: Engine) -> cython.void:
        e.on_fix(self.view, self, EVERY)
        value = e.lb(self.view)
        while value <= e.ub(self.view):
            e.on_false(e.equals(self.view, value), self, HOLE)
            value = e.next_value(self.view, value + 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def notify(self, e: Engine, tag: int32_t) -> cython.bint:
        if tag != HOLE:
            return Comparisons.notify(self, e, tag)
        meaning = e.meanings[e.event.view]
        value = meaning.bound if meaning.view == self.view else -meaning.bound
        if e.event.source == CROSSED or not e.lb(self.view) < value < e.ub(self.view):
            return True
        for i in range(self.rows.size()):
            if not e.is_false(self.rows[i].when) and not self.pass_on(e, i, value):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def pass_on(self, e: Engine, i: int32_t, hole: int64_t) -> cython.bint:
        """Tell one row of a hole in the view."""
        row = self.rows[i]
        if not e.lb(row.other) <= hole <= e.ub(row.other):
            return True
        if e.is_fixed(row.other):
            return e.set_false(row.when, 2 * i + 1)
        return not e.is_true(row.when) or e.exclude(row.other, hole, 2 * i)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def revise(self, e: Engine, first: int32_t, end: int32_t) -> cython.bint:
        for i in range(first, end):
            row = self.rows[i]
            if e.is_false(row.when):
                continue
            if e.is_fixed(self.view):
                is_met: cython.bint = e.contains(row.other, e.lb(self.view))
                if not is_met and not e.set_false(row.when, 2 * i + 1):
                    return False
            elif e.is_true(row.when) and not self.pass_on_all(e, i):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def pass_on_all(self, e: Engine, i: int32_t) -> cython.bint:
        other = self.rows[i].other
        value = next_hole(e, self.view, e.lb(self.view))
        while value < min(e.ub(self.view), e.ub(other) + 1):
            if e.contains(self.view, value):
                value = next_hole(e, self.view, value)
            elif self.pass_on(e, i, value):
                value = e.next_value(other, value + 1)
            else:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        row = self.rows[payload >> 1]
        if payload & 1:
            fixed, lacking = row.other, cython.cast(int64_t, self.view)
            if e.lb_then(fixed) != e.ub_then(fixed):
                fixed, lacking = lacking, fixed
            e.need_value(fixed)
            need_absent(e, lacking, e.lb(fixed), e.lb(fixed))
        else:
            value = e.asked_hole(row.other)
            e.need(row.when)
            need_absent(e, self.view, value, value)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def entailed(self, e: Engine) -> cython.bint:
        for row in self.rows:
            if not e.is_false(row.when) and not (
                e.is_fixed(self.view) and e.lb(row.other) == e.lb(self.view) == e.ub(row.other)
            ):
                return False
        return True
