"""The scaled matrix, by rows and by columns: the first layer of the simplex.

Columns and slacks are both variables, numbered as they come, and a row says that its sum minus its
slack is zero. Each row keeps first the entries of the variables that are priced, so that a pivot
row costs nothing for the others.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.relaxation.simplex.sparse import Entry, Span, linked, span_of
from cython.cimports.libc.math import INFINITY, exp2, fabs, log2, rint, sqrt
from cython.cimports.libc.stdint import int8_t, int32_t, int64_t

SCALING_PASSES = cython.declare(int32_t, 3)


class Matrix:
    if not cython.compiled:
        rows: Vec[Span]  # Priced entries up to `end`, and the others up to `limit`.
        by_row: Vec[Entry]  # An entry links to its twin in `by_column`, and that one back.
        starts: Vec[int32_t]  # By variable: its place in `by_column`.
        by_column: Vec[Entry]
        slacks: Vec[int32_t]  # By row: its variable.
        units: Vec[float]  # By variable: what a scaled value of 1 is to the caller.
        priced: Vec[int8_t]
        scaled_rows: int32_t
        scaled_variables: int32_t
        products: Vec[float]  # By variable: the result of `price`.
        support: Vec[int32_t]  # Where the products may be other than zero.
        support_size: int32_t
        seen: Vec[int8_t]
        ticks: int64_t  # Counted effort, of about a nanosecond each.

    def scale(self) -> None:
        """Scale the rows and variables that are new, by powers of two, which lose no digit."""
        if self.scaled_variables < self.units.size() - (self.rows.size() - self.scaled_rows):
            for _ in range(SCALING_PASSES):
                self.scale_rows(False)
                self.scale_columns()
        self.scale_rows(True)
        for row in range(self.scaled_rows, self.rows.size()):
            for k in range(self.rows[row].start, self.rows[row].limit):
                variable = self.by_row[k].index
                self.by_row[k].value *= self.units[variable] / self.units[self.slacks[row]]
                if variable == self.slacks[row]:
                    self.by_row[k].value = -1.0
        self.scaled_rows, self.scaled_variables = self.rows.size(), self.units.size()

    def scale_rows(self, by_largest: cython.bint) -> None:
        """Bring to 1 the geometric mean of each new row's extremes, or nearly its largest entry."""
        for row in range(self.scaled_rows, self.rows.size()):
            least: float = INFINITY
            most = 0.0
            for k in range(self.rows[row].start, self.rows[row].limit):
                entry = self.by_row[k]
                if entry.index != self.slacks[row]:
                    size = fabs(entry.value) * self.units[entry.index]
                    least, most = min(least, size), max(most, size)
            if most > 0:
                # Beside a big M, the small entries must stay well above the tolerances.
                mean = sqrt(least * most)
                self.units[self.slacks[row]] = _power(min(most, 8 * mean) if by_largest else mean)
            self.ticks += 30 + 3 * (self.rows[row].limit - self.rows[row].start)

    def scale_columns(self) -> None:
        first = self.scaled_variables
        least = cython.declare(Vec[cython.double])
        most = cython.declare(Vec[cython.double])
        least.assign(self.units.size() - first, INFINITY)
        most.grow(least.size())
        for row in range(self.scaled_rows, self.rows.size()):
            for k in range(self.rows[row].start, self.rows[row].limit):
                entry = self.by_row[k]
                if entry.index >= first and entry.index != self.slacks[row]:
                    size = fabs(entry.value) / self.units[self.slacks[row]]
                    new = entry.index - first
                    least[new], most[new] = min(least[new], size), max(most[new], size)
            self.ticks += 4 * (self.rows[row].limit - self.rows[row].start)
        for new in range(least.size()):
            if most[new] > 0:
                self.units[first + new] = 1 / _power(sqrt(least[new] * most[new]))
        self.ticks += 30 * least.size()

    def drop_rows(self, doomed: cython.pointer[int8_t], renamed: cython.pointer[int32_t]) -> None:
        """Close the gaps of some rows, and give the variables of the others their new numbers."""
        kept: int32_t = 0
        size: int32_t = 0
        for row in range(self.rows.size()):
            if doomed[row]:
                continue
            start = size
            for k in range(self.rows[row].start, self.rows[row].limit):
                self.by_row[size] = linked(renamed[self.by_row[k].index], self.by_row[k].value, 0)
                size += 1
            self.rows[kept] = span_of(start, start, size)
            self.slacks[kept] = renamed[self.slacks[row]]
            kept += 1
        self.rows.truncate(kept)
        self.slacks.truncate(kept)
        self.by_row.truncate(size)
        self.scaled_rows = kept
        self.ticks += 2 * size

    def transpose(self) -> None:
        """Build the columns from the rows. No variable is priced afterwards."""
        count = self.units.size()
        self.starts.assign(count + 2, 0)
        for entry in self.by_row:
            self.starts[entry.index + 2] += 1
        for variable in range(count):
            self.starts[variable + 2] += self.starts[variable + 1]
        self.by_column.grow(self.by_row.size())
        for row in range(self.rows.size()):
            self.rows[row].end = self.rows[row].start
            for k in range(self.rows[row].start, self.rows[row].limit):
                place = self.starts[self.by_row[k].index + 1]
                self.starts[self.by_row[k].index + 1] += 1
                self.by_row[k].link = place
                self.by_column[place] = linked(row, self.by_row[k].value, k)
        self.priced.assign(count, False)
        self.products.grow(count)
        self.seen.grow(count)
        self.support.grow(count + 1)
        self.ticks += 6 * self.by_row.size() + 4 * count

    def set_priced(self, variable: int32_t, priced: cython.bint) -> None:
        if self.priced[variable] == priced:
            return
        self.priced[variable] = priced
        by_row, by_column = self.by_row.data(), self.by_column.data()
        for k in range(self.starts[variable], self.starts[variable + 1]):
            row = cython.address(self.rows[by_column[k].index])
            border = row.end if priced else row.end - 1
            row.end = border + priced
            here = by_column[k].link
            other = by_row[border]
            by_row[border] = by_row[here]
            by_row[here] = other
            by_column[other.link].link = here
            by_column[k].link = border
        self.ticks += 10 + 8 * (self.starts[variable + 1] - self.starts[variable])

    def price(self, multipliers: cython.pointer[Entry], count: int32_t) -> None:
        """Add up multiples of rows, over the priced variables. The user clears the products."""
        total: int64_t = 0
        for i in range(count):
            total += self.rows[multipliers[i].index].end - self.rows[multipliers[i].index].start
        self.ticks += 10 * count + total
        if total > self.units.size():
            self.price_densely(multipliers, count)
            return
        by_row, products = self.by_row.data(), self.products.data()
        support, seen = self.support.data(), self.seen.data()
        size: int32_t = 0
        for i in range(count):
            row, multiplier = self.rows[multipliers[i].index], multipliers[i].value
            for k in range(row.start, row.end):
                variable = by_row[k].index
                products[variable] += multiplier * by_row[k].value
                support[size] = variable
                size += 1 - seen[variable]
                seen[variable] = True
        for i in range(size):
            seen[support[i]] = False
        self.support_size = size
        self.ticks += total + size

    def price_densely(self, multipliers: cython.pointer[Entry], count: int32_t) -> None:
        by_row, products, support = self.by_row.data(), self.products.data(), self.support.data()
        for i in range(count):
            row, multiplier = self.rows[multipliers[i].index], multipliers[i].value
            for k in range(row.start, row.end):
                products[by_row[k].index] += multiplier * by_row[k].value
        size: int32_t = 0
        for variable in range(self.units.size()):
            support[size] = variable
            size += products[variable] != 0
        self.support_size = size
        self.ticks += self.units.size()

    def clear_products(self) -> None:
        for i in range(self.support_size):
            self.products[self.support[i]] = 0.0
        self.ticks += self.support_size
        self.support_size = 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _power(size: float) -> float:
    """The nearest power of two."""
    return size if size == 1 else exp2(max(-200.0, min(200.0, rint(log2(size)))))
