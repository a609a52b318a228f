"""Rows to their simplest form, between any two other passes.

Afterwards every row is undecided by the bounds, has no common factor, and is on roots that are not
fixed. Rows on one variable have become domains, and equations x = ±y + c have become views.
"""

from fzn_sugar.constraints.builder import Unsatisfiable
from fzn_sugar.constraints.simplify import EQ, LE, NE, simplify
from fzn_sugar.presolve.draft import Draft
from fzn_sugar.presolve.rows import Row

NARROWING_ROUNDS = 6  # Bounds could creep round a cycle for ever.


def simplify_rows(draft: Draft, everything: bool = False) -> None:
    for row in draft.rows if everything else ():
        if len(row.weights) == 2 and row.is_plain(EQ):  # Views first spare the other rows a round.
            draft.spend(5)
            row.alive = _simplify(draft, row, False)
    rounds = 0
    while draft.changed or everything:
        changed, draft.changed = draft.changed, set()
        rows = draft.rows = [row for row in draft.rows if row.alive]
        draft.spend(len(rows) // 2)
        if not everything:
            rows = [it for it in rows if it.result in changed or not changed.isdisjoint(it.weights)]
        for row in reversed(rows) if rounds % 2 else rows:
            draft.spend(3 + len(row.weights) // 3)
            row.alive = _simplify(draft, row, rounds < NARROWING_ROUNDS)
        rounds, everything = rounds + 1, False


def decide(draft: Draft, row: Row, truth: bool) -> None:
    """Take out a row that is known to hold, or not to."""
    if row.result is not None:
        draft.fix(row.result, int(truth))
    elif not truth:
        raise Unsatisfiable
    row.alive = False


def _simplify(draft: Draft, row: Row, narrows: bool) -> bool:
    """Returns whether the row is still needed."""
    draft.rewrite(row)
    simple = simplify(row.weights, row.relation, row.right)
    if isinstance(simple, bool):
        decide(draft, row, simple)
        return False
    row.weights, row.right = simple
    least, most = draft.span(row.weights)
    if (truth := row.truth(least, most)) is not None:
        decide(draft, row, truth)
        return False
    if len(row.weights) == 1:
        return not _absorb_single(draft, row)
    if row.result is not None:
        return True
    if len(row.weights) == 2 and _absorb_pair(draft, row, least, most):
        return False
    if narrows and row.relation != NE:
        _narrow(draft, row, row.right - least, most - (row.right if row.relation == EQ else least))
    return True


def _absorb_single(draft: Draft, row: Row) -> bool:
    [(x, a)] = row.weights.items()
    low, high, value = draft.lows[x], draft.highs[x], a * row.right
    if row.result is not None:
        if row.relation != LE and x in draft.holes and value not in draft.holes[x]:
            decide(draft, row, row.relation == NE)
            return True
        if low + 1 != high:
            return False
        sign, offset = (1, -low) if row.holds_at(a * high) else (-1, high)
        return draft.unite(row.result, sign, x, offset)
    if row.relation == LE:
        draft.narrow(x, *((low, value) if a > 0 else (value, high)))
    elif row.relation == EQ:
        draft.fix(x, value)
    else:
        draft.restrict(x, [(low, value - 1), (value + 1, high)])
    return True


def _absorb_pair(draft: Draft, row: Row, least: int, most: int) -> bool:
    (x, a), (y, b) = row.weights.items()
    if abs(a) != 1 or abs(b) != 1:
        return False
    if row.relation == NE and most - least == 2 and row.right == least + 1:
        # Two binary terms whose sum avoids the middle rise together.
        return draft.unite(x, a * b, y, a * (draft.top(x, a) - draft.top(y, b)))
    return row.relation == EQ and draft.unite(x, -a * b, y, a * row.right)


def _narrow(draft: Draft, row: Row, rise: int, fall: int) -> None:
    """No term may rise above its least value, or fall below its greatest, by more than this."""
    lows, highs, room = draft.lows, draft.highs, min(rise, fall)
    for x, a in row.weights.items():
        if abs(a) * (highs[x] - lows[x]) > room:
            up, down = (rise // a, fall // a) if a > 0 else (fall // -a, rise // -a)
            draft.narrow(x, highs[x] - down, lows[x] + up)
