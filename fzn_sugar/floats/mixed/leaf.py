"""The linear program of a leaf in exact arithmetic: its best point, or why it has none.

Strict rows hold by a margin, which is a variable. If that cannot be positive, they are refuted.
Otherwise a solution lies on the way from the best closed point to the one with the widest margin.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import inf
from typing import Any

from fzn_sugar.constraints.floats.system import Floats, Point
from fzn_sugar.engine.reals import meant
from fzn_sugar.floats.mixed.rational import Reason, Tableau

BUDGET = 2_000_000  # Of operations on fractions: a few seconds.
MARGIN = 1  # Its variable. Those of columns are even views, and those of rows are negative.
NEAR = 1e-9


def _exact(bound: float) -> Any:
    return bound if abs(bound) == inf else meant(bound)


class ExactLeaf:
    """Its methods may raise OutOfWork."""

    def __init__(self, floats: Floats, gain: int | None, start: Point) -> None:
        """The gain is a float term. It starts from the basis that a point seems to have."""
        self.floats, self.gain, self.tableau = floats, gain, Tableau(BUDGET)
        self.rows = floats.in_force()
        self.is_strict = any(row.strict for row in self.rows)
        self.is_unbounded = False
        self.followed: set[int] = set()  # The views whose lower bounds are the engine's.
        columns = {x for row in self.rows for x in row.weights}
        for x in sorted(columns if gain is None else columns | {gain & ~1}):
            low, high = self._bound(x), -self._bound(x ^ 1)
            value = start.get(x, 0.0)
            value = value if abs(value) < inf else 0.0
            near = [it for it in (low, high) if abs(it - value) <= NEAR * (1 + abs(value))]
            self.tableau.add_column(x, low, high, near[0] if near else meant(value))
        self.tableau.add_column(MARGIN, Fraction(0), Fraction(1), Fraction(0))
        for number, row in enumerate(self.rows):
            weights = {x: meant(a) for x, a in row.weights.items()}
            weights |= {MARGIN: Fraction(1)} if row.strict else {}
            self.tableau.add_row(~number, weights, _exact(row.lower), _exact(row.upper))

    def _bound(self, view: int) -> Any:
        floats, x = self.floats, view & ~1
        if x not in floats.declared:
            self.followed.add(view)
            return Fraction(floats.b.lb(view))
        low, high = floats.declared[x]
        declared = -high if view & 1 else low
        if (x in floats.boxed or view == self.gain) and floats.low(view) > declared:
            self.followed.add(view)
            return _exact(floats.low(view))
        return _exact(declared)

    def refutation(self) -> list[tuple[int, int]] | None:
        """True atoms that cannot hold together, each as a term and its lower bound."""
        tableau, tight = self.tableau, {}
        for x, (low, high) in tableau.bounds.items():
            if low > high:
                return self._atoms([(x, False), (x, True)])
            is_tight = x < 0 and tableau.values[x] >= high - NEAR * (1 + abs(high))
            if x < 0 and (low == high or is_tight):
                tight[x] = high
        tableau.crash(tight)
        reason = tableau.conflict()
        if reason is None and self.is_strict:
            reason = tableau.maximise(MARGIN)
            reason = None if tableau.values[MARGIN] > 0 else reason
        return None if reason is None else self._atoms(reason)

    def _atoms(self, reason: Reason) -> list[tuple[int, int]]:
        b = self.floats.b
        views = [self.rows[~x].when for x, _ in reason if x < 0]
        views += [x ^ upper for x, upper in reason if x != MARGIN and x ^ upper in self.followed]
        return [(view, b.lb(view)) for view in views]

    def points(self, gap: float) -> Iterator[Point]:
        """If there is no refutation. Each has more of a margin than the last, and less gain."""
        inner = self.tableau.values.copy()
        loss = Fraction(0)
        if self.gain is not None:
            x, sign = self.gain & ~1, -1 if self.gain & 1 else 1
            self.is_unbounded = self.tableau.maximise(x, sign) is None
            loss = sign * (self.tableau.values[x] - inner[x])
        best, share = self.tableau.values, Fraction(self.is_strict)
        if self.is_strict and loss:
            allowed = Fraction(gap) * max(Fraction(1), best[x], -best[x]) / 4
            share = min(share, allowed / loss)
        for _ in range(4):
            yield {
                x: _double(value + share * (inner[x] - value))
                for x, value in best.items()
                if x in self.floats.declared
            }
            share = min(Fraction(1), 100 * share)


def _double(number: Fraction) -> float:
    return float(number) if abs(number) < 1e308 else inf
