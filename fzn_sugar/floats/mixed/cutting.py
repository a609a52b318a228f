"""Rounds of cuts at the root of a mixed program: which combinations of rows to round.

A row of the tableau gives Gomory's cut. A path of rows is one on which each further row eliminates
a float that is far from its bounds, and at the end variable bounds such as x <= 100 y eliminate
theirs. That finds flow covers and the cuts of lot sizing.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.reals import number_of
from cython.cimports.fzn_sugar.engine.terms import NONE, TRUE
from cython.cimports.fzn_sugar.floats.mixed.pool import MixedPool
from cython.cimports.fzn_sugar.floats.mixed.relaxation import Separator
from cython.cimports.fzn_sugar.floats.mixed.rounding import Combination, Rounding
from cython.cimports.libc.math import INFINITY, fabs, floor, sqrt
from cython.cimports.libc.stdint import int32_t, int64_t

from fzn_sugar.light_typing import Any

PATH = cython.declare(int32_t, 8)  # The most rows on one.
LONGEST = cython.declare(int32_t, 100)  # The most entries of a row that extends one.
GOMORY = cython.declare(int32_t, 100)  # The most rows of the tableau in a round.
STALLED = cython.declare(int32_t, 3)  # Rounds running with little gain, which end them.
PARALLEL = cython.declare(cython.double, 0.95)  # The greatest cosine between two cuts of a round.
ROUND_WORK = cython.declare(int64_t, 40_000_000)
TIGHT = cython.declare(cython.double, 1e-6)


@cython.final
@cython.cclass
class MixedCutting(Separator):
    rounds_left = cython.declare(int32_t, visibility="public")
    level = cython.declare(int32_t, visibility="public")  # The root's, or a subproblem's.
    pool: MixedPool
    rounding: Rounding
    path: Combination
    uses: Vec[Vec[int32_t]]  # By float column: its entries in the model's lines with no condition.
    owners: Vec[int32_t]  # By entry of those: its line.
    gaps: Vec[cython.double]  # By line of the model: how far the point is from its nearer side.
    bounding: Vec[int32_t]  # By column: the entry of a variable bound that it is nearest, or NONE.
    room: Vec[cython.double]  # By column: its distance from that, or from its own bounds.
    first_new: int32_t  # The first line of this round.
    first_bound: cython.double
    last_bound: cython.double
    stalled: int32_t

    def __init__(self, relaxation: Any, rounds: int32_t) -> None:
        """It becomes the separator of a mixed relaxation."""
        pool: MixedPool = relaxation.rows
        relaxation.separator = self
        self.pool, self.rounds_left = pool, rounds
        self.rounding, self.path = Rounding(pool), Combination(pool)
        self.first_bound = self.last_bound = -INFINITY
        self.uses.grow(pool.views.size())
        for index in range(pool.model_lines):
            for k in range(pool.lines[index].first, pool.lines[index].end):
                self.owners.push(index)
                if pool.lines[index].when == TRUE and pool.is_float(pool.columns[k]):
                    self.uses[pool.columns[k]].push(k)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def separate(self, e: Engine) -> cython.bint:
        if e.level > self.level or self.rounds_left == 0:
            return False
        self.rounds_left -= 1
        self.note_progress()
        self.first_new = self.pool.lines.size()
        if self.rounds_left > 0 and self.stalled < STALLED:
            self.survey(e)
            self.follow_paths()
            self.read_tableau()
        if self.pool.lines.size() == self.first_new:
            self.rounds_left = self.stalled = 0
        self.count += self.pool.lines.size() - self.first_new
        self.pool.retire(2 if self.rounds_left else 0)
        for index in range(self.first_new, self.pool.lines.size()):
            self.pool.activate(index)
        self.pool.forget_idle_cuts()
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def note_progress(self) -> cython.void:
        bound = self.pool.simplex.objective()
        if self.first_bound == -INFINITY:
            self.first_bound = bound
        is_little: cython.bint = bound - self.last_bound <= 0.005 * (bound - self.first_bound)
        self.stalled, self.last_bound = self.stalled + 1 if is_little else 0, bound

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def survey(self, e: Engine) -> cython.void:
        """How the point lies among the bounds and the lines."""
        self.gaps.clear()
        for index in range(self.pool.model_lines):
            line, activity = self.pool.lines[index], self.pool.activity(index)
            self.gaps.push(max(0.0, min(activity - line.lower, line.upper - activity)))
        self.rounding.lower.clear()
        self.bounding.assign(self.pool.views.size(), NONE)
        self.room.clear()
        for column in range(self.pool.views.size()):
            view, value = self.pool.views[column], self.pool.values[column]
            low = number_of(e.root_lower[view], self.pool.is_float(column))
            high = -number_of(e.root_lower[view ^ 1], self.pool.is_float(column))
            self.rounding.lower.push(low if fabs(low) < 1e12 else -INFINITY)
            self.rounding.lower.push(-high if fabs(high) < 1e12 else -INFINITY)
            room: cython.double = min(value - low, high - value)
            for k in self.uses[column]:
                gap: cython.double = self.gaps[self.owners[k]] / fabs(self.pool.weights[k])
                if (
                    self.is_variable_bound(self.owners[k])
                    and gap <= room + TIGHT
                    and value > low + TIGHT
                ):
                    self.bounding[column], room = k, gap
            self.room.push(room)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_variable_bound(self, index: int32_t) -> cython.bint:
        line = self.pool.lines[index]
        if line.end != line.first + 2:
            return False
        one, other = self.pool.columns[line.first], self.pool.columns[line.first + 1]
        return self.pool.is_float(one) != self.pool.is_float(other)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def follow_paths(self) -> cython.void:
        end: int64_t = self.pool.work + ROUND_WORK
        for start in range(self.pool.model_lines):
            is_tight: cython.bint = self.pool.lines[start].when == TRUE and self.gaps[start] < TIGHT
            if not is_tight or self.is_variable_bound(start) or self.pool.work > end:
                continue
            self.rounding.lines.clear()
            self.rounding.multipliers.clear()
            self.path.clear()
            self.extend(start, 1)
            while not self.round_path() and self.rounding.lines.size() < PATH:
                k = self.next_entry()
                if k == NONE:
                    break
                self.extend(
                    self.owners[k], -self.path.weights[self.pool.columns[k]] / self.pool.weights[k]
                )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def extend(self, index: int32_t, times: cython.double) -> cython.void:
        self.rounding.lines.push(index)
        self.rounding.multipliers.push(times)
        self.path.add_line(index, times)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def next_entry(self) -> int32_t:
        """Of the float with the most room, its entry in a short and tight line that is new."""
        best: int32_t = NONE
        most = TIGHT
        for column in self.path.support:
            if fabs(self.path.weights[column]) < 1e-9 or self.room[column] <= most:
                continue
            least = INFINITY
            for k in self.uses[column]:
                index = self.owners[k]
                length: int32_t = self.pool.lines[index].end - self.pool.lines[index].first
                is_new: cython.bint = length <= LONGEST and not self.is_variable_bound(index)
                for other in self.rounding.lines:
                    is_new &= other != index
                if is_new and self.gaps[index] < TIGHT and length < least:
                    best, least, most = k, length, self.room[column]
            self.pool.work += 4 * self.uses[column].size()
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def round_path(self) -> cython.bint:
        length = self.rounding.lines.size()
        for column in self.path.support:
            k = self.bounding[column]
            if k != NONE and fabs(self.path.weights[column]) > 1e-9:
                self.rounding.lines.push(self.owners[k])
                self.rounding.multipliers.push(-self.path.weights[column] / self.pool.weights[k])
        found: cython.bint = self.rounding.derive() and self.keep()
        self.rounding.lines.truncate(length)
        self.rounding.multipliers.truncate(length)
        return found

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def read_tableau(self) -> cython.void:
        order, keys = cython.declare(Vec[int32_t]), cython.declare(Vec[int64_t])
        for column in range(self.pool.whole):
            away = fabs(self.pool.values[column] - floor(self.pool.values[column]) - 0.5)
            keys.push(cython.cast(int64_t, 1e9 * away))
            if away < 0.49:
                order.push(column)
        order.sort_by(keys)
        multipliers = cython.declare(Vec[cython.double])
        multipliers.grow(self.pool.active.size())
        for i in range(min(GOMORY, order.size())):
            self.pool.simplex.tableau_multipliers(order[i], multipliers.data())
            self.rounding.lines.clear()
            self.rounding.multipliers.clear()
            for row in range(multipliers.size()):
                index = self.pool.active[row]
                if 1e-11 < fabs(multipliers[row]) < 1e11 and self.pool.lines[index].when == TRUE:
                    self.rounding.lines.push(index)
                    self.rounding.multipliers.push(multipliers[row])
            if self.rounding.derive():
                self.keep()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def keep(self) -> cython.bint:
        """Add the cut to the pool, unless it is dense or much like another of this round."""
        weights, squares = self.rounding.cut.weights.data(), 0.0
        count: int32_t = 0
        for column in self.rounding.cut.support:
            count += weights[column] != 0
            squares += weights[column] * weights[column]
        if count > 40 + self.pool.views.size() // 10:
            return False
        for index in range(self.first_new, self.pool.lines.size()):
            product, own = 0.0, 0.0
            for k in range(self.pool.lines[index].first, self.pool.lines[index].end):
                product += self.pool.weights[k] * weights[self.pool.columns[k]]
                own += self.pool.weights[k] * self.pool.weights[k]
            self.pool.work += self.pool.lines[index].end - self.pool.lines[index].first
            if product > PARALLEL * sqrt(own * squares):
                return False
        for column in self.rounding.cut.support:
            if weights[column] != 0:
                self.pool.columns.push(column)
                self.pool.weights.push(weights[column])
        self.pool.close(-INFINITY, self.rounding.cut.side, TRUE, True)
        return True
