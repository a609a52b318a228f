"""The objective as one sum, through the equations that define its terms, however deep."""

from fzn_sugar.constraints.simplify import EQ
from fzn_sugar.model.values import Var
from fzn_sugar.presolve.draft import Draft
from fzn_sugar.presolve.substitution import is_intermediate, substitute


def expand_objective(draft: Draft) -> None:
    if not isinstance(draft.model.objective, Var):
        return
    occurrences, pinned = draft.occurrences(), draft.pinned()
    rows = occurrences[draft.find(draft.model.objective.index)[0]]
    if len(rows) != 1 or rows[0].result is not None:
        return
    total, pending, used = rows[0], list(rows[0].weights), set()
    while pending:
        x = pending.pop()
        if x in pinned or x not in total.weights:
            continue
        for row in occurrences[x][:2]:
            if row is total or row in used or not row.is_plain(EQ) or x not in row.weights:
                continue
            if is_intermediate(draft, x, row, occurrences):
                used.add(row)
                substitute(draft, x, row, occurrences)
                for y in row.weights.keys() - {x}:
                    occurrences[y].remove(row)  # It is as good as gone.
                    pending.append(y)
                draft.counts["ObjectiveTerms"] += len(row.weights) - 1
