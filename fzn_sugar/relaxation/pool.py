"""Which rows are in the simplex. An inequality enters when it is violated, and leaves when it
stays slack. A cut that stays out for long is forgotten."""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.relaxation.program import Program
from cython.cimports.fzn_sugar.relaxation.rows import NO_SIDE, Rows
from cython.cimports.fzn_sugar.relaxation.simplex.simplex import Simplex
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libc.stdint import int8_t, int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.relaxation.pool import Use

VIOLATED = cython.declare(cython.double, 1e-6)  # The distance of a point from a row,
WORTH_IT = cython.declare(cython.double, 1e-3)  # and from a cut.
BATCH = cython.declare(int32_t, 200)  # So many rows may enter at once, or as many as are in.
MEMORY = cython.declare(int64_t, 1000)  # The solves for which an idle cut is kept.


class Pool:
    if not cython.compiled:
        program: Program
        rows: Rows
        simplex: Simplex
        uses: Vec[Use]  # By row.
        solves: int64_t
        work: int64_t
        waiting: int64_t  # The entries of the rows that are not active.

    def __init__(self, program: Program, simplex: Simplex) -> None:
        self.program, self.rows, self.simplex = program, program.rows, simplex
        self.admit()
        for index in range(self.uses.size()):
            if self.rows.rows[index].lower == self.rows.rows[index].upper:
                self.activate(index)

    def admit(self) -> None:
        """Take in the rows that have been added."""
        use = cython.declare(Use)
        for index in range(self.uses.size(), self.rows.rows.size()):
            row = self.rows.rows[index]
            use.norm, use.total, use.last, use.active = self.rows.norm(index), 1, self.solves, False
            for k in range(row.first, row.end):
                use.total += fabs(self.rows.entries[k].weight)
            self.uses.push(use)
            self.waiting += row.end - row.first

    def activate(self, index: int32_t) -> None:
        columns, weights = cython.declare(Vec[int32_t]), cython.declare(Vec[cython.double])
        row = self.rows.rows[index]
        for k in range(row.first, row.end):
            columns.push(self.rows.entries[k].column)
            weights.push(self.rows.entries[k].weight)
        lower: cython.double = -INFINITY if row.lower == -NO_SIDE else row.lower
        upper: cython.double = INFINITY if row.upper == NO_SIDE else row.upper
        self.simplex.add_row(columns.size(), columns.data(), weights.data(), lower, upper)
        self.program.active.push(index)
        self.uses[index].active, self.uses[index].last = True, self.solves
        self.waiting -= columns.size()

    def activate_all(self) -> bool:
        """Returns whether any row entered, as does the next."""
        before = self.program.active.size()
        for index in range(self.uses.size()):
            if not self.uses[index].active:
                self.activate(index)
        return self.program.active.size() > before

    def activate_violated(self) -> bool:
        """Those furthest from the point go first."""
        found, order = cython.declare(Vec[int32_t]), cython.declare(Vec[int32_t])
        keys = cython.declare(Vec[int64_t])
        self.work += (self.waiting + self.uses.size()) // 3
        for index in range(self.uses.size()):
            if self.uses[index].active:
                continue
            distance = self.rows.violation(index, self.program.values.data())
            distance /= self.uses[index].norm
            if distance > (VIOLATED if index < self.program.model_rows else WORTH_IT):
                order.push(found.size())
                found.push(index)
                keys.push(-cython.cast(int64_t, 1e6 * min(distance, 1e12)))
        room: int32_t = max(BATCH, self.program.active.size())
        if order.size() > room:
            order.sort_by(keys)
            order.truncate(room)
        for i in order:
            self.activate(found[i])
        return not order.empty()

    def add_cuts(self, cuts: Rows) -> None:
        for index in range(cuts.rows.size()):
            self.rows.copy(cuts, index)
            self.admit()
            self.activate(self.uses.size() - 1)

    def note_solve(self) -> None:
        self.solves += 1
        self.work += self.program.active.size() // 2
        for place in range(self.program.active.size()):
            if not self.simplex.is_slack_basic(place):
                self.uses[self.program.active[place]].last = self.solves

    def retire(self, age: int64_t) -> None:
        """Take out the inequalities that have been slack for more solves than this."""
        doomed, kept = cython.declare(Vec[int8_t]), cython.declare(Vec[int32_t])
        for place in range(self.program.active.size()):
            index = self.program.active[place]
            row = self.rows.rows[index]
            is_idle: cython.bint = self.uses[index].last < self.solves - age
            doomed.push(is_idle and row.lower != row.upper and self.simplex.is_slack_basic(place))
            if doomed.back():
                self.uses[index].active = False
                self.waiting += row.end - row.first
            else:
                kept.push(index)
        if kept.size() < doomed.size():
            self.simplex.remove_rows(doomed.data())
            self.program.active.swap(kept)
        self.forget()

    def forget(self) -> None:
        count = self.program.model_rows
        places = cython.declare(Vec[int32_t])  # By cut: where it moves to.
        for index in range(self.program.model_rows, self.uses.size()):
            row, use = self.rows.rows[index], self.uses[index]
            places.push(count)
            if not use.active and use.last < self.solves - MEMORY:
                self.waiting -= row.end - row.first
                continue
            first: int32_t = self.rows.rows[count - 1].end if count else 0
            for k in range(row.end - row.first):
                self.rows.entries[first + k] = self.rows.entries[row.first + k]
            row.first, row.end = first, first + row.end - row.first
            self.rows.rows[count], self.uses[count] = row, use
            count += 1
        self.rows.truncate(count)
        self.uses.truncate(count)
        for place in range(self.program.active.size()):
            cut = self.program.active[place] - self.program.model_rows
            if cut >= 0:
                self.program.active[place] = places[cut]
