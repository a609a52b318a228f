from libc.stdint cimport INT32_MAX, INT64_MAX, int8_t, int32_t, int64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.engine.terms cimport (
    NONE, Atom, Literal, Term, View, as_atom, at_least, at_most, negated, offset_of, view_of
)

cdef enum:
    # What caused an event, if not the propagator of that number.
    DECIDED = -1  # The search, with no reason.
    FACT = -2  # Something that holds everywhere, but was found below the root.
    IMPLIED = -3  # The literal in the payload.
    CLAUSE = -4  # The clause in the payload.
    STORED = -5  # The sealed reason in the payload.
    CROSSED = -6  # [x = v] is false, as the bound of the view in the payload has passed v.
    SKIPPED = -7  # A bound stepped over holes.
    FIXED = -8  # [x = v] is true, as both bounds are v.
    ECHOED = -9  # [x >= v] follows its integer, which is asked for the reason instead.

    NO_REASON = -0x7FFFFFFF  # What `seal` gives while learning is off.

cdef struct Event:
    int64_t previous
    int64_t bound
    View view
    int32_t earlier  # The event that set `previous`.
    int32_t shortcut  # NONE, or a much earlier event of the same view.
    int32_t source
    int32_t payload
    int32_t level

cdef struct Level:
    int32_t events
    int32_t atoms
    int32_t saves

cdef struct Save:
    int64_t* place
    int64_t value

cdef class Trail:
    cdef Vec[int64_t] lower
    cdef Vec[int64_t] root_lower
    cdef Vec[int8_t] truth
    cdef Vec[int32_t] latest
    cdef Vec[Event] events
    cdef Vec[Level] levels
    cdef Vec[Save] saves
    cdef Vec[Atom] atoms
    cdef int32_t rewind(self, int32_t index, int32_t moment, int64_t bound) noexcept nogil
    cdef int32_t sealed
    cdef readonly int32_t level
    cdef public bint learning
    cdef readonly int64_t work
    cdef int32_t moment
    cdef Atom question

    cdef View add_views(self, int64_t low, int64_t high) noexcept nogil
    cdef void open_level(self) noexcept nogil
    cdef void backtrack(self, int32_t level) noexcept nogil
    cdef void forget(self, int32_t count) noexcept nogil
    cdef int32_t seal(self) noexcept nogil

    # The present.
    cdef inline int64_t lb(self, Term x) noexcept nogil:
        return self.lower[view_of(x)] + offset_of(x)

    cdef inline int64_t ub(self, Term x) noexcept nogil:
        return offset_of(x) - self.lower[view_of(x) ^ 1]

    cdef inline bint is_fixed(self, Term x) noexcept nogil:
        return self.lower[view_of(x)] == -self.lower[view_of(x) ^ 1]

    cdef inline bint is_true(self, Literal literal) noexcept nogil:
        return self.truth[literal] > 0

    cdef inline bint is_false(self, Literal literal) noexcept nogil:
        return self.truth[literal] < 0

    cdef inline bint is_open(self, Literal literal) noexcept nogil:
        return self.truth[literal] == 0

    cdef inline bint holds(self, Atom atom) noexcept nogil:
        return self.lower[atom.view] >= atom.bound

    # The past: the root, and the moment of the event that is being explained.
    cdef inline int64_t root_lb(self, Term x) noexcept nogil:
        return self.root_lower[view_of(x)] + offset_of(x)

    cdef inline int64_t root_ub(self, Term x) noexcept nogil:
        return -self.root_lb(negated(x))

    cdef inline int64_t lb_then(self, Term x) noexcept nogil:
        cdef int32_t index = self.latest[view_of(x)]
        if index < self.moment:
            return self.lb(x)
        if self.events[index].earlier < self.moment:
            return self.events[index].previous + offset_of(x)
        index = self.rewind(index, self.moment, INT64_MAX)
        return self.root_lb(x) if index == NONE else self.events[index].bound + offset_of(x)

    cdef inline int64_t ub_then(self, Term x) noexcept nogil:
        return -self.lb_then(negated(x))

    cdef inline bint was_true(self, Literal literal) noexcept nogil:
        return self.truth[literal] > 0 and self.latest[literal] < self.moment

    cdef inline int32_t event_of(self, Atom atom) noexcept nogil:
        """The event that made a true atom true, or NONE if that happened at the root."""
        cdef int32_t index = self.latest[atom.view]
        if index == NONE or self.events[index].previous < atom.bound:
            return index
        return self.rewind(index, INT32_MAX, atom.bound)

    # Reasons.
    cdef inline int64_t asked_lb(self, Term x) noexcept nogil:
        """The weakest lower bound of x that the explanation has to imply."""
        # A literal that stands for a bound is asked about through its integer.
        if view_of(x) != self.question.view:
            return as_atom(view_of(x)).bound + offset_of(x)
        return self.question.bound + offset_of(x)

    cdef inline int64_t asked_ub(self, Term x) noexcept nogil:
        return -self.asked_lb(negated(x))

    cdef inline void need_lb(self, Term x, int64_t bound) noexcept nogil:
        self.atoms.push(at_least(x, bound))

    cdef inline void need_ub(self, Term x, int64_t bound) noexcept nogil:
        self.atoms.push(at_most(x, bound))

    cdef inline void need(self, Literal literal) noexcept nogil:
        self.atoms.push(as_atom(literal))

    # Changes.
    cdef inline void save(self, int64_t* place, int64_t value) noexcept nogil:
        """Write a value that backtracking takes back. The place must never move."""
        cdef Save old
        old.place = place
        old.value = place[0]
        self.saves.push(old)
        place[0] = value

    cdef inline void record(self, Atom atom, int32_t source, int32_t payload) noexcept nogil:
        cdef Event event
        event.previous = self.lower[atom.view]
        event.bound = atom.bound
        event.view = atom.view
        event.earlier = self.latest[atom.view]
        event.shortcut = NONE
        event.source = source
        event.payload = payload
        event.level = self.level
        self.lower[atom.view] = atom.bound
        self.latest[atom.view] = self.events.size()
        self.events.push(event)

    cdef inline void record_true(self, Literal literal, int32_t source, int32_t payload) noexcept nogil:
        self.record(as_atom(literal), source, payload)
        self.truth[literal] = 1
        self.truth[literal ^ 1] = -1
