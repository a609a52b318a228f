"""Mixed-integer rounding of a sum of rows, by Marchand and Wolsey's heuristic.

Each column is measured from one of its bounds, which gives sum(a * z) = b over integers z >= 0,
slacks among them. For a divisor d and r = b mod d, the cut is sum(f(a) * z) <= f(b), with
f(a) = (d - r) * floor(a / d) + max(0, a mod d - r). The heuristic chooses d and the bounds.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec, floor_div, int128_t, wide
from cython.cimports.fzn_sugar.relaxation.cuts.inequality import (
    TINY,
    Inequality,
    magnitude,
    rank,
)
from cython.cimports.fzn_sugar.relaxation.cuts.selection import Separator
from cython.cimports.fzn_sugar.relaxation.rows import LARGEST
from cython.cimports.libc.math import floor, sqrt
from cython.cimports.libc.stdint import int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.relaxation.cuts.rounding import Part

FINE = cython.declare(int64_t, 8)  # Weights are multiplied by this, so that divisors can be halved.
MOST_DIVISORS = cython.declare(int32_t, 8)
MOST_FLIPS = cython.declare(int32_t, 12)
LEAST_FRACTION = cython.declare(cython.double, 1e-7)


class Rounding(Separator):
    """The base of the separators that add rows up and round the sum."""

    if not cython.compiled:
        parts: Vec[Part]
        side: int128_t
        loose: Vec[int32_t]  # The parts that are not zero at the point, the greatest first.
        keys: Vec[int64_t]
        divisors: Vec[int64_t]
        divisor: int64_t  # The best so far,
        efficacy: float  # and an estimate of what it gives.

    def round_best(self, total: Inequality, kind: int32_t) -> bool:
        """Offer the best rounding that the heuristic finds."""
        if not self.load(total):
            return False
        self.gather_divisors()
        for divisor in self.divisors:
            self.attempt(divisor)
        return self.divisor != 0 and self.refine(kind)

    def round_near(self, total: Inequality, divisor: int64_t, kind: int32_t) -> bool:
        """Offer the best rounding by this divisor or a fraction of it."""
        if not 0 < divisor <= LARGEST // FINE or not self.load(total):
            return False
        return self.attempt(FINE * divisor) and self.refine(kind)

    def load(self, total: Inequality) -> bool:
        """Measure each column from its nearer bound."""
        self.parts.clear()
        self.loose.clear()
        self.keys.clear()
        self.divisor, self.efficacy = 0, 0.0
        self.point.work += 10 + 2 * total.entries.size()
        if total.broken or magnitude(total.side) > wide(1) << 120:
            return False
        self.side = FINE * total.side
        for entry in total.entries:
            if entry.weight and not self.load_column(entry.column, entry.weight):
                return False
        for slack in total.slacks:
            if magnitude(slack.weight) > LARGEST // FINE:
                return False
            self.push(~slack.row, FINE * slack.weight, self.point.slacks[slack.row], False)
        self.loose.sort_by(self.keys)
        self.point.work += 3 * self.loose.size()
        return True

    def load_column(self, column: int32_t, weight: int64_t) -> bool:
        if magnitude(weight) > LARGEST // FINE:
            return False
        above, below = self.point.above(column), self.point.below(column)
        flipped: cython.bint = below < above
        bound = self.program.highs[column] if flipped else self.program.lows[column]
        self.side -= wide(FINE * weight) * bound
        if self.point.width(column):
            self.push(column, FINE * (-weight if flipped else weight), min(above, below), flipped)
        return magnitude(self.side) <= wide(1) << 124

    def push(self, source: int32_t, weight: int64_t, value: float, flipped: bool) -> None:
        part = cython.declare(Part)
        part.source, part.weight, part.value, part.flipped = source, weight, value, flipped
        part.norm = 1.0 if source >= 0 else self.point.norms[~source]
        if value > TINY:
            self.loose.push(self.parts.size())
        self.keys.push(rank(-value))
        self.parts.push(part)

    def gather_divisors(self) -> None:
        self.divisors.clear()
        greatest: int64_t = 0
        for k in self.loose:
            if self.parts[k].source < 0:
                continue
            divisor = cython.cast(int64_t, magnitude(self.parts[k].weight))
            greatest = max(greatest, divisor)
            known: cython.bint = self.divisors.size() == MOST_DIVISORS
            for other in self.divisors:
                known |= other == divisor
            if not known:
                self.divisors.push(divisor)
        if FINE < greatest < LARGEST:
            self.divisors.push(greatest + FINE)

    def refine(self, kind: int32_t) -> bool:
        """Try fractions of the divisor and the other bounds of loose columns, then offer."""
        whole = self.divisor
        for halvings in range(1, 4):
            self.attempt(whole >> halvings)
        for i in range(min(self.loose.size(), MOST_FLIPS)):
            if self.flip(self.loose[i]) and not self.attempt(self.divisor):
                self.flip(self.loose[i])
        self.derive()
        return self.selection.offer(self.cut, kind)

    def flip(self, k: int32_t) -> bool:
        """Measure a column from its other bound, unless that is far."""
        part = cython.address(self.parts[k])
        if part.source < 0 or self.point.width(part.source) > 1 << 30:
            return False
        self.side -= self.point.width(part.source) * part.weight
        part.weight, part.flipped = -part.weight, not part.flipped
        part.value = cython.cast(cython.double, self.point.width(part.source)) - part.value
        return True

    def attempt(self, divisor: int64_t) -> bool:
        """Keep a divisor if it does better than the best so far."""
        remainder = self.side - floor_div(self.side, divisor) * divisor
        fraction = cython.cast(cython.double, cython.cast(int64_t, remainder)) / divisor
        self.point.work += 4 + self.loose.size()
        if not LEAST_FRACTION < fraction < 1 - LEAST_FRACTION:
            return False
        violation = self.violation(divisor, fraction)
        if violation < 0.01 * fraction * (1 - fraction):
            return False
        efficacy = violation / self.norm(divisor, fraction)
        if not efficacy > self.efficacy * (1 + TINY):
            return False
        self.divisor, self.efficacy = divisor, efficacy
        return True

    def violation(self, divisor: int64_t, fraction: float) -> float:
        """In Gomory's form, where a multiple of the divisor counts nothing however far it is."""
        violation = fraction * (1 - fraction)
        for k in self.loose:
            ratio = cython.cast(cython.double, self.parts[k].weight) / divisor
            over = ratio - floor(ratio)
            violation -= self.parts[k].value * min(over * (1 - fraction), (1 - over) * fraction)
            if violation < 0:
                break
        return violation

    def norm(self, divisor: int64_t, fraction: float) -> float:
        squares, inverse = 1e-12, 1.0 / divisor
        for part in self.parts:
            ratio = part.weight * inverse
            whole = floor(ratio)
            weight = part.norm * ((1 - fraction) * whole + max(0.0, ratio - whole - fraction))
            squares += weight * weight
        self.point.work += self.parts.size()
        return sqrt(squares)

    def derive(self) -> None:
        """Round exactly, and put the columns back for the parts."""
        divisor = self.divisor
        quotient = floor_div(self.side, divisor)
        remainder = self.side - quotient * divisor
        self.cut.clear()
        self.cut.shift(quotient * (divisor - remainder))
        for part in self.parts:
            quotient = floor_div(part.weight, divisor)
            over = part.weight - quotient * divisor - remainder
            weight = quotient * (divisor - remainder) + (over if over > 0 else 0)
            if weight == 0:
                continue
            if part.source < 0:
                self.cut.add_row(~part.source, -weight * self.point.sides[~part.source])
            else:
                self.cut.add_measured(part.source, part.flipped, weight)
        self.point.work += 4 * self.parts.size()
