"""Dual fixing: a variable that is free to move one way goes to that end. Loses solutions."""

from fzn_sugar.presolve.draft import Draft
from fzn_sugar.presolve.locks import DOWN, UP, Locks


def fix_unlocked(draft: Draft) -> None:
    locks = Locks(draft)
    for x in sorted(locks.occurrences.keys() - locks.held):
        if not locks.counts[DOWN][x] or not locks.counts[UP][x]:
            draft.fix(x, draft.highs[x] if locks.counts[DOWN][x] else draft.lows[x])
            draft.counts["DualFixed"] += 1
