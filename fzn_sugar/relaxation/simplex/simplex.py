"""Minimise cost * x subject to lower <= row * x <= upper and bounds on x, again and again.

This last layer takes edits in the caller's units, catches up with them at the next solve, and runs
the steps. No lower bound may exceed its upper. The answers advise, and certify nothing.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.relaxation.simplex.basis import DUAL_TOLERANCE, Standing, Variable
from cython.cimports.fzn_sugar.relaxation.simplex.factor import Factor
from cython.cimports.fzn_sugar.relaxation.simplex.pivoting import Pivoting
from cython.cimports.fzn_sugar.relaxation.simplex.sparse import copy, entry_of, span_of
from cython.cimports.libc.math import INFINITY, fabs, ilogb, ldexp
from cython.cimports.libc.stdint import int8_t, int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.relaxation.simplex.simplex import (
        CUTOFF,
        INFEASIBLE,
        OPTIMAL,
        UNBOUNDED,
        UNFINISHED,
    )

TICKS_PER_WORK = cython.declare(int32_t, 5)
MOST_UPDATES = cython.declare(int32_t, 200)  # Of the factors, before they are made anew.
MOST_TRAVEL = cython.declare(cython.double, 1e6)  # Of the values, before they are computed anew.
MOST_STALLED = cython.declare(int32_t, 50)  # Steps without progress, before costs are perturbed.
MOST_TROUBLES = cython.declare(int32_t, 20)  # Numerical failures, before the basis is given up.


class Simplex(Pivoting):
    if not cython.compiled:
        work: int64_t
        columns: Vec[int32_t]  # The variable of each.
        pending: Vec[int32_t]  # The variables whose bounds have been set since the last solve.
        reshaped: bool
        recosted: bool
        cost_unit: float
        bound: float
        farkas: Vec[float]

        has_checkpoint: bool
        saved_variables: Vec[Variable]
        saved_reduced: Vec[float]
        saved_directions: Vec[int8_t]
        saved_factor: Factor
        saved_standing: Standing
        saved_bound: float

        def row_count(self) -> int32_t: ...
        def column_count(self) -> int32_t: ...
        def objective(self) -> float: ...
        def value(self, column: int32_t) -> float: ...
        def activity(self, row: int32_t) -> float: ...
        def reduced_cost(self, column: int32_t) -> float: ...
        def dual(self, row: int32_t) -> float: ...
        def ray(self, row: int32_t) -> float: ...
        def is_basic(self, column: int32_t) -> bool: ...
        def is_slack_basic(self, row: int32_t) -> bool: ...

    def __init__(self) -> None:
        Pivoting.__init__(self)
        self.saved_factor = Factor()
        self.cost_unit, self.reshaped = 1.0, True

    def add_column(self, cost: float, lower: float, upper: float) -> int32_t:
        self.columns.push(self.add_variable(cost, lower, upper))
        self.recosted = True
        return self.columns.size() - 1

    def add_row(
        self,
        count: int32_t,
        columns: cython.pointer[int32_t],
        values: cython.pointer[cython.double],
        lower: float,
        upper: float,
    ) -> int32_t:
        """Add a row over distinct columns. Its slack is basic."""
        slack, start = self.add_variable(0.0, lower, upper), self.by_row.size()
        self.variables[slack].slack = self.variables[slack].basic = True
        for k in range(count):
            if values[k] != 0:
                self.by_row.push(entry_of(self.columns[columns[k]], values[k]))
        self.by_row.push(entry_of(slack, -1.0))
        self.rows.push(span_of(start, start, self.by_row.size()))
        self.slacks.push(slack)
        self.farkas.grow(self.rows.size())
        self.ticks += 4 * count
        self.count_work()
        return self.rows.size() - 1

    def add_variable(self, cost: float, lower: float, upper: float) -> int32_t:
        variable = self.variables.size()
        self.variables.grow(variable + 1)
        it = cython.address(self.variables[variable])
        it.given_cost, it.given_lower, it.given_upper, it.weight = cost, lower, upper, 1.0
        self.units.push(1.0)
        self.reduced.push(0.0)
        self.directions.push(0)
        self.reshaped, self.has_checkpoint = True, False
        self.ticks += 50
        return variable

    def remove_rows(self, doomed: cython.pointer[int8_t]) -> None:
        """Remove rows whose slacks are basic. The others keep their order."""
        self.scale()
        renamed = cython.declare(Vec[int32_t])
        renamed.grow(self.variables.size())
        for row in range(self.rows.size()):
            if doomed[row]:
                renamed[self.slacks[row]] = -1
        kept: int32_t = 0
        for variable in range(renamed.size()):
            if renamed[variable] == 0:
                renamed[variable] = kept
                self.variables[kept] = self.variables[variable]
                self.units[kept], self.reduced[kept] = self.units[variable], self.reduced[variable]
                kept += 1
        self.ticks += 8 * renamed.size()
        if kept < renamed.size():
            self.variables.truncate(kept)
            self.units.truncate(kept)
            self.reduced.truncate(kept)
            for column in range(self.columns.size()):
                self.columns[column] = renamed[self.columns[column]]
            self.drop_rows(doomed, renamed.data())
            self.scaled_variables, self.reshaped, self.has_checkpoint = kept, True, False
        self.count_work()

    def set_bounds(self, column: int32_t, lower: float, upper: float) -> None:
        self.confine(self.columns[column], lower, upper)

    def set_sides(self, row: int32_t, lower: float, upper: float) -> None:
        """A row's sides are the bounds of its slack."""
        self.confine(self.slacks[row], lower, upper)

    def confine(self, variable: int32_t, lower: float, upper: float) -> None:
        it = cython.address(self.variables[variable])
        if it.given_lower != lower or it.given_upper != upper:
            it.given_lower, it.given_upper = lower, upper
            self.touch(variable)
            if not it.pending:
                it.pending = True
                self.pending.push(variable)

    def set_cost(self, column: int32_t, cost: float) -> None:
        self.variables[self.columns[column]].given_cost = cost
        self.recosted, self.has_checkpoint = True, False

    def prepare(self) -> None:
        """Catch up with the edits."""
        if self.reshaped or self.recosted:
            self.rebuild()
        elif not self.pending.empty():
            for variable in self.pending:
                self.apply_bounds(variable)
            self.ticks += 15 * self.pending.size()
            self.pending.clear()
            if self.now.polishing:
                self.settle_all()
            self.follow_moves()

    def rebuild(self) -> None:
        if self.reshaped:
            self.scale()
            self.transpose()
        if self.recosted:
            self.scale_costs()
        self.reshaped = self.recosted = self.now.polishing = False
        self.pending.clear()
        self.suspects.clear()
        self.touched.clear()
        self.factor.variables.clear()
        self.overlaps.grow(self.variables.size())
        self.directions.assign(self.variables.size(), 0)
        for variable in range(self.variables.size()):
            it, unit = cython.address(self.variables[variable]), self.units[variable]
            it.lower, it.upper = it.given_lower / unit, it.given_upper / unit
            it.pending = it.suspect = it.touched = False
            self.reprice(variable)
            if it.basic:
                self.factor.variables.push(variable)
            elif it.lower >= it.upper:
                it.value = it.lower
        self.ticks += 10 * self.variables.size()
        self.refresh()

    def scale_costs(self) -> None:
        """Bring their geometric mean near 1, where the tolerance suits them."""
        exponents, count = 0.0, 0
        for variable in self.columns:
            if self.variables[variable].given_cost != 0:
                exponents += ilogb(self.variables[variable].given_cost * self.units[variable])
                count += 1
        self.cost_unit = ldexp(1.0, cython.cast(int32_t, exponents / max(count, 1)))
        for variable in range(self.variables.size()):
            it = cython.address(self.variables[variable])
            it.cost, it.shift = it.given_cost * self.units[variable] / self.cost_unit, 0.0
        self.now.shifted = self.now.perturbed = False
        self.ticks += 15 * self.variables.size()

    def apply_bounds(self, variable: int32_t) -> None:
        it = cython.address(self.variables[variable])
        lower, upper = it.given_lower / self.units[variable], it.given_upper / self.units[variable]
        it.pending = False
        if lower == it.lower and upper == it.upper:
            return
        it.lower, it.upper = lower, upper
        if it.basic:
            self.check(variable)
            return
        if not self.priced[variable]:
            self.reduced[variable] = self.compute_reduced(variable)
        self.reprice(variable)
        self.settle(variable)

    def solve(self, max_work: int64_t, cutoff: float) -> int32_t:
        """Go on from the last basis. However little the work, take one step."""
        before = self.count_work()
        self.troubles = 0
        self.prepare()
        status = self.iterate(max_work - (self.count_work() - before), cutoff / self.cost_unit)
        if self.troubles > MOST_TROUBLES or not fabs(self.now.objective) < INFINITY:
            self.start_over()
            status = UNFINISHED
        self.bound = self.true_bound() * self.cost_unit
        self.count_work()
        return CUTOFF if status == OPTIMAL and self.bound > cutoff else status

    def iterate(self, max_work: int64_t, cutoff: float) -> int32_t:
        before = self.work
        steps: int64_t = 0
        most_steps: int64_t = 1000 + 100 * cython.cast(int64_t, self.variables.size())
        tolerance = 2 * DUAL_TOLERANCE
        margin = 0.0  # By how much the shifted costs overstate the bound.
        while self.troubles <= MOST_TROUBLES:
            if self.factor.updates >= MOST_UPDATES or self.factor.waste > self.refresh_ticks:
                self.refresh()
            if self.now.polishing:
                variable = self.choose_entering(tolerance)
                if variable < 0:
                    # A tolerance that grows ends the rounds where noise exceeds it.
                    self.now.polishing, self.stalled, tolerance = False, 0, 10 * tolerance
                    continue
            else:
                variable = self.choose_leaving()
                beyond: cython.bint = self.now.objective - margin > cutoff
                if (variable < 0 or beyond) and self.now.travel > MOST_TRAVEL:
                    self.compute_values()
                    continue
                if variable < 0:
                    if not self.now.shifted:
                        return OPTIMAL
                    self.unshift()
                    continue
                if beyond:
                    bound = self.true_bound()
                    if bound > cutoff:
                        return CUTOFF
                    margin = self.now.objective - bound
            if steps > most_steps or (steps and self.count_work() - before >= max_work):
                break
            steps += 1
            if self.now.polishing:
                if not self.primal_step(variable):
                    return UNBOUNDED
            elif not self.dual_step(variable):
                self.keep_ray(variable)
                return INFEASIBLE
            elif self.stalled > MOST_STALLED * (10 if self.now.perturbed else 1):
                self.perturb()
                self.stalled = 0
        return UNFINISHED

    def keep_ray(self, leaving: int32_t) -> None:
        sign = -1.0 if self.variables[leaving].value < self.variables[leaving].lower else 1.0
        self.farkas.clear()
        self.farkas.grow(self.rows.size())
        for entry in self.inverse_row:
            self.farkas[entry.index] = sign * entry.value
        self.ticks += self.rows.size()

    def start_over(self) -> None:
        """Give up a basis that the numbers have ruined, for that of the slacks."""
        for variable in range(self.variables.size()):
            it = cython.address(self.variables[variable])
            it.basic, it.value, it.weight = it.slack, 0.0, 1.0
        self.recosted = True
        self.rebuild()
        for variable in range(self.variables.size()):
            self.touch(variable)

    def tableau_multipliers(self, column: int32_t, out: cython.pointer[cython.double]) -> None:
        """Multiples of the rows whose sum has 1 on this basic column, and 0 on the others."""
        if self.reshaped:
            self.rebuild()
        variable = self.columns[column]
        for row in range(self.rows.size()):
            out[row] = 0.0
        if self.variables[variable].basic:
            self.factor.btran_leaving(variable)
            for entry in self.factor.result:
                unit = self.units[self.slacks[entry.index]]
                out[entry.index] = entry.value * self.units[variable] / unit
        self.ticks += self.rows.size()
        self.count_work()

    def checkpoint(self) -> None:
        """Remember the state, until rows, columns or costs change."""
        self.prepare()
        if 2 * self.factor.updates > MOST_UPDATES or 2 * self.factor.waste > self.refresh_ticks:
            self.refresh()  # Once now, and not after each rollback.
        if not self.has_checkpoint:
            copy(self.saved_variables, self.variables)
            self.ticks += 8 * self.variables.size()
        for variable in self.touched:
            self.variables[variable].touched = False
            self.saved_variables[variable] = self.variables[variable]
        for variable in self.factor.variables:
            if variable >= 0:
                self.saved_variables[variable] = self.variables[variable]
        self.ticks += 8 * (self.touched.size() + self.rows.size()) + self.variables.size() // 4
        self.touched.clear()
        copy(self.saved_reduced, self.reduced)
        copy(self.saved_directions, self.directions)
        self.saved_factor.become(self.factor)
        self.saved_standing, self.saved_bound, self.has_checkpoint = self.now, self.bound, True
        self.count_work()

    def rollback(self) -> None:
        if not self.has_checkpoint:
            return
        self.factor.become(self.saved_factor)
        for variable in self.touched:
            self.restore(variable)
            self.reprice(variable)
        for variable in self.factor.variables:
            if variable >= 0:
                self.restore(variable)
        self.ticks += 10 * (self.touched.size() + self.rows.size()) + self.variables.size() // 4
        self.touched.clear()
        self.pending.clear()
        copy(self.reduced, self.saved_reduced)
        copy(self.directions, self.saved_directions)
        self.now, self.bound, self.stalled = self.saved_standing, self.saved_bound, 0
        self.count_work()

    def restore(self, variable: int32_t) -> None:
        suspect = self.variables[variable].suspect
        self.variables[variable] = self.saved_variables[variable]
        self.variables[variable].suspect = suspect
        self.check(variable)

    def count_work(self) -> int64_t:
        self.work = (self.ticks + self.factor.ticks + self.saved_factor.ticks) // TICKS_PER_WORK
        return self.work
