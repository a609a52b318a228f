"""Seeing the objective as a weighted sum, by the linear constraints that hold it down."""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.terms import Term, View, offset_of, view_of

from fzn_sugar.light_typing import Any

MAX_DEPTH = 3


class Sum:
    """Views with positive weights, whose sum plus the constant is at least the gain.

    If the gain is no sum, it is its own only term.
    """

    def __init__(self, e: Engine, gain: Term) -> None:
        self.weights: dict[int, int] = {view_of(gain): 1}
        self.constant: int = offset_of(gain)
        used = {view_of(gain) >> 1}
        for _ in range(MAX_DEPTH):
            for view in list(self.weights):
                for row, limit in _definition(e, view, used):
                    weight = self.weights.pop(view)
                    self.constant += weight * limit
                    for factor, other in row:
                        self.weights[other ^ 1] = self.weights.get(other ^ 1, 0) + weight * factor
                        used.add(other >> 1)
        for view in list(self.weights):
            if e.is_fixed(view):
                self.constant += self.weights.pop(view) * e.lb(view)


@cython.cfunc
def _definition(e: Engine, view: View, used: set[int]) -> list[Any]:
    """The rest and the limit of the new row that holds a view down, if there is just one."""
    found: list[Any] = []
    for i in range(0 if e.is_literal(view) else e.subscribers[view].size()):
        propagator: Any = cython.cast(object, e.subscribers[view][i].propagator)
        if not hasattr(propagator, "row"):
            continue
        row, limit = propagator.row(view)
        if (1, view) in row:
            row.remove((1, view))
            if used.isdisjoint([other >> 1 for _, other in row]):
                found.append((row, limit))
        if len(found) > 1:
            return []
    return found
