"""A ray from a solution: steps such that any number of them leads to a solution, and a better one.

Each constraint stays in the case that it is in at the solution, which makes it linear in the steps.
One that has no rule here holds its variables still.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise
from math import inf, lcm
from typing import Any

from fzn_sugar.constraints.unbounded.cone import Cone
from fzn_sugar.constraints.unbounded.floats import comparison_of, steps
from fzn_sugar.constraints.unbounded.intervals import Inference
from fzn_sugar.constraints.unbounded.rows import Row, compared, scalars
from fzn_sugar.model.values import Constraint, Var

PIVOTING = 1_000_000  # The budget: some tenths of a second.


def find_ray(inference: Inference, value: Callable[[Any], int]) -> dict[Var, int] | None:
    """`value` reads an argument at the solution. The ray is checked, whatever found it."""
    model, moving = inference.model, set(inference.clipped())
    bounds = {x: it for x, it in model.float_ranges.items() if it[1] - it[0] == inf}
    moving.update(map(Var, bounds))
    if not isinstance(model.objective, Var) or model.objective not in moving:
        return None
    cases = _Cases(value, moving)
    rows = [({x: -1}, False) for x, (low, _) in bounds.items() if low > -inf]
    rows += [({x: 1}, False) for x, (_, high) in bounds.items() if high < inf]
    for number in sorted({it for x in moving for it in inference.mentions[x]}):
        for row in cases.of(inference.calls[number]):
            vector = {x.index: a for x, a in row.weights.items() if x in moving}
            rows += [(vector, row.relation == "eq")] * bool(vector)
    objective, sign = model.objective.index, 1 if model.goal == "maximize" else -1
    ray = Cone(rows, PIVOTING).ray({objective: sign})
    if ray is None or sign * ray.get(objective, 0) <= 0:
        return None
    for vector, equal in rows:
        change = sum(a * ray.get(x, 0) for x, a in vector.items())
        if change > 0 or (equal and change < 0):
            return None
    return {Var(x): step * cases.period for x, step in ray.items()}


class _Cases:
    """Rows on the steps. Their right sides mean nothing."""

    def __init__(self, value: Callable[[Any], int], moving: set[Var]) -> None:
        self.value, self.moving = value, moving
        self.period = 1  # Steps that are multiples of this change no remainder.

    def of(self, call: Row | Constraint) -> Iterator[Row]:
        if isinstance(call, Row):
            return self.linear(call)
        if comparison := comparison_of(call):
            return steps(comparison, self.value)
        rule = getattr(self, call.name, None)
        rows: Iterator[Row] = rule(*call.arguments) if rule else self.still(call.arguments)
        return rows

    def still(self, arguments: list[Any]) -> Iterator[Row]:
        return (Row({x: 1}, "eq", 0) for x in scalars(arguments) if x in self.moving)

    def linear(self, row: Row) -> Iterator[Row]:
        if not row.reified and not self.value(row.switch):
            return
        excess = sum(a * self.value(x) for x, a in row.weights.items()) - row.right
        if excess == 0 and row.relation != "le":
            yield row._replace(relation="eq")
        else:
            yield (row.mirrored() if excess > 0 else row)._replace(relation="le")

    def int_abs(self, x: Any, result: Any) -> Iterator[Row]:
        yield compared([-1 if self.value(x) < 0 else 1, -1], [x, result], "eq", 0)
        yield compared([1], [result], "ge", 0)

    def int_times(self, x: Any, y: Any, z: Any) -> Iterator[Row]:
        held = min(x, y, key=lambda it: (it in self.moving, abs(self.value(it))))
        yield from self.still([held])
        yield compared([self.value(held), -1], [y if held is x else x, z], "eq", 0)

    def int_div(self, x: Any, y: Any, quotient: Any) -> Iterator[Row]:
        yield from self.still([y])
        yield compared([1, -self.value(y)], [x, quotient], "eq", 0)
        yield compared([1], [x], "le" if self.value(x) < 0 else "ge", 0)

    def int_mod(self, x: Any, y: Any, remainder: Any) -> Iterator[Row]:
        self.period = lcm(self.period, self.value(y))
        yield from self.still([y, remainder])
        yield compared([1], [x], "le" if self.value(x) < 0 else "ge", 0)

    def array_int_maximum(self, result: Any, xs: list[Any], order: str = "le") -> Iterator[Row]:
        reached = [x for x in xs if self.value(x) == self.value(result)]
        yield compared([1, -1], [max(reached, key=self.moving.__contains__), result], "eq", 0)
        yield from (compared([1, -1], [x, result], order, 0) for x in xs)

    def array_int_minimum(self, result: Any, xs: list[Any]) -> Iterator[Row]:
        return self.array_int_maximum(result, xs, "ge")

    def int_max(self, x: Any, y: Any, result: Any) -> Iterator[Row]:
        return self.array_int_maximum(result, [x, y])

    def int_min(self, x: Any, y: Any, result: Any) -> Iterator[Row]:
        return self.array_int_minimum(result, [x, y])

    def sugar_int_element(self, i: Any, first: int, xs: list[Any], result: Any) -> Iterator[Row]:
        yield from self.still([i])
        yield compared([1, -1], [xs[self.value(i) - first], result], "eq", 0)

    def array_var_int_element(self, i: Any, xs: list[Any], result: Any) -> Iterator[Row]:
        return self.sugar_int_element(i, 1, xs, result)

    def fzn_all_different_int(self, xs: list[Any]) -> Iterator[Row]:
        return (compared([1, -1], list(it), "le", 0) for it in pairwise(sorted(xs, key=self.value)))
