"""Sparse Gaussian elimination of a basis, by Markowitz's rule with threshold pivoting.

Slacks go first, and other singletons are found next as they cost nothing. What is left to eliminate
is kept by columns with values, and by rows as a pattern. These lines wait in buckets by their size.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.relaxation.simplex.matrix import Matrix
from cython.cimports.fzn_sugar.relaxation.simplex.sparse import Entry, entry_of, linked
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libc.stdint import int32_t, int64_t

THRESHOLD = cython.declare(cython.double, 0.1)  # Of a pivot to the largest entry of its column.
LEAST_PIVOT = cython.declare(cython.double, 1e-11)
NOISE = cython.declare(cython.double, 1e-14)
SEARCHED_LINES = cython.declare(int32_t, 4)


class Markowitz:
    if not cython.compiled:
        pivots: Vec[Entry]  # By step: the variable, linked to the row.
        lower: Vec[Entry]  # Multipliers by row, each linked to its step.
        upper: Vec[Entry]  # The entries of the pivot rows by variable, likewise.
        step_of_row: Vec[int32_t]
        slack_count: int32_t  # The first steps, whose pivots are slacks.
        ticks: int64_t

        size: int32_t
        variables: Vec[int32_t]  # By column.
        columns: Vec[Vec[Entry]]
        rows: Vec[Vec[int32_t]]  # These may still name columns that are gone, and so empty.
        row_sizes: Vec[int32_t]
        # Rings through the columns, then the rows, then two heads of buckets for each size.
        following: Vec[int32_t]
        preceding: Vec[int32_t]
        multipliers: Vec[float]  # By row, in the current step.
        visitor: Vec[int32_t]  # By row: the last column seen to have an entry there, in this step.
        best_row: int32_t
        best_column: int32_t
        best_cost: float

    def factorise(self, matrix: Matrix, basics: cython.pointer[int32_t], count: int32_t) -> None:
        """Give each row a pivot. If the basis is singular, slacks replace some of its variables."""
        self.size = matrix.rows.size()
        self.ticks = 40 * self.size
        self.pivots.clear()
        self.lower.clear()
        self.upper.clear()
        self.step_of_row.assign(self.size, -1)
        self.multipliers.grow(self.size)
        self.visitor.grow(self.size)
        self.load(matrix, basics, count)
        self.slack_count = self.pivots.size()
        self.fill_buckets()
        while self.pivots.size() < self.size and self.find_pivot():
            self.eliminate(self.best_row, self.best_column)
        for row in range(self.size):
            if self.step_of_row[row] < 0:
                self.add_pivot(row, matrix.slacks[row], -1.0)

    def load(self, matrix: Matrix, basics: cython.pointer[int32_t], count: int32_t) -> None:
        self.variables.clear()
        for i in range(count):
            variable, start = basics[i], matrix.starts[basics[i]]
            if start < matrix.starts[variable + 1]:
                row = matrix.by_column[start].index
                if matrix.slacks[row] == variable:
                    self.add_pivot(row, variable, -1.0)
                elif self.variables.size() < self.size:
                    self.variables.push(variable)
        self.columns.grow(self.size)
        self.rows.grow(self.size)
        for row in range(self.size):
            self.rows[row].clear()
        for column in range(self.variables.size()):
            variable = self.variables[column]
            self.columns[column].clear()
            for k in range(matrix.starts[variable], matrix.starts[variable + 1]):
                entry = matrix.by_column[k]
                if self.step_of_row[entry.index] >= 0:
                    self.upper.push(linked(variable, entry.value, self.step_of_row[entry.index]))
                else:
                    self.columns[column].push(entry)
                    self.rows[entry.index].push(column)
            self.ticks += 10 * (matrix.starts[variable + 1] - matrix.starts[variable])

    def fill_buckets(self) -> None:
        self.following.grow(4 * self.size + 2)
        self.preceding.grow(4 * self.size + 2)
        self.row_sizes.grow(self.size)
        for line in range(4 * self.size + 2):
            self.following[line] = self.preceding[line] = line
        for column in range(self.variables.size()):
            self.relink(column, self.columns[column].size())
        for row in range(self.size):
            self.row_sizes[row] = self.rows[row].size()
            if self.row_sizes[row]:
                self.relink(self.size + row, self.row_sizes[row])

    def unlink(self, line: int32_t) -> None:
        before, after = self.preceding[line], self.following[line]
        self.following[before], self.preceding[after] = after, before
        self.following[line] = self.preceding[line] = line

    def relink(self, line: int32_t, count: int32_t) -> None:
        self.unlink(line)
        head: int32_t = 2 * (self.size + count) + (line >= self.size)
        after = self.following[head]
        self.preceding[line], self.following[line] = head, after
        self.following[head] = self.preceding[after] = line

    def find_pivot(self) -> bool:
        """Search a few of the shortest lines for the stable pivot that can fill in least."""
        self.best_cost = INFINITY
        searched: int32_t = 0
        for head in range(2 * self.size + 2, 4 * self.size + 2):
            others = cython.cast(cython.double, head // 2 - self.size - 1)
            line = self.following[head]
            self.ticks += 2
            while line != head:
                after = self.following[line]
                if line < self.size:
                    self.search_column(line, -1)
                else:
                    self.search_row(line - self.size)
                searched += self.best_cost < INFINITY
                if self.best_cost <= others * others + 0.5 or searched >= SEARCHED_LINES:
                    return True
                line = after
        return self.best_cost < INFINITY

    def search_column(self, column: int32_t, only_row: int32_t) -> None:
        largest = 0.0
        for entry in self.columns[column]:
            largest = max(largest, fabs(entry.value))
        others = cython.cast(cython.double, self.columns[column].size() - 1)
        for entry in self.columns[column]:
            size = fabs(entry.value)
            if (only_row < 0 or entry.index == only_row) and size >= max(
                THRESHOLD * largest, LEAST_PIVOT
            ):
                # Among equals, the relatively larger pivot wins.
                cost = others * (self.row_sizes[entry.index] - 1) + 0.5 * (1 - size / largest)
                if cost < self.best_cost:
                    self.best_cost, self.best_row, self.best_column = cost, entry.index, column
        self.ticks += 20 + 4 * self.columns[column].size()

    def search_row(self, row: int32_t) -> None:
        kept: int32_t = 0
        others = cython.cast(cython.double, self.row_sizes[row] - 1)
        for column in self.rows[row]:
            if not self.columns[column].empty():
                self.rows[row][kept] = column
                kept += 1
                if others * (self.columns[column].size() - 1) < self.best_cost:
                    self.search_column(column, row)
        self.ticks += 4 * self.rows[row].size()
        self.rows[row].truncate(kept)
        if self.best_cost == INFINITY:
            self.unlink(self.size + row)  # It has no stable pivot until it changes.

    def add_pivot(self, row: int32_t, variable: int32_t, value: float) -> None:
        self.step_of_row[row] = self.pivots.size()
        self.pivots.push(linked(variable, value, row))

    def eliminate(self, row: int32_t, column: int32_t) -> None:
        step, first, pivot = self.pivots.size(), self.lower.size(), self.take(row, column)
        self.add_pivot(row, self.variables[column], pivot)
        self.unlink(column)
        self.unlink(self.size + row)
        for entry in self.columns[column]:
            self.multipliers[entry.index] = entry.value / pivot
            self.visitor[entry.index] = -1
            self.row_sizes[entry.index] -= 1
            self.lower.push(linked(entry.index, entry.value / pivot, step))
        self.columns[column].clear()
        for other in self.rows[row]:
            if not self.columns[other].empty():
                value = self.take(row, other)
                self.upper.push(linked(self.variables[other], value, step))
                if first < self.lower.size():
                    self.subtract(other, value, first)
                self.relink(other, self.columns[other].size())
        for k in range(first, self.lower.size()):
            below = self.lower[k].index
            self.multipliers[below] = 0.0
            self.relink(self.size + below, self.row_sizes[below])
        self.ticks += 40 + 15 * (self.lower.size() - first) + 4 * self.rows[row].size()

    def take(self, row: int32_t, column: int32_t) -> float:
        """Remove an entry from its column, and return its value."""
        entries = self.columns[column].data()
        k: int32_t = 0
        while entries[k].index != row:
            k += 1
        value = entries[k].value
        entries[k] = self.columns[column].back()
        self.columns[column].pop()
        self.ticks += 20 + k
        return value

    def subtract(self, column: int32_t, factor: float, first: int32_t) -> None:
        """Take a multiple of this step's multipliers, which start at `first`, from a column."""
        entries, multipliers = self.columns[column].data(), self.multipliers.data()
        visitor = self.visitor.data()
        kept: int32_t = 0
        for k in range(self.columns[column].size()):
            row = entries[k].index
            value = entries[k].value - factor * multipliers[row]
            visitor[row] = column
            if fabs(value) < NOISE:
                self.cancel(row, column)
            else:
                entries[kept] = entry_of(row, value)
                kept += 1
        self.columns[column].truncate(kept)
        for k in range(first, self.lower.size()):
            row = self.lower[k].index
            if visitor[row] != column:
                self.columns[column].push(entry_of(row, -factor * multipliers[row]))
                self.rows[row].push(column)
                self.row_sizes[row] += 1
        self.ticks += 20 + 2 * kept + 4 * (self.lower.size() - first)

    def cancel(self, row: int32_t, column: int32_t) -> None:
        pattern = self.rows[row].data()
        k: int32_t = 0
        while pattern[k] != column:
            k += 1
        pattern[k] = self.rows[row].back()
        self.rows[row].pop()
        self.row_sizes[row] -= 1
        self.ticks += 20 + k
