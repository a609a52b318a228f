"""The outer linearisation of a box: the rows in force, and the envelope of each function.

Its error shrinks with the square of the box, which interval propagation's does not. The simplex
only advises: its multipliers add the rows up in interval arithmetic, as Neumaier and Shcherbina do,
and the sum is propagated. That refutes the box, or bounds the objective and the other floats.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.reals import cell_of, is_worthwhile
from cython.cimports.fzn_sugar.engine.terms import FALSE, NONE, View, as_atom, at_least
from cython.cimports.fzn_sugar.engine.trail import STORED
from cython.cimports.fzn_sugar.intervals.envelopes import PLANES, Plane, envelope, tangent
from cython.cimports.fzn_sugar.intervals.interval import (
    Interval,
    add,
    divide,
    exactly,
    includes,
    multiply,
    scale,
)
from cython.cimports.fzn_sugar.intervals.operations import DIVIDE
from cython.cimports.fzn_sugar.intervals.rounding import add_down, add_up
from cython.cimports.fzn_sugar.propagators.floats.boxes import loosened
from cython.cimports.fzn_sugar.relaxation.simplex.simplex import INFEASIBLE, OPTIMAL, Simplex
from cython.cimports.fzn_sugar.search.floats.network import ROW, Network, Relation
from cython.cimports.libc.math import INFINITY, fabs, isfinite
from cython.cimports.libc.stdint import int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.search.floats.outer import (
        NARROWED,
        REFUTED,
        SOLVED,
        UNSOLVED,
        Cut,
    )

ROUNDS = cython.declare(int32_t, 6)  # Of tangents at the simplex's point.
MOST_WORK = cython.declare(int64_t, 50_000_000)  # Of one solve.
STEEPEST = cython.declare(cython.double, 1e9)  # The weights and bounds that the simplex is given.
FARTHEST = cython.declare(cython.double, 1e15)
FAR = cython.declare(cython.double, 0.3)  # A narrowing by this share calls for more rows.


class Outer:
    if not cython.compiled:
        network: Network
        simplex: Simplex
        box: Vec[Interval]
        cuts: Vec[Cut]  # By row of the simplex.
        values: Vec[float]  # Its point, by column.
        stakes: Vec[float]  # By relation: the size of its multipliers.
        weights: Vec[Interval]  # By column: of the sum of the rows.
        row_columns: Vec[int32_t]
        row_weights: Vec[float]
        work: int64_t

    def __init__(self, network: Network) -> None:
        self.network = network
        self.box.grow(network.views.size())
        self.values.grow(network.views.size())

    def run(self, e: Engine, anchor: cython.pointer[cython.double]) -> int32_t:
        """At a fixpoint. The anchor is a good point, by column, at which to take tangents."""
        self.build(e, anchor)
        status = self.solve()
        for _ in range(ROUNDS if self.network.goal != NONE else 0):
            room = self.room()
            if status != OPTIMAL or not self.add_tangents():
                break
            status = self.solve()
            if self.room() > (1 - FAR) * room:
                break
        self.work += self.simplex.work + 500 + 40 * self.cuts.size()
        if status not in (OPTIMAL, INFEASIBLE):
            return UNSOLVED
        if status == OPTIMAL and self.network.goal == NONE:
            self.stakes.assign(self.network.relations.size(), 0.0)
            return SOLVED
        outcome = self.infer(e, self.add_up(e, status == OPTIMAL))
        return UNSOLVED if outcome == SOLVED and status != OPTIMAL else outcome

    # The linear program.

    def build(self, e: Engine, anchor: cython.pointer[cython.double]) -> None:
        with cython.gil:
            self.simplex = Simplex()
        self.cuts.clear()
        for column in range(self.box.size()):
            bounds = self.network.bounds(e, column)
            bounds = self.box[column] = loosened(bounds.low, bounds.high)
            self.simplex.add_column(
                -self.network.sense if column == self.network.goal else 0.0,
                min(bounds.low, FARTHEST) if bounds.low > -FARTHEST else -INFINITY,
                max(bounds.high, -FARTHEST) if bounds.high < FARTHEST else INFINITY,
            )
        for index in range(self.network.relations.size()):
            relation = self.network.relations[index]
            if relation.operation != ROW:
                x = self.box[self.network.operand(relation, 0)]
                y = self.box[self.network.operand(relation, 1)]
                z = self.box[self.network.operand(relation, 2)]
                for number in range(PLANES):
                    self.add_plane(index, envelope(relation.operation, x, y, z, number))
                self.add_plane(index, self.tangent_at(relation, anchor))
            elif e.is_true(relation.when):
                self.add_row(index)

    def add_row(self, index: int32_t) -> None:
        relation, cut = self.network.relations[index], cython.declare(Cut)
        self.row_columns.clear()
        self.row_weights.clear()
        for k in range(relation.first, relation.end):
            self.row_columns.push(self.network.entries[k].column)
            self.row_weights.push(self.network.entries[k].weight)
        columns, weights, sides = self.row_columns.data(), self.row_weights.data(), relation.sides
        self.simplex.add_row(self.row_columns.size(), columns, weights, sides.low, sides.high)
        cut.relation = index
        self.cuts.push(cut)

    def add_plane(self, index: int32_t, plane: Plane) -> None:
        relation, cut = self.network.relations[index], cython.declare(Cut)
        steepest = max(fabs(plane.x), fabs(plane.y), fabs(plane.z))
        if not (fabs(plane.limit) < FARTHEST and steepest < STEEPEST):
            return
        self.row_columns.clear()
        self.row_weights.clear()
        for place in range(3):
            column, weight = self.network.operand(relation, place), _weight(plane, place)
            for k in range(self.row_columns.size()):
                if self.row_columns[k] == column:
                    self.row_weights[k] += weight
                    weight = 0.0
            if fabs(weight) * STEEPEST > 1:
                self.row_columns.push(column)
                self.row_weights.push(weight)
        columns, weights = self.row_columns.data(), self.row_weights.data()
        self.simplex.add_row(self.row_columns.size(), columns, weights, -INFINITY, plane.limit)
        cut.relation, cut.plane = index, plane
        self.cuts.push(cut)

    def tangent_at(self, relation: Relation, values: cython.pointer[cython.double]) -> Plane:
        x, y = self.network.operand(relation, 0), self.network.operand(relation, 1)
        return tangent(relation.operation, self.box[x], self.box[y], values[x])

    def solve(self) -> int32_t:
        status = self.simplex.solve(MOST_WORK, INFINITY)
        for column in range(self.values.size() if status == OPTIMAL else 0):
            self.values[column] = self.simplex.value(column)
        return status

    def room(self) -> float:
        """By how much the simplex's objective is better than the least that is wanted."""
        value, bounds = self.values[self.network.goal], self.box[self.network.goal]
        return value - bounds.low if self.network.sense > 0 else bounds.high - value

    def add_tangents(self) -> bool:
        """Those that cut the simplex's point off. False if none."""
        before = self.cuts.size()
        for index in range(self.network.relations.size()):
            relation = self.network.relations[index]
            if relation.operation != ROW:
                plane = self.tangent_at(relation, self.values.data())
                x, z = self.network.operand(relation, 0), self.network.operand(relation, 2)
                excess = plane.x * self.values[x] + plane.z * self.values[z] - plane.limit
                if excess > 1e-7 * max(1.0, fabs(self.values[z])):
                    self.add_plane(index, plane)
        return self.cuts.size() > before

    # Reasoning from it.

    def add_up(self, e: Engine, is_optimal: bool) -> float:
        """The limit of a valid inequality, with `weights`. What it rests on has been needed."""
        self.weights.assign(self.box.size(), exactly(0))
        self.stakes.assign(self.network.relations.size(), 0.0)
        limit = 0.0
        for row in range(self.cuts.size()):
            times = -(self.simplex.dual(row) if is_optimal else self.simplex.ray(row))
            if times != 0 and isfinite(times):
                limit = add_up(limit, self.add_multiple(e, row, times))
        return limit

    def add_multiple(self, e: Engine, row: int32_t, times: float) -> float:
        """Returns its share of the limit."""
        cut = self.cuts[row]
        relation = self.network.relations[cut.relation]
        if relation.operation != ROW and times < 0:
            return 0.0
        self.stakes[cut.relation] += fabs(times)
        e.need(relation.when)
        for k in range(relation.first, relation.end):
            column, weight = self.network.entries[k].column, self.network.entries[k].weight
            if relation.operation == ROW:
                meant = loosened(weight, weight)
            else:
                meant = exactly(_weight(cut.plane, k - relation.first))
                if k < relation.end - 1 or relation.operation == DIVIDE:
                    self.need_bounds(e, column, True, True)
            self.weights[column] = add(self.weights[column], scale(meant, times))
        if relation.operation != ROW:
            return scale(exactly(cut.plane.limit), times).high
        return scale(loosened(relation.sides.low, relation.sides.high), times).high

    def infer(self, e: Engine, limit: float) -> int32_t:
        least, unbounded, lone = 0.0, 0, 0  # The sum leaves out the terms that have no bound.
        for column in range(self.box.size()):
            weight, term = self.weights[column], self.least_term(column)
            self.need_bounds(e, column, weight.high > 0, weight.low < 0)
            if isfinite(term):
                least = add_down(least, term)
            else:
                unbounded, lone = unbounded + 1, column
        reason, outcome = e.seal(), SOLVED
        if unbounded == 0 and least > limit:
            e.narrow(as_atom(FALSE), STORED, reason)
            return REFUTED
        for column in range(self.network.floats if unbounded < 2 and limit < INFINITY else 0):
            weight = self.weights[column]
            if includes(weight, 0) or (unbounded and column != lone):
                continue
            room = add_up(add_up(limit, -least), 0.0 if unbounded else self.least_term(column))
            bounds = divide(exactly(room), weight)
            view: View = self.network.views[column] ^ (weight.low > 0)
            bound = -bounds.high if weight.low > 0 else bounds.low
            if isfinite(room) and is_worthwhile(e, view, bound):
                if not e.enforce(at_least(view, cell_of(bound)), STORED, reason):
                    return REFUTED
                before, after = self.box[column], self.network.bounds(e, column)
                is_far: cython.bint = after.high - after.low < (1 - FAR) * (
                    before.high - before.low
                )
                if is_far and column != self.network.goal and after.high - after.low > 1e-9:
                    outcome = NARROWED
        return outcome

    def least_term(self, column: int32_t) -> float:
        return multiply(self.weights[column], self.box[column]).low

    def need_bounds(self, e: Engine, column: int32_t, low: bool, high: bool) -> None:
        view = self.network.views[column]
        if low and e.learning:
            e.need_lb(view, e.lb(view))
        if high and e.learning:
            e.need_ub(view, e.ub(view))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _weight(plane: Plane, place: int32_t) -> float:
    return plane.x if place == 0 else plane.y if place == 1 else plane.z
