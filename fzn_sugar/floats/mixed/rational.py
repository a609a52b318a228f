"""A simplex in exact arithmetic, for the leaves that floating point cannot settle.

It is the general simplex of Dutertre and de Moura (2006), with Bland's rule: a tableau of rows on
bounded variables, of which those that are not basic may lie anywhere between their bounds.
"""

from fractions import Fraction
from math import inf
from typing import Any, TypeAlias

Bound: TypeAlias = Any  # A fraction, or an infinity.
Vector: TypeAlias = dict[int, Fraction]
Reason: TypeAlias = list[tuple[int, bool]]  # Variables, and whether it is their upper bound.


class OutOfWork(Exception):
    pass


class Tableau:
    def __init__(self, budget: int) -> None:
        self.budget = budget
        self.rows: dict[int, Vector] = {}  # Each basic variable as a sum of the others.
        self.bounds: dict[int, tuple[Bound, Bound]] = {}
        self.values: Vector = {}

    def add_column(self, x: int, low: Bound, high: Bound, start: Fraction) -> None:
        self.bounds[x], self.values[x] = (low, high), min(max(start, low), high)

    def add_row(self, slack: int, weights: Vector, low: Bound, high: Bound) -> None:
        """Before any pivot."""
        self.rows[slack], self.bounds[slack] = weights, (low, high)
        self.values[slack] = sum((a * self.values[x] for x, a in weights.items()), Fraction(0))

    def crash(self, tight: dict[int, Fraction]) -> None:
        """Hold these slacks at their values, by the columns that lie between their bounds."""
        for slack in sorted(tight, key=lambda it: len(self.rows[it])):
            row = self.rows[slack]
            loose = [
                x for x in row if x not in tight and self._can(x, True) and self._can(x, False)
            ]
            if loose:
                self._exchange(slack, max(loose, key=lambda x: abs(row[x])), tight[slack])

    def conflict(self) -> Reason | None:
        """Reach a feasible point, or return bounds that cannot hold together."""
        while outside := [x for x in self.rows if not self._is_within(x)]:
            basic = min(outside)
            rises = self.values[basic] < self.bounds[basic][0]
            row = {x: a if rises else -a for x, a in self.rows[basic].items()}
            entering = self._entering(row)
            if entering is None:
                return [(basic, not rises), *((x, a > 0) for x, a in row.items())]
            self._exchange(basic, entering, self.bounds[basic][not rises])
        return None

    def maximise(self, target: int, sign: int = 1) -> Reason | None:
        """From a feasible point. Returns the bounds that hold it down, or None if none do."""
        while True:
            row = {x: sign * a for x, a in self.rows.get(target, {target: Fraction(1)}).items()}
            entering = self._entering(row)
            if entering is None:
                return [(x, a > 0) for x, a in row.items()]
            rises = row[entering] > 0
            rates = {x: it[entering] for x, it in self.rows.items() if entering in it}
            rates[entering] = Fraction(1)
            ends = {x: self.bounds[x][rises == (a > 0)] for x, a in rates.items()}
            ends = {x: end for x, end in ends.items() if abs(end) != inf}
            if not ends:
                return None
            leaving = min(ends, key=lambda x: (abs((ends[x] - self.values[x]) / rates[x]), x))
            if leaving == entering:
                self._move(entering, ends[entering] - self.values[entering])
            else:
                self._exchange(leaving, entering, ends[leaving])

    def _is_within(self, x: int) -> bool:
        return bool(self.bounds[x][0] <= self.values[x] <= self.bounds[x][1])

    def _can(self, x: int, rise: bool) -> bool:
        return bool(self.values[x] != self.bounds[x][rise])

    def _entering(self, row: Vector) -> int | None:
        """The first variable that can move so as to raise a sum."""
        return min((x for x, a in row.items() if self._can(x, a > 0)), default=None)

    def _move(self, x: int, step: Fraction) -> None:
        self.values[x] += step
        for basic, row in self.rows.items():
            if x in row:
                self.values[basic] += row[x] * step
        self._spend(len(self.rows))

    def _exchange(self, leaving: int, entering: int, value: Fraction) -> None:
        """Bring a basic variable to a value by moving another, which takes its place."""
        self._move(entering, (value - self.values[leaving]) / self.rows[leaving][entering])
        row = self.rows.pop(leaving)
        pivot = row.pop(entering)
        solved = {x: -a / pivot for x, a in row.items()} | {leaving: 1 / pivot}
        for other in self.rows.values():
            if times := other.pop(entering, 0):
                for x, a in solved.items():
                    if total := other.pop(x, 0) + times * a:
                        other[x] = total
                self._spend(len(solved) * (1 + pivot.denominator.bit_length() // 256))
        self.rows[entering] = solved

    def _spend(self, work: int) -> None:
        self.budget -= work
        if self.budget < 0:
            raise OutOfWork
