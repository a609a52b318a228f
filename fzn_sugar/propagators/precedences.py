"""when -> view <= other, for every other that follows one view.

Bounds consistent. A pass over the rows when the view rises, and one row when a `when` becomes true.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.terms import View
from cython.cimports.fzn_sugar.propagators.comparisons import EVERY, Comparisons
from cython.cimports.libc.stdint import int32_t


@cython.final
@cython.cclass
class Precedences(Comparisons):
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def subscribe(self, e: Engine) -> cython.void:
        e.on_lb(self.view, self, EVERY)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def revise(self, e: Engine, first: int32_t, end: int32_t) -> cython.bint:
        low = e.lower[self.view]
        for i in range(first, end):
            row = self.rows[i]
            if e.is_true(row.when):
                if not e.set_lb(row.other, low, 2 * i):
                    return False
            elif e.is_open(row.when) and e.ub(row.other) < low:
                e.set_false(row.when, 2 * i + 1)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        row = self.rows[payload >> 1]
        if payload & 1:
            bound = e.ub_then(row.other)
            e.need_ub(row.other, bound)
            e.need_lb(self.view, bound + 1)
        else:
            e.need(row.when)
            e.need_lb(self.view, e.asked_lb(row.other))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def entailed(self, e: Engine) -> cython.bint:
        for row in self.rows:
            if not e.is_false(row.when) and e.ub(self.view) > e.lb(row.other):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def keeps_pace(self, payload: int32_t, driver: View) -> cython.bint:
        return not payload & 1 and driver == self.view
