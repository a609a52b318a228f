"""What cuts are derived with: the point to cut off, and an inequality in exact integers."""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec, floor_div, int128_t, wide
from cython.cimports.fzn_sugar.relaxation.program import Program
from cython.cimports.fzn_sugar.relaxation.rows import LARGEST, NO_SIDE, Entry
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.stdint import int8_t, int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.relaxation.cuts.inequality import Slack, gcd, magnitude

HEAVIEST = cython.declare(int64_t, 1 << 20)  # Of the weights of a cut.


class Point:
    """The program's point, moved within the bounds, and the work spent on cutting it off."""

    if not cython.compiled:
        program: Program
        values: Vec[float]
        sides: Vec[int8_t]  # By row: 1 if the upper side is the nearer, or else -1,
        slacks: Vec[float]  # how far away that is,
        norms: Vec[float]  # and the length of its weights.
        work: int64_t
        deadline: int64_t

        def exhausted(self) -> bool: ...
        def width(self, column: int32_t) -> int128_t: ...
        def above(self, column: int32_t) -> float: ...
        def below(self, column: int32_t) -> float: ...
        def distance(self, column: int32_t) -> float: ...
        def side(self, row: int32_t) -> int64_t: ...

    def __init__(self, program: Program) -> None:
        self.program = program

    def read_values(self) -> None:
        self.values.clear()
        for column in range(self.program.values.size()):
            value = self.program.values[column]
            low: cython.double = self.program.lows[column]
            high: cython.double = self.program.highs[column]
            self.values.push(min(value, high) if value > low else low)
        self.work += self.values.size() // 2

    def measure_rows(self) -> None:
        self.sides.clear()
        self.slacks.clear()
        self.norms.clear()
        for index in range(self.program.rows.rows.size()):
            row = self.program.rows.rows[index]
            activity = self.program.rows.activity(index, self.values.data())
            to_upper = INFINITY if row.upper == NO_SIDE else row.upper - activity
            to_lower = INFINITY if row.lower == -NO_SIDE else activity - row.lower
            self.sides.push(1 if to_upper <= to_lower else -1)
            self.slacks.push(0.0 if row.lower == row.upper else min(to_upper, to_lower))
            self.norms.push(self.program.rows.norm(index))
        self.work += self.program.rows.entries.size() // 2 + 3 * self.sides.size()


class Inequality:
    """sum(weight * column) <= side.

    A sum of rows also keeps their slacks, with which it is an equation. Weights stay within 2^62
    and the side within 2^125, so that one more product cannot wrap. Beyond that it is `broken`.
    """

    if not cython.compiled:
        point: Point
        program: Program
        entries: Vec[Entry]
        places: Vec[int32_t]  # By column: one more than the index of its entry, or zero.
        slacks: Vec[Slack]
        side: int128_t
        broken: bool

        def add(self, column: int32_t, weight: int128_t) -> None: ...
        def shift(self, amount: int128_t) -> None: ...
        def weight(self, column: int32_t) -> int64_t: ...

    def __init__(self, point: Point) -> None:
        self.point, self.program = point, point.program

    def clear(self) -> None:
        for entry in self.entries:
            self.places[entry.column] = 0
        self.places.grow(self.program.lows.size())
        self.entries.clear()
        self.slacks.clear()
        self.side, self.broken = 0, False
        self.point.work += 5

    def become(self, other: "Inequality") -> None:
        self.clear()
        for entry in other.entries:
            if entry.weight:
                self.add(entry.column, entry.weight)
        for slack in other.slacks:
            self.slacks.push(slack)
        self.side, self.broken = other.side, other.broken
        self.point.work += other.entries.size()

    def add_measured(self, column: int32_t, flipped: bool, weight: int128_t) -> None:
        """Add a multiple of column - low, or if flipped of high - column."""
        if magnitude(weight) > LARGEST:
            self.broken = True
        elif flipped:
            self.add(column, -weight)
            self.shift(-weight * self.program.highs[column])
        else:
            self.add(column, weight)
            self.shift(weight * self.program.lows[column])

    def add_row(self, index: int32_t, multiplier: int128_t) -> None:
        """Add a multiple of the equation between a row, its slack and its nearer side."""
        row = self.program.rows.rows[index]
        side = self.point.side(index)
        if magnitude(multiplier) > LARGEST or magnitude(side) > LARGEST:
            self.broken = True
            return
        for k in range(row.first, row.end):
            entry = self.program.rows.entries[k]
            self.add(entry.column, multiplier * entry.weight)
        self.shift(multiplier * side)
        if row.lower != row.upper:
            slack = cython.declare(Slack)
            slack.row = index
            slack.weight = cython.cast(int64_t, multiplier) * self.point.sides[index]
            self.slacks.push(slack)
        self.point.work += 3 + row.end - row.first

    def multiply(self, factor: int64_t) -> None:
        """By a negative factor only if this is an equation."""
        most = LARGEST // cython.cast(int64_t, magnitude(factor))
        for k in range(self.entries.size()):
            self.broken |= magnitude(self.entries[k].weight) > most
            self.entries[k].weight *= 0 if self.broken else factor
        for k in range(self.slacks.size()):
            self.broken |= magnitude(self.slacks[k].weight) > most
            self.slacks[k].weight *= 0 if self.broken else factor
        self.broken |= magnitude(self.side) > wide(most) << 63
        self.side *= 0 if self.broken else factor
        self.point.work += self.entries.size() // 2

    def simplify(self) -> bool:
        """Make it fit to be a row of the simplex, if that can be done. The slacks are dropped."""
        self.point.work += 4 * self.entries.size()
        self.compact()
        self.tighten()
        self.divide()
        heaviest: int128_t = 0
        for entry in self.entries:
            heaviest = max(heaviest, magnitude(entry.weight))
        if heaviest > HEAVIEST:
            self.point.work += 6 * self.entries.size()
            self.coarsen(cython.cast(int64_t, (heaviest - 1) // HEAVIEST + 1))
            self.compact()
            self.divide()
        return not self.broken and not self.entries.empty() and magnitude(self.side) <= LARGEST

    def compact(self) -> None:
        """Drop weights of zero and fixed columns."""
        kept: int32_t = 0
        for k in range(self.entries.size()):
            entry = self.entries[k]
            self.places[entry.column] = 0
            if self.point.width(entry.column) == 0:
                self.shift(-wide(entry.weight) * self.program.lows[entry.column])
            elif entry.weight:
                self.entries[kept] = entry
                kept += 1
                self.places[entry.column] = kept
        self.entries.truncate(kept)

    def tighten(self) -> None:
        """No weight need be greater than the most by which the side can be exceeded."""
        excess: int128_t = -self.side
        for entry in self.entries:
            excess += wide(entry.weight) * self.worst(entry)
            if magnitude(excess) > wide(1) << 125:
                return
        if excess <= 0:
            self.broken = True
            return
        for k in range(self.entries.size()):
            entry = self.entries[k]
            if magnitude(entry.weight) > excess:
                weight = cython.cast(int64_t, excess if entry.weight > 0 else -excess)
                self.shift(wide(weight - entry.weight) * self.worst(entry))
                self.entries[k].weight = weight

    def worst(self, entry: Entry) -> int64_t:
        if entry.weight > 0:
            return self.program.highs[entry.column]
        return self.program.lows[entry.column]

    def divide(self) -> None:
        divisor: int64_t = 0
        for entry in self.entries:
            divisor = gcd(entry.weight, divisor)
            if divisor == 1:
                return
        if divisor:
            for k in range(self.entries.size()):
                self.entries[k].weight //= divisor
            self.side = floor_div(self.side, divisor)

    def coarsen(self, divisor: int64_t) -> None:
        """Divide, rounding each weight in the direction that costs less at the point."""
        for k in range(self.entries.size()):
            column, weight = self.entries[k].column, self.entries[k].weight
            down = cython.cast(int64_t, floor_div(weight, divisor))
            over = cython.cast(int64_t, weight - wide(down) * divisor)
            # The margin sends a weight that is only noise to zero, from either side.
            loss_down = over * (self.point.above(column) + 0.01)
            loss_up = (divisor - over) * (self.point.below(column) + 0.01)
            if loss_down <= loss_up:
                self.entries[k].weight = down
                self.shift(-wide(over) * self.program.lows[column])
            else:
                self.entries[k].weight = down + 1
                self.shift(wide(divisor - over) * self.program.highs[column])
        self.side = floor_div(self.side, divisor)
