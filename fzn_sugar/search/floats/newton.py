"""Climbing to a local optimum by Newton's method on an augmented Lagrangian.

It sees curvature, which a linear program does not, at the price of a dense Cholesky factor in each
step. The free floats keep to their limits by projection, and are measured in their radii.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE
from cython.cimports.fzn_sugar.intervals.interval import between
from cython.cimports.fzn_sugar.intervals.operations import TIMES
from cython.cimports.fzn_sugar.search.floats.network import ROW, Relation
from cython.cimports.fzn_sugar.search.floats.point import Point, rate_of, within
from cython.cimports.libc.math import INFINITY, fabs, isfinite, sqrt
from cython.cimports.libc.stdint import int32_t

ROUNDS = cython.declare(int32_t, 20)  # Of multipliers.
STEPS = cython.declare(int32_t, 40)  # In a round.
FIRST_PENALTY = cython.declare(cython.double, 30)
MOST_PENALTY = cython.declare(cython.double, 1e9)
SETTLED = cython.declare(cython.double, 1e-8)  # The scaled violation at which it stops.


class Newton:
    if not cython.compiled:
        point: Point
        gap: float
        size: int32_t  # The number of free floats.
        gain_scale: float
        penalty: float
        damping: float
        scales: Vec[float]  # By relation, as are the multipliers.
        multipliers: Vec[float]
        adjoints: Vec[float]  # By column: the merit's derivative.
        slopes: Vec[float]  # The same by free float.
        hessian: Vec[float]
        moving: Vec[int32_t]  # The free floats that no limit holds. The next two are on these.
        factor: Vec[float]
        direction: Vec[float]
        origins: Vec[float]

    def __init__(self, point: Point, gap: float) -> None:
        self.point, self.gap = point, gap

    def run(self, e: Engine, floor: float) -> bool:
        """From a point that has been evaluated. False if it cannot reach the floor from there."""
        self.begin()
        last = INFINITY
        for count in range(ROUNDS):
            finest = 1e-6 * self.gap * self.gain_scale * max(1.0, fabs(self.point.gain()))
            enough = max(finest, 1e-4 * self.penalty * min(last, 0.1) ** 2)
            progress = INFINITY
            for _ in range(STEPS):
                if progress > enough and not e.interrupted:
                    progress = self.step()
            violation = self.update_multipliers()
            if violation < SETTLED and progress <= finest:
                break
            ceiling = self.point.gain() + 10 * (progress + violation) / self.gain_scale
            if e.interrupted or (count > 1 and ceiling < floor):
                return False
            if violation > 0.25 * last and violation > SETTLED:
                self.penalty *= 10
            if self.penalty > MOST_PENALTY:
                break
            last = violation
        return True

    def begin(self) -> None:
        """Scale the gain and each constraint so that they change by 1 within the radii."""
        self.size, self.penalty, self.damping = self.point.free.size(), FIRST_PENALTY, 1.0
        self.multipliers.assign(self.point.sides.size(), 0.0)
        self.scales.grow(self.point.sides.size())
        self.origins.grow(self.size)
        self.point.differentiate()
        for index in self.point.in_force:
            self.scales[index] = self.scale_of(
                self.point.gradient_of(index), self.point.activities[index]
            )
        self.gain_scale = self.scale_of(self.point.network.goal, self.point.gain())

    def scale_of(self, gradient: int32_t, value: float) -> float:
        reach = 0.0
        for entry in self.point.gradients[gradient]:
            reach += fabs(entry.weight)
        return 1 / (reach if reach > max(1e-9 * fabs(value), 1e-30) else max(1.0, fabs(value)))

    # The augmented Lagrangian.

    def excess(self, index: int32_t) -> float:
        """By how much a scaled constraint is broken, once its multiplier has shifted it."""
        scale, sides = self.scales[index], self.point.sides[index]
        shifted = scale * self.point.activities[index] + self.multipliers[index] / self.penalty
        return shifted - within(shifted, between(scale * sides.low, scale * sides.high))

    def merit(self) -> float:
        total = 0.0
        for index in self.point.in_force:
            total += self.excess(index) ** 2
        return self.penalty / 2 * total - self.gain_scale * self.point.gain()

    def update_multipliers(self) -> float:
        """Returns the greatest violation, or slack of a constraint that has a multiplier."""
        worst = 0.0
        for index in self.point.in_force:
            multiplier = self.penalty * self.excess(index)
            worst = max(worst, fabs(multiplier - self.multipliers[index]) / self.penalty)
            self.multipliers[index] = multiplier
        return worst

    def expand(self) -> None:
        """Its first and second derivatives, by one sweep back through the definitions."""
        self.point.differentiate()
        self.hessian.assign(self.size * self.size, 0.0)
        self.adjoints.assign(self.point.values.size(), 0.0)
        self.adjoints[self.point.network.goal] = -self.gain_scale * self.point.network.sense
        for place in range(self.point.in_force.size() - 1, -1, -1):
            index = self.point.in_force[place]
            relation, scale = (
                self.point.network.relations[index],
                self.scales[index],
            )
            weight = self.penalty * self.excess(index) * scale
            if weight != 0 or self.point.sides[index].low == self.point.sides[index].high:
                gradient = self.point.gradient_of(index)
                self.add_product(gradient, gradient, self.penalty * scale * scale)
            if relation.defines != NONE:
                weight = (weight + self.adjoints[relation.defines]) / -self.point.pivot(relation)
            for k in range(relation.first, relation.end):
                self.adjoints[self.point.rates[k].column] += weight * self.point.rates[k].weight
            if relation.operation != ROW and weight != 0:
                self.add_curvature(relation, weight)
        self.slopes.clear()
        for i in range(self.size):
            self.slopes.push(self.adjoints[self.point.free[i]] * self.point.radii[i])

    def add_curvature(self, relation: Relation, weight: float) -> None:
        """A function's second derivatives, as differences of the first."""
        x, y = self.point.argument(relation, 0), self.point.argument(relation, 1)
        places: int32_t = 1 if relation.operation < TIMES else 2
        for moved in range(places):
            left = self.point.network.operand(relation, moved)
            step = 1e-7 * max(1e-6, fabs(y if moved else x))
            for place in range(0 if self.point.gradients[left].empty() else places):
                column = self.point.network.operand(relation, place)
                rate = rate_of(
                    relation.operation, x + step * (1 - moved), y + step * moved, place == 1
                )
                bend = (rate - self.point.rates[relation.first + place].weight) / step
                self.add_product(left, column, weight * bend)
                self.point.work += 10

    def add_product(self, left: int32_t, right: int32_t, weight: float) -> None:
        """Of two gradients, to the Hessian."""
        if weight != 0 and isfinite(weight):
            for a in self.point.gradients[left]:
                self.point.work += 1 + self.point.gradients[right].size() // 4
                row = self.hessian.data() + a.column * self.size
                for b in self.point.gradients[right]:
                    row[b.column] += weight * a.weight * b.weight

    # One step.

    def step(self) -> float:
        """Returns the fall of the merit, or 0 if there is none to be had."""
        self.expand()
        self.moving.clear()
        for i in range(self.size):
            column = self.point.free[i]
            limits, value = self.point.limits[column], self.point.values[column]
            self.origins[i] = value
            room = value - limits.low if self.slopes[i] > 0 else limits.high - value
            if room > 1e-12 * self.point.radii[i]:
                self.moving.push(i)
        while self.damping < 1e12:
            if self.factorise():
                self.substitute()
                fall = self.search_line()
                if fall >= 0:
                    return fall
            self.damping = max(10 * self.damping, 1e-6)
        self.damping = 1.0
        return 0.0

    def factorise(self) -> bool:
        """False if the damped Hessian is not positive definite."""
        count = self.moving.size()
        self.factor.grow(count * count)
        self.point.work += count * count * (count + 12) // 24
        for i in range(count):
            row = self.factor.data() + i * count
            for j in range(i + 1):
                other = self.factor.data() + j * count
                rest = self.hessian[self.moving[i] * self.size + self.moving[j]]
                for k in range(j):
                    rest -= row[k] * other[k]
                if j == i and not rest + self.damping > 0:
                    return False
                row[j] = sqrt(rest + self.damping) if j == i else rest / other[j]
        return True

    def substitute(self) -> None:
        count = self.moving.size()
        self.direction.clear()
        for i in range(count):
            rest = -self.slopes[self.moving[i]]
            for k in range(i):
                rest -= self.factor[i * count + k] * self.direction[k]
            self.direction.push(rest / self.factor[i * count + i])
        for i in range(count - 1, -1, -1):
            self.direction[i] /= self.factor[i * count + i]
            for k in range(i):
                self.direction[k] -= self.factor[i * count + k] * self.direction[i]

    def search_line(self) -> float:
        """The fall of the merit. It is negative if the point has had to stay where it was."""
        before, promise, longest = self.merit(), 0.0, 1.0
        for i in range(self.moving.size()):
            promise -= self.slopes[self.moving[i]] * self.direction[i]
            longest = max(longest, fabs(self.direction[i]) / 5)
        if promise <= 1e-15 * fabs(before):
            return 0.0
        length = 1 / longest
        for attempt in range(7):
            for place in range(self.moving.size()):
                i = self.moving[place]
                value = self.origins[i] + length * self.direction[place] * self.point.radii[i]
                column = self.point.free[i]
                self.point.values[column] = within(value, self.point.limits[column])
            if self.point.evaluate(0.0) and attempt < 6 and self.merit() < before:
                self.damping *= 0.2 if attempt == 0 else 1.0 if attempt == 1 else 3.0
                return before - self.merit()
            length = length / 3 if attempt < 5 else 0.0
        return -1.0
