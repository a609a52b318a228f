"""The mixed-integer rounding cut of a combination of rows, after Marchand and Wolsey (2001).

With their slacks the rows add up to an equation. It is written on distances from bounds, scaled,
and rounded. No distance is negative, so a weight may always be lowered by its error, and a side
raised: the cut holds whatever the rounding of doubles has done.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.floats.mixed.pool import ULP, MixedPool
from cython.cimports.libc.math import INFINITY, fabs, floor, sqrt
from cython.cimports.libc.stdint import int32_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.floats.mixed.rounding import Distance

AWAY = cython.declare(cython.double, 0.01)  # How far from whole the scaled side must be.
LEAST_EFFICACY = cython.declare(cython.double, 1e-5)
DYNAMISM = cython.declare(cython.double, 1e6)  # Of a cut: its greatest weight over its least.
SCALES = cython.declare(int32_t, 6)  # The weights to try dividing by.


class Combination:
    """A sparse sum and its side, each with a bound on its error."""

    if not cython.compiled:
        pool: MixedPool
        support: Vec[int32_t]  # The columns whose errors are not 0.
        weights: Vec[float]  # By column.
        errors: Vec[float]
        side: float
        side_error: float

    def __init__(self, pool: MixedPool) -> None:
        self.pool = pool
        self.weights.grow(pool.views.size())
        self.errors.grow(pool.views.size())

    def clear(self) -> None:
        for column in self.support:
            self.weights[column] = self.errors[column] = 0
        self.support.clear()
        self.side = self.side_error = 0

    def add(self, column: int32_t, weight: float) -> None:
        if self.errors[column] == 0:
            self.support.push(column)
        self.weights[column] += weight
        self.errors[column] += ULP * (2 * fabs(weight) + fabs(self.weights[column])) + 1e-200

    def add_line(self, index: int32_t, times: float) -> None:
        line = cython.address(self.pool.lines[index])
        for k in range(line.first, line.end):
            self.add(self.pool.columns[k], times * self.pool.weights[k])
        self.pool.work += 4 * (line.end - line.first)

    def add_to_side(self, number: float) -> None:
        self.side += number
        self.side_error += ULP * (2 * fabs(number) + fabs(self.side))


class Rounding:
    if not cython.compiled:
        pool: MixedPool
        lower: Vec[float]  # By twice the column, plus one for its negation: the root's bound.
        lines: Vec[int32_t]  # These have no conditions,
        multipliers: Vec[float]  # and are added up so many times each.
        sum: Combination  # Its side is that of the equation on the distances.
        cut: Combination  # At most its side.
        distances: Vec[Distance]

    def __init__(self, pool: MixedPool) -> None:
        self.pool, self.sum, self.cut = pool, Combination(pool), Combination(pool)

    def derive(self) -> bool:
        """Whether there is a cut that is worth having."""
        scale = self.best_scale() if self.measure() else 0.0
        if scale == 0 or fabs(scale) * self.sum.side_error > AWAY / 10:
            return False
        self.round_by(scale)
        return self.settle()

    def measure(self) -> bool:
        """Take each line and column from its nearer bound. False if one has none."""
        self.sum.clear()
        self.distances.clear()
        it = cython.declare(Distance)
        for i in range(self.lines.size()):
            line, times = self.pool.lines[self.lines[i]], self.multipliers[i]
            self.sum.add_line(self.lines[i], times)
            activity = self.pool.activity(self.lines[i])
            it.sign = 1 if activity - line.lower < line.upper - activity else -1
            it.bound = line.lower if it.sign > 0 else -line.upper
            it.weight, it.error, it.value = -times * it.sign, 0, it.sign * activity - it.bound
            it.index, it.whole = ~self.lines[i], False
            self.sum.add_to_side(-it.weight * it.bound)
            if line.lower < line.upper:
                self.distances.push(it)
        for column in self.sum.support:
            value = self.pool.values[column]
            low, high = self.lower[2 * column], -self.lower[2 * column + 1]
            it.sign = 1 if value - low <= high - value else -1
            it.bound = low if it.sign > 0 else -high
            it.weight, it.error = it.sign * self.sum.weights[column], self.sum.errors[column]
            it.value, it.index = it.sign * value - it.bound, column
            it.whole = not self.pool.is_float(column)
            self.sum.add_to_side(-it.weight * it.bound)
            self.sum.side_error += it.error * fabs(it.bound)
            if low < high:
                self.distances.push(it)
        return self.sum.side_error < INFINITY

    def best_scale(self) -> float:
        """Of either sign, or 0 if none promises a cut."""
        best, most, tried = 0.0, LEAST_EFFICACY, 0
        last = 0.0
        for it in self.distances:
            size = fabs(it.weight)
            if it.whole and it.value > 1e-6 and size > 1e-7 and size != last and tried < SCALES:
                tried, last = tried + 1, size
                for sign in range(-1, 2, 2):
                    promise = self.promise(sign / size)
                    if promise > most:
                        best, most = sign / size, promise
        scale = best
        for _ in range(3 if best != 0 else 0):
            scale *= 2
            promise = self.promise(scale)
            if promise > most:
                best, most = scale, promise
        return best

    def promise(self, scale: float) -> float:
        """The efficacy that the cut has on the distances."""
        side = scale * self.sum.side
        fraction = side - floor(side)
        if not (AWAY < fraction < 1 - AWAY and fabs(side) < 1e9):
            return 0
        excess, squares = -floor(side), 1e-12
        for it in self.distances:
            weight = _rounded(scale * it.weight, it.whole, fraction)
            excess += weight * it.value
            squares += weight * weight
        self.pool.work += 3 * self.distances.size()
        return excess / sqrt(squares)

    def round_by(self, scale: float) -> None:
        side: cython.double = scale * self.sum.side
        side += fabs(scale) * self.sum.side_error + 4 * ULP * (1 + fabs(side))
        fraction = side - floor(side)
        self.cut.clear()
        self.cut.add_to_side(floor(side))
        for it in self.distances:
            scaled: cython.double = scale * it.weight
            scaled -= fabs(scale) * it.error + 4 * ULP * fabs(scaled)
            weight: cython.double = _rounded(scaled, it.whole, fraction)
            weight -= 8 * ULP / AWAY * (fabs(weight) + (1.0 if it.whole else 0.0))
            if weight != 0:
                self.cut.add_to_side(weight * it.bound)
                if it.index >= 0:
                    self.cut.add(it.index, weight * it.sign)
                else:
                    self.cut.add_line(~it.index, weight * it.sign)

    def settle(self) -> bool:
        """Have the bounds take up the errors, and the weights that are too small."""
        greatest, excess, squares = 0.0, 0.0, 0.0
        for column in self.cut.support:
            greatest = max(greatest, fabs(self.cut.weights[column]))
        for column in self.cut.support:
            weight, error = self.cut.weights[column], self.cut.errors[column]
            side: int32_t = self.lower[2 * column + 1] > self.lower[2 * column]
            kept: cython.double = weight + (2 * error if side else -2 * error)
            if fabs(weight) * DYNAMISM < greatest or fabs(weight) < 4 * error:
                kept = 0
            # What is left out lies between these two, times the column.
            least, most = weight - kept - 1.5 * error, weight - kept + 1.5 * error
            self.cut.add_to_side(-_least(least, most, self.lower.data() + 2 * column))
            self.cut.weights[column] = kept
            excess += kept * self.pool.values[column]
            squares += kept * kept
        self.cut.side += self.cut.side_error
        efficacy: cython.double = (excess - self.cut.side) / sqrt(squares + 1e-100)
        return greatest > 1e-9 and squares > 0 and efficacy > LEAST_EFFICACY


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _rounded(weight: cython.double, whole: cython.bint, fraction: cython.double) -> cython.double:
    if not whole:
        return min(weight, 0.0) / (1 - fraction)
    return floor(weight) + max(0.0, weight - floor(weight) - fraction) / (1 - fraction)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _least(
    low: cython.double, high: cython.double, lower: cython.pointer[cython.double]
) -> cython.double:
    """At most 0 and any weight between two numbers times a column, given the column's bounds."""
    least = 0.0
    if high > 0:
        least = min(least, high * lower[0])
    if low < 0:
        least = min(least, -low * lower[1])
    return least
