"""The directions in which a polyhedron has no end, by the simplex method in whole numbers.

Every row of a cone passes through 0, so the method never leaves that point. It pivots, by Bland's
rule, until nothing blocks an edge that gains, or no edge gains.
"""

from math import gcd, lcm
from typing import TypeAlias

Vector: TypeAlias = dict[int, int]


class Cone:
    """Its variables have numbers from 0 up. The slack of row i has the number ~i."""

    def __init__(self, rows: list[tuple[Vector, bool]], budget: int) -> None:
        """Each row is at most 0, or with True, equal to it. The budget counts entries."""
        self.equations = {~i for i, (_, equal) in enumerate(rows) if equal}
        # By basic variable: a sum that is 0, in which it has a positive weight.
        self.tableau = {~i: row | {~i: 1} for i, (row, _) in enumerate(rows)}
        self.budget = budget
        self.gain: Vector = {}

    def ray(self, gain: Vector) -> Vector | None:
        """A direction that gains. If there is none and the budget lasts, `multipliers` say why."""
        self.gain = gain
        for basic, row in self.tableau.items():
            self.gain = self._without(basic, self.gain, row)
        while self.budget > 0:
            edges = [x for x, a in self.gain.items() if x >= 0 or a > 0]
            entering = max((x for x in edges if x not in self.equations), default=None)
            if entering is None:
                return None
            sign = 1 if self.gain[entering] > 0 else -1
            steps = {x: -sign * row[entering] for x, row in self.tableau.items() if entering in row}
            self.budget -= len(self.tableau) // 8 + 1
            blocking = [x for x in steps if x in self.equations or (x < 0 and steps[x] < 0)]
            if not blocking:
                scale = lcm(*(self.tableau[x][x] for x in steps))
                ray = {x: step * scale // self.tableau[x][x] for x, step in steps.items()}
                return {x: a for x, a in (ray | {entering: sign * scale}).items() if x >= 0}
            self._pivot(entering, max(blocking), list(steps))
        return None

    def multipliers(self) -> dict[int, int]:
        """By row. With these the rows add up to a positive multiple of the gain."""
        return {~x: -a for x, a in self.gain.items() if x < 0}

    def _pivot(self, entering: int, leaving: int, touched: list[int]) -> None:
        row = self.tableau.pop(leaving)
        if row[entering] < 0:
            row = {x: -a for x, a in row.items()}
        for basic in touched:
            if basic != leaving:
                self.tableau[basic] = self._without(entering, self.tableau[basic], row)
        self.gain = self._without(entering, self.gain, row)
        self.tableau[entering] = row

    def _without(self, x: int, vector: Vector, row: Vector) -> Vector:
        """A positive multiple of the vector, plus the multiple of a row that cancels x."""
        if x not in vector:
            return vector
        self.budget -= (len(vector) + len(row)) * (1 + row[x].bit_length() // 64)
        result = {y: a * row[x] for y, a in vector.items()}
        for y, a in row.items():
            result[y] = result.get(y, 0) - a * vector[x]
        divisor = gcd(*result.values())
        return {y: a // divisor for y, a in result.items() if a}
