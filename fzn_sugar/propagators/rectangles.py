"""diffn: of any two rectangles that are present, one is wholly to one side of the other.

When three of the four sides are ruled out for a pair, the last is enforced, on bounds. It takes one
pass over the others for each rectangle that changed, and no memory for pairs.
"""

from typing import Any

import cython
from cython.cimports.fzn_sugar.engine.engine import LINEAR, Engine
from cython.cimports.fzn_sugar.engine.native import Vec, int32s
from cython.cimports.fzn_sugar.engine.terms import NONE
from cython.cimports.fzn_sugar.propagators.schedule import Schedule
from cython.cimports.libc.stdint import int8_t, int32_t


@cython.final
@cython.cclass
class Rectangles(Schedule):
    """A rectangle is a task in x and one in y. With their mirror images it has four, one a way.

    It goes by the number of the first: i precedes j in a way if task i + way precedes j + way.
    """

    changed: Vec[int32_t]
    listed: Vec[int8_t]  # By rectangle: whether it is among them,
    first: Vec[int32_t]  # and the stretch of rectangles that it could ever meet.
    end: Vec[int32_t]

    def __init__(self, e: Engine, xs: list[Any], ys: list[Any]) -> None:
        """The rectangles are best given from left to right."""
        tasks = [task for pair in zip(xs, ys, strict=True) for task in pair]
        Schedule.__init__(self, e, tasks, LINEAR)
        self.changed = int32s(range(0, self.tasks.size(), 4))
        self.listed.assign(self.tasks.size(), True)
        for k in range(0, self.tasks.size(), 2):
            self.watch(e, k, k & ~3)
        self.read(e)
        self.first.grow(self.tasks.size())
        self.end.grow(self.tasks.size())
        for i in self.changed:
            self.first[i], self.end[i] = 0, self.tasks.size()
            while self.first[i] < i and self.lct(self.first[i]) <= self.est[i]:
                self.first[i] += 4
            while self.end[i] > i and self.est[self.end[i] - 4] >= self.lct(i):
                self.end[i] -= 4

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def notify(self, e: Engine, tag: int32_t) -> cython.bint:
        if not self.listed[tag]:
            self.listed[tag] = True
            self.changed.push(tag)
        e.schedule(self)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def cancel(self) -> cython.void:
        while not self.changed.empty():
            self.listed[self.changed.pop()] = False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        consistent: cython.bint = True
        for i in self.changed:
            for j in range(self.first[i], self.end[i], 4):
                consistent = consistent and (i == j or self.separate(e, i, j))
        self.cancel()
        return consistent

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def separate(self, e: Engine, i: int32_t, j: int32_t) -> cython.bint:
        only: int32_t = NONE
        for way in range(4):
            if e.lb(self.tasks[i + way].end) <= e.ub(self.tasks[j + way].start):
                if only != NONE:
                    return True
                only = way
        one, other = self.tasks[i].present, self.tasks[j].present
        if e.is_false(one) or e.is_false(other) or not (e.is_true(one) or e.is_true(other)):
            return True
        if only == NONE:
            self.need_blocked(e, i, j, NONE)
            return e.set_false(other if e.is_true(one) else one, e.seal())
        if e.is_open(one) or e.is_open(other):
            return True
        return self.push(e, i, j, only) and self.push(e, j, i, only ^ 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def push(self, e: Engine, i: int32_t, j: int32_t, way: int32_t) -> cython.bint:
        end, start = self.tasks[i + way].end, self.tasks[j + way].start
        bound = e.lb(end)
        if bound <= e.lb(start):
            return True
        self.need_blocked(e, i, j, way)
        e.need_lb(end, bound)
        return e.set_lb(start, bound, e.seal())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def need_blocked(self, e: Engine, i: int32_t, j: int32_t, but: int32_t) -> cython.void:
        for way in range(4):
            if way != but:
                latest = e.ub(self.tasks[j + way].start)
                e.need_ub(self.tasks[j + way].start, latest)
                e.need_lb(self.tasks[i + way].end, latest + 1)
        if e.is_true(self.tasks[i].present):
            e.need(self.tasks[i].present)
        if e.is_true(self.tasks[j].present):
            e.need(self.tasks[j].present)
