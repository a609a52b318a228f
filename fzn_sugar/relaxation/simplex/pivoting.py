"""Steps from one basis to the next: the third layer of the simplex.

A dual step picks its row by steepest edge, and its column by the bound-flipping ratio test with
Harris's tolerance. Primal steps only polish what is left when shifted costs are taken back.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.relaxation.simplex.basis import (
    DUAL_TOLERANCE,
    PRIMAL_TOLERANCE,
    Basis,
    direction_from,
    violation,
)
from cython.cimports.fzn_sugar.relaxation.simplex.sparse import Entry
from cython.cimports.libc.math import INFINITY, fabs, sqrt
from cython.cimports.libc.stdint import int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.relaxation.simplex.pivoting import Breakpoint

LEAST_PIVOT = cython.declare(cython.double, 1e-9)
LEAST_WEIGHT = cython.declare(cython.double, 1e-4)
NOISE = cython.declare(cython.double, 1e-12)


class Pivoting(Basis):
    if not cython.compiled:
        pivots: int64_t
        stalled: int32_t  # The latest steps in a row that gained nothing.
        inverse_row: Vec[Entry]  # The leaving variable's. Its products are the pivot row.
        inverse_norm: float  # Squared.
        pivot_column: Vec[Entry]
        overlaps: Vec[float]  # By variable: its row of the inverse times the leaving variable's.
        breakpoints: Vec[Breakpoint]  # A heap of those ahead, then those passed, the latest first.
        ahead: int32_t
        slope: float  # What is left of the leaving variable's violation.

    def choose_leaving(self) -> int32_t:
        """The basic variable with the steepest edge, or -1 if all are within their bounds."""
        suspects, variables = self.suspects.data(), self.variables.data()
        best: int32_t = -1
        kept: int32_t = 0
        steepest = 0.0
        for k in range(self.suspects.size()):
            it = cython.address(variables[suspects[k]])
            distance = violation(it)
            it.suspect = distance > 0
            suspects[kept] = suspects[k]
            kept += distance > 0
            if distance * fabs(distance) > steepest * it.weight:
                best, steepest = suspects[k], distance * distance / it.weight
        self.ticks += 10 + 4 * self.suspects.size()
        self.suspects.truncate(kept)
        return best

    def dual_step(self, leaving: int32_t) -> bool:
        """Pivot, or recover from an error. False if the variable's row proves infeasibility."""
        it = cython.address(self.variables[leaving])
        to_lower: cython.bint = it.value < it.lower
        self.slope = it.lower - it.value if to_lower else it.value - it.upper
        self.compute_row(leaving)
        self.find_breakpoints(-1.0 if to_lower else 1.0)
        last = self.pass_breakpoints()
        if last < 0:
            self.clear_products()
            error = 1e-6 * sqrt(self.inverse_norm) + 1e-12 * self.now.travel
            if self.slope > error or (self.factor.updates == 0 and self.now.travel == 0):
                return False
            self.refresh()
            return True
        chosen = self.breakpoints[self.choose_stable(last)]
        entering = chosen.variable
        self.compute_column(entering)
        if self.is_sound(leaving, entering):
            if self.reduced[entering] * self.directions[entering] < -NOISE:
                self.shift(entering, -self.reduced[entering])
            self.stalled = 0 if chosen.ratio > DUAL_TOLERANCE else self.stalled + 1
            self.flip_passed(chosen.ratio)
            self.exchange(leaving, entering, to_lower)
        return True

    def find_breakpoints(self, sign: float) -> None:
        """List the variables that could enter, leaving out most that the step cannot reach."""
        products, reduced = self.products.data(), self.reduced.data()
        support, directions = self.support.data(), self.directions.data()
        if self.has_free:
            for k in range(self.support_size):
                it = cython.address(self.variables[support[k]])
                if min(-it.lower, it.upper) == INFINITY:
                    directions[support[k]] = 1 if sign * products[support[k]] > 0 else -1
        least = LEAST_PIVOT * min(1e3, sqrt(self.inverse_norm))
        reach = 1e100
        point = cython.declare(Breakpoint)
        self.breakpoints.clear()
        for k in range(self.support_size):
            variable = support[k]
            direction: float = directions[variable]
            size, room = sign * direction * products[variable], direction * reduced[variable]
            if room <= reach * size and size >= least:
                it = cython.address(self.variables[variable])
                point.variable, point.size, point.ratio = variable, size, max(room, 0.0) / size
                point.drop = size * (it.upper - it.lower)
                self.breakpoints.push(point)
                if point.drop >= self.slope:
                    reach = min(reach, max(room + DUAL_TOLERANCE, 0.0) / size)
        kept: int32_t = 0
        for point in self.breakpoints:
            self.breakpoints[kept] = point
            kept += point.ratio <= reach
        self.ticks += 2 * self.support_size + 15 * self.breakpoints.size()
        self.breakpoints.truncate(kept)

    def pass_breakpoints(self) -> int32_t:
        """Pass them in order while the objective gains. The place of the last, or -1 if none is."""
        heap = self.breakpoints.data()
        self.ahead = self.breakpoints.size()
        for k in range(self.ahead // 2 - 1, -1, -1):
            _sift(heap, self.ahead, k, heap[k])
        self.ticks += 10 * self.ahead
        while self.ahead:
            self.ahead -= 1
            nearest = heap[0]
            _sift(heap, self.ahead, 0, heap[self.ahead])
            heap[self.ahead] = nearest
            self.slope -= nearest.drop
            self.ticks += 40
            if self.slope <= PRIMAL_TOLERANCE:
                return self.ahead
        return -1

    def choose_stable(self, last: int32_t) -> int32_t:
        """The largest pivot within the tolerance of the last, or a far larger one before it."""
        points = self.breakpoints.data()
        reach: float = INFINITY
        for k in range(last + 1):
            room = self.reduced[points[k].variable] * self.directions[points[k].variable]
            reach = min(reach, (room + DUAL_TOLERANCE) / points[k].size)
        best = last
        for k in range(last):
            if points[k].ratio <= reach and points[k].size > points[best].size:
                best = k
        for k in range(last + 1, self.breakpoints.size()):
            tied: cython.bint = (points[best].ratio - points[k].ratio) <= NOISE
            if (points[k].size if tied else 0.05 * min(1.0, points[k].size)) > points[best].size:
                best = k
        self.ticks += 5 * self.breakpoints.size()
        return best

    def flip_passed(self, step: float) -> None:
        for k in range(self.ahead + 1, self.breakpoints.size()):
            point = self.breakpoints[k]
            if (step - point.ratio) * point.size > NOISE:
                it = cython.address(self.variables[point.variable])
                self.move(point.variable, it.upper if it.value == it.lower else it.lower)
                self.directions[point.variable] = -self.directions[point.variable]
        self.follow_moves()

    def choose_entering(self, tolerance: float) -> int32_t:
        """A variable whose reduced cost has the wrong sign, or -1. Chance breaks cycles."""
        best: int32_t = -1
        greatest = 0.0
        for variable in range(self.variables.size()):
            gain = -self.reduced[variable] * self.directions[variable]
            if self.has_free and self.directions[variable]:
                it = cython.address(self.variables[variable])
                gain = fabs(gain) if min(-it.lower, it.upper) == INFINITY else gain
            if gain > tolerance:
                gain = 1 + self.random() if self.stalled > 50 else gain
                if gain > greatest:
                    best, greatest = variable, gain
        self.ticks += 2 * self.variables.size()
        return best

    def primal_step(self, entering: int32_t) -> bool:
        """Pivot, flip a bound, or recover from an error. False if nothing blocks the variable."""
        it = cython.address(self.variables[entering])
        direction = 1.0 if self.reduced[entering] < 0 else -1.0
        self.compute_column(entering)
        place = self.find_blocking(direction, it.upper - it.lower)
        if place >= 0:
            blocking, before = self.pivot_column[place], self.now.objective
            self.compute_row(blocking.index)
            if self.is_sound(blocking.index, entering):
                self.exchange(blocking.index, entering, direction * blocking.value > 0)
                self.stalled = 0 if self.now.objective < before - NOISE else self.stalled + 1
        elif it.upper - it.lower < INFINITY:
            self.settle(entering)
            self.follow_moves()
        elif self.factor.updates:
            self.refresh()
        else:
            return False
        return True

    def find_blocking(self, direction: float, reach: float) -> int32_t:
        """Harris's two passes over the pivot column. -1 if no entry blocks within the reach."""
        best: int32_t = -1
        largest = 0.0
        for choosing in range(2):
            for k in range(self.pivot_column.size()):
                entry = self.pivot_column[k]
                it, size = cython.address(self.variables[entry.index]), fabs(entry.value)
                room = it.value - it.lower if direction * entry.value > 0 else it.upper - it.value
                if size < LEAST_PIVOT or room == INFINITY:
                    continue
                if not choosing:
                    reach = min(reach, max(room + 0.5 * PRIMAL_TOLERANCE, 0.0) / size)
                elif room <= reach * size * (1 + NOISE) and size > largest:
                    best, largest = k, size
        self.ticks += 12 * self.pivot_column.size()
        return best

    def compute_row(self, leaving: int32_t) -> None:
        self.factor.btran_leaving(leaving)
        self.inverse_row.swap(self.factor.result)
        norm = 0.0
        for entry in self.inverse_row:
            norm += entry.value * entry.value
        self.variables[leaving].weight = self.inverse_norm = norm
        self.price(self.inverse_row.data(), self.inverse_row.size())

    def compute_column(self, entering: int32_t) -> None:
        self.add_to_side(entering, 1.0)
        self.factor.ftran_entering()
        self.pivot_column.swap(self.factor.result)

    def is_sound(self, leaving: int32_t, entering: int32_t) -> bool:
        """Whether the row and the column agree on the pivot. If not, try to mend that."""
        pivot = 0.0
        for entry in self.pivot_column:
            if entry.index == leaving:
                pivot = entry.value
        error = fabs(pivot - self.products[entering])
        if error < (1e-8 if self.factor.updates else 1e-3) * fabs(pivot):
            self.products[entering] = pivot
            return True
        self.clear_products()
        if self.factor.updates:
            self.refresh()
        else:
            self.troubles += 1
            self.variables[leaving].weight *= 1e12  # Other rows go first.
        return False

    def exchange(self, leaving: int32_t, entering: int32_t, to_lower: cython.bint) -> None:
        old, new = cython.address(self.variables[leaving]), cython.address(self.variables[entering])
        pivot, bound = self.products[entering], old.lower if to_lower else old.upper
        primal_step, dual_step = (old.value - bound) / pivot, self.reduced[entering] / pivot
        self.now.objective += primal_step * self.reduced[entering]
        self.update_duals(dual_step)
        self.update_basics(primal_step, pivot)
        self.factor.replace(leaving, entering, pivot)
        old.basic, old.value = False, bound
        new.basic, new.value = True, new.value + primal_step
        new.weight = max(LEAST_WEIGHT, self.inverse_norm / (pivot * pivot))
        self.reduced[leaving], self.reduced[entering] = -dual_step, 0.0
        self.directions[leaving] = direction_from(old, to_lower)
        self.directions[entering] = 0
        self.reprice(leaving)
        self.reprice(entering)
        self.touch(leaving)
        self.touch(entering)
        self.check(entering)
        self.pivots += 1
        self.ticks += 200

    def update_duals(self, step: float) -> None:
        products, reduced, support = self.products.data(), self.reduced.data(), self.support.data()
        for k in range(self.support_size):
            variable = support[k]
            reduced[variable] -= step * products[variable]
            products[variable] = 0.0
        self.ticks += self.support_size
        self.support_size = 0

    def update_basics(self, step: float, pivot: float) -> None:
        """Move the basic values, and update their weights as Forrest and Goldfarb do."""
        for entry in self.inverse_row:
            self.factor.add(self.factor.slot_of_row[entry.index], entry.value)
        self.factor.ftran()
        overlaps, variables = self.overlaps.data(), self.variables.data()
        for entry in self.factor.result:
            overlaps[entry.index] = entry.value
        travel, inverse_pivot, norm = 1.0, 1 / pivot, self.inverse_norm
        for entry in self.pivot_column:
            it, ratio = cython.address(variables[entry.index]), entry.value * inverse_pivot
            weight = it.weight + ratio * (ratio * norm - 2 * overlaps[entry.index])
            it.weight = max(LEAST_WEIGHT, weight)
            it.value -= step * entry.value
            travel += fabs(entry.value)
            self.check(entry.index)
        for entry in self.factor.result:
            overlaps[entry.index] = 0.0
        self.now.travel += fabs(step) * travel
        self.ticks += 3 * (self.inverse_row.size() + self.factor.result.size())
        self.ticks += 7 * self.pivot_column.size()


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _sift(
    heap: cython.pointer[Breakpoint], size: int32_t, place: int32_t, point: Breakpoint
) -> cython.void:
    while 2 * place + 1 < size:
        child: int32_t = 2 * place + 1
        if child + 1 < size:
            child += heap[child + 1].ratio < heap[child].ratio
        if not heap[child].ratio < point.ratio:
            break
        heap[place] = heap[child]
        place = child
    heap[place] = point
