"""Rows on the same sum: the tightest sides stay, and decide the others where they can."""

from collections import defaultdict

from fzn_sugar.constraints.builder import Unsatisfiable
from fzn_sugar.constraints.simplify import EQ, LE, NE
from fzn_sugar.presolve.draft import Draft
from fzn_sugar.presolve.rows import Form, Row, opposite
from fzn_sugar.presolve.simplification import decide


def merge_parallel_rows(draft: Draft) -> None:
    groups: dict[Form, list[tuple[Row, int]]] = defaultdict(list)
    for row in draft.living_rows(2):
        if len(row.weights) > 1:
            form, sign = row.form()
            groups[form].append((row, sign))
    for form, group in groups.items():
        if len(group) > 1 and any(row.result is None for row, _ in group):
            draft.spend(len(group) * 3 + len(form))
            _merge(draft, dict(sorted(form)), group)


def _merge(draft: Draft, weights: dict[int, int], group: list[tuple[Row, int]]) -> None:
    least, most = draft.span(weights)
    low, high, excluded = least, most, set()
    for row, sign in group:
        if row.result is None:
            row.alive = False
            if row.relation == NE:
                excluded.add(sign * row.right)
            if row.relation == EQ or (row.relation == LE and sign > 0):
                high = min(high, sign * row.right)
            if row.relation == EQ or (row.relation == LE and sign < 0):
                low = max(low, sign * row.right)
    while low in excluded:
        low += 1
    while high in excluded:
        high -= 1
    if low > high:
        raise Unsatisfiable
    for row, sign in group:
        if row.result is not None:
            truth = row.truth(low, high) if sign > 0 else row.truth(-high, -low)
            if row.relation != LE and sign * row.right in excluded:
                truth = row.relation == NE
            if truth is not None:
                decide(draft, row, truth)
    rows = [Row(weights.copy(), NE, it) for it in sorted(excluded) if low < it < high]
    if low == high:
        rows.append(Row(weights, EQ, low))
    else:
        rows += [Row(weights, LE, high)] * (high < most)
        rows += [Row(opposite(weights), LE, -low)] * (low > least)
    for row in rows:
        draft.add(row)
    draft.counts["ParallelRows"] += sum(not row.alive for row, _ in group) - len(rows)
