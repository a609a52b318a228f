"""cumulative on very many tasks, or disjunctive with demands and a capacity of one.

Time-tabling on a profile that is kept up to date, and that moves a task only if it has a compulsory
part or the search is about to branch on it. So a decision costs what its own task does, where to
push all that wait would be quadratic. One step crosses any number of full times, and its reason has
all the compulsory parts on the way.
"""

from typing import Any

import cython
from cython.cimports.fzn_sugar.engine.consulting import CONSULT
from cython.cimports.fzn_sugar.engine.engine import SLOW, Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE, Term, view_of
from cython.cimports.fzn_sugar.propagators.profile import Part, Profiles
from cython.cimports.fzn_sugar.propagators.schedule import Schedule
from cython.cimports.libc.stdint import int32_t, int64_t

# The rules. A payload is 2 * task + rule.
START = cython.declare(int32_t, 0)  # A task starts no earlier than where it first has room.
CAPACITY = cython.declare(int32_t, 1)  # It is at least the profile over a task's part.


@cython.final
@cython.cclass
class LazyTimetable(Schedule):
    capacity: Term
    profiles: Profiles  # By side.
    parts: Vec[Part]  # By pair of a task and its mirror: what the profiles have of it.
    replaced: Vec[Part]  # Those that were there before, the oldest first.
    valid: int64_t  # How many of those changes backtracking has left.

    def __init__(self, e: Engine, tasks: list[Any], capacity: Term) -> None:
        Schedule.__init__(self, e, tasks, SLOW)
        self.capacity, self.profiles = capacity, Profiles()
        self.profiles.reset(2)
        self.parts.grow(self.count)
        for i in range(self.count):
            self.parts[i].task = 2 * i
            self.watch(e, 2 * i, 2 * i)
            if not e.is_literal(view_of(self.tasks[2 * i].start)):
                e.on_fix(self.tasks[2 * i].start, self, CONSULT + 2 * i)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        """The first run is the only one."""
        for k in range(0, 2 * self.count, 2):
            if not self.notify(e, k):
                return False
        for k in range(0, 2 * self.count, 2):
            if not self.notify(e, CONSULT + k):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def notify(self, e: Engine, tag: int32_t) -> cython.bint:
        k: int32_t = tag & ~CONSULT
        part = self.part_of(e, k)
        while self.replaced.size() > self.valid:
            self.enter(self.replaced.pop())
        old = self.parts[k >> 1]
        if tag >= CONSULT:
            if e.is_fixed(self.tasks[k].start) or not e.is_true(self.tasks[k].present):
                return True
        elif _same(part, old):
            return True
        part.begin = part.end = part.demand = 0
        self.enter(part)
        consistent: cython.bint = self.push(e, k) and self.push(e, k + 1)
        part = self.part_of(e, k)
        peak = self.enter(part)
        if e.level > 0 and not _same(part, old):
            self.replaced.push(old)
            e.save(cython.address(self.valid), self.replaced.size())
        e.work += 16 + self.profiles.visits // 3
        self.profiles.visits = 0
        return consistent and e.set_lb(self.capacity, peak, 2 * k + CAPACITY)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def part_of(self, e: Engine, k: int32_t) -> Part:
        task, part = cython.address(self.tasks[k]), cython.declare(Part)
        part.task, part.demand = k, e.lb(task.demand)
        part.begin, part.end = e.ub(task.start), e.lb(task.end)
        if part.begin >= part.end or part.demand == 0 or not e.is_true(task.present):
            part.begin = part.end = part.demand = 0
        return part

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def enter(self, part: Part) -> int64_t:
        """Replace what the profiles have of a task. Returns the height over the new part."""
        old = self.parts[part.task >> 1]
        self.parts[part.task >> 1] = part
        if old.demand > 0:
            self.profiles.add(0, old.begin, old.end, -old.demand)
            self.profiles.add(1, -old.end, -old.begin, -old.demand)
        if part.demand == 0:
            return 0
        self.profiles.add(1, -part.end, -part.begin, part.demand)
        return self.profiles.add(0, part.begin, part.end, part.demand)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def push(self, e: Engine, k: int32_t) -> cython.bint:
        """Of a task that is present, and not in the profiles."""
        task = self.tasks[k]
        length, demand = e.lb(task.duration), e.lb(task.demand)
        room = e.ub(self.capacity) - demand
        if length == 0 or demand == 0 or room < 0 or e.is_fixed(task.start):
            return True
        start = self.profiles.first_fit(k & 1, e.lb(task.start), length, room)
        return e.set_lb(task.start, start, 2 * k + START)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        k, task = payload >> 1, self.tasks[payload >> 1]
        if payload & 1 == CAPACITY:
            self.need_parts(e, 0, NONE, e.ub_then(task.start), e.lb_then(task.end))
            return
        begin, length = e.lb_then(task.start), e.lb_then(task.duration)
        e.need(task.present)
        e.need_lb(task.start, begin)
        e.need_lb(task.duration, length)
        e.need_lb(task.demand, e.lb_then(task.demand))
        e.need_ub(self.capacity, e.ub_then(self.capacity))
        self.need_parts(e, k & 1, k, begin, e.asked_lb(task.start) - 1 + length)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def need_parts(
        self, e: Engine, side: int32_t, but: int32_t, begin: int64_t, end: int64_t
    ) -> cython.void:
        """Need as much of each compulsory part as lies in a span of time."""
        e.work += 2 * self.count
        for k in range(side, 2 * self.count, 2):
            task = cython.address(self.tasks[k])
            if k == but or e.ub(task.start) >= end or e.lb(task.end) <= begin:
                continue
            first, last = max(begin, e.ub_then(task.start)), min(end, e.lb_then(task.end))
            if first < last and e.was_true(task.present) and e.lb_then(task.demand) > 0:
                e.need(task.present)
                e.need_ub(task.start, first)
                e.need_lb(task.end, last)
                e.need_lb(task.demand, e.lb_then(task.demand))


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _same(one: Part, other: Part) -> cython.bint:
    return one.begin == other.begin and one.end == other.end and one.demand == other.demand
