"""The objective as one sum, through the equations that define its terms.

Cores and the relaxation see through a few levels by themselves, and nogoods gain from the partial
sums. So only a deep nest, such as a running total, is expanded.
"""

from fzn_sugar.constraints.simplify import EQ
from fzn_sugar.model.values import Var
from fzn_sugar.presolve.draft import Draft
from fzn_sugar.presolve.rows import Row
from fzn_sugar.presolve.substitution import is_intermediate

SHALLOW = 2  # Levels of equations below that of the objective.


def expand_objective(draft: Draft) -> None:
    if not isinstance(draft.model.objective, Var):
        return
    occurrences, pinned = draft.occurrences(), draft.pinned()
    rows = occurrences[draft.find(draft.model.objective.index)[0]]
    if len(rows) != 1 or rows[0].result is not None:
        return
    total = rows[0]
    depths = {total: 0}
    definitions: list[tuple[int, Row]] = []
    for parent in (pending := [total]):
        for x in sorted(parent.weights.keys() - pinned):
            for row in occurrences[x][:2]:
                is_new = row not in depths and row.is_plain(EQ)
                if is_new and is_intermediate(draft, x, row, occurrences):
                    depths[row] = depths[parent] + 1
                    definitions.append((x, row))
                    pending.append(row)
    if max(depths.values()) > SHALLOW:
        for x, row in definitions:
            total.add(-total.weights.get(x, 0) * row.weights[x], row)
        draft.changed.update(total.weights)
        draft.counts["ObjectiveTerms"] += len(definitions)
