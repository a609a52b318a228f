"""A flat list of rows in exact integers: lower <= sum(weight * column) <= upper."""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.libc.math import sqrt
from cython.cimports.libc.stdint import int32_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.relaxation.rows import NO_SIDE, Entry, Row


class Rows:
    if not cython.compiled:
        entries: Vec[Entry]
        rows: Vec[Row]

        def push(self, column: int, weight: int) -> None: ...
        def close(self, lower: int, upper: int) -> None: ...

    def copy(self, source: "Rows", index: int32_t) -> None:
        """Add a row of another list."""
        row = source.rows[index]
        for k in range(row.first, row.end):
            self.entries.push(source.entries[k])
        self.close(row.lower, row.upper)

    def truncate(self, count: int32_t) -> None:
        """Keep the first rows. Entries that are in no row yet go too."""
        self.rows.truncate(count)
        self.entries.truncate(self.rows.back().end if count else 0)

    def activity(self, index: int32_t, values: cython.pointer[cython.double]) -> float:
        total: cython.double = 0
        for k in range(self.rows[index].first, self.rows[index].end):
            total += self.entries[k].weight * values[self.entries[k].column]
        return total

    def violation(self, index: int32_t, values: cython.pointer[cython.double]) -> float:
        """How far a point is beyond the row's sides. It is negative between them."""
        total = self.activity(index, values)
        return max(self.rows[index].lower - total, total - self.rows[index].upper)

    def norm(self, index: int32_t) -> float:
        squares: cython.double = 0
        for k in range(self.rows[index].first, self.rows[index].end):
            weight: cython.double = self.entries[k].weight
            squares += weight * weight
        return sqrt(squares)

    # For Python, where a missing side is None.

    def add(self, weights: dict[int, int], lower: int | None, upper: int | None) -> None:
        for column, weight in weights.items():
            self.push(column, weight)
        self.close(-NO_SIDE if lower is None else lower, NO_SIDE if upper is None else upper)

    def listed(self) -> list[tuple[dict[int, int], int | None, int | None]]:
        return [
            (
                {self.entries[k].column: self.entries[k].weight for k in range(row.first, row.end)},
                None if row.lower == -NO_SIDE else row.lower,
                None if row.upper == NO_SIDE else row.upper,
            )
            for row in self.rows
        ]
