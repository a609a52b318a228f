"""The calls that are linear, under all their names, as rows."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from fzn_sugar.model.values import Constraint, Var

SUMS = {"int_plus": [1, 1, -1], "int_minus": [1, -1, -1], "int_negate": [1, 1], "bool2int": [1, -1]}
RELATIONS = ("le", "lt", "ge", "gt", "eq", "ne")


class Row(NamedTuple):
    """switch -> the weighted sum is le, eq or ne to the right side. Reified, also the converse."""

    weights: dict[Var, int]
    relation: str
    right: int
    switch: Any = True
    reified: bool = False

    def mirrored(self) -> "Row":
        return self._replace(weights={x: -a for x, a in self.weights.items()}, right=-self.right)

    def opposite(self) -> "Row":
        if self.relation == "le":
            return self.mirrored()._replace(right=-self.right - 1)
        return self._replace(relation="eq" if self.relation == "ne" else "ne")

    def halves(self) -> list["Row"]:
        """The inequalities that it implies."""
        return {"le": [self], "eq": [self, self.mirrored()], "ne": []}[self.relation]


def row_of(call: Constraint) -> Row | None:
    arguments: list[Any] = call.arguments
    if call.name in SUMS:
        return compared(SUMS[call.name], arguments, "eq", 0)
    name = call.name.removesuffix("_reif").removesuffix("_imp")
    family, _, relation = name.rpartition("_")
    if relation not in RELATIONS or family not in ("int", "bool", "int_lin", "bool_lin"):
        return None
    if family.endswith("_lin"):
        # Lengths that differ are reported when the call is posted.
        count = min(map(len, arguments[:2]))
        weights, xs = [*arguments[0][:count], -1], [*arguments[1][:count], arguments[2]]
    else:
        weights, xs = [1, -1], arguments[:2]
    row = compared(weights, xs, relation, 0)
    if name == call.name:
        return row
    return row._replace(switch=arguments[-1], reified=call.name.endswith("_reif"))


def compared(coefficients: list[int], xs: list[Any], relation: str, right: int) -> Row:
    weights: dict[Var, int] = {}
    for a, x in zip(coefficients, xs, strict=True):
        if isinstance(x, Var):
            weights[x] = weights.get(x, 0) + a
        else:
            right -= a * x
    row = Row({x: a for x, a in weights.items() if a}, relation, right)
    if relation in ("ge", "gt"):
        row = row.mirrored()
    if relation in ("eq", "ne"):
        return row
    return row._replace(relation="le", right=row.right - (relation in ("lt", "gt")))


def scalars(arguments: list[Any]) -> Iterator[Any]:
    for argument in arguments:
        yield from argument if isinstance(argument, list) else [argument]
