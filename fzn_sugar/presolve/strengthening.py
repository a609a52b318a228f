"""Coefficient strengthening: no weight need exceed what its sum can pass the limit by."""

from fzn_sugar.constraints.simplify import LE
from fzn_sugar.presolve.draft import Draft


def strengthen(draft: Draft) -> None:
    for row in draft.living_rows():
        heaviest = max(map(abs, row.weights.values()))
        if row.relation == LE and heaviest > 1:
            excess = draft.span(row.weights)[1] - row.right
            if heaviest > excess:
                row.weights = {x: max(-excess, min(a, excess)) for x, a in row.weights.items()}
                row.right = draft.span(row.weights)[1] - excess
                draft.changed.update(row.weights)
                draft.counts["Strengthened"] += 1
