"""A lower bound on one integer from linear inequalities, in exact arithmetic.

The other variables go one by one, much as in Pugh's Omega test. An equation is solved in whole
numbers, by Euclid's algorithm on its variables. Otherwise the rows are added up in pairs, as by
Fourier and Motzkin, and each sum is divided by its gcd and rounded.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import product
from math import gcd, inf
from typing import Any, NamedTuple, TypeAlias

Weights: TypeAlias = dict[int, int]


class Row(NamedTuple):
    """sum(weights[x] * x) <= limit. Each bit of the premises is something that it rests on."""

    weights: Weights
    limit: int
    premises: int = 0

    def plus(self, factor: int, other: "Row", own_factor: int = 1) -> "Row":
        weights = {x: own_factor * a for x, a in self.weights.items()}
        for x, a in other.weights.items():
            weights[x] = weights.get(x, 0) + factor * a
        limit = own_factor * self.limit + factor * other.limit
        return Row({x: a for x, a in weights.items() if a}, limit, self.premises | other.premises)

    def negated(self) -> "Row":
        return Row({}, 0).plus(-1, self)


class Least(NamedTuple):
    value: Any  # An integer, or infinity if there is no solution, or minus that for no bound.
    premises: int = 0


class Projection:
    """A target is a row too, and stands for its sum less its limit."""

    def __init__(self, budget: int) -> None:
        self.budget = budget  # In rows handled. Once it is spent, no bound is found.

    def least(self, target: Row, choices: list[list[Row]]) -> Least:
        """Given that in each choice, one of the rows holds."""
        return self._least_of_cases(target, (list(it) for it in product(*choices)))

    def clash(self, equations: list[Row]) -> int:
        """The premises of equations that have no integer solution together, or else 0."""
        while equations and self.budget > 0:
            weights, limit, premises = equations.pop()
            self.budget -= len(equations) // 4 + len(weights)
            divisor = gcd(*weights.values())
            if limit % divisor if divisor else limit:
                return premises
            if divisor:
                weights = {x: a // divisor for x, a in weights.items()}
                equations = self._solve(Row(weights, limit // divisor, premises), equations)
        return 0

    def _least_of_cases(self, target: Row, cases: Iterable[list[Row]]) -> Least:
        value, premises = inf, 0
        for rows in cases:
            found = self._least(target, rows)
            value, premises = min(value, found.value), premises | found.premises
            if value == -inf:
                break
        return Least(value, premises)

    def _least(self, target: Row, rows: list[Row]) -> Least:
        while self.budget > 0:
            self.budget -= len(rows) + 2
            tightest = _tightest(rows)
            width, slab = _narrowest_slab(tightest)
            if width <= 0:
                return Least(inf, slab.premises)
            rows = list(tightest.values())
            if width == 1:
                target, *rows = self._solve(slab, [target, *rows])
            elif len(target.weights) > 1:
                target, *rows = self._isolate(target, [target, *rows])[1]
            elif not (batch := _cheapest(rows, target)):
                return _read_off(target, rows)
            elif batch[0].rounds and width * len(rows) * len(rows) < self.budget:
                slices = (slab._replace(limit=slab.limit - i) for i in range(int(width)))
                return self._least_of_cases(target, ([*rows, it, it.negated()] for it in slices))
            elif batch[0].sums > self.budget:
                break
            else:
                rows = _eliminate([it.x for it in batch], rows)
        return Least(-inf)

    def _isolate(self, row: Row, rows: list[Row]) -> tuple[Row, list[Row]]:
        """Change the variables, one to one on the integers, until the row has only one."""
        while len(row.weights) > 1:
            self.budget -= len(rows) // 4
            x = min(row.weights, key=lambda it: abs(row.weights[it]))
            shift = Row({y: a // row.weights[x] for y, a in row.weights.items() if y != x}, 0)
            row, *rows = (_substitute(it, x, shift) for it in [row, *rows])
        return row, rows

    def _solve(self, equation: Row, rows: list[Row]) -> list[Row]:
        """The equation's weights have no common factor, so the last one left is 1 or -1."""
        equation, rows = self._isolate(equation, rows)
        ((x, sign),) = equation.weights.items()
        return [_substitute(it, x, equation if sign > 0 else equation.negated()) for it in rows]


def _substitute(row: Row, x: int, shift: Row) -> Row:
    return row.plus(-row.weights[x], shift) if x in row.weights else row


def _tightest(rows: list[Row]) -> dict[frozenset[tuple[int, int]], Row]:
    """By their weights, once divided by the gcd."""
    tightest: dict[frozenset[tuple[int, int]], Row] = {}
    for weights, limit, premises in rows:
        if (divisor := gcd(*weights.values())) > 1:
            weights, limit = {x: a // divisor for x, a in weights.items()}, limit // divisor
        key = frozenset(weights.items())
        if (weights or limit < 0) and (key not in tightest or limit < tightest[key].limit):
            tightest[key] = Row(weights, limit, premises)
    return tightest


def _narrowest_slab(tightest: dict[frozenset[tuple[int, int]], Row]) -> tuple[float, Row]:
    """The fewest values that two opposite rows leave their sum, and one of those rows."""
    width, slab = inf, Row({}, 0)
    for key, row in tightest.items():
        other = tightest.get(frozenset((x, -a) for x, a in key))
        if other is not None and row.limit + other.limit + 1 < width:
            width = row.limit + other.limit + 1
            slab = row._replace(premises=row.premises | other.premises)
    return width, slab


class Elimination(NamedTuple):
    rounds: bool  # Whether the sums may have integer solutions that the rows have not.
    sums: int
    x: int


def _cheapest(rows: list[Row], target: Row) -> list[Elimination]:
    """The best variable to eliminate, and others that are as good or add no rows."""
    sides = Counter((x, a > 0) for row in rows for x, a in row.weights.items())
    steep = {(x, a > 0) for row in rows for x, a in row.weights.items() if abs(a) > 1}
    choices = sorted(
        Elimination((x, True) in steep and (x, False) in steep, sides[x, True] * sides[x, False], x)
        for x in {x for x, _ in sides}
        if x not in target.weights
    )
    rounds, sums, _ = choices[0] if choices else (False, 0, 0)
    return [it for it in choices if it.rounds == rounds and it.sums <= max(sums, 1)]


def _eliminate(xs: list[int], rows: list[Row]) -> list[Row]:
    """All of these variables but those that share a row with an earlier one."""
    places: dict[int, list[int]] = defaultdict(list)
    for i, row in enumerate(rows):
        for x in row.weights:
            places[x].append(i)
    used, sums = set[int](), []
    for x in xs:
        if used.isdisjoint(places[x]):
            used.update(places[x])
            above = [rows[i] for i in places[x] if rows[i].weights[x] > 0]
            below = [rows[i] for i in places[x] if rows[i].weights[x] < 0]
            sums += [a.plus(a.weights[x], b, -b.weights[x]) for a, b in product(above, below)]
    return [row for i, row in enumerate(rows) if i not in used] + sums


def _read_off(target: Row, rows: list[Row]) -> Least:
    """The target has at most one variable, and the rows are its bounds."""
    for x, a in target.weights.items():
        bounds = [it for it in rows if it.weights[x] * a < 0]
        if not bounds:
            return Least(-inf)
        target = target.plus(abs(a), bounds[0])
    return Least(-target.limit, target.premises)
