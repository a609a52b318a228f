"""Inequalities that one other row implies, given the bounds. Subsumption of clauses is a case.

Only rows of which one has all the variables of the other are compared.
"""

from fzn_sugar.constraints.simplify import EQ, LE, NE
from fzn_sugar.presolve.draft import Draft
from fzn_sugar.presolve.rows import Row

MAX_CANDIDATES = 64


def remove_dominated_rows(draft: Draft) -> None:
    rows = [row for row in draft.living_rows(2) if row.result is None and row.relation != NE]
    places: dict[int, set[int]] = {}
    for place, row in enumerate(rows):
        for x in row.weights:
            places.setdefault(x, set()).add(place)
    spans: dict[int, tuple[int, int]] = {}
    for place, short in enumerate(rows):
        lists = sorted([places[x] for x in short.weights], key=len)
        draft.spend(2 + len(lists) // 4 + len(lists[0]) // 32)
        for other in sorted(set.intersection(*lists) - {place})[:MAX_CANDIDATES]:
            if short.alive and rows[other].alive:
                draft.spend(3 + 2 * len(short.weights))
                if other not in spans:
                    spans[other] = draft.span(rows[other].weights)
                _compare(draft, short, rows[other], spans[other])


def _compare(draft: Draft, short: Row, long: Row, span: tuple[int, int]) -> None:
    for sign in (1, -1) if EQ in (short.relation, long.relation) else (1,):
        # The range of long - sign * short.
        least, most = span
        for x, a in short.weights.items():
            b = long.weights[x]
            most += draft.top(x, b - sign * a) - draft.top(x, b)
            least -= draft.top(x, sign * a - b) - draft.top(x, -b)
        gap = long.right - sign * short.right
        if long.relation == LE and most <= gap:
            long.alive = False
        elif short.relation == LE and (least >= gap if sign > 0 else most <= gap):
            short.alive = False
        else:
            continue
        draft.counts["DominatedRows"] += 1
        return
