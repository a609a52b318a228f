"""Dominated columns: a binary y goes to its low if another, x, serves as well in every row.

A solution with y high and x low can swap the two. One with both high must be impossible, or have no
need of y. Loses solutions.
"""

from fzn_sugar.constraints.simplify import EQ, LE
from fzn_sugar.presolve.draft import Draft
from fzn_sugar.presolve.locks import Locks
from fzn_sugar.presolve.rows import Row

MAX_RIVALS = 200


def fix_dominated(draft: Draft) -> None:
    locks = Locks(draft)
    results = {row.result for row in locks.senses}
    movable = locks.occurrences.keys() - locks.held - results - {locks.objective}
    columns = {x: set(locks.occurrences[x]) for x in sorted(movable) if draft.is_binary(x)}
    members: dict[Row, set[int]] = {}
    spans: dict[Row, tuple[int, int]] = {}
    for y in list(columns):
        draft.spend(2 + len(columns[y]) // 2)
        # The rows that could miss y, all of which a rival must be in.
        served = [it for it in locks.occurrences[y] if locks.senses[it] * it.weights[y] <= 0]
        for row in served:
            if row not in members:
                members[row], spans[row] = row.weights.keys() & columns, draft.span(row.weights)
        lists = sorted([members[row] for row in served], key=len)
        if not lists:
            continue
        draft.spend(len(lists[0]) // 16)
        for x in sorted(set.intersection(*lists) - {y})[:MAX_RIVALS]:
            draft.spend(2 + len(served) // 2)
            if draft.is_fixed(x) or not _is_exclusive_or_enough(x, y, served, spans):
                continue
            draft.spend(len(columns[x]) // 2)
            if all(_serves(x, y, row, locks.senses[row]) for row in columns[x]):
                draft.fix(y, draft.lows[y])
                draft.counts["DominatedColumns"] += 1
                break


def _serves(x: int, y: int, row: Row, sense: int) -> bool:
    change = row.weights[x] - row.weights.get(y, 0)
    return sense * change <= 0 if sense else change == 0


def _is_exclusive_or_enough(
    x: int, y: int, served: list[Row], spans: dict[Row, tuple[int, int]]
) -> bool:
    """Whether an equation forbids both to be high, or x alone meets every row that y serves."""
    enough = True
    for row in served:
        (least, most), a, b = spans[row], row.weights[x], row.weights[y]
        if row.is_plain(EQ) and min(a, b) > 0 and least + a + b > row.right:
            return True
        if row.is_plain(EQ) and max(a, b) < 0 and most + a + b < row.right:
            return True
        enough = enough and row.is_plain(LE) and a < 0 and most + a <= row.right
    return enough
