"""Seeing the objective as a weighted sum, by the linear constraints that hold it down."""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.terms import Term, View, offset_of, view_of

from fzn_sugar.light_typing import Any

MAX_DEPTH = 3
MAX_WATCHERS = 16  # A variable that more propagators listen to is not looked into.


class Sum:
    """Views with positive weights, whose sum plus the constant is at least the gain.

    If the gain is no sum, it is its own only term.
    """

    def __init__(self, e: Engine, gain: Term) -> None:
        self.weights: dict[int, int] = {view_of(gain): 1}
        self.constant: int = offset_of(gain)
        used = {view_of(gain) >> 1}
        seen: set[int] = set()
        for _ in range(MAX_DEPTH):
            for view in list(self.weights):
                for row, limit in _definition(e, view, used, seen):
                    weight = self.weights.pop(view)
                    self.constant += weight * limit
                    for factor, other in row:
                        self.weights[other ^ 1] = self.weights.get(other ^ 1, 0) + weight * factor
                        used.add(other >> 1)
        for view in list(self.weights):
            if e.is_fixed(view):
                self.constant += self.weights.pop(view) * e.lb(view)


@cython.cfunc
def _definition(e: Engine, view: View, used: set[int], seen: set[int]) -> list[Any]:
    """The rest and the limit of the new row that holds a view down, if there is just one.

    A row is read once: by the time that another of its views asks, it is not new.
    """
    found: list[Any] = []
    count = e.subscribers[view].size()
    for i in range(0 if e.is_literal(view) or count > MAX_WATCHERS else count):
        propagator: Any = cython.cast(object, e.subscribers[view][i].propagator)
        if hasattr(propagator, "row") and id(propagator) not in seen:
            seen.add(id(propagator))
            row, limit = propagator.row(view)
            rest = [pair for pair in row if pair[1] != view]
            is_defined = len(rest) == len(row) - 1 and (1, view) in row
            if is_defined and used.isdisjoint([other >> 1 for _, other in rest]):
                found.append((rest, limit))
    return found if len(found) == 1 else []
