"""Propagators, their queues and the propagation loop: the top layer of the engine.

Work is done cheapest first: clauses, then telling subscribers of each event, then the queues.
"""

import cython
from cython.cimports.fzn_sugar.engine.clauses import HEADER, SIZE, Clauses
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import (
    NONE,
    Atom,
    Literal,
    Term,
    View,
    make_atom,
    negated,
    view_of,
)
from cython.cimports.fzn_sugar.engine.trail import (
    CLAUSE,
    DECIDED,
    FACT,
    IMPLIED,
    STORED,
    Event,
)
from cython.cimports.libc.stdint import INT64_MAX, int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.engine.engine import QUEUES, WAKE, Subscription

# A long propagation looks for a stop or a creeping cycle: after so many pops, and then ever less.
FIRST_CHECK = cython.declare(int64_t, 256)
RAREST_CHECK = cython.declare(int64_t, 1 << 18)
FIRST_LEAP = cython.declare(int64_t, 4096)


class Propagator:
    """The interface of a constraint. Its constructor calls `Engine.add`, and then subscribes."""

    if not cython.compiled:
        number: int32_t
        queue: int32_t
        arity: int32_t  # The number of subscriptions, as a measure of what `explain` costs.
        queued: bool
        disconnected: int64_t
        next_queued: object

    def propagate(self, e: "Engine") -> bool:
        """Narrow, and return False on a conflict. The first run is at the root.

        There is no need to reach a fixpoint: a propagator is woken by its own narrowings too.
        """
        return True

    def explain(self, e: "Engine", payload: int32_t) -> None:
        """Need atoms that held just before the narrowing with this payload, and imply it."""

    def entailed(self, e: "Engine") -> bool:
        """True only if every remaining assignment satisfies the constraint."""
        return False

    def notify(self, e: "Engine", tag: int32_t) -> bool:
        """Hear of an event that was subscribed to with a tag. It may narrow at once."""
        return True

    def cancel(self) -> None:
        """Drop what `notify` gathered for a run that will not come."""

    def keeps_pace(self, payload: int32_t, driver: View) -> bool:
        """Whether this narrowing would go k further if its reason's bound on the driver did.

        The driver NONE stands for all the integers of the reason together.
        """
        return False


class Watchdog:
    """What an engine calls on in a long propagation. `creep.py` has the one that does something."""

    def refute(self, e: "Engine") -> bool:
        """Whether bounds would rise for ever. If so, the conflict is noted."""
        return False

    def leap(self, e: "Engine", pops: int64_t) -> bool:
        """Move creeping bounds far, at about the cost of so many pops. False on a conflict."""
        return True

    def compact(self, e: "Engine") -> bool:
        """Whether the trail was too long, and the newest level has been made again."""
        return False


class Engine(Clauses):
    if not cython.compiled:
        watchdog: Watchdog
        owned: list[Propagator]
        propagators: Vec[object]  # The same, for use without the GIL.
        subscribers: Vec[Vec[Subscription]]  # By view.
        fix_subscribers: Vec[Vec[Subscription]]  # By integer variable.
        heads: list[object]  # Each queue is a linked list.
        tails: list[object]
        announced: int32_t  # The number of events that subscribers have been told of.
        event: Event  # The one that they are being told of.
        pops: int64_t
        interrupted: bool  # Another thread may set this. Propagation then stops short.

        def schedule(self, propagator: Propagator) -> None: ...
        def disconnect(self, propagator: Propagator) -> None: ...
        def rise(self) -> int: ...
        def superseded(self) -> bool: ...
        def untied(self, atom: Atom) -> Atom: ...

    def __init__(self, watchdog: Watchdog) -> None:
        Clauses.__init__(self)
        self.watchdog, self.owned = watchdog, []
        self.learning = True

    def add_views(self, low: int64_t, high: int64_t) -> View:
        view = Clauses.add_views(self, low, high)
        self.subscribers.grow(view + 2)
        self.fix_subscribers.grow(view // 2 + 1)
        return view

    def propagator_count(self) -> int:
        return len(self.owned)

    # Subscribing.

    def add(self, propagator: Propagator, queue: int32_t) -> int:
        propagator.number, propagator.queue = len(self.owned), queue
        self.owned.append(propagator)
        self.propagators.push(cython.cast(cython.p_void, propagator))
        self.schedule(propagator)
        return 0

    def on_lb(self, x: Term, propagator: Propagator, tag: int32_t) -> None:
        if not self.is_fixed(x):
            self.subscribers[view_of(x)].push(_subscription(propagator, tag))

    def on_ub(self, x: Term, propagator: Propagator, tag: int32_t) -> None:
        self.on_lb(negated(x), propagator, tag)

    def on_bounds(self, x: Term, propagator: Propagator, tag: int32_t) -> None:
        self.on_lb(x, propagator, tag)
        self.on_ub(x, propagator, tag)

    def on_fix(self, x: Term, propagator: Propagator, tag: int32_t) -> None:
        """The propagator may hear of it twice, if both bounds moved."""
        if self.is_literal(view_of(x)):
            self.on_bounds(x, propagator, tag)
        elif not self.is_fixed(x):
            self.fix_subscribers[view_of(x) >> 1].push(_subscription(propagator, tag))

    def on_true(self, literal: Literal, propagator: Propagator, tag: int32_t) -> None:
        self.on_lb(literal, propagator, tag)

    def on_false(self, literal: Literal, propagator: Propagator, tag: int32_t) -> None:
        self.on_lb(literal ^ 1, propagator, tag)

    # Propagating.

    def propagate(self) -> bool:
        """Run to the fixpoint, unless interrupted. False on a conflict."""
        return self.propagate_lightly(INT64_MAX, QUEUES)

    def propagate_lightly(self, max_pops: int64_t, max_queue: int32_t) -> bool:
        """Propagate within limits. What is left over stays queued.

        A pop tells the subscribers of one event, or runs one propagator. Clauses are not counted.
        """
        start, next_check = self.pops, self.pops + FIRST_CHECK
        leap_gap = FIRST_LEAP
        next_leap = start + leap_gap
        queues: int32_t = min(max_queue, QUEUES - 1) + 1
        consistent = True
        while consistent:
            if self.visited < self.events.size():
                consistent = self.propagate_clauses()
            elif self.pops - start >= max_pops:
                break
            elif self.pops >= next_check:
                if self.interrupted:
                    break
                next_check = self.pops + min(RAREST_CHECK, (self.pops - start) // 2)
                consistent = not self.watchdog.refute(self)
                if consistent and self.pops >= next_leap:
                    events = self.events.size()
                    consistent = self.watchdog.leap(self, leap_gap)
                    leap_gap += leap_gap // 8 if self.events.size() > events else leap_gap
                    next_leap = self.pops + leap_gap
                    next_check = min(next_check, next_leap)
                if consistent:
                    _shorten_trail(self)
            elif self.announced < self.events.size():
                consistent = _announce_next(self)
            else:
                queue: int32_t = 0
                while queue < queues and self.heads[queue] == cython.NULL:
                    queue += 1
                if queue < queues:
                    consistent = self.run(cython.cast(Propagator, self.heads[queue]))
                elif self.pops - start < FIRST_CHECK or not self.watchdog.compact(self):
                    break
        if consistent and self.level == 0:
            self.forget(self.announced)
        return consistent

    def announce(self, each: cython.pointer[Subscription], count: int32_t) -> bool:
        self.pops += 1
        self.work += 2 + count
        for i in range(count):
            if not _tell(self, cython.cast(Propagator, each[i].propagator), each[i].tag):
                return False
        return True

    def run(self, propagator: Propagator) -> bool:
        self.heads[propagator.queue] = propagator.next_queued
        propagator.queued = False
        if propagator.disconnected:
            propagator.cancel()
            return True
        self.pops += 1
        self.work += 4 + (min(propagator.arity, 200) >> 1) * (1 + propagator.queue)
        self.running = propagator.number
        return propagator.propagate(self)

    def clear_queues(self) -> None:
        for queue in range(QUEUES):
            while self.heads[queue] != cython.NULL:
                head = self.heads[queue]
                self.heads[queue] = cython.cast(Propagator, head).next_queued
                cython.cast(Propagator, head).queued = False
                cython.cast(Propagator, head).cancel()

    def disconnect_all_entailed(self) -> int32_t:
        count: int32_t = 0
        propagator: Propagator
        for propagator in self.owned:
            if not propagator.disconnected and propagator.entailed(self):
                self.disconnect(propagator)
                count += 1
        return count

    # Levels.

    def decide(self, atom: Atom) -> None:
        """Open a level, at a fixpoint, with an atom that is neither true nor false."""
        self.open_level()
        self.narrow(atom, DECIDED, 0)

    def backtrack(self, level: int32_t) -> None:
        if level < self.level:
            self.clear_queues()
            Clauses.backtrack(self, level)
            self.visited = self.announced = self.events.size()

    def forget(self, count: int32_t) -> None:
        Clauses.forget(self, count)
        self.visited -= count
        self.announced -= count

    # Explaining. The reason is pushed on `atoms`, and the caller takes it off again.

    def explain(self, index: int32_t, bound: int64_t) -> None:
        event = cython.address(self.events[index])
        self.moment, self.question = index, make_atom(event.view, bound)
        self.explain_source(event.source, event.payload)

    def explain_conflict(self) -> None:
        self.moment, self.question = self.events.size(), self.conflict.wanted
        self.explain_source(self.conflict.source, self.conflict.payload)
        self.atoms.push(self.conflict.against)
        self.atoms.push(self.conflict.also_against)

    def explain_source(self, source: int32_t, payload: int32_t) -> None:
        if source == CLAUSE:
            clause = self.arena.data() + payload
            for i in range(1, clause[SIZE]):
                self.need(clause[HEADER + i] ^ 1)
        elif source == IMPLIED:
            self.need(payload)
        elif source >= 0 and payload >= 0:
            cython.cast(Propagator, self.propagators[source]).explain(self, payload)
        elif source >= 0 or source == STORED:
            index = ~payload
            while self.atoms[index].view != NONE:
                self.atoms.push(self.atoms[index])
                index += 1
        elif source != FACT:
            self.explain_tie(source, payload)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _subscription(propagator: Propagator, tag: int32_t) -> Subscription:
    subscription = cython.declare(Subscription)
    subscription.propagator, subscription.tag = cython.cast(cython.p_void, propagator), tag
    propagator.arity += 1
    return subscription


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _shorten_trail(e: Engine) -> cython.void:
    if e.level > 0:
        e.watchdog.compact(e)
    elif e.announced > RAREST_CHECK:
        e.forget(e.announced)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _announce_next(e: Engine) -> cython.bint:
    """Tell of the next event that has subscribers."""
    while e.announced < e.events.size():
        index = e.announced
        e.announced += 1
        view = e.events[index].view
        fixes: cython.bint = (
            not e.is_literal(view)
            and e.events[index].bound == -e.lower[view ^ 1]
            and e.latest[view ^ 1] < index
            and not e.fix_subscribers[view >> 1].empty()
        )
        count = e.subscribers[view].size()
        if fixes or count:
            e.event = e.events[index]
            waiting = cython.address(e.fix_subscribers[view >> 1])
            if fixes and not e.announce(waiting.data(), waiting.size()):
                return False
            return count == 0 or e.announce(e.subscribers[view].data(), count)
    return True


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _tell(e: Engine, propagator: Propagator, tag: int32_t) -> cython.bint:
    if propagator.disconnected:
        return True
    if tag < 0:
        if tag == WAKE or e.event.source != propagator.number:
            e.schedule(propagator)
        return True
    e.running = propagator.number
    return propagator.notify(e, tag)
