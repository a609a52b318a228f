"""The rows of a mixed program, and which of them are in the simplex.

A lazy row enters when it is violated, and leaves when it stays slack. A row whose condition is not
true has no sides. The integer columns come first.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec, int32s
from cython.cimports.fzn_sugar.engine.terms import NONE, TRUE, Literal
from cython.cimports.fzn_sugar.relaxation.simplex.simplex import Simplex
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libc.stdint import int8_t, int32_t

from fzn_sugar.floats.mixed.layout import Layout

if not cython.compiled:
    from cython.cimports.fzn_sugar.floats.mixed.pool import Line

VIOLATED = cython.declare(cython.double, 1e-9)


class MixedPool:
    if not cython.compiled:
        simplex: Simplex
        views: Vec[int32_t]  # By column.
        whole: int32_t  # The number of integer columns.
        values: Vec[float]  # The last point.
        lines: Vec[Line]  # The model's rows, and then the cuts.
        columns: Vec[int32_t]  # These two are their entries.
        weights: Vec[float]
        active: Vec[int32_t]  # By row of the simplex: its line.
        model_lines: int32_t
        margin: float  # By which strict rows are tightened. Nothing is proved while it is not 0.
        work: int

        def is_float(self, column: int32_t) -> bool: ...

    def __init__(self, layout: Layout) -> None:
        self.simplex, self.views, self.whole = Simplex(), int32s(layout.views), layout.whole
        self.values.grow(self.views.size())
        for view in layout.views:
            self.simplex.add_column(layout.costs.get(view, 0.0), 0, 0)
        for number, row in enumerate(layout.rows):
            for view, weight in row.weights.items():
                self.columns.push(cython.cast(int32_t, layout.columns[view]))
                self.weights.push(cython.cast(cython.double, weight))
            index = self.close(row.lower, row.upper, row.when, number >= layout.eager)
            self.lines[index].strict = row.strict
            if number < layout.eager:
                self.activate(index)
        self.model_lines = self.lines.size()

    def entries(self, index: int32_t) -> dict[int, float]:
        line = self.lines[index]
        return {self.columns[k]: self.weights[k] for k in range(line.first, line.end)}

    def close(self, lower: float, upper: float, when: Literal, lazy: bool) -> int32_t:
        """Make a line of the entries that have been pushed since the last."""
        line = cython.declare(Line)
        line.lower, line.upper, line.when, line.lazy = lower, upper, when, lazy
        line.first, line.end = 0, self.columns.size()
        line.place, line.idle, line.strict = NONE, 0, False
        if not self.lines.empty():
            line.first = self.lines.back().end
        self.lines.push(line)
        return self.lines.size() - 1

    def activate(self, index: int32_t) -> None:
        line = cython.address(self.lines[index])
        columns, weights = self.columns.data() + line.first, self.weights.data() + line.first
        line.idle, line.place = 0, self.active.size()
        self.simplex.add_row(
            line.end - line.first, columns, weights, line.lower, self.upper_side(index)
        )
        self.active.push(index)

    def upper_side(self, index: int32_t) -> float:
        line = cython.address(self.lines[index])
        if not line.strict:
            return line.upper
        return line.upper - self.margin * max(1.0, fabs(line.upper))

    def follow(self, e: Engine) -> None:
        """Give the rows in the simplex the sides that their conditions call for."""
        self.work += self.active.size()
        for index in self.active:
            line = cython.address(self.lines[index])
            if line.when != TRUE or line.strict:
                holds = e.is_true(line.when)
                lower: cython.double = line.lower
                upper: cython.double = self.upper_side(index)
                if not holds:
                    lower, upper = -INFINITY, INFINITY
                self.simplex.set_sides(line.place, lower, upper)

    def activity(self, index: int32_t) -> float:
        line, total = cython.address(self.lines[index]), 0.0
        for k in range(line.first, line.end):
            total += self.weights[k] * self.values[self.columns[k]]
        self.work += line.end - line.first
        return total

    def is_violated(self, e: Engine, index: int32_t) -> bool:
        line = cython.address(self.lines[index])
        if not e.is_true(line.when):
            return False
        total = self.activity(index)
        excess: cython.double = max(line.lower - total, total - self.upper_side(index))
        return excess > VIOLATED * (1 + fabs(total))

    def activate_violated(self, e: Engine, every: bool) -> bool:
        """Those, or all whose conditions are true. Returns whether there were any."""
        count = self.active.size()
        self.work += self.lines.size()
        for index in range(self.lines.size()):
            if self.lines[index].place == NONE:
                if e.is_true(self.lines[index].when) if every else self.is_violated(e, index):
                    self.activate(index)
        return self.active.size() > count

    def retire(self, patience: int32_t) -> None:
        """After a solve: remove the lazy rows that have been slack for longer, if they are many."""
        count: int32_t = 0
        for index in self.active:
            line = cython.address(self.lines[index])
            is_idle: cython.bint = line.lazy != 0 and self.simplex.is_slack_basic(line.place)
            line.idle = line.idle + 1 if is_idle else 0
            count += line.idle > patience
        if count <= (self.active.size() // 8 + 4 if patience else 0):
            return
        doomed = cython.declare(Vec[int8_t])
        count = 0
        for row in range(self.active.size()):
            line = cython.address(self.lines[self.active[row]])
            doomed.push(line.idle > patience)
            line.place = NONE if line.idle > patience else count
            if line.place != NONE:
                self.active[count] = self.active[row]
                count += 1
        self.active.truncate(count)
        self.simplex.remove_rows(doomed.data())

    def forget_idle_cuts(self) -> None:
        count = self.model_lines
        end: int32_t = self.lines[count].first if count < self.lines.size() else self.columns.size()
        for index in range(self.model_lines, self.lines.size()):
            line = self.lines[index]
            if line.place != NONE:
                first = end
                for k in range(line.first, line.end):
                    self.columns[end], self.weights[end] = self.columns[k], self.weights[k]
                    end += 1
                line.first, line.end = first, end
                self.lines[count], self.active[line.place] = line, count
                count += 1
        self.lines.truncate(count)
        self.columns.truncate(end)
        self.weights.truncate(end)
