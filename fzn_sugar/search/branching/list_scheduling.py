"""List scheduling: each task in turn starts as early as the tasks before it leave room for.

A resource's propagator would push every waiting task after each decision, which is quadratic. So it
is disconnected, and a profile says where the next task fits. The other constraints propagate as
usual, unless the pass is hasty: then long ones are disconnected too, and a task pushes its
successors only in its turn. The result is a guess, until `suppose` puts it to the whole engine.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import FAST, Propagator
from cython.cimports.fzn_sugar.engine.native import Vec, int32s, int128_t, wide
from cython.cimports.fzn_sugar.engine.terms import (
    NONE,
    Atom,
    Term,
    as_atom,
    at_least,
    at_most,
    make_atom,
    opposite,
    view_of,
)
from cython.cimports.fzn_sugar.engine.trail import DECIDED
from cython.cimports.fzn_sugar.propagators.schedule import Schedule
from cython.cimports.fzn_sugar.search.branching.bookings import Bookings
from cython.cimports.fzn_sugar.search.branching.tree import Tree
from cython.cimports.libc.stdint import int32_t, int64_t

from fzn_sugar.light_typing import Any
from fzn_sugar.propagators.linear import Linear
from fzn_sugar.propagators.precedences import Precedences

ASLEEP = cython.declare(int64_t, 2)  # As `disconnected`: until the turn of a task that it watches.
TRIES = cython.declare(int32_t, 32)  # Values of one variable that other constraints may refuse.
LONG = cython.declare(int32_t, 100)  # The arity of a propagator that a hasty pass goes without.


@cython.final
@cython.cclass
class ListScheduler(Bookings):
    tree: Tree
    order: Vec[int32_t]
    done: int32_t
    thrift: int64_t  # Optional rivals are compared by start + thrift * length, unless it is 0.
    failed = cython.declare(cython.bint, visibility="readonly")

    def __init__(self, tree: Tree, resources: list[Any]) -> None:
        Bookings.__init__(self, tree.e, resources)
        self.tree = tree

    def begin(self, order: list[int], backward: bool, thrift: int, hasty: bool) -> None:
        """At the root. Tasks are numbered through all the resources."""
        self.order, self.done, self.thrift = int32s(order), 0, thrift
        self.clear(backward)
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
    def undo(self, level: int32_t, booked: int32_t) -> cython.void:
        self.keep_first(booked)
        self.e.backtrack(level)
