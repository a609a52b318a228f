"""What the calls on floats say of intervals and of rays. They may be all that bounds an integer."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import ceil, floor, inf, lcm
from typing import Any, NamedTuple

from fzn_sugar.constraints.unbounded.rows import Row, compared
from fzn_sugar.constraints.unbounded.rules import Findings
from fzn_sugar.model.values import Constraint

SUMS: dict[str, list[float]] = {
    "int2float": [1, -1],
    "float_plus": [1, 1, -1],
    "float_minus": [1, -1, -1],
    "float_negate": [1, 1],
}
ROUNDINGS = {
    "int2float": (0, 1, 0),
    **{f"float_{it}": (1, 0, 1) for it in ("ceil", "floor", "round")},
}
"""Which argument is the integer and which the float, and how far apart they may be."""
SAFETY = 1e-9  # Of the sizes in a sum, for its rounding.


class Comparison(NamedTuple):
    """switch -> the weighted sum is le, lt, eq or ne to the right side. If reified, and back."""

    weights: list[float]
    xs: list[Any]
    relation: str
    right: float
    switch: Any = True
    reified: bool = False


def comparison_of(call: Constraint) -> Comparison | None:
    arguments: list[Any] = call.arguments
    if call.name in SUMS:
        return Comparison(SUMS[call.name], arguments, "eq", 0)
    name = call.name.removesuffix("_reif").removesuffix("_imp")
    family, _, relation = name.rpartition("_")
    if relation not in ("le", "lt", "eq", "ne") or family not in ("float", "float_lin"):
        return None
    weights, xs, right = arguments[:3] if family == "float_lin" else ([1.0, -1.0], arguments[:2], 0)
    if len(weights) != len(xs) or not all(abs(it) < 1e150 for it in [*weights, right]):
        return None
    switch = True if name == call.name else arguments[-1]
    return Comparison(weights, xs, relation, right, switch, call.name.endswith("_reif"))


def findings(of: Any, call: Constraint) -> Findings:
    if call.name in ROUNDINGS:
        whole, real, reach = ROUNDINGS[call.name]
        x, y = call.arguments[whole], call.arguments[real]
        low, high = of(y)
        low, high = low - reach - SAFETY * abs(low), high + reach + SAFETY * abs(high)
        yield x, ceil(low) if abs(low) < inf else low, floor(high) if abs(high) < inf else high
        yield y, of(x)[0] - reach, of(x)[1] + reach
    elif (it := comparison_of(call)) and of(it.switch)[0] == 1 and it.relation != "ne":
        for sign in [1, -1] if it.relation == "eq" else [1]:
            terms = [(sign * a, x) for a, x in zip(it.weights, it.xs, strict=True) if a]
            yield from _at_most(of, terms, sign * it.right)


def _at_most(of: Any, terms: list[tuple[float, Any]], limit: float) -> Findings:
    least = [a * of(x)[a < 0] for a, x in terms]
    finite = [it for it in least if abs(it) < inf]
    slack = limit - sum(finite) + SAFETY * (abs(limit) + sum(map(abs, finite)))
    for (a, x), own in zip(terms, least, strict=True):
        if len(least) - len(finite) == (own == -inf):
            bound = (slack + (own if own > -inf else 0)) / a
            yield (x, -inf, bound) if a > 0 else (x, bound, inf)


def steps(it: Comparison, value: Callable[[Any], int]) -> Iterator[Row]:
    """A row in integers on the steps of a ray, which keeps the comparison as it is."""
    holds = value(it.switch)
    if holds or it.reified:
        weights = [Fraction(repr(a)) * (1 if holds else -1) for a in it.weights]
        scale = lcm(*(a.denominator for a in weights))
        relation = "le" if it.relation in ("le", "lt") else "eq"
        yield compared([int(a * scale) for a in weights], it.xs, relation, 0)
