"""The tasks that list scheduling has placed on each resource, and where another would fit."""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import Term, negated, view_of
from cython.cimports.fzn_sugar.propagators.profile import Profiles
from cython.cimports.fzn_sugar.propagators.schedule import Task
from cython.cimports.libc.stdint import int8_t, int32_t, int64_t

from fzn_sugar.light_typing import Any

NEVER = cython.declare(int64_t, 1 << 61)


class Bookings:
    if not cython.compiled:
        e: Engine
        tasks: Vec[Task]  # A job that needs several resources is a task on each.
        resource_of: Vec[int32_t]  # By task, as are the next two.
        kind_of: Vec[int32_t]
        is_booked: Vec[int8_t]
        users: Vec[Vec[int32_t]]  # By variable: the tasks that have it.
        capacities: Vec[int64_t]  # By resource, as is the next.
        least_lengths: Vec[int64_t]

        # Tasks of a kind are on one resource, and have at least this length and this demand.
        kind_lengths: Vec[int64_t]
        kind_demands: Vec[int64_t]
        full_from: Vec[int64_t]  # By kind: a span in which none can start, and which none searches.
        full_until: Vec[int64_t]

        profiles: Profiles
        booked: Vec[int32_t]  # The tasks that are in the profiles.
        backward: bool  # Whether time is mirrored, so that tasks end as late as they can.
        delay: int64_t  # That which a task needed, if that is why the last booking failed.

    def __init__(self, e: Engine, resources: list[Any]) -> None:
        self.e, self.profiles = e, Profiles()
        self.users.grow(e.roles.size())
        task = cython.declare(Task)
        for tasks, capacity, strict in resources:
            kinds: dict[tuple[int, int], int] = {}
            for task.start, task.duration, task.demand, task.present in tasks:
                self.enrol(task, kinds)
            self.capacities.push(capacity)
            self.least_lengths.push(strict)

    def enrol(self, task: Task, kinds: Any) -> None:
        length, demand = _rounded(self.e.lb(task.duration)), _rounded(self.e.lb(task.demand))
        if (length, demand) not in kinds:
            kinds[length, demand] = self.kind_lengths.size()
            self.kind_lengths.push(length)
            self.kind_demands.push(demand)
        for x in (task.start, task.duration, task.demand, task.present):
            if not self.e.is_fixed(x):
                self.users[view_of(x) >> 1].push(self.tasks.size())
        self.kind_of.push(kinds[length, demand])
        self.resource_of.push(self.capacities.size())
        self.tasks.push(task)

    # Booking.

    def clear(self, backward: bool) -> None:
        self.backward = backward
        self.profiles.reset(self.capacities.size())
        self.full_from.assign(self.kind_lengths.size(), NEVER)
        self.full_until.assign(self.kind_lengths.size(), NEVER)
        self.is_booked.assign(self.tasks.size(), False)
        self.booked.clear()

    def book(self, k: int32_t) -> bool:
        """Enter a task in its profile, if all of it is fixed. False if it does not fit."""
        task = self.tasks[k]
        if not (self.needs_room(k) and self.e.is_fixed(task.start)):
            return True
        if not (self.e.is_fixed(task.duration) and self.e.is_fixed(task.demand)):
            return True
        self.delay = self.fit(k, self.begin_of(k)) - self.begin_of(k)
        if self.delay == 0:
            self.booked.push(k)
            self.occupy(k, 1)
        return self.delay == 0

    def keep_first(self, count: int32_t) -> None:
        """Cancel the bookings after so many."""
        while self.booked.size() > count:
            self.occupy(self.booked.pop(), -1)

    def occupy(self, k: int32_t, sign: int32_t) -> None:
        begin, rise = self.begin_of(k), sign * self.e.lb(self.tasks[k].demand)
        self.profiles.add(self.resource_of[k], begin, begin + self.length(k), rise)
        self.is_booked[k] = sign > 0

    # Finding room.

    def earliest(self, k: int32_t) -> int64_t:
        """The least value of `directed(k)` at which all the tasks with this start have room."""
        x = self.directed(k)
        time, tried = self.e.lb(x), -NEVER
        while tried < time <= self.e.ub(x):
            time = tried = self.e.next_value(x, time)
            for other in self.users[view_of(x) >> 1]:
                if time <= self.e.ub(x) and self.starts_with(other, k) and self.needs_room(other):
                    begin = self.begin_of(other) + (time - self.e.lb(x))
                    time += self.fit(other, self.past_full_span(other, begin)) - begin
        return min(time, self.e.ub(x) + 1)

    def past_full_span(self, k: int32_t, time: int64_t) -> int64_t:
        """The first time from this one on at which the smallest task of its kind would fit."""
        kind, resource = self.kind_of[k], self.resource_of[k]
        room = self.e.ub(self.capacities[resource]) - self.kind_demands[kind]
        if room < 0:
            return NEVER
        if not self.full_from[kind] <= time <= self.full_until[kind]:
            self.full_from[kind] = self.full_until[kind] = time
        time = self.profiles.first_fit(
            resource, self.full_until[kind], self.kind_lengths[kind], room
        )
        self.full_until[kind] = time
        return time

    def fit(self, k: int32_t, time: int64_t) -> int64_t:
        resource = self.resource_of[k]
        room = self.e.ub(self.capacities[resource]) - self.e.lb(self.tasks[k].demand)
        return NEVER if room < 0 else self.profiles.first_fit(resource, time, self.length(k), room)

    # A task, in the direction of time.

    def directed(self, k: int32_t) -> Term:
        start = self.tasks[k].start
        return negated(start) if self.backward else start

    def begin_of(self, k: int32_t) -> int64_t:
        return self.e.lb(self.directed(k)) - (self.length(k) if self.backward else 0)

    def length(self, k: int32_t) -> int64_t:
        return max(self.e.lb(self.tasks[k].duration), self.least_lengths[self.resource_of[k]])

    def needs_room(self, k: int32_t) -> bool:
        if self.is_booked[k] or not self.e.is_true(self.tasks[k].present):
            return False
        return self.length(k) > 0 and self.e.lb(self.tasks[k].demand) > 0

    def starts_with(self, k: int32_t, other: int32_t) -> bool:
        return view_of(self.tasks[k].start) == view_of(self.tasks[other].start)


@cython.cfunc
def _rounded(size: int64_t) -> int64_t:
    """Down to three binary digits, but at least to one."""
    shift: int32_t = 0
    while size >> shift >= 8:
        shift += 1
    return max(1, size >> shift << shift)
