cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.engine.terms cimport (
    FALSE, Atom, Literal, Term, View, as_atom, at_least, at_most, offset_of, view_of
)
from fzn_sugar.engine.trail cimport Trail

cdef enum:
    # The roles of variables.
    PLAIN  # A Boolean that stands for itself.
    BOUND  # [x >= v]
    VALUE  # [x = v]
    UNUSED  # A Boolean that waits to be used again.
    INTEGER

cdef enum:
    ABSENT = 0  # In a mark, for no literal. As it is TRUE, it is never open and never a hole.

cdef struct Mark:
    int64_t value
    int64_t resume  # If the value is a hole, so is every value below this.
    Literal at_least
    Literal equals

cdef struct Conflict:
    Atom wanted  # What the source inferred,
    Atom against  # and the two true atoms that forbid it.
    Atom also_against
    int32_t source
    int32_t payload

cdef class Domains(Trail):
    cdef Vec[int8_t] roles
    cdef Vec[Atom] meanings
    cdef Vec[Vec[Mark]] marks
    cdef Vec[int32_t] cursors
    cdef Vec[Vec[Literal]] late
    cdef Vec[Literal] unused
    cdef Conflict conflict
    cdef int32_t running

    cdef View new_integer(self, int64_t low, int64_t high) noexcept nogil
    cdef Literal new_literal(self, int8_t role) noexcept nogil
    cdef Literal literal_of(self, Atom atom) noexcept nogil
    cdef Literal equals(self, Term x, int64_t value) noexcept nogil
    @cython.final
    cdef Literal find_equals(self, Term x, int64_t value) noexcept nogil
    cdef int32_t mark_at(self, View view, int64_t value) noexcept nogil
    cdef void catch_up(self, Literal literal) noexcept nogil

    cdef bint narrow(self, Atom atom, int32_t source, int32_t payload) noexcept nogil
    @cython.final
    cdef void assign_tied(self, Literal literal, int32_t source, int32_t payload) noexcept nogil
    @cython.final
    cdef void move(self, Atom atom, int32_t source, int32_t payload) noexcept nogil
    @cython.final
    cdef void sweep(self, View view, int64_t previous) noexcept nogil
    cdef bint exclude(self, Term x, int64_t value, int32_t payload) noexcept nogil

    cdef int64_t next_value(self, Term x, int64_t value) noexcept nogil
    cdef int64_t size(self, Term x) noexcept nogil
    cdef void need_value(self, Term x) noexcept nogil
    cdef void explain_tie(self, int32_t source, int32_t payload) noexcept nogil

    cdef inline bint is_literal(self, View view) noexcept nogil:
        return self.roles[view >> 1] != INTEGER

    cdef inline int32_t find_mark(self, View view, int64_t value) noexcept nogil:
        """The first mark at or above a value, of a view that has marks."""
        cdef Mark* marks = self.marks[view].data()
        cdef int32_t low = 1, high = self.marks[view].size() - 1, middle
        if marks[1].value <= value and value - high + 1 < marks[1].value:
            middle = <int32_t>(value - marks[1].value) + 1  # Right if every value has its mark.
            if marks[middle].value == value:
                return middle
        while low < high:
            middle = (low + high) >> 1
            if marks[middle].value < value:
                low = middle + 1
            else:
                high = middle
        return low

    cdef inline bint contains(self, Term x, int64_t value) noexcept nogil:
        return self.lb(x) <= value <= self.ub(x) and self.next_value(x, value) == value

    cdef inline int64_t asked_hole(self, Term x) noexcept nogil:
        """The value that is being explained, after `exclude` on an integer that was not fixed."""
        cdef Atom meaning = self.meanings[self.question.view]
        return offset_of(x) + (meaning.bound if meaning.view == view_of(x) else -meaning.bound)

    cdef inline void assign(self, Literal literal, int32_t source, int32_t payload) noexcept nogil:
        """Make an open literal true, which cannot fail."""
        if self.roles[literal >> 1] == PLAIN:
            self.record_true(literal, source, payload)
        else:
            self.assign_tied(literal, source, payload)

    cdef inline bint enforce(self, Atom atom, int32_t source, int32_t payload) noexcept nogil:
        return self.holds(atom) or self.narrow(atom, source, payload)

    # For propagators. Each returns False on a conflict. The payload is what `explain` will be
    # given, and is not negative, or else it comes from `seal`.
    cdef inline bint set_lb(self, Term x, int64_t bound, int32_t payload) noexcept nogil:
        return self.enforce(at_least(x, bound), self.running, payload)

    cdef inline bint set_ub(self, Term x, int64_t bound, int32_t payload) noexcept nogil:
        return self.enforce(at_most(x, bound), self.running, payload)

    cdef inline bint set_true(self, Literal literal, int32_t payload) noexcept nogil:
        return self.is_true(literal) or self.narrow(as_atom(literal), self.running, payload)

    cdef inline bint set_false(self, Literal literal, int32_t payload) noexcept nogil:
        return self.set_true(literal ^ 1, payload)

    cdef inline bint fail(self, int32_t payload) noexcept nogil:
        return self.set_true(FALSE, payload)
