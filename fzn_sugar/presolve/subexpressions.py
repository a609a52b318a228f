"""Common subexpressions: equal conditions, sums and functions share one result."""

from collections.abc import Hashable

from fzn_sugar.constraints.simplify import EQ, LE, NE
from fzn_sugar.light_typing import Any
from fzn_sugar.model.values import Var
from fzn_sugar.presolve.draft import Draft
from fzn_sugar.presolve.functions import TOTAL, operands, split
from fzn_sugar.presolve.rows import Row


def share_subexpressions(draft: Draft) -> None:
    conditions: dict[Hashable, tuple[int, bool]] = {}
    sums: dict[Hashable, tuple[int, int, int]] = {}
    for row in draft.living_rows(2):
        if row.result is not None:
            _share_condition(draft, row, row.result, conditions)
        elif row.relation == EQ and len(row.weights) > 2:
            _share_sum(draft, row, sums)
    _share_functions(draft)


def _share_condition(draft: Draft, row: Row, result: int, known: dict[Any, Any]) -> None:
    form, sign = row.form()
    if row.relation == LE:
        key, holds = (form, LE, row.right if sign > 0 else -row.right - 1), sign > 0
    else:
        key, holds = (form, EQ, sign * row.right), row.relation != NE
    if key not in known:
        known[key] = result, holds
        return
    other, other_holds = known[key]
    same = holds == other_holds
    row.alive = not draft.unite(result, 1 if same else -1, other, 0 if same else 1)
    draft.counts["Subexpressions"] += len(form) > 1  # The loader shares the others by itself.


def _share_sum(draft: Draft, row: Row, known: dict[Any, Any]) -> None:
    """The newest variable of an equation is taken as its result, as a flattener makes it last."""
    x = max(row.weights)
    a = row.weights[x]
    if abs(a) != 1:
        return
    form, sign = Row({y: b for y, b in row.weights.items() if y != x}, EQ, 0).form()
    if form not in known:
        known[form] = x, sign * a, sign * row.right
        return
    y, b, right = known[form]  # The form is right - b * y.
    if draft.unite(x, sign * a * b, y, a * (row.right - sign * right)):
        row.alive = False
        draft.counts["Subexpressions"] += 1


def _share_functions(draft: Draft) -> None:
    draft.spend(sum([3 + len(call.variables) // 2 for call in draft.calls]))
    known: dict[Hashable, Var] = {}
    kept = []
    for call in draft.calls:
        name, (result, arguments) = call.constraint.name, split(call.constraint) or (None, [])
        if isinstance(result, Var):
            if name in TOTAL:  # Their operands commute.
                arguments = sorted(operands(call.constraint), key=lambda it: repr(_key(draft, it)))
            key = name, call.constraint.consistency, _key(draft, arguments)
            if key in known and draft.unite(result.index, 1, known[key].index, 0):
                draft.counts["Subexpressions"] += 1
                continue
            known[key] = result
        kept.append(call)
    draft.calls = kept


def _key(draft: Draft, item: Any) -> Any:
    if type(item) is list:
        return tuple([it if type(it) is int else _key(draft, it) for it in item])
    if type(item) is not Var or draft.kinds[item.index] == "set":
        return item
    root, sign, offset = view = draft.find(item.index)
    return sign * draft.lows[root] + offset if draft.is_fixed(root) else view
