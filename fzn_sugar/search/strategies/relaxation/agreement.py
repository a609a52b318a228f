"""Choosing the columns to hold at their values in the best solution."""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.relaxation.propagator import Relaxation
from cython.cimports.fzn_sugar.search.branching.activity import Snapshot
from cython.cimports.fzn_sugar.search.branching.brancher import Hints, draw
from cython.cimports.libc.math import fabs
from cython.cimports.libc.stdint import int8_t, int32_t, int64_t, uint64_t


@cython.final
@cython.cclass
class Agreement:
    r: Relaxation
    rows: Vec[Vec[int32_t]]  # By column.
    follows: Vec[int8_t]  # Whether it is an integer, among enough 0/1 columns that settle it.
    free: Vec[int8_t]
    random: uint64_t

    def __init__(self, r: Relaxation, seed: uint64_t) -> None:
        self.r, self.random = r, seed
        self.rows.grow(r.views.size())
        for column in range(r.views.size()):
            self.follows.push(r.program.highs[column] - 1 > r.program.lows[column])
        if 10 * sum([self.follows[i] for i in range(r.views.size())]) > 9 * r.views.size():
            self.follows.assign(r.views.size(), False)
        for index in range(r.program.model_rows):
            row = r.program.rows.rows[index]
            for k in range(row.first, row.end):
                self.rows[r.program.rows.entries[k].column].push(index)

    def hold(self, hints: Hints, best: Snapshot, share: float, by_point: bool) -> None:
        """Set the hints to the columns that are not freed, in a random order."""
        count = self.r.views.size()
        self.free.assign(count, False)
        self.free_rows(cython.cast(int32_t, share * count))
        hints.reset([], [])
        for column in range(count):
            value = best.value(self.r.views[column])
            differs: cython.bint = fabs(self.r.program.values[column] - value) > 0.01
            if self.free[column] or (differs if by_point else self.follows[column]):
                continue
            hints.add_at(self.below(hints.xs.size() + 1), self.r.views[column], value)

    @cython.cfunc
    def free_rows(self, count: int32_t) -> None:
        """Free about so many columns, a row at a time. Most rows meet an earlier one."""
        rows, freed = self.r.program.rows, cython.declare(Vec[int32_t])
        for _ in range(4 * count):
            is_near: cython.bint = not freed.empty() and self.below(4) > 0
            column = freed[self.below(freed.size())] if is_near else self.below(self.free.size())
            if freed.size() >= count or self.rows[column].empty():
                continue
            row = rows.rows[self.rows[column][self.below(self.rows[column].size())]]
            for k in range(row.first, row.end):
                column = rows.entries[k].column
                if not self.free[column] and self.below(row.end - row.first) <= count // 2:
                    self.free[column] = True
                    freed.push(column)

    @cython.cfunc
    def below(self, count: int64_t) -> int32_t:
        return draw(cython.address(self.random), count)
