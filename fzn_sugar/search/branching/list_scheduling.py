"""List scheduling: each task in turn starts as early as the tasks before it leave room for.

A resource's propagator would push every waiting task after each decision, which is quadratic. So it
is disconnected, and a profile says where the next task fits. The other constraints propagate as
usual, unless the pass is hasty: then long ones are disconnected too, and a task pushes its
successors only in its turn. The result is a guess, until `suppose` puts it to the whole engine.
"""

from typing import Any

import cython
from cython.cimports.fzn_sugar.engine.engine import FAST, Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import Vec, int32s, int128_t, wide
from cython.cimports.fzn_sugar.engine.terms import (
    NONE,
    Atom,
    Term,
    as_atom,
    at_least,
    at_most,
    make_atom,
    negated,
    opposite,
    view_of,
)
from cython.cimports.fzn_sugar.engine.trail import DECIDED
from cython.cimports.fzn_sugar.propagators.profile import Profiles
from cython.cimports.fzn_sugar.propagators.schedule import Schedule, Task
from cython.cimports.fzn_sugar.search.branching.tree import Tree
from cython.cimports.libc.stdint import int8_t, int32_t, int64_t

from fzn_sugar.propagators.linear import Linear
from fzn_sugar.propagators.precedences import Precedences

ASLEEP = cython.declare(int64_t, 2)  # As `disconnected`: until the turn of a task that it watches.
NEVER = cython.declare(int64_t, 1 << 61)
TRIES = cython.declare(int32_t, 32)  # Values of one variable that other constraints may refuse.
LONG = cython.declare(int32_t, 100)  # The arity of a propagator that a hasty pass goes without.


@cython.final
@cython.cclass
class ListScheduler:
    tree: Tree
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
    order: Vec[int32_t]
    done: int32_t
    backward: cython.bint  # Whether time is mirrored, so that tasks end as late as they can.
    thrift: int64_t  # Optional rivals are compared by start + thrift * length, unless it is 0.
    delay: int64_t  # That which a task needed, if that is why the last decision failed.
    failed = cython.declare(cython.bint, visibility="readonly")

    def __init__(self, tree: Tree, resources: list[Any]) -> None:
        self.tree, self.e, self.profiles = tree, tree.e, Profiles()
        self.users.grow(self.e.roles.size())
        task = cython.declare(Task)
        for tasks, capacity, strict in resources:
            kinds: dict[tuple[int, int], int] = {}
            for task.start, task.duration, task.demand, task.present in tasks:
                self.enrol(task, kinds)
            self.capacities.push(capacity)
            self.least_lengths.push(strict)

    @cython.cfunc
    def enrol(self, task: Task, kinds: dict[tuple[int, int], int]) -> None:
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

    def begin(self, order: list[int], backward: bool, thrift: int, hasty: bool) -> None:
        """At the root. Tasks are numbered through all the resources."""
        self.order, self.done, self.backward, self.thrift = int32s(order), 0, backward, thrift
        self.profiles.reset(self.capacities.size())
        self.full_from.assign(self.kind_lengths.size(), NEVER)
        self.full_until.assign(self.kind_lengths.size(), NEVER)
        self.is_booked.assign(self.tasks.size(), False)
        self.booked.clear()
        self.failed = self.tree.exhausted
        if self.failed:
            return
        self.e.open_level()
        propagator: Propagator
        for propagator in self.e.owned:
            long: cython.bint = propagator.queue > FAST and propagator.arity > LONG
            if (hasty and long) or isinstance(propagator, Schedule):
                self.e.disconnect(propagator)
        for k in range(self.tasks.size()):
            self.failed |= not self.book(k)
            if hasty:
                self.lull(k)

    @cython.cfunc
    def lull(self, k: int32_t) -> None:
        for each in self.e.subscribers[view_of(self.directed(k))]:
            propagator = cython.cast(Propagator, each.propagator)
            short: cython.bint = propagator.queue == FAST and not propagator.disconnected
            if short and isinstance(propagator, (Precedences, Linear)):
                self.e.save(cython.address(propagator.disconnected), ASLEEP)

    def run(self, work: int64_t) -> bool:
        """Go on for about so much work. True when the pass is over, whether or not it `failed`."""
        end = self.tree.effort() + work
        with cython.nogil:
            while not self.failed and self.done < self.order.size() and self.tree.effort() < end:
                self.failed = not self.place(self.order[self.done]) or self.e.interrupted
                self.done += 1
                self.e.work += 16 + self.profiles.visits // 3
                self.profiles.visits = 0
        return bool(self.failed or self.done == self.order.size())

    def suppose(self) -> None:
        """Take the decisions of a pass all at once, as the assumptions that the tree is under."""
        decisions = cython.declare(Vec[Atom])
        for event in self.e.events:
            if event.source == DECIDED:
                decisions.push(make_atom(event.view, event.bound))
        self.e.backtrack(0)
        self.e.open_level()
        self.tree.floor = self.tree.base = 1
        for decision in decisions:
            self.tree.exhausted |= not self.e.enforce(decision, DECIDED, 0)

    def withdraw(self) -> None:
        """Return to the root. The tree stays exhausted only if the root itself has failed."""
        if self.e.level == 0:
            return
        self.tree.exhausted, self.tree.floor, self.tree.base = False, 0, 0
        if not self.tree.backjump(0):
            self.tree.recover()
        self.tree.settle()

    # Placing a task.

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def place(self, k: int32_t) -> cython.bint:
        if not self.rouse(k):
            return False
        if self.is_booked[k] or self.e.is_false(self.tasks[k].present):
            return True
        k = self.choose(k)
        if k == NONE or not self.rouse(k):
            return False
        variable = view_of(self.tasks[k].start) >> 1
        for other in self.users[variable]:
            if self.starts_with(other, k) and self.choose(other) == NONE:
                return False
        for other in self.users[variable]:
            if self.starts_with(other, k) and not self.shrink(other):
                return False
        return self.shrink(k) and self.start_early(k)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def rouse(self, k: int32_t) -> cython.bint:
        for each in self.e.subscribers[view_of(self.directed(k))]:
            if cython.cast(Propagator, each.propagator).disconnected == ASLEEP:
                self.e.save(
                    cython.address(cython.cast(Propagator, each.propagator).disconnected), 0
                )
                self.e.schedule(cython.cast(Propagator, each.propagator))
        return self.settle(self.e.events.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose(self, k: int32_t) -> int32_t:
        """Make an optional task present, or the best rival that it excludes. Returns which."""
        level, booked, first = self.e.level, self.booked.size(), self.e.events.size()
        if not self.e.is_open(self.tasks[k].present):
            return k
        if not self.assume(as_atom(self.tasks[k].present)):
            return k if self.assume(as_atom(self.tasks[k].present ^ 1)) else NONE
        if self.thrift == 0:
            return k
        rivals = cython.declare(Vec[int32_t])
        for index in range(first, self.e.events.size()):
            view = self.e.events[index].view
            if view >> 1 < self.users.size():
                for other in self.users[view >> 1]:
                    if self.tasks[other].present == view ^ 1:
                        rivals.push(other)
        best, least = k, self.cost(k)
        self.undo(level, booked)
        for rival in rivals:
            if self.assume(as_atom(self.tasks[rival].present)):
                cost = self.cost(rival)
                if cost < least:
                    best, least = rival, cost
                self.undo(level, booked)
        return best if self.assume(as_atom(self.tasks[best].present)) else NONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def cost(self, k: int32_t) -> int128_t:
        return self.earliest(k) + wide(self.thrift) * self.length(k)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def shrink(self, k: int32_t) -> cython.bint:
        """Give a task that is present its least duration, and then its least demand."""
        task = self.tasks[k]
        return self.e.is_false(task.present) or (
            self.minimise(task.duration) and self.minimise(task.demand)
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def minimise(self, x: Term) -> cython.bint:
        for _ in range(TRIES):
            if self.assume(at_most(x, self.e.lb(x))):
                return True
            if not self.assume(at_least(x, self.e.lb(x) + 1)):
                break
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def start_early(self, k: int32_t) -> cython.bint:
        x = self.directed(k)
        refusals: int32_t = 0
        while not self.e.is_fixed(x) and not self.e.is_false(self.tasks[k].present):
            time = self.earliest(k)
            if time == self.e.lb(x):
                if self.assume(at_most(x, time)):
                    break
                refusals += self.delay == 0
                time += max(self.delay, 1)
            if refusals > TRIES or not self.assume(at_least(x, time)):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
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

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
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

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def fit(self, k: int32_t, time: int64_t) -> int64_t:
        resource = self.resource_of[k]
        room = self.e.ub(self.capacities[resource]) - self.e.lb(self.tasks[k].demand)
        return NEVER if room < 0 else self.profiles.first_fit(resource, time, self.length(k), room)

    # Decisions, and the tasks that they fix.

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def assume(self, atom: Atom) -> cython.bint:
        """Decide an atom and book what it fixes, or else change nothing and return False."""
        level, booked, first = self.e.level, self.booked.size(), self.e.events.size()
        self.delay = 0
        if self.e.holds(atom) or self.e.holds(opposite(atom)):
            return self.e.holds(atom)
        self.e.decide(atom)
        self.tree.nodes += 1
        if self.settle(first):
            return True
        self.undo(level, booked)
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def settle(self, first: int32_t) -> cython.bint:
        """Propagate, and book the tasks that the events from the first on have fixed."""
        consistent: cython.bint = self.e.propagate() and not self.e.interrupted
        for index in range(first, self.e.events.size()):
            variable = self.e.events[index].view >> 1
            if consistent and variable < self.users.size() and self.e.is_fixed(2 * variable):
                for k in self.users[variable]:
                    consistent = consistent and self.book(k)
        return consistent

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def book(self, k: int32_t) -> cython.bint:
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

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def undo(self, level: int32_t, booked: int32_t) -> cython.void:
        while self.booked.size() > booked:
            self.occupy(self.booked.pop(), -1)
        self.e.backtrack(level)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def occupy(self, k: int32_t, sign: int32_t) -> cython.void:
        begin, rise = self.begin_of(k), sign * self.e.lb(self.tasks[k].demand)
        self.profiles.add(self.resource_of[k], begin, begin + self.length(k), rise)
        self.is_booked[k] = sign > 0

    # A task, in the direction of time.

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def directed(self, k: int32_t) -> Term:
        start = self.tasks[k].start
        return negated(start) if self.backward else start

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def begin_of(self, k: int32_t) -> int64_t:
        return self.e.lb(self.directed(k)) - (self.length(k) if self.backward else 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def length(self, k: int32_t) -> int64_t:
        return max(self.e.lb(self.tasks[k].duration), self.least_lengths[self.resource_of[k]])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def needs_room(self, k: int32_t) -> cython.bint:
        if self.is_booked[k] or not self.e.is_true(self.tasks[k].present):
            return False
        return self.length(k) > 0 and self.e.lb(self.tasks[k].demand) > 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def starts_with(self, k: int32_t, other: int32_t) -> cython.bint:
        return view_of(self.tasks[k].start) == view_of(self.tasks[other].start)


@cython.cfunc
def _rounded(size: int64_t) -> int64_t:
    """Down to three binary digits, but at least to one."""
    shift: int32_t = 0
    while size >> shift >= 8:
        shift += 1
    return max(1, size >> shift << shift)
