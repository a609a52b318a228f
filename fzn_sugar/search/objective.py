"""Seeing the objective as a weighted sum, by the linear constraints that hold it down."""

from typing import Any

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.terms import Term, View, view_of

MAX_DEPTH = 3


def summands(e: Engine, gain: Term) -> list[tuple[int, View]]:
    """Positive weights and views, whose sum plus some constant is at least the gain.

    Nothing relies on that but heuristics. If the gain is no sum, it is its own only summand.
    """
    weights = {view_of(gain): 1}
    used = {view_of(gain) >> 1}
    for _ in range(MAX_DEPTH):
        for view, weight in list(weights.items()):
            row = _definition(e, view, used)
            if row:
                del weights[view]
                weights |= {other ^ 1: weight * factor for factor, other in row}
                used.update([other >> 1 for _, other in row])
    return [(weight, view) for view, weight in weights.items() if not e.is_fixed(view)]


@cython.cfunc
def _definition(e: Engine, view: View, used: set[int]) -> list[tuple[int, int]]:
    """The rest of the one new row that holds a view down, if the view has the weight 1 there."""
    if e.is_literal(view):
        return []
    rows = []
    for subscription in e.subscribers[view]:
        propagator: Any = cython.cast(object, subscription.propagator)
        row = propagator.summands(view) if hasattr(propagator, "summands") else []
        rest = [pair for pair in row if pair[1] != view]
        if (1, view) in row and used.isdisjoint([other >> 1 for _, other in rest]):
            rows.append(rest)
        if len(rows) > 1:
            break
    return rows[0] if len(rows) == 1 else []
