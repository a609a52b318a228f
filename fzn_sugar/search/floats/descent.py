"""Moving a point to a solution, and to a local optimum, by sequential linear programming.

Each step linearises the constraints in the free floats, and solves for the shortest move that mends
them, or the best one. On equations that is Newton's method. A float moves within its own radius,
which shrinks when it turns back and grows when it keeps on.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE
from cython.cimports.fzn_sugar.intervals.interval import Interval
from cython.cimports.fzn_sugar.relaxation.simplex.simplex import OPTIMAL, Simplex
from cython.cimports.fzn_sugar.search.floats.network import ROW, Entry, Relation, make_entry
from cython.cimports.fzn_sugar.search.floats.point import Point, within
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libc.stdint import int32_t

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
        simplex: Simplex  # The free float i has the columns 2i and 2i + 1, for up and down.
        precision: float  # The violation that a solution may have.
        gap: float
        longest: float  # The greatest share of a radius that the last step took.
        radii: Vec[float]  # By free float, as are the next two.
        steps: Vec[float]
        origins: Vec[float]
        gradients: Vec[Vec[Entry]]  # By column, on the free floats.
        gradient: Vec[Entry]  # Of the relation in hand.
        places: Vec[int32_t]  # By free float: where it is in that.
        row_columns: Vec[int32_t]
        row_weights: Vec[float]

    def __init__(self, point: Point, precision: float, gap: float) -> None:
        self.point, self.precision, self.gap = point, precision, gap
        self.gradients.grow(point.values.size())

    def run(self, e: Engine, floor: float) -> bool:
        """From the point's free values. True at a solution whose gain reaches the floor."""
        self.radii.clear()
        for column in self.point.free:
            limits, size = self.point.limits[column], max(1.0, fabs(self.point.values[column]))
            self.radii.push(0.2 * min(limits.high - limits.low, 5 * size))
        self.steps.assign(self.radii.size(), 0.0)
        self.origins.grow(self.radii.size())
        self.places.assign(self.radii.size(), NONE)
        if not self.point.evaluate(self.precision):
            return False
        if self.point.network.goal != NONE:
            self.climb(e, floor)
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
            is_small: cython.bint = change <= 0.02 * self.gap * max(1.0, fabs(gain))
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
                for i in range(self.radii.size()):
                    self.radii[i] *= max(1e-4, 100 * self.longest)
        return self.point.is_solution(self.precision)

    def step(self, climbs: bool, growth: float) -> bool:
        """False if it cannot move."""
        with cython.gil:
            self.simplex = Simplex()
        self.add_moves()
        self.linearise()
        if climbs:
            self.add_costs()
        status = self.simplex.solve(MOST_WORK, INFINITY)
        self.point.work += self.simplex.work + 500
        return status == OPTIMAL and self.move(growth)

    # The linear program, in units of the radii.

    def add_moves(self) -> None:
        for i in range(self.radii.size()):
            column = self.point.free[i]
            limits, value = self.point.limits[column], self.point.values[column]
            self.simplex.add_column(MOVING, 0, min(1.0, (limits.high - value) / self.radii[i]))
            self.simplex.add_column(MOVING, 0, min(1.0, (value - limits.low) / self.radii[i]))

    def linearise(self) -> None:
        for column in range(self.gradients.size()):
            self.gradients[column].clear()
        for i in range(self.radii.size()):
            self.gradients[self.point.free[i]].push(make_entry(i, self.radii[i]))
        for index in self.point.in_force:
            relation = cython.address(self.point.network.relations[index])
            if relation.operation != ROW:
                self.point.differentiate(relation)
            self.combine(relation)
            column = relation.defines
            if column == NONE:
                activity, sides = self.point.activities[index], self.point.sides[index]
            else:
                activity, sides = self.point.values[column], self.point.guards[column]
            self.add_row(cython.address(self.gradient), activity, sides)
            if column != NONE:
                self.gradients[column].swap(self.gradient)

    def combine(self, relation: cython.pointer[Relation]) -> None:
        """The gradient of a relation's activity, or of the column that it defines."""
        self.gradient.clear()
        factor = 1.0
        for k in range(relation.first, relation.end):
            column, weight = self.point.rates[k].column, self.point.rates[k].weight
            if column == relation.defines:
                factor = -1 / weight
            self.point.work += 2 + self.gradients[column].size()
            for entry in self.gradients[column]:
                if self.places[entry.column] == NONE:
                    self.places[entry.column] = self.gradient.size()
                    self.gradient.push(make_entry(entry.column, 0.0))
                self.gradient[self.places[entry.column]].weight += weight * entry.weight
        for k in range(self.gradient.size()):
            self.gradient[k].weight *= factor
            self.places[self.gradient[k].column] = NONE

    def add_row(
        self, gradient: cython.pointer[Vec[Entry]], activity: float, sides: Interval
    ) -> None:
        """If a move can reach a side. A side that is broken already may stay so, at a cost."""
        reach = 0.0
        for entry in gradient[0]:
            reach += fabs(entry.weight)
        lower, upper = (sides.low - activity) / reach, (sides.high - activity) / reach
        if not 0 < reach < INFINITY or (lower <= -1 and upper >= 1):
            return
        self.row_columns.clear()
        self.row_weights.clear()
        for entry in gradient[0]:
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
        for entry in self.gradients[goal]:
            largest = max(largest, fabs(entry.weight))
        for entry in self.gradients[goal]:
            rise = (
                self.point.network.sense * entry.weight / largest if 0 < largest < INFINITY else 0
            )
            self.simplex.set_cost(2 * entry.column, MOVING - rise)
            self.simplex.set_cost(2 * entry.column + 1, MOVING + rise)

    def move(self, growth: float) -> bool:
        self.longest = 0.0
        for i in range(self.radii.size()):
            share = self.simplex.value(2 * i) - self.simplex.value(2 * i + 1)
            turned: cython.bint = share * self.steps[i] < 0
            self.origins[i], self.steps[i] = (
                self.point.values[self.point.free[i]],
                share * self.radii[i],
            )
            if turned and fabs(share) > 0.1:
                self.radii[i] *= 0.5
            elif not turned and fabs(share) > 0.99:
                self.radii[i] *= growth
            self.longest = max(self.longest, fabs(share))
        length = 1.0
        while length > 1e-3:
            for i in range(self.radii.size()):
                column, value = self.point.free[i], self.origins[i] + length * self.steps[i]
                self.point.values[column] = within(value, self.point.limits[column])
            if self.point.evaluate(self.precision):
                return True
            length /= 2
        return False
