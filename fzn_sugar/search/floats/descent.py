"""Moving a point to a solution, and to a local optimum, by sequential linear programming.

Each step linearises the constraints in the free floats, and solves for the shortest move that mends
them, or the best one. On equations that is Newton's method. A float moves within its own radius,
which shrinks when it turns back and grows when it keeps on. Up to DENSE free floats, the climb is
left to `newton.py`, and these steps only finish it.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE
from cython.cimports.fzn_sugar.relaxation.simplex.simplex import OPTIMAL, Simplex
from cython.cimports.fzn_sugar.search.floats.newton import Newton
from cython.cimports.fzn_sugar.search.floats.point import Point, within
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libc.stdint import int32_t

DENSE = cython.declare(int32_t, 250)  # The most free floats that Newton's method climbs on.
CLIMBS = cython.declare(int32_t, 300)  # The most steps that heed the objective,
REPAIRS = cython.declare(int32_t, 60)  # and that do not.
PATIENCE = cython.declare(int32_t, 8)  # Steps that fail to lessen a violation.
ROUNDING = cython.declare(cython.double, 4e-16)
MOST_WORK = cython.declare(int32_t, 50_000_000)  # Of one linear program.
# Its costs, beside the objective's greatest, which is 1: of a whole move, and of a row's violation.
MOVING = cython.declare(cython.double, 1e-6)
BREAKING = cython.declare(cython.double, 1e3)


class Descent:
    if not cython.compiled:
        point: Point
        newton: Newton
        simplex: Simplex  # The free float i has the columns 2i and 2i + 1, for up and down.
        precision: float  # The violation that a solution may have.
        gap: float
        longest: float  # The greatest share of a radius that the last step took.
        steps: Vec[float]  # By free float, as are the origins.
        origins: Vec[float]
        row_columns: Vec[int32_t]
        row_weights: Vec[float]

    def __init__(self, point: Point, precision: float, gap: float) -> None:
        self.point, self.precision, self.gap = point, precision, gap
        self.newton = Newton(point, gap)

    def run(self, e: Engine, floor: float) -> bool:
        """From the point's free values. True at a solution whose gain reaches the floor."""
        self.point.radii.clear()
        for column in self.point.free:
            limits, size = self.point.limits[column], max(1.0, fabs(self.point.values[column]))
            self.point.radii.push(0.2 * min(limits.high - limits.low, 5 * size))
        self.steps.assign(self.point.radii.size(), 0.0)
        self.origins.grow(self.point.radii.size())
        if not self.point.evaluate(self.precision):
            return False
        if self.point.network.goal != NONE and self.point.free.size() > DENSE:
            self.climb(e, floor)
        elif self.point.network.goal != NONE:
            if not self.newton.run(e, floor):
                return False
            self.shrink(1e-6)
            self.step(True, 1.0)  # To land on a vertex exactly.
        return self.restore(e) and self.point.gain() >= floor

    def climb(self, e: Engine, floor: float) -> None:
        least, stalled, settled = INFINITY, 0, 0
        for count in range(CLIMBS):
            before = self.point.gain()
            if e.interrupted or not self.step(True, 1.3 if count < CLIMBS // 2 else 1.0):
                return
            gain, violation = self.point.gain(), self.point.violation
            change = fabs(gain - before)
            stalled = stalled + 1 if violation > max(0.9 * least, 1e-3) else 0
            least = min(least, violation)
            is_hopeless: cython.bint = gain + 100 * change < floor
            is_small: cython.bint = change <= 1e-5 * self.gap * max(1.0, fabs(gain))
            settled = settled + 1 if is_small or is_hopeless else 0
            if stalled > 3 * PATIENCE or settled >= 3:
                return

    def restore(self, e: Engine) -> bool:
        """It goes on past the precision for as long as the digits come fast."""
        least, stalled = INFINITY, 0
        for _ in range(REPAIRS):
            violation = self.point.violation
            if self.point.is_solution(self.precision if violation > 0.1 * least else ROUNDING):
                break
            stalled = stalled + 1 if violation > 0.9 * least else 0
            least = min(least, violation)
            if stalled > PATIENCE or e.interrupted or not self.step(False, 2.0):
                break
            if self.longest < 1e-3:  # The next move would be lost in the simplex's tolerance.
                self.shrink(max(1e-4, 100 * self.longest))
        return self.point.is_solution(self.precision)

    def shrink(self, factor: float) -> None:
        radii = self.point.radii.data()
        for i in range(self.point.radii.size()):
            radii[i] *= factor

    def step(self, climbs: bool, growth: float) -> bool:
        """False if it cannot move."""
        with cython.gil:
            self.simplex = Simplex()
        self.add_moves()
        self.point.differentiate()
        for index in self.point.in_force:
            self.add_row(index)
        if climbs:
            self.add_costs()
        status = self.simplex.solve(MOST_WORK, INFINITY)
        self.point.work += self.simplex.work + 500
        return status == OPTIMAL and self.move(growth)

    # The linear program, in units of the radii.

    def add_moves(self) -> None:
        for i in range(self.point.radii.size()):
            column = self.point.free[i]
            limits, value = self.point.limits[column], self.point.values[column]
            self.simplex.add_column(
                MOVING, 0, min(1.0, (limits.high - value) / self.point.radii[i])
            )
            self.simplex.add_column(MOVING, 0, min(1.0, (value - limits.low) / self.point.radii[i]))

    def add_row(self, index: int32_t) -> None:
        """If a move can reach a side. A side that is broken already may stay so, at a cost."""
        gradient, reach = self.point.gradient_of(index), 0.0
        activity, sides = self.point.activities[index], self.point.sides[index]
        for entry in self.point.gradients[gradient]:
            reach += fabs(entry.weight)
        lower, upper = (sides.low - activity) / reach, (sides.high - activity) / reach
        if not 0 < reach < INFINITY or (lower <= -1 and upper >= 1):
            return
        self.row_columns.clear()
        self.row_weights.clear()
        for entry in self.point.gradients[gradient]:
            for side in range(2 if fabs(entry.weight) > 1e-11 * reach else 0):
                self.row_columns.push(2 * entry.column + side)
                self.row_weights.push((-entry.weight if side else entry.weight) / reach)
        lower, upper = min(lower, 2.0), max(upper, -2.0)
        if lower > 0 or upper < 0:
            self.row_columns.push(self.simplex.add_column(BREAKING, 0, max(lower, -upper)))
            self.row_weights.push(1.0 if lower > 0 else -1.0)
        self.simplex.add_row(
            self.row_columns.size(),
            self.row_columns.data(),
            self.row_weights.data(),
            lower if lower > -1 else -INFINITY,
            upper if upper < 1 else INFINITY,
        )

    def add_costs(self) -> None:
        goal, largest = self.point.network.goal, 0.0
        for entry in self.point.gradients[goal]:
            largest = max(largest, fabs(entry.weight))
        for entry in self.point.gradients[goal]:
            rise = (
                self.point.network.sense * entry.weight / largest if 0 < largest < INFINITY else 0
            )
            self.simplex.set_cost(2 * entry.column, MOVING - rise)
            self.simplex.set_cost(2 * entry.column + 1, MOVING + rise)

    def move(self, growth: float) -> bool:
        self.longest, radii = 0.0, self.point.radii.data()
        for i in range(self.point.radii.size()):
            share = self.simplex.value(2 * i) - self.simplex.value(2 * i + 1)
            turned: cython.bint = share * self.steps[i] < 0
            self.origins[i], self.steps[i] = self.point.values[self.point.free[i]], share * radii[i]
            if turned and fabs(share) > 0.1:
                radii[i] *= 0.5
            elif not turned and fabs(share) > 0.99:
                radii[i] *= growth
            self.longest = max(self.longest, fabs(share))
        length = 1.0
        while length > 1e-3:
            for i in range(self.point.radii.size()):
                column, value = self.point.free[i], self.origins[i] + length * self.steps[i]
                self.point.values[column] = within(value, self.point.limits[column])
            if self.point.evaluate(self.precision):
                return True
            length /= 2
        return False
