"""From a model to a draft. The model has been posted once, so its calls are well formed."""

from collections.abc import Iterable

from fzn_sugar.constraints.builder import Unsatisfiable
from fzn_sugar.constraints.simplify import EQ, LE, NE
from fzn_sugar.light_typing import Any
from fzn_sugar.model.values import DEFAULT, Constraint, IntSet, Var
from fzn_sugar.presolve.draft import Draft
from fzn_sugar.presolve.rows import Row, Weights

# The sign, relation and right side with which each compares a difference with 0.
COMPARISONS = {
    "eq": (1, EQ, 0),
    "ne": (1, NE, 0),
    "le": (1, LE, 0),
    "lt": (1, LE, -1),
    "ge": (-1, LE, 0),
    "gt": (-1, LE, -1),
}
PAIRS = {f"{kind}_{name}": it for name, it in COMPARISONS.items() for kind in ("int", "bool")}
PAIRS |= {"bool2int": COMPARISONS["eq"]}
PAIRS |= dict.fromkeys(["bool_not", "bool_xor"], COMPARISONS["ne"])
SUMS = {f"{kind}_lin_{name}": it for name, it in COMPARISONS.items() for kind in ("int", "bool")}


def read(draft: Draft, bounds: dict[int, tuple[int, int]]) -> None:
    """The bounds replace those of the model."""
    for x, (low, high) in bounds.items():
        draft.lows[x], draft.highs[x] = low, high
    if any(map(int.__gt__, draft.lows, draft.highs)):
        raise Unsatisfiable
    for constraint in draft.model.constraints():
        if row := _as_row(constraint):
            draft.rows.append(row)
        elif not _is_domain(draft, constraint):
            draft.add_call(constraint)


def _as_row(constraint: Constraint) -> Row | None:
    """One that asks for a strength of propagation stays a call."""
    name = constraint.name.removesuffix("_reif")
    arguments: list[Any] = constraint.arguments
    if constraint.consistency != DEFAULT:
        return None
    if name in PAIRS:
        count, row = 2, _row([1, -1], arguments[:2], *PAIRS[name])
    elif name in SUMS:
        count, row = 3, _row([*arguments[0], -1], [*arguments[1], arguments[2]], *SUMS[name])
    elif name == "bool_clause":
        signs = [1] * len(arguments[0]) + [-1] * len(arguments[1])
        count, row = 2, _row(signs, arguments[0] + arguments[1], -1, LE, len(arguments[1]) - 1)
    elif name in ("array_bool_or", "array_bool_and", "bool_or", "bool_and"):
        count, items = (1, arguments[0]) if name.startswith("array") else (2, arguments[:2])
        row = _row([1] * len(items), items, -1, LE, -1 if name.endswith("or") else -len(items))
    elif name in ("int_plus", "int_minus"):
        count, row = 3, _row([1, 1 if name == "int_plus" else -1, -1], arguments, 1, EQ, 0)
    else:
        return None
    if len(arguments) > count:
        if type(arguments[count]) is Var:
            row.result = arguments[count].index
        elif not arguments[count]:
            row.negate()
    return row


def _row(factors: list[int], items: Iterable[Any], sign: int, relation: str, right: int) -> Row:
    weights: Weights = {}
    for a, item in zip(factors, items, strict=True):
        if type(item) is Var:
            weights[item.index] = weights.get(item.index, 0) + sign * a
        else:
            right -= sign * a * item
    return Row(weights, relation, right)


def _is_domain(draft: Draft, constraint: Constraint) -> bool:
    if constraint.name == "set_in":
        x, allowed = constraint.arguments
        if isinstance(x, Var) and isinstance(allowed, IntSet):
            draft.restrict(x.index, allowed.ranges)
            return True
    return False
