"""Showing that if there is a solution at all, then there is one within the limit.

Take any solution. Hold the variables that are confined at their values, and keep each constraint in
the case that it is in: which side of a disequality, which argument is the maximum. What is left is
a system A x <= b in the n open variables, all of whose integer points are solutions. Let B be above
every |b|, and D no less than any subdeterminant of A. Then there is such a point within n * B * D:

- In an orthant, each integer point is one near the vertices plus whole multiples of rays. The
  vertices lie within n * (B - 1) * D by Cramer's rule, and "near" is n rays with entries up to D.
- By Schinzel's inequality, D may be the product of the n greatest leverages. That of a row is the
  sum of its positive coefficients or of its negative ones, whichever is larger in size.
- If every row is ±x ± y <= b, then D may be 1. Where the sizes of the values have a gap of more
  than B, all above it can take a step towards 0.

Variables that share no constraint are separate systems.
"""

from collections.abc import Iterator
from math import gcd, inf
from typing import Any

from fzn_sugar.constraints.unbounded.intervals import Inference
from fzn_sugar.constraints.unbounded.rows import Row, scalars
from fzn_sugar.constraints.unbounded.rules import Bound, reach
from fzn_sugar.model.values import LIMIT, Constraint, IntSet, Var

# The constraints whose names begin so only compare integers, with each other and with counts.
COMPARING = (
    *("array_", "set_", "int_max", "int_min", "fzn_all", "fzn_among", "fzn_at_", "fzn_exactly"),
    *("fzn_count", "fzn_global_cardinality", "fzn_nvalue", "fzn_table", "fzn_bin_packing"),
    *("sugar_arg_", "sugar_bin_packing", "sugar_circuit", "sugar_subcircuit", "sugar_inverse"),
    *("sugar_lex_", "sugar_mdd", "sugar_precede", "sugar_regular", "sugar_bool_element"),
    *("sugar_int_element", "sugar_matrix_element", "sugar_stage_element"),
)
# These also add lengths to starts. The lengths are in these arguments.
LENGTHS = {
    **dict.fromkeys(["fzn_cumulative", "fzn_disjunctive", "fzn_disjunctive_strict"], slice(1, 2)),
    **dict.fromkeys(["fzn_diffn", "fzn_diffn_nonstrict"], slice(2, 4)),
    "sugar_disjunctive_optional": slice(1, 2),
}


class System:
    """What the bound needs to know of the rows on some open variables."""

    def __init__(self, inference: Inference, variables: set[Var], number: int) -> None:
        self.of, self.open = inference.interval, variables
        self.columns = len(variables)
        self.number: Bound = number  # The greatest |b|.
        self.leverages: list[Bound] = []
        self.only_pairs = True

    def radius(self) -> Bound:
        radius = self.columns * (self.number + 1)
        for leverage in [] if self.only_pairs else sorted(self.leverages)[-self.columns :]:
            radius = min(radius * leverage, LIMIT + 1)
        return radius

    def add(self, call: Row | Constraint) -> None:
        if isinstance(call, Row):
            held = sum(abs(a) * self._size(x) for x, a in call.weights.items())
            weights = [a for x, a in call.weights.items() if x in self.open]
            divisor = gcd(*weights) or 1
            self._row([a // divisor for a in weights], (held + abs(call.right)) // divisor + 1)
            return
        if call.name == "set_in" and isinstance(call.arguments[1], IntSet):
            for low, high in call.arguments[1].ranges:
                # An end at the limit holds for small values.
                self._row([], max(abs(low) * (low > -LIMIT), abs(high) * (high < LIMIT)))
            return
        self._row([], sum(2 * self._size(it) + 1 for it in scalars(call.arguments)))
        name, arguments = call.name, call.arguments
        if name == "int_times":
            self._product(*arguments)
        elif name in ("int_div", "int_mod"):
            self._division(*arguments)
        elif name == "int_abs":
            self._row([1, 1], 0)
        elif name in LENGTHS:
            self._schedule(name, arguments)
        elif not name.startswith(COMPARING):
            self.number = inf

    def _row(self, weights: list[int], number: Bound) -> None:
        self.number = max(self.number, number)
        self.only_pairs &= len(weights) <= 2 and all(abs(a) <= 1 for a in weights)
        self.leverages.append(max(1, *(sum(max(0, s * a) for a in weights) for s in (1, -1))))

    def _size(self, item: Any) -> Bound:
        """The largest number that an argument can bring to the right side."""
        if isinstance(item, IntSet):
            return max(map(abs, sum(item.ranges[:1] + item.ranges[-1:], ())), default=0)
        return 0 if item in self.open else reach(self.of, item)

    def _product(self, x: Any, y: Any, z: Any) -> None:
        """With a product that is held, either one factor is 0 or neither is larger than it."""
        if z in self.open and x in self.open and y in self.open:
            self.number = inf
        elif z in self.open:
            factor = max(self._size(x), self._size(y)) if self.open & {x, y} else 0
            self._row([factor, 1], self._size(x) * self._size(y))

    def _division(self, x: Any, y: Any, result: Any) -> None:
        """x = y * q + r. With x held, every y that is larger gives the same result."""
        if x in self.open and y in self.open:
            self.number = inf
        elif x in self.open:
            self.columns += 1
            self._row([self._size(y), 1], self._size(y) * (self._size(result) + 1))

    def _schedule(self, name: str, arguments: list[Any]) -> None:
        """An open length needs a variable for the end. The rest is an order of starts and ends."""
        for length in scalars(arguments[LENGTHS[name]]):
            if length in self.open:
                self.columns += 1
                self._row([1, 1, -1], 0)
        if name == "fzn_cumulative" and (count := sum(it in self.open for it in arguments[2])):
            for _ in range(count + 1):  # No more rows on these and the capacity are independent.
                self._row([1] * count + [-1], 0)


def without_small_solutions(inference: Inference, numbers: dict[Var, int]) -> Iterator[Var]:
    """A variable of each system for which the argument fails.

    The numbers stand for further rows, that compare a variable with something up to that size.
    """
    clipped = inference.clipped()
    left = set(clipped)
    for first in filter(left.__contains__, clipped):
        variables, calls = _connected(inference, first, left)
        system = System(inference, variables, max(numbers.get(x, 0) for x in variables))
        for number in calls:
            system.add(inference.calls[number])
        if system.radius() > LIMIT:
            yield first


def _connected(inference: Inference, first: Var, left: set[Var]) -> tuple[set[Var], set[int]]:
    """Take a variable out of those left, with all that calls link to it."""
    variables, calls = [first], set[int]()
    left.remove(first)
    for x in variables:
        for number in set(inference.mentions[x]) - calls:
            calls.add(number)
            call = inference.calls[number]
            linked = left.intersection(
                call.weights if isinstance(call, Row) else scalars(call.arguments)
            )
            left -= linked
            variables += linked
    return set(variables), calls
