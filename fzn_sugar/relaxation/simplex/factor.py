"""The basis as a product of two triangles: solves, and Forrest and Tomlin's update.

Both triangles are numbered by slot, the order of the pivots, and stored by rows and by columns. So
every solve is two sweeps, which a bit set guides while they are sparse. An update retires one slot
and opens a last one, with a new row of the lower triangle and a new column of the upper. Nothing is
deleted: a retired slot has an inverse pivot of zero.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.relaxation.simplex.markowitz import Markowitz
from cython.cimports.fzn_sugar.relaxation.simplex.sparse import (
    Entry,
    Span,
    bit,
    copy,
    entry_of,
    leading_zeros,
    linked,
    span_of,
    trailing_zeros,
)
from cython.cimports.libc.math import fabs
from cython.cimports.libc.stdint import int32_t, int64_t, uint64_t

NOISE = cython.declare(cython.double, 1e-14)


class Lines:
    """The rows or the columns of a triangle, without its diagonal."""

    if not cython.compiled:
        spans: Vec[Span]  # Entries up to `end`, and room up to `limit`.
        entries: Vec[Entry]

    def fill(
        self, size: int32_t, entries: cython.pointer[Entry], count: int32_t, by_link: cython.bint
    ) -> None:
        """Sort entries into lines, by their link or else by their index."""
        self.spans.assign(size, span_of(0, 0, 0))
        for k in range(count):
            self.spans[entries[k].link if by_link else entries[k].index].limit += 1
        start: int32_t = 0
        for line in range(size):
            self.spans[line] = span_of(start, start, start + self.spans[line].limit)
            start = self.spans[line].limit
        self.entries.grow(count)
        self.entries.truncate(count)
        for k in range(count):
            entry = entries[k]
            span = cython.address(self.spans[entry.link if by_link else entry.index])
            self.entries[span.end] = entry_of(entry.index if by_link else entry.link, entry.value)
            span.end += 1

    def append(self, line: int32_t, index: int32_t, value: float) -> None:
        span = self.spans[line]
        if span.end == span.limit:
            start, size = self.entries.size(), span.end - span.start
            self.entries.grow(start + size + size // 2 + 4)
            for k in range(size):
                self.entries[start + k] = self.entries[span.start + k]
            span = span_of(start, start + size, self.entries.size())
        self.entries[span.end] = entry_of(index, value)
        span.end += 1
        self.spans[line] = span

    def add_line(self, crossing: "Lines", entries: cython.pointer[Entry], count: int32_t) -> None:
        """Add a last line, and its entries to the same triangle as stored the other way."""
        line, start = self.spans.size(), self.entries.size()
        self.spans.push(span_of(start, start + count, start + count))
        crossing.spans.push(span_of(0, 0, 0))
        for k in range(count):
            self.entries.push(entries[k])
            crossing.append(entries[k].index, line, entries[k].value)

    def become(self, other: "Lines") -> None:
        copy(self.spans, other.spans)
        copy(self.entries, other.entries)


class Factor:
    if not cython.compiled:
        lower_columns: Lines
        lower_rows: Lines
        upper_columns: Lines
        upper_rows: Lines
        inverse_pivots: Vec[float]
        variables: Vec[int32_t]  # By slot; -1 if it is retired.
        rows: Vec[int32_t]  # By slot, for those that no update has opened.
        slot_of_variable: Vec[int32_t]
        slot_of_row: Vec[int32_t]
        slack_count: int32_t  # The first slots, which have nothing above them to substitute into.
        updates: int32_t
        growth: int64_t  # The entries that the updates have added.
        waste: int64_t  # An estimate of the ticks that those have cost the solves.

        values: Vec[float]  # By slot: the right side, which a solve uses up.
        marks: Vec[uint64_t]
        halfway: Vec[Entry]  # By slot: the result of a solve's first sweep.
        result: Vec[Entry]
        spike: Vec[Entry]
        eta: Vec[Entry]
        ticks: int64_t

        def add(self, slot: int32_t, value: float) -> None: ...

    def __init__(self) -> None:
        self.lower_columns, self.lower_rows = Lines(), Lines()
        self.upper_columns, self.upper_rows = Lines(), Lines()

    def adopt(self, elimination: Markowitz, variable_count: int32_t) -> None:
        size = elimination.pivots.size()
        self.inverse_pivots.clear()
        self.variables.clear()
        self.rows.clear()
        self.slot_of_variable.assign(variable_count, -1)
        copy(self.slot_of_row, elimination.step_of_row)
        for pivot in elimination.pivots:
            self.slot_of_variable[pivot.index] = self.variables.size()
            self.variables.push(pivot.index)
            self.rows.push(pivot.link)
            self.inverse_pivots.push(1 / pivot.value)
        lower, upper = elimination.lower.data(), elimination.upper.data()
        for k in range(elimination.lower.size()):
            lower[k].index = self.slot_of_row[lower[k].index]
        kept: int32_t = 0
        for entry in elimination.upper:
            slot = self.slot_of_variable[entry.index]
            if slot >= 0:
                upper[kept] = linked(slot, entry.value, entry.link)
                kept += 1
        self.lower_columns.fill(size, lower, elimination.lower.size(), True)
        self.lower_rows.fill(size, lower, elimination.lower.size(), False)
        self.upper_rows.fill(size, upper, kept, True)
        self.upper_columns.fill(size, upper, kept, False)
        self.slack_count = elimination.slack_count
        self.updates = self.growth = self.waste = 0
        self.make_room()
        self.ticks += elimination.ticks + 25 * size + 10 * (kept + elimination.lower.size())

    def make_room(self) -> None:
        self.values.grow(self.variables.size())
        self.marks.grow(self.variables.size() // 64 + 1)

    def ftran(self) -> None:
        """Solve for a right side that was added by row. The result is by basic variable."""
        self.sweep_up(self.lower_columns, cython.NULL)
        self.sweep_down(self.upper_columns, self.inverse_pivots.data())
        for k in range(self.result.size()):
            self.result[k].index = self.variables[self.result[k].index]

    def btran(self) -> None:
        """Solve the transpose, for a right side added by basic variable. The result is by row."""
        self.sweep_up(self.upper_rows, self.inverse_pivots.data())
        self.sweep_down(self.lower_rows, cython.NULL)
        kept: int32_t = 0
        for entry in self.result:
            if entry.index < self.rows.size():
                self.result[kept] = entry_of(self.rows[entry.index], entry.value)
                kept += 1
        self.result.truncate(kept)

    def ftran_entering(self) -> None:
        self.ftran()
        self.spike.swap(self.halfway)

    def btran_leaving(self, variable: int32_t) -> None:
        self.add(self.slot_of_variable[variable], 1.0)
        self.btran()
        self.eta.swap(self.halfway)

    def sweep_up(self, lines: Lines, scales: cython.pointer[cython.double]) -> None:
        """Substitute from the first slot on. The outcome is the next sweep's right side."""
        values, marks = self.values.data(), self.marks.data()
        spans, entries = lines.spans.data(), lines.entries.data()
        ticks: int64_t = 20 + self.marks.size()
        self.halfway.clear()
        for word in range(self.marks.size()):
            ahead = marks[word]
            while ahead:
                slot: int32_t = 64 * word + trailing_zeros(ahead)
                ahead &= ahead - 1
                value = values[slot] * scales[slot] if scales else values[slot]
                if fabs(value) > NOISE:
                    values[slot] = value
                    self.halfway.push(entry_of(slot, value))
                    ticks += _scatter(values, marks, entries, spans[slot], value)
                    if spans[slot].start < spans[slot].end:
                        ahead = marks[word] & ~(2 * bit(slot) - 1)
                else:
                    values[slot] = 0.0
        self.ticks += ticks

    def sweep_down(self, lines: Lines, scales: cython.pointer[cython.double]) -> None:
        """Substitute from the last slot on, by the marks until a plain scan is cheaper."""
        values, marks = self.values.data(), self.marks.data()
        spans, entries = lines.spans.data(), lines.entries.data()
        ticks: int64_t = 20 + self.marks.size()
        self.result.clear()
        for word in range(self.marks.size() - 1, -1, -1):
            if ticks > 100 + self.variables.size():
                self.scan_down(lines, scales, min(64 * word + 64, self.variables.size()))
                break
            while marks[word]:
                slot: int32_t = 64 * word + 63 - leading_zeros(marks[word])
                value = values[slot] * scales[slot] if scales else values[slot]
                values[slot] = 0.0
                marks[word] ^= bit(slot)
                if fabs(value) > NOISE:
                    self.result.push(entry_of(slot, value))
                    ticks += _scatter(values, marks, entries, spans[slot], value)
        self.ticks += ticks

    def scan_down(self, lines: Lines, scales: cython.pointer[cython.double], end: int32_t) -> None:
        values, spans, entries = self.values.data(), lines.spans.data(), lines.entries.data()
        size: int32_t = self.result.size()
        self.result.grow(size + end)
        result = self.result.data()
        ticks: int64_t = 2 * end
        for slot in range(end - 1, self.slack_count - 1, -1):
            value = values[slot] * scales[slot] if scales else values[slot]
            values[slot] = 0.0
            if fabs(value) > NOISE:
                result[size] = entry_of(slot, value)
                size += 1
                for k in range(spans[slot].start, spans[slot].end):
                    values[entries[k].index] -= value * entries[k].value
                ticks += 10 + spans[slot].end - spans[slot].start
        for slot in range(min(end, self.slack_count)):
            value = values[slot] * scales[slot] if scales else values[slot]
            values[slot] = 0.0
            result[size] = entry_of(slot, value)
            size += fabs(value) > NOISE
        self.result.truncate(size)
        for word in range(self.marks.size()):
            self.marks[word] = 0
        self.ticks += ticks

    def replace(self, leaving: int32_t, entering: int32_t, pivot: float) -> None:
        """Exchange two variables, after `btran_leaving` and `ftran_entering` for them."""
        slot = self.slot_of_variable[leaving]
        diagonal = 1 / self.inverse_pivots[slot]
        self.inverse_pivots[slot], self.variables[slot] = 0.0, -1
        for k in range(self.eta.size()):
            self.eta[k].value *= -diagonal
        kept: int32_t = 0
        for entry in self.spike:
            self.spike[kept] = entry
            kept += self.variables[entry.index] >= 0
        self.lower_rows.add_line(self.lower_columns, self.eta.data(), self.eta.size())
        self.upper_columns.add_line(self.upper_rows, self.spike.data(), kept)
        self.slot_of_variable[leaving] = -1
        self.slot_of_variable[entering] = self.variables.size()
        self.variables.push(entering)
        self.inverse_pivots.push(1 / (diagonal * pivot))
        self.make_room()
        self.updates += 1
        self.growth += kept + self.eta.size()
        self.waste += 4 * self.growth
        self.ticks += 60 + 12 * (kept + self.eta.size())

    def become(self, other: "Factor") -> None:
        self.lower_columns.become(other.lower_columns)
        self.lower_rows.become(other.lower_rows)
        self.upper_columns.become(other.upper_columns)
        self.upper_rows.become(other.upper_rows)
        copy(self.inverse_pivots, other.inverse_pivots)
        copy(self.variables, other.variables)
        copy(self.rows, other.rows)
        copy(self.slot_of_variable, other.slot_of_variable)
        copy(self.slot_of_row, other.slot_of_row)
        self.slack_count = other.slack_count
        self.updates, self.growth, self.waste = other.updates, other.growth, other.waste
        self.make_room()
        entries = self.lower_columns.entries.size() + self.upper_rows.entries.size()
        self.ticks += entries + 3 * self.variables.size() + self.slot_of_variable.size() // 8


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _scatter(
    values: cython.pointer[cython.double],
    marks: cython.pointer[uint64_t],
    entries: cython.pointer[Entry],
    span: Span,
    value: float,
) -> int32_t:
    """Subtract a multiple of a line, and return the ticks that it took."""
    for k in range(span.start, span.end):
        slot = entries[k].index
        values[slot] -= value * entries[k].value
        marks[slot >> 6] |= bit(slot)
    return 12 + 2 * (span.end - span.start)
