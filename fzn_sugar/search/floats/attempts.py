"""When to look for a point by descent, and from where.

A leaf's first start is the best point. Then three take turns: the node in hand, anywhere in the
leaf, and the best point with a few floats drawn anew. Descents get a share of the work,
which shrinks while they find nothing.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.intervals.interval import Interval
from cython.cimports.fzn_sugar.search.branching.brancher import draw
from cython.cimports.fzn_sugar.search.floats.descent import Descent
from cython.cimports.fzn_sugar.search.floats.halves import middle
from cython.cimports.fzn_sugar.search.floats.point import Point, within
from cython.cimports.libc.math import INFINITY, pow
from cython.cimports.libc.stdint import int64_t, uint64_t

# The work of descents, against all other work: at first, after this many failures, and at least.
FIRST_SHARE = cython.declare(cython.double, 2)
HALVED_AFTER = cython.declare(cython.double, 100)
LEAST_SHARE = cython.declare(cython.double, 0.25)
PRECISION = cython.declare(cython.double, 1e-3)  # Of the tolerance: what a descent has to reach.
WIDE = cython.declare(cython.double, 1e4)  # A range that is sampled by orders of magnitude.


class Attempts:
    if not cython.compiled:
        point: Point
        descent: Descent
        tolerance: float
        floor: float  # The least gain that is wanted.
        best: Vec[float]  # By column: the last solution, or a guess.
        start: Vec[float]
        has_best: bool
        is_fresh: bool  # Whether the leaf has had no descent yet.
        count: int64_t
        idle: int64_t  # The descents since the last success.
        random: uint64_t

    def __init__(self, point: Point, tolerance: float, gap: float, seed: uint64_t) -> None:
        self.point, self.tolerance, self.random = point, tolerance, seed
        self.descent = Descent(point, PRECISION * tolerance, gap)
        self.best.grow(point.values.size())
        self.start.grow(point.values.size())

    def is_due(self, searched: int64_t) -> bool:
        share = max(LEAST_SHARE, FIRST_SHARE / (1 + self.idle / HALVED_AFTER))
        return self.point.work <= share * searched or self.count == 0

    # Each of these three is true if `best` is a new solution. Advice is a point, or NULL.

    def next(self, e: Engine, advice: cython.pointer[cython.double]) -> bool:
        turn = 0 if self.is_fresh else self.count % 3
        self.start_at(e, advice if self.count else cython.NULL)
        for column in self.point.free:
            if self.has_best and self.is_fresh:
                self.start[column] = self.best[column]
            elif turn == 2 and self.has_best and self.uniform() * self.point.free.size() > 2:
                self.start[column] = self.best[column]
            elif turn > 0:
                self.start[column] = self.anywhere(self.point.limits[column])
        self.count, self.is_fresh = self.count + 1, False
        return self.descend(e)

    def look_at(self, e: Engine, values: cython.pointer[cython.double]) -> bool:
        """It costs a descent only if these values are a solution already."""
        self.start_at(e, values)
        return self.holds_at_start(self.descent.precision) and self.descend(e)

    def last(self, e: Engine, advice: cython.pointer[cython.double]) -> bool:
        """In a box that cannot be split, where half of the tolerance will do."""
        self.start_at(e, advice)
        return self.descend(e) or (self.holds_at_start(self.tolerance / 2) and self.keep())

    def descend(self, e: Engine) -> bool:
        self.idle += 1
        was_solution = self.holds_at_start(self.descent.precision)
        if self.descent.run(e, self.floor):
            return self.keep()
        return was_solution and self.holds_at_start(self.descent.precision) and self.keep()

    def holds_at_start(self, tolerance: float) -> bool:
        for column in self.point.free:
            self.point.values[column] = within(self.start[column], self.point.limits[column])
        self.point.evaluate(tolerance)
        return self.point.is_solution(tolerance) and self.point.gain() >= self.floor

    def keep(self) -> bool:
        self.best, self.has_best, self.idle = self.point.values, True, 0
        return True

    def start_at(self, e: Engine, values: cython.pointer[cython.double]) -> None:
        """Or without them, in the middle of the node."""
        for column in self.point.free:
            bounds = self.point.network.bounds(e, column)
            self.start[column] = values[column] if values else middle(bounds.low, bounds.high)

    def anywhere(self, limits: Interval) -> float:
        if limits.high - limits.low < (WIDE if self.count & 1 else INFINITY):
            return limits.low + self.uniform() * (limits.high - limits.low)
        origin, size = within(0, limits), pow(10.0, 4 * self.uniform() - 2)
        rises: cython.bint = origin == limits.low or (origin < limits.high and self.uniform() < 0.5)
        return origin + size if rises else origin - size

    def uniform(self) -> float:
        return draw(cython.address(self.random), 1 << 30) / 1073741824.0
