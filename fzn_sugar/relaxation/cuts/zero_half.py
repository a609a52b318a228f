"""Zero-half cuts: half of a sum of rows, rounded down.

With columns measured from their nearer bounds, the cut is violated if the side of the sum is odd,
and the slacks of its rows and the values of its odd columns add up to less than 1. Such sums are
sought by Gaussian elimination modulo 2, after Koster, Zymolka and Kutschka.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.relaxation.cuts.inequality import (
    TINY,
    Inequality,
    lowest_bit,
    rank,
    scramble,
)
from cython.cimports.fzn_sugar.relaxation.cuts.rounding import Rounding
from cython.cimports.fzn_sugar.relaxation.cuts.selection import ZERO_HALF, Selection
from cython.cimports.libc.stdint import int8_t, int32_t, int64_t, uint64_t

MOST_ROWS = cython.declare(int32_t, 1024)
MOST_COLUMNS = cython.declare(int32_t, 2048)
MOST_SUMS = cython.declare(int32_t, 200)
MOST_COST = cython.declare(cython.double, 0.95)


class ZeroHalf(Rounding):
    if not cython.compiled:
        total: Inequality
        rows: Vec[int32_t]  # Those with little slack, the tightest first.
        columns: Vec[int32_t]  # Those between their bounds, the furthest from them first.
        bits: Vec[int32_t]  # By column: its place among those, or -1.
        priorities: Vec[int64_t]
        costs: Vec[float]  # By bit: the columns, and then the rows.
        words: int32_t
        sums: Vec[uint64_t]  # By sum: the bits of its odd columns and of its rows,
        odd: Vec[int8_t]  # whether its side is odd,
        slacks: Vec[float]  # and about how much slack it has, or 2 once it has been a pivot.
        signatures: Vec[uint64_t]

    def __init__(self, selection: Selection) -> None:
        Rounding.__init__(self, selection)
        self.total = Inequality(self.point)

    def separate(self) -> None:
        self.gather_rows()
        self.gather_columns()
        self.fill()
        self.signatures.clear()
        for bit in range(self.columns.size()):
            if self.point.exhausted():
                break
            self.eliminate(bit)
        for index in range(self.rows.size()):
            self.consider(index)

    def gather_rows(self) -> None:
        self.rows.clear()
        self.priorities.clear()
        for index in range(self.program.rows.rows.size()):
            row, slack = self.program.rows.rows[index], self.point.slacks[index]
            self.priorities.push(rank(max(slack, 0.0) + TINY * (row.end - row.first)))
            if slack < MOST_COST and self.has_loose_column(index):
                self.rows.push(index)
        self.rows.sort_by(self.priorities)
        self.point.work += self.priorities.size() + 10 * self.rows.size()
        self.rows.truncate(min(self.rows.size(), MOST_ROWS))

    def has_loose_column(self, index: int32_t) -> bool:
        row = self.program.rows.rows[index]
        if index >= self.program.model_rows and self.point.norms[index] > 30:
            return False
        self.point.work += (row.end - row.first) // 2
        for k in range(row.first, row.end):
            if self.point.distance(self.program.rows.entries[k].column) > TINY:
                return True
        return False

    def gather_columns(self) -> None:
        self.columns.clear()
        self.priorities.clear()
        for column in range(self.point.values.size()):
            self.priorities.push(rank(-self.point.distance(column)))
            if self.point.distance(column) > TINY:
                self.columns.push(column)
        self.columns.sort_by(self.priorities)
        self.point.work += self.priorities.size() + 10 * self.columns.size()
        self.columns.truncate(min(self.columns.size(), MOST_COLUMNS))
        self.bits.assign(self.point.values.size(), -1)
        self.costs.clear()
        for column in self.columns:
            self.bits[column] = self.costs.size()
            self.costs.push(self.point.distance(column))

    def fill(self) -> None:
        self.words = (self.columns.size() + self.rows.size() + 63) >> 6
        self.sums.assign(self.words * self.rows.size(), 0)
        self.odd.clear()
        self.slacks.clear()
        for i in range(self.rows.size()):
            row = self.program.rows.rows[self.rows[i]]
            parity = self.point.side(self.rows[i])
            for k in range(row.first, row.end):
                column = self.program.rows.entries[k].column
                if self.program.rows.entries[k].weight & 1:
                    high: cython.bint = self.point.below(column) < self.point.above(column)
                    parity ^= self.program.highs[column] if high else self.program.lows[column]
                    if self.bits[column] >= 0:
                        self.set_bit(i, self.bits[column])
            self.set_bit(i, self.costs.size())
            self.costs.push(max(self.point.slacks[self.rows[i]], 0.0))
            self.slacks.push(self.costs.back())
            self.odd.push(parity & 1)
            self.point.work += row.end - row.first + self.words // 4

    def set_bit(self, index: int32_t, bit: int32_t) -> None:
        self.sums[index * self.words + (bit >> 6)] |= cython.cast(uint64_t, 1) << (bit & 63)

    def has_bit(self, index: int32_t, bit: int32_t) -> bool:
        return self.sums[index * self.words + (bit >> 6)] >> (bit & 63) & 1 != 0

    def eliminate(self, bit: int32_t) -> None:
        """Add the tightest sum in which a column is odd to the others in which it is."""
        pivot: int32_t = -1
        least = 1.0
        for index in range(self.rows.size()):
            if self.slacks[index] < least - TINY and self.has_bit(index, bit):
                pivot, least = index, self.slacks[index]
        self.point.work += self.rows.size() // 2
        if pivot < 0:
            return
        self.consider(pivot)
        self.slacks[pivot] = 2.0
        for index in range(self.rows.size()):
            if index != pivot and self.has_bit(index, bit):
                for word in range(self.words):
                    self.sums[index * self.words + word] ^= self.sums[pivot * self.words + word]
                self.odd[index] ^= self.odd[pivot]
                self.slacks[index] += least
                self.point.work += 1 + self.words // 4

    def consider(self, index: int32_t) -> None:
        if not self.odd[index] or self.signatures.size() == MOST_SUMS:
            return
        cost = 0.0
        signature: uint64_t = 0
        for word in range(self.words):
            rest = self.sums[index * self.words + word]
            while rest:
                bit = 64 * word + lowest_bit(rest)
                cost, signature = cost + self.costs[bit], signature + scramble(bit)
                rest &= rest - 1
                self.point.work += 1
                if cost > MOST_COST:
                    return
        for other in self.signatures:
            if other == signature:
                return
        self.signatures.push(signature)
        if not self.point.exhausted():
            self.offer(index)

    def offer(self, index: int32_t) -> None:
        self.total.clear()
        for i in range(self.rows.size()):
            if self.has_bit(index, self.columns.size() + i):
                self.total.add_row(self.rows[i], self.point.sides[self.rows[i]])
        self.point.work += self.rows.size() // 3
        self.round_near(self.total, 2, ZERO_HALF)
