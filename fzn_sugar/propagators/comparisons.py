"""The base of the propagators that hold all comparisons of one kind with one view.

Each row says `when -> view ~ other`, and is mirrored by a row in the other's group. A change to the
view is then one pass over a flat array, with no queueing.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import FAST, Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import Literal, Term, View
from cython.cimports.libc.stdint import int32_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.propagators.comparisons import EVERY, Comparison


class Comparisons(Propagator):
    """A payload is twice the row, plus one if it made `when` false."""

    if not cython.compiled:
        view: View
        rows: Vec[Comparison]

    def __init__(self, e: Engine, view: View) -> None:
        self.view = view
        e.add(self, FAST)
        self.subscribe(e)

    def subscribe(self, e: Engine) -> None:
        """Subscribe to the view, with the tag EVERY."""

    def revise(self, e: Engine, first: int32_t, end: int32_t) -> bool:
        """Propagate a range of rows."""
        return True

    def add(self, e: Engine, other: Term, when: Literal) -> None:
        row = cython.declare(Comparison)
        row.other, row.when = other, when
        e.on_true(when, self, self.rows.size())
        self.rows.push(row)
        self.arity = 3  # That of one row.
        self.disconnected = False
        e.schedule(self)

    def propagate(self, e: Engine) -> bool:
        return self.revise(e, 0, self.rows.size())

    def notify(self, e: Engine, tag: int32_t) -> bool:
        if tag != EVERY:
            return self.revise(e, tag, tag + 1)
        return e.superseded() or self.revise(e, 0, self.rows.size())
