cimport cython
from libc.stdint cimport int32_t, int64_t

from fzn_sugar.engine.clauses cimport Clauses
from fzn_sugar.engine.domains cimport BOUND
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.engine.terms cimport NONE, Atom, Literal, Term, View
from fzn_sugar.engine.trail cimport Event

cdef enum:
    # The queues, in the order that they are served.
    FAST  # A few variables.
    LINEAR  # One pass over its variables.
    SLOW  # Sorting, or a graph search.
    SLOWEST  # Quadratic or worse.
    QUEUES

cdef enum:
    WAKE = -1  # As a tag: queue the propagator, without calling `notify`.
    WAKE_BY_OTHERS = -2  # The same, unless it caused the event: for one that reaches its fixpoint.

cdef struct Subscription:
    void* propagator
    int32_t tag

cdef class Engine

cdef class Propagator:
    cdef int32_t number
    cdef int32_t queue
    cdef int32_t arity
    cdef bint queued
    cdef int64_t disconnected
    cdef void* next_queued

    cdef bint propagate(self, Engine e) noexcept nogil
    cdef void explain(self, Engine e, int32_t payload) noexcept nogil
    cdef bint entailed(self, Engine e) noexcept nogil
    cdef bint notify(self, Engine e, int32_t tag) noexcept nogil
    cdef void cancel(self) noexcept nogil
    cdef bint keeps_pace(self, int32_t payload, View driver) noexcept nogil

cdef class Watchdog:
    cdef bint refute(self, Engine e) noexcept nogil
    cdef bint leap(self, Engine e, int64_t pops) noexcept nogil
    cdef bint compact(self, Engine e) noexcept nogil

@cython.final
cdef class Engine(Clauses):
    cdef Watchdog watchdog
    cdef list owned
    cdef Vec[void*] propagators
    cdef Vec[Vec[Subscription]] subscribers
    cdef Vec[Vec[Subscription]] fix_subscribers
    cdef void* heads[4]
    cdef void* tails[4]
    cdef int32_t announced
    cdef Event event
    cdef readonly int64_t pops
    cdef public bint interrupted

    cdef int add(self, Propagator propagator, int32_t queue) except -1
    cdef void on_lb(self, Term x, Propagator propagator, int32_t tag) noexcept nogil
    cdef void on_ub(self, Term x, Propagator propagator, int32_t tag) noexcept nogil
    cdef void on_bounds(self, Term x, Propagator propagator, int32_t tag) noexcept nogil
    cdef void on_fix(self, Term x, Propagator propagator, int32_t tag) noexcept nogil
    cdef void on_true(self, Literal literal, Propagator propagator, int32_t tag) noexcept nogil
    cdef void on_false(self, Literal literal, Propagator propagator, int32_t tag) noexcept nogil

    cdef bint propagate(self) noexcept nogil
    cdef bint propagate_lightly(self, int64_t max_pops, int32_t max_queue) noexcept nogil
    cdef bint announce(self, Subscription* each, int32_t count) noexcept nogil
    cdef bint run(self, Propagator propagator) noexcept nogil
    cdef void clear_queues(self) noexcept nogil
    cdef void decide(self, Atom atom) noexcept nogil
    cpdef int32_t disconnect_all_entailed(self)

    cdef void explain(self, int32_t index, int64_t bound) noexcept nogil
    cdef void explain_conflict(self) noexcept nogil
    cdef void explain_source(self, int32_t source, int32_t payload) noexcept nogil

    cdef inline void schedule(self, Propagator propagator) noexcept nogil:
        if propagator.queued:
            return
        propagator.queued = True
        propagator.next_queued = NULL
        if self.heads[propagator.queue] == NULL:
            self.heads[propagator.queue] = <void*>propagator
        else:
            (<Propagator>self.tails[propagator.queue]).next_queued = <void*>propagator
        self.tails[propagator.queue] = <void*>propagator

    cdef inline void disconnect(self, Propagator propagator) noexcept nogil:
        """Stop waking a propagator that is entailed, until backtracking revives it."""
        self.save(&propagator.disconnected, True)

    cdef inline int64_t rise(self) noexcept nogil:
        """In `notify`: how far the bound moved. Every move is told exactly once."""
        return self.event.bound - self.event.previous

    cdef inline bint superseded(self) noexcept nogil:
        """In `notify`: whether the bound has moved again, so that another call will follow."""
        return self.lower[self.event.view] != self.event.bound

    cdef inline Atom untied(self, Atom atom) noexcept nogil:
        """The same true atom, said of the integer if it is about a literal [x >= v]."""
        if self.roles[atom.view >> 1] == BOUND and atom.bound > self.root_lower[atom.view]:
            return self.meanings[atom.view]
        return atom
