"""A value for every float: the free ones are set, and the others are evaluated from them.

This is plain floating point. It finds solutions, and refutes nothing.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE
from cython.cimports.fzn_sugar.intervals.interval import (
    Interval,
    add,
    everything,
    exactly,
    scale,
)
from cython.cimports.fzn_sugar.intervals.operations import TIMES, evaluate, narrow_result, slope
from cython.cimports.fzn_sugar.search.floats.network import ROW, Entry, Network, Relation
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
        guards: Vec[Interval]  # Those limits of a defined column that its definition may break.
        free: Vec[int32_t]  # The columns that are inputs, and not fixed.
        in_force: Vec[int32_t]  # The relations.
        sides: Vec[Interval]  # By relation: what to aim at.
        rooms: Vec[float]  # By strict row: the most by which it can hold.
        values: Vec[float]
        activities: Vec[float]  # By relation.
        rates: Vec[Entry]  # The network's entries, with a function's slopes as its weights.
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

    def enter(self, e: Engine) -> None:
        """Keep to the engine's present box, in which the integers are fixed."""
        self.free.clear()
        self.in_force.clear()
        self.guards.assign(self.limits.size(), everything())
        for column in range(self.limits.size()):
            limits = self.limits[column] = self.network.bounds(e, column)
            self.values[column] = within(self.values[column], limits)
            if limits.low < limits.high and self.network.is_input[column]:
                self.free.push(column)
        for index in range(self.network.relations.size()):
            relation = cython.address(self.network.relations[index])
            if e.is_true(relation.when):
                self.in_force.push(index)
                self.sides[index] = relation.sides
            if relation.strict:
                self.rooms[index] = relation.sides.high - self.reach(relation).low
            if relation.defines != NONE:
                reach, limits = self.reach(relation), self.limits[relation.defines]
                if not reach.low >= limits.low - 1e-12 * fabs(limits.low):
                    self.guards[relation.defines].low = limits.low
                if not reach.high <= limits.high + 1e-12 * fabs(limits.high):
                    self.guards[relation.defines].high = limits.high
        self.work += 20 * self.rates.size()

    def reach(self, relation: cython.pointer[Relation]) -> Interval:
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
            relation = cython.address(self.network.relations[index])
            if relation.defines == NONE:
                self.check(index)
            else:
                self.define(relation, slack)
        return self.violation < INFINITY

    def define(self, relation: cython.pointer[Relation], slack: float) -> None:
        column = relation.defines
        if relation.operation == ROW:
            value, pivot = relation.sides.high, 1.0
            for k in range(relation.first, relation.end):
                if self.rates[k].column == column:
                    pivot = self.rates[k].weight
                else:
                    value -= self.rates[k].weight * self.values[self.rates[k].column]
            value /= pivot
        else:
            value, pivot = self.result(relation), 1.0
        nearest = within(value, self.limits[column])
        error = fabs(value - nearest) * max(1.0, fabs(pivot)) / max(1.0, fabs(pivot * nearest))
        self.values[column] = nearest if error <= slack else value
        self.violation = max(self.violation, error) if isfinite(value) else INFINITY

    def check(self, index: int32_t) -> None:
        relation = cython.address(self.network.relations[index])
        activity = 0.0 if relation.operation == ROW else self.result(relation)
        size = max(1.0, fabs(activity))
        for k in range(
            relation.first if relation.operation == ROW else relation.end - 1, relation.end
        ):
            term = self.rates[k].weight * self.values[self.rates[k].column]
            activity, size = activity + term, max(size, fabs(term))
        self.activities[index] = activity
        error = fabs(activity - within(activity, relation.sides)) / size
        self.violation = max(self.violation, error) if isfinite(activity) else INFINITY
        if relation.strict:
            self.clearance = min(self.clearance, (relation.sides.high - activity) / size)
            self.sides[index].high = relation.sides.high - min(MARGIN * size, self.rooms[index] / 4)

    def result(self, relation: cython.pointer[Relation]) -> float:
        return evaluate(relation.operation, self.argument(relation, 0), self.argument(relation, 1))

    def argument(self, relation: cython.pointer[Relation], place: int32_t) -> float:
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

    def differentiate(self, relation: cython.pointer[Relation]) -> None:
        """Set the rates of a function."""
        x, y = self.argument(relation, 0), self.argument(relation, 1)
        for place in range(1 if relation.operation < TIMES else 2):
            limits = self.limits[self.network.operand(relation, place)]
            rate = 0.0
            if limits.low < limits.high:
                rate = _rate(relation.operation, x, y, place)
            self.rates[relation.first + place].weight = rate
        self.work += 20

    def gain(self) -> float:
        return (
            0.0
            if self.network.goal == NONE
            else self.network.sense * self.values[self.network.goal]
        )


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _rate(operation: int32_t, x: float, y: float, second: cython.bint) -> float:
    """The derivative, or where there is none, the slope of a short chord to either side."""
    rate = slope(operation, exactly(x), exactly(y), second).low
    step = NUDGE
    for _ in range(2):
        if not isfinite(rate):
            moved = evaluate(operation, x if second else x + step, y + step if second else y)
            rate, step = (moved - evaluate(operation, x, y)) / step, -step
    return rate if isfinite(rate) else 0.0
