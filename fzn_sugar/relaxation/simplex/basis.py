"""A basis with its primal and dual values, kept up to date: the second layer of the simplex.

A nonbasic variable rests at the bound that its reduced cost asks for. Where there is no such bound,
its cost is shifted instead, so that any basis can be made dual feasible. Fixed columns are not
priced, and their reduced costs are computed when they are needed.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.relaxation.simplex.factor import Factor
from cython.cimports.fzn_sugar.relaxation.simplex.markowitz import Markowitz
from cython.cimports.fzn_sugar.relaxation.simplex.matrix import Matrix
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libc.stdint import int8_t, int32_t, int64_t, uint64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.relaxation.simplex.basis import (
        DUAL_TOLERANCE,
        Standing,
        Variable,
        direction_from,
    )

PERTURBATION = cython.declare(cython.double, 5e-7)


class Basis(Matrix):
    if not cython.compiled:
        variables: Vec[Variable]
        reduced: Vec[float]  # With the shifted costs.
        directions: Vec[int8_t]  # 1 at the lower bound, -1 at the upper, 0 if fixed or basic.
        suspects: Vec[int32_t]  # All basic variables that are out of bounds, and some others.
        touched: Vec[int32_t]  # With the basic variables: all that differ from the checkpoint.
        now: Standing
        factor: Factor
        elimination: Markowitz
        refresh_ticks: int64_t  # What the last refresh cost.
        has_free: bool
        moved: bool  # Whether the basic values have yet to follow some nonbasic ones.
        troubles: int32_t  # The numerical failures of this solve.
        seed: uint64_t

        def touch(self, variable: int32_t) -> None: ...
        def check(self, variable: int32_t) -> None: ...
        def true_reduced(self, variable: int32_t) -> float: ...

    def __init__(self) -> None:
        self.factor, self.elimination = Factor(), Markowitz()

    def refresh(self) -> None:
        """Factorise, and compute all values anew."""
        before = self.ticks + self.factor.ticks
        self.factorise()
        self.compute_duals()
        if not self.now.polishing:
            self.settle_all()
        self.compute_values()
        self.refresh_ticks = self.ticks + self.factor.ticks - before

    def factorise(self) -> None:
        basics = cython.declare(Vec[int32_t])
        for variable in self.factor.variables:
            if variable >= 0:
                basics.push(variable)
        self.elimination.factorise(self, basics.data(), basics.size())
        self.factor.adopt(self.elimination, self.variables.size())
        for variable in basics:
            if self.factor.slot_of_variable[variable] < 0:
                self.variables[variable].basic = self.now.polishing = False
                it = cython.address(self.variables[variable])
                it.value = min(it.upper, max(it.lower, it.value))
                self.touch(variable)
                self.reprice(variable)
        repaired = False
        for variable in self.factor.variables:
            if not self.variables[variable].basic:
                self.variables[variable].basic = repaired = True
                self.variables[variable].weight = 1.0
                self.directions[variable] = 0
                self.touch(variable)
                self.reprice(variable)
        self.troubles += repaired

    def compute_duals(self) -> None:
        for slot in range(self.factor.variables.size()):
            variable = self.factor.variables[slot]
            if variable >= 0:
                self.reduced[variable] = 0.0
                self.factor.add(
                    slot, self.variables[variable].cost + self.variables[variable].shift
                )
        self.factor.btran()
        self.price(self.factor.result.data(), self.factor.result.size())
        for variable in range(self.variables.size()):
            if self.priced[variable]:
                it = cython.address(self.variables[variable])
                self.reduced[variable] = it.cost + it.shift - self.products[variable]
        self.clear_products()
        self.ticks += 3 * self.variables.size()

    def compute_values(self) -> None:
        self.follow_moves()
        objective = 0.0
        for variable in range(self.variables.size()):
            it = cython.address(self.variables[variable])
            if it.basic:
                it.value = 0.0
            elif it.value != 0:
                self.add_to_side(variable, -it.value)
                objective += (it.cost + it.shift) * it.value
        self.factor.ftran()
        for entry in self.factor.result:
            it = cython.address(self.variables[entry.index])
            it.value = entry.value
            objective += (it.cost + it.shift) * it.value
        for variable in self.factor.variables:
            if variable >= 0:
                self.check(variable)
        self.now.objective, self.now.travel = objective, 0.0
        self.ticks += 3 * self.variables.size() + 8 * self.rows.size()

    def compute_reduced(self, variable: int32_t) -> float:
        """A column's reduced cost from the duals, which are the true reduced costs of slacks."""
        reduced = self.variables[variable].cost + self.variables[variable].shift
        for k in range(self.starts[variable], self.starts[variable + 1]):
            entry = self.by_column[k]
            reduced -= entry.value * self.true_reduced(self.slacks[entry.index])
        self.ticks += 5 + 3 * (self.starts[variable + 1] - self.starts[variable])
        return reduced

    def settle_all(self) -> None:
        for variable in range(self.variables.size()):
            direction = self.directions[variable]
            if self.priced[variable] and (
                direction * self.reduced[variable] < -DUAL_TOLERANCE
                or direction == 0
                or self.has_free
            ):
                self.settle(variable)
        self.now.polishing = False
        self.ticks += 2 * self.variables.size()

    def settle(self, variable: int32_t) -> None:
        """Make a nonbasic variable dual feasible."""
        it, reduced = cython.address(self.variables[variable]), self.reduced[variable]
        at_lower: cython.bint = reduced > 0
        if fabs(reduced) <= DUAL_TOLERANCE:
            at_lower = it.value - it.lower <= it.upper - it.value
        elif fabs(it.lower if at_lower else it.upper) == INFINITY:
            self.shift(variable, -reduced)
            at_lower = not at_lower
        self.directions[variable] = direction_from(it, at_lower)
        bound = it.lower if at_lower else it.upper
        if fabs(bound) == INFINITY:
            self.has_free = True
        elif bound != it.value:
            self.move(variable, bound)
        self.ticks += 10

    def reprice(self, variable: int32_t) -> None:
        it = cython.address(self.variables[variable])
        self.set_priced(variable, not it.basic and (it.slack != 0 or it.lower < it.upper))

    def add_to_side(self, variable: int32_t, multiple: float) -> None:
        """Add a multiple of a variable's column to the right side of the next `ftran`."""
        for k in range(self.starts[variable], self.starts[variable + 1]):
            entry = self.by_column[k]
            self.factor.add(self.factor.slot_of_row[entry.index], multiple * entry.value)
        self.ticks += 10 + 3 * (self.starts[variable + 1] - self.starts[variable])

    def move(self, variable: int32_t, value: float) -> None:
        """Change a nonbasic value. `follow_moves` must come before any other solve."""
        change = value - self.variables[variable].value
        self.variables[variable].value = value
        self.now.objective += change * self.reduced[variable]
        self.now.travel += fabs(change)
        self.add_to_side(variable, -change)
        self.touch(variable)
        self.moved = True

    def follow_moves(self) -> None:
        if not self.moved:
            return
        self.moved = False
        self.factor.ftran()
        travel = 0.0
        for entry in self.factor.result:
            self.variables[entry.index].value += entry.value
            self.check(entry.index)
            travel += fabs(entry.value)
        self.now.travel += travel
        self.ticks += 5 * self.factor.result.size()

    def shift(self, variable: int32_t, amount: float) -> None:
        """Change the cost of a nonbasic variable until `unshift`."""
        self.variables[variable].shift += amount
        self.reduced[variable] += amount
        self.now.objective += amount * self.variables[variable].value
        self.now.shifted = True
        self.touch(variable)

    def perturb(self) -> None:
        """Break the ties among the reduced costs of columns."""
        for variable in range(self.variables.size()):
            it = cython.address(self.variables[variable])
            if self.directions[variable] and not it.slack and min(-it.lower, it.upper) < INFINITY:
                size = PERTURBATION * (1 + fabs(it.cost)) * (1 + self.random())
                self.shift(variable, size * self.directions[variable])
        self.now.perturbed = True
        self.ticks += 10 * self.variables.size()

    def unshift(self) -> None:
        """Return to the true costs, for which the basis may not be dual feasible."""
        for variable in range(self.variables.size()):
            it = cython.address(self.variables[variable])
            if it.shift != 0:
                self.now.objective -= it.shift * it.value
                it.shift = 0.0
                self.touch(variable)
        self.now.shifted = self.now.perturbed = False
        self.now.polishing = True
        self.ticks += 4 * self.variables.size()
        self.compute_duals()

    def true_bound(self) -> float:
        """The Lagrangian bound that the current duals give with the true costs."""
        if not (self.now.shifted or self.now.polishing):
            return self.now.objective
        bound = 0.0
        for variable in range(self.variables.size()):
            it = cython.address(self.variables[variable])
            bound += it.cost * it.value
            if it.basic or self.priced[variable]:
                reduced = self.true_reduced(variable)
                best = it.lower if reduced > 0 else it.upper
                if fabs(best) < INFINITY or fabs(reduced) > 10 * DUAL_TOLERANCE:
                    bound += reduced * (best - it.value)
        self.ticks += 5 * self.variables.size()
        return bound

    def random(self) -> float:
        """A number from 0 to 1, by a linear congruence."""
        self.seed = (self.seed * 1664525 + 1013904223) % (cython.cast(uint64_t, 1) << 32)
        return self.seed / 4294967296.0
