"""The sums of rows that are worth rounding: paths of tight rows, and rows of the tableau."""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec, wide
from cython.cimports.fzn_sugar.relaxation.cuts.inequality import (
    TINY,
    Inequality,
    gcd,
    magnitude,
    rank,
)
from cython.cimports.fzn_sugar.relaxation.cuts.rounding import Rounding
from cython.cimports.fzn_sugar.relaxation.cuts.selection import GOMORY, ROUNDING, Selection
from cython.cimports.fzn_sugar.relaxation.rows import Entry
from cython.cimports.fzn_sugar.relaxation.simplex.simplex import Simplex
from cython.cimports.libc.math import INFINITY, fabs, floor, ilogb, ldexp
from cython.cimports.libc.stdint import int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.relaxation.cuts.aggregation import Use

MOST_ROWS = cython.declare(int32_t, 6)  # In a path.
MOST_USES = cython.declare(int32_t, 20)  # The rows that are looked at to eliminate a column.
LONGEST_CUT = cython.declare(int32_t, 200)  # Of those that may be in a path.
MOST_SLACK = cython.declare(cython.double, 0.1)  # Of a tight row, over its norm.
MOST_TABLEAU_ROWS = cython.declare(int32_t, 100)
MOST_DENOMINATOR = cython.declare(cython.double, 1e6)


class Aggregation(Rounding):
    """From each tight row, add others to eliminate the columns that are far from their bounds.

    A variable bound is a row such as x <= u * y. Putting u * y less its slack for x before
    rounding gives flow covers, and along a path the inequalities of lot-sizing.
    """

    if not cython.compiled:
        total: Inequality
        bounded: Inequality  # The total, with variable bounds put in.
        bounds: Vec[Use]  # By column: its nearest variable bound, or row -1.
        heads: Vec[int32_t]  # By column between its bounds: its last use in a tight row, or -1.
        uses: Vec[Use]
        starts: Vec[int32_t]
        path: Vec[int32_t]
        turn: int64_t

    def __init__(self, selection: Selection) -> None:
        Rounding.__init__(self, selection)
        self.total, self.bounded = Inequality(self.point), Inequality(self.point)

    def separate(self) -> None:
        self.survey()
        for _ in range(self.starts.size()):
            if self.point.exhausted():
                break
            self.turn += 1
            self.follow(self.starts[self.turn % self.starts.size()])

    def survey(self) -> None:
        none = cython.declare(Use)
        none.row, none.weight, none.previous = -1, 0, -1
        self.bounds.assign(self.point.values.size(), none)
        self.heads.assign(self.point.values.size(), -1)
        self.uses.clear()
        self.starts.clear()
        for index in range(self.program.rows.rows.size()):
            row = self.program.rows.rows[index]
            if row.end - row.first == 2:
                one, other = (
                    self.program.rows.entries[row.first],
                    self.program.rows.entries[row.end - 1],
                )
                self.note_bound(index, one, other)
                self.note_bound(index, other, one)
            if self.point.slacks[index] <= MOST_SLACK * self.point.norms[index]:
                self.note_uses(index)
        self.point.work += self.heads.size() + 2 * self.program.rows.rows.size()

    def note_bound(self, row: int32_t, bounded: Entry, switch: Entry) -> None:
        column = bounded.column
        if magnitude(bounded.weight) != 1 or magnitude(switch.weight) == 1:
            return
        if not 0 < self.point.width(switch.column) < self.point.width(column):
            return
        if self.point.slacks[row] <= self.distance(column) + TINY:
            self.bounds[column].row, self.bounds[column].weight = row, bounded.weight

    def note_uses(self, index: int32_t) -> None:
        row, before = self.program.rows.rows[index], self.uses.size()
        if index >= self.program.model_rows and row.end - row.first > LONGEST_CUT:
            return
        use = cython.declare(Use)
        for k in range(row.first, row.end):
            entry = self.program.rows.entries[k]
            if self.point.distance(entry.column) > TINY:
                use.row, use.weight, use.previous = index, entry.weight, self.heads[entry.column]
                self.heads[entry.column] = self.uses.size()
                self.uses.push(use)
        if self.uses.size() > before:
            self.starts.push(index)
        self.point.work += row.end - row.first

    def distance(self, column: int32_t) -> float:
        """To the nearest bound, variable or not."""
        row = self.bounds[column].row
        return self.point.distance(column) if row < 0 else self.point.slacks[row]

    def follow(self, start: int32_t) -> None:
        self.total.clear()
        self.total.add_row(start, self.point.sides[start])
        self.path.clear()
        self.path.push(start)
        while not self.round_total() and self.path.size() < MOST_ROWS and self.extend():
            pass

    def round_total(self) -> bool:
        self.bounded.become(self.total)
        for entry in self.total.entries:
            bound = self.bounds[entry.column]
            if entry.weight and bound.row >= 0 and not self.is_on_path(bound.row):
                self.bounded.add_row(bound.row, -entry.weight * bound.weight)
        found = self.round_best(self.bounded, ROUNDING)
        if self.path.size() > 1 or self.total.slacks.empty():
            self.bounded.multiply(-1)
            found |= self.round_best(self.bounded, ROUNDING)
        return found

    def is_on_path(self, row: int32_t) -> bool:
        for other in self.path:
            if other == row:
                return True
        return False

    def extend(self) -> bool:
        """Eliminate the column that is furthest from its bounds."""
        furthest, chosen, weight = TINY, -1, cython.cast(int64_t, 0)
        for entry in self.total.entries:
            if entry.weight and self.heads[entry.column] >= 0:
                distance = self.distance(entry.column)
                if self.point.width(entry.column) == 1:
                    distance *= 0.01 if self.path.size() < 3 else 0.0
                if distance > furthest:
                    at = self.choose_use(entry.column)
                    if at >= 0:
                        furthest, chosen, weight = distance, at, entry.weight
        self.point.work += self.total.entries.size()
        if chosen < 0 or self.total.broken:
            return False
        use = self.uses[chosen]
        common = gcd(weight, use.weight) * (1 if use.weight > 0 else -1)
        self.total.multiply(use.weight // common)
        self.total.add_row(use.row, -wide(weight // common))
        self.path.push(use.row)
        return True

    def choose_use(self, column: int32_t) -> int32_t:
        """Prefer a row of the model that is tight and short."""
        at, chosen, least = self.heads[column], -1, INFINITY
        for _ in range(MOST_USES):
            if at < 0:
                break
            index = self.uses[at].row
            row = self.program.rows.rows[index]
            cost = row.end - row.first + 1e3 * self.point.slacks[index] / self.point.norms[index]
            cost += 0 if row.lower == row.upper else 10 if index < self.program.model_rows else 30
            if cost < least and not self.is_on_path(index):
                chosen, least = at, cost
            at = self.uses[at].previous
            self.point.work += 2
        return chosen


class Gomory(Rounding):
    """Round the tableau row of each fractional column, with its multipliers made integers."""

    if not cython.compiled:
        simplex: Simplex
        total: Inequality
        multipliers: Vec[float]
        columns: Vec[int32_t]
        priorities: Vec[int64_t]

    def __init__(self, selection: Selection, simplex: Simplex) -> None:
        Rounding.__init__(self, selection)
        self.simplex, self.total = simplex, Inequality(self.point)

    def separate(self) -> None:
        if self.simplex.row_count() != self.program.active.size():
            return
        self.multipliers.assign(self.simplex.row_count(), 0.0)
        self.gather_columns()
        for i in range(min(self.columns.size(), MOST_TABLEAU_ROWS)):
            if self.point.exhausted():
                break
            column, before = self.columns[i], self.simplex.work
            self.simplex.tableau_multipliers(column, self.multipliers.data())
            self.point.work += self.simplex.work - before + self.multipliers.size()
            if self.add_up() and self.round_row(column):
                # Where rows are equations, the two signs give the same cut in different columns.
                self.total.multiply(-1)
                self.round_row(column)

    def round_row(self, column: int32_t) -> bool:
        divisor = cython.cast(int64_t, magnitude(self.total.weight(column)))
        self.round_near(self.total, divisor, GOMORY)
        return self.divisor != 0

    def gather_columns(self) -> None:
        self.columns.clear()
        self.priorities.clear()
        for column in range(min(self.point.values.size(), self.simplex.column_count())):
            fraction = self.point.values[column] - floor(self.point.values[column])
            self.priorities.push(rank(fabs(fraction - 0.5)))
            if 0.005 < fraction < 0.995 and self.simplex.is_basic(column):
                self.columns.push(column)
        self.columns.sort_by(self.priorities)
        self.point.work += self.priorities.size() + 10 * self.columns.size()

    def add_up(self) -> bool:
        greatest = 1.0
        for k in range(self.multipliers.size()):
            size = fabs(self.multipliers[k]) * self.point.norms[self.program.active[k]]
            if not size < 1e12:
                return False
            if size < 1e-10:
                self.multipliers[k] = 0.0
            greatest = max(greatest, size)
        scale = self.common_denominator()
        if scale == 0 or scale * greatest > 1e15:
            scale = ldexp(1.0, 48 - ilogb(greatest))
        self.total.clear()
        for k in range(self.multipliers.size()):
            multiplier = cython.cast(int64_t, floor(self.multipliers[k] * scale + 0.5))
            if multiplier:
                self.total.add_row(self.program.active[k], multiplier)
        return True

    def common_denominator(self) -> float:
        """Of the multipliers, by continued fractions, or zero. With it the row has no noise."""
        common = 1.0
        for multiplier in self.multipliers:
            if multiplier == 0:
                continue
            number = fabs(multiplier) * common
            rest, previous, denominator = number, 0.0, 1.0
            while fabs(number * denominator - floor(number * denominator + 0.5)) > 1e-8 or (
                number * denominator < 0.5
            ):
                rest = 1 / (rest - floor(rest))
                previous, denominator = denominator, floor(rest) * denominator + previous
                self.point.work += 3
                if not common * denominator <= MOST_DENOMINATOR:
                    return 0.0
            common *= denominator
        return common
