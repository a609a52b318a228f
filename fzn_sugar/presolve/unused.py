"""Hidden variables that only their definition mentions: results that nothing reads, and slacks."""

from collections import Counter
from itertools import product

from fzn_sugar.constraints.simplify import EQ, LE
from fzn_sugar.light_typing import Any
from fzn_sugar.model.values import Constraint, Var, variables_in
from fzn_sugar.presolve.draft import Draft
from fzn_sugar.presolve.functions import TOTAL, operands, split
from fzn_sugar.presolve.rows import Row, opposite


def remove_unused(draft: Draft) -> None:
    """Definitions tend to come after what they use, so going backwards takes out whole chains."""
    uses = draft.pins()
    uses.update({x: len(rows) for x, rows in draft.occurrences().items()})
    for row in reversed(draft.living_rows()):
        if row.result is not None and uses[row.result] == 1:
            _remove(draft, row.result, row)
            uses.subtract(row.weights.keys())
        elif row.is_plain(EQ):
            _remove_slack(draft, row, uses)
    kept = []
    for call in reversed(draft.calls):
        if call.constraint.name in TOTAL and _remove_function(draft, call.constraint, uses):
            uses.subtract([draft.find(x)[0] for x in call.variables])
        else:
            kept.append(call)
    draft.calls = kept[::-1]


def _remove(draft: Draft, x: int, definition: Row | Constraint) -> None:
    if isinstance(definition, Row):
        definition.alive = False
    draft.definitions.append((x, definition))
    draft.counts["Unused"] += 1


def _remove_slack(draft: Draft, row: Row, uses: Counter[int]) -> None:
    """The bounds of the slack become sides of the row. Two sides would be no gain on a long one."""
    slacks = (x for x, a in row.weights.items() if uses[x] == 1 and abs(a) == 1)
    slack = next((x for x in slacks if x not in draft.holes), None)
    if slack is None or (len(row.weights) > 2 and not any(draft.implied(slack, row))):
        return
    rest = {x: a for x, a in row.weights.items() if x != slack}
    (low, high), (least, most) = draft.span({slack: row.weights[slack]}), draft.span(rest)
    _remove(draft, slack, row)
    uses.subtract(rest.keys())
    for weights, right, top in (
        (rest, row.right - low, most),
        (opposite(rest), high - row.right, -least),
    ):
        if top > right:
            draft.add(Row(weights, LE, right))
            uses.update(rest.keys())


def _remove_function(draft: Draft, call: Constraint, uses: Counter[int]) -> bool:
    """If the domain of its result has room for any value."""
    result, ends = (split(call) or [None])[0], [_ends(draft, it) for it in operands(call)]
    if not isinstance(result, Var) or not ends:
        return False
    x, function = result.index, TOTAL[call.name]
    if uses[x] != 1 or x in draft.links or x in draft.holes:
        return False
    corners = product(*ends) if len(ends) <= 2 else zip(*ends, strict=True)
    values = [function(list(it)) for it in corners] + [0] * (call.name == "int_abs")
    if not draft.lows[x] <= min(values) <= max(values) <= draft.highs[x]:
        return False
    _remove(draft, x, call)
    for y in variables_in(call.arguments):
        if y in draft.links:  # A view is needed before the function, though it was made earlier.
            root, sign, offset = draft.find(y)
            draft.definitions.append((y, Row({y: 1, root: -sign}, EQ, offset)))
    return True


def _ends(draft: Draft, item: Any) -> list[int]:
    if not isinstance(item, Var):
        return [item, item]
    root, sign, offset = draft.find(item.index)
    return sorted(sign * end + offset for end in (draft.lows[root], draft.highs[root]))
