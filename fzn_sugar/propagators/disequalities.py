"""when -> view != other, for every other that differs from one view.

Domain consistent. A pass over the rows when the view is fixed.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.propagators.comparisons import EVERY, Comparisons
from cython.cimports.libc.stdint import int32_t


@cython.final
@cython.cclass
class Disequalities(Comparisons):
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def subscribe(self, e: Engine) -> cython.void:
        e.on_fix(self.view, self, EVERY)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def revise(self, e: Engine, first: int32_t, end: int32_t) -> cython.bint:
        if not e.is_fixed(self.view):
            return True
        value = e.lower[self.view]
        for i in range(first, end):
            row = self.rows[i]
            if not e.lb(row.other) <= value <= e.ub(row.other):
                continue
            if e.is_true(row.when):
                if not e.exclude(row.other, value, 2 * i):
                    return False
            elif e.is_fixed(row.other):
                e.set_false(row.when, 2 * i + 1)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        row = self.rows[payload >> 1]
        e.need_value(self.view)
        if payload & 1:
            e.need_value(row.other)
        else:
            e.need(row.when)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def entailed(self, e: Engine) -> cython.bint:
        low, high = e.lb(self.view), e.ub(self.view)
        for row in self.rows:
            most = min(high, e.ub(row.other))
            if not e.is_false(row.when) and e.next_value(row.other, low) <= most:
                return False
        return True
