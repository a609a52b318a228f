"""A value for every float: the free ones are set, and the others are evaluated from them.

This is plain floating point. It finds solutions, and refutes nothing.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE
from cython.cimports.fzn_sugar.intervals.elementary import SQUARE
from cython.cimports.fzn_sugar.intervals.interval import (
    Interval,
    add,
    everything,
    exactly,
    scale,
)
from cython.cimports.fzn_sugar.intervals.operations import TIMES, evaluate, narrow_result, slope
from cython.cimports.fzn_sugar.search.floats.network import (
    ROW,
    Entry,
    Network,
    Relation,
    make_entry,
)
from cython.cimports.libc.math import INFINITY, fabs, isfinite
from cython.cimports.libc.stdint import int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.search.floats.point import within

MARGIN = cython.declare(cython.double, 1e-8)  # By which a strict row is aimed at, relatively.
NUDGE = cython.declare(cython.double, 1e-9)  # A step away from a pole, or from an upright tangent.


class Point:
    if not cython.compiled:
        network: Network
        limits: Vec[Interval]  # By column: the box.
        free: Vec[int32_t]  # The columns that are inputs, and not fixed.
        in_force: Vec[int32_t]  # The relations.
        sides: Vec[Interval]  # By relation: what to aim at, or the limits that it may break.
        rooms: Vec[float]  # By strict row: the most by which it can hold.
        values: Vec[float]
        activities: Vec[float]  # By relation. That of a definition is the value that it gives.
        rates: Vec[Entry]  # The network's entries, with a function's slopes as its weights.
        radii: Vec[float]  # By free float: the unit of its moves.
        gradients: Vec[Vec[Entry]]  # On the free floats: by column, and after those by relation.
        places: Vec[int32_t]  # By free float: where it is in the gradient in hand.
        violation: float  # The greatest, relative to the size of the terms.
        clearance: float  # The least by which a strict row holds, in the same measure.
        work: int64_t

    def __init__(self, network: Network) -> None:
        self.network, self.rates = network, network.entries
        self.limits.grow(network.views.size())
        self.values.grow(network.views.size())
        self.activities.grow(network.relations.size())
        self.sides.grow(network.relations.size())
        self.rooms.grow(network.relations.size())
        self.gradients.grow(network.views.size() + network.relations.size())
        self.places.assign(network.views.size(), NONE)

    def enter(self, e: Engine) -> None:
        """Keep to the engine's present box, in which the integers are fixed."""
        self.free.clear()
        self.in_force.clear()
        for column in range(self.limits.size()):
            limits = self.limits[column] = self.network.bounds(e, column)
            self.values[column] = within(self.values[column], limits)
            if limits.low < limits.high and self.network.is_input[column]:
                self.free.push(column)
        for index in range(self.network.relations.size()):
            relation = self.network.relations[index]
            if e.is_true(relation.when):
                self.in_force.push(index)
                self.sides[index] = relation.sides
            if relation.strict:
                self.rooms[index] = relation.sides.high - self.reach(relation).low
            if relation.defines != NONE:
                reach, limits = self.reach(relation), self.limits[relation.defines]
                self.sides[index] = everything()
                if not reach.low >= limits.low - 1e-12 * fabs(limits.low):
                    self.sides[index].low = limits.low
                if not reach.high <= limits.high + 1e-12 * fabs(limits.high):
                    self.sides[index].high = limits.high
        self.work += 20 * self.rates.size()

    def reach(self, relation: Relation) -> Interval:
        """Over the box: what a definition gives, or else the activity of a row."""
        if relation.operation != ROW:
            x, y = self.network.operand(relation, 0), self.network.operand(relation, 1)
            return narrow_result(relation.operation, self.limits[x], self.limits[y], everything())
        total, pivot = exactly(0), 0.0
        for k in range(relation.first, relation.end):
            if self.rates[k].column == relation.defines:
                pivot = self.rates[k].weight
            else:
                total = add(total, scale(self.limits[self.rates[k].column], self.rates[k].weight))
        return scale(add(total, exactly(-relation.sides.high)), -1 / pivot) if pivot else total

    def is_solution(self, tolerance: float) -> bool:
        """A strict row must hold by more than the others fail, or x < y and x = y would pass."""
        return self.violation <= tolerance and self.clearance > 100 * self.violation

    def evaluate(self, slack: float) -> bool:
        """False if a value is undefined. One within the slack of its limits is moved to them."""
        self.violation, self.clearance = 0.0, INFINITY
        self.work += 4 * self.rates.size()
        for index in self.in_force:
            if self.network.relations[index].defines == NONE:
                self.check(index)
            else:
                self.define(index, slack)
        return self.violation < INFINITY

    def define(self, index: int32_t, slack: float) -> None:
        relation = self.network.relations[index]
        column, pivot = relation.defines, self.pivot(relation)
        if relation.operation == ROW:
            value = relation.sides.high
            for k in range(relation.first, relation.end):
                if self.rates[k].column != column:
                    value -= self.rates[k].weight * self.values[self.rates[k].column]
            value /= pivot
        else:
            value = self.result(relation)
        nearest = within(value, self.limits[column])
        error = fabs(value - nearest) * max(1.0, fabs(pivot)) / max(1.0, fabs(pivot * nearest))
        self.activities[index] = self.values[column] = nearest if error <= slack else value
        self.violation = max(self.violation, error) if isfinite(value) else INFINITY

    def check(self, index: int32_t) -> None:
        relation = self.network.relations[index]
        activity = 0.0 if relation.operation == ROW else self.result(relation)
        size = max(1.0, fabs(activity))
        first: int32_t = relation.first if relation.operation == ROW else relation.end - 1
        for k in range(first, relation.end):
            term = self.rates[k].weight * self.values[self.rates[k].column]
            activity, size = activity + term, max(size, fabs(term))
        self.activities[index] = activity
        error = fabs(activity - within(activity, relation.sides)) / size
        self.violation = max(self.violation, error) if isfinite(activity) else INFINITY
        if relation.strict:
            self.clearance = min(self.clearance, (relation.sides.high - activity) / size)
            self.sides[index].high = relation.sides.high - min(MARGIN * size, self.rooms[index] / 4)

    def result(self, relation: Relation) -> float:
        return evaluate(relation.operation, self.argument(relation, 0), self.argument(relation, 1))

    def argument(self, relation: Relation, place: int32_t) -> float:
        """Its value. If that breaks its limits and the function has none, a value just inside."""
        x, y = self.network.operand(relation, 0), self.network.operand(relation, 1)
        column = y if place else x
        value = self.values[column]
        nearest = within(value, self.limits[column])
        if nearest == value or isfinite(
            evaluate(relation.operation, self.values[x], self.values[y])
        ):
            return value
        return within(nearest + (NUDGE if value < nearest else -NUDGE), self.limits[column])

    def gain(self) -> float:
        goal = self.network.goal
        return 0.0 if goal == NONE else self.network.sense * self.values[goal]

    # Derivatives, in units of the radii.

    def differentiate(self) -> None:
        for column in range(self.values.size()):
            self.gradients[column].clear()
        for i in range(self.free.size()):
            self.gradients[self.free[i]].push(make_entry(i, self.radii[i]))
        for index in self.in_force:
            relation = self.network.relations[index]
            if relation.operation != ROW:
                self.set_rates(relation)
            self.combine(relation, self.gradient_of(index))

    def gradient_of(self, index: int32_t) -> int32_t:
        """Where in `gradients` that of a relation's activity is."""
        column = self.network.relations[index].defines
        return self.values.size() + index if column == NONE else column

    def combine(self, relation: Relation, place: int32_t) -> None:
        gradient = cython.address(self.gradients[place])
        gradient.clear()
        factor = -1 / self.pivot(relation)
        for k in range(relation.first, relation.end):
            column, weight = self.rates[k].column, factor * self.rates[k].weight
            if column != relation.defines:
                self.work += 2 + self.gradients[column].size()
                for entry in self.gradients[column]:
                    if self.places[entry.column] == NONE:
                        self.places[entry.column] = gradient.size()
                        gradient.push(make_entry(entry.column, 0.0))
                    total = gradient.data() + self.places[entry.column]
                    total[0].weight += weight * entry.weight
        for entry in self.gradients[place]:
            self.places[entry.column] = NONE

    def pivot(self, relation: Relation) -> float:
        """The weight of the column that it defines, or else -1."""
        for k in range(relation.first, relation.end):
            if self.rates[k].column == relation.defines:
                return self.rates[k].weight
        return -1.0

    def set_rates(self, relation: Relation) -> None:
        x, y = self.argument(relation, 0), self.argument(relation, 1)
        for place in range(1 if relation.operation < TIMES else 2):
            limits = self.limits[self.network.operand(relation, place)]
            rate = 0.0
            if limits.low < limits.high:
                rate = rate_of(relation.operation, x, y, place == 1)
            self.rates[relation.first + place].weight = rate
        self.work += 10


def rate_of(operation: int32_t, x: float, y: float, second: bool) -> float:
    """The derivative, or where there is none, the slope of a short chord to either side."""
    if operation in (TIMES, SQUARE):
        return 2 * x if operation == SQUARE else x if second else y
    rate = slope(operation, exactly(x), exactly(y), second).low
    step = NUDGE
    for _ in range(2):
        if not isfinite(rate):
            moved = evaluate(operation, x if second else x + step, y + step if second else y)
            rate, step = (moved - evaluate(operation, x, y)) / step, -step
    return rate if isfinite(rate) else 0.0
