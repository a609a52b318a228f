cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t

from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.engine.terms cimport Atom, Literal

cdef enum:
    # What is known of an event.
    UNSEEN
    NEEDED  # It is in the nogood, or was until it was resolved.
    REDUNDANT  # The nogood implies it.
    ESSENTIAL  # The nogood does not seem to imply it.

cdef struct Holder:
    int64_t bound
    int32_t event

@cython.final
cdef class Analysis:
    cdef Engine e
    cdef Vec[Atom] nogood
    cdef Vec[Atom] involved
    cdef int32_t back_level
    cdef int32_t glue
    cdef int32_t clock
    cdef Literal premise

    cdef Vec[int8_t] status
    cdef Vec[int64_t] bounds
    cdef Vec[int32_t] touched
    cdef Vec[int32_t] members
    cdef Vec[Holder] holders
    cdef Vec[int32_t] held_views
    cdef Vec[int8_t] has_level
    cdef int32_t level
    cdef int32_t unresolved
    cdef int32_t pivot

    cdef int32_t analyse(self, int32_t floor) noexcept nogil
    cdef int32_t locate(self, Atom atom) noexcept nogil
    cdef Atom basis(self, Atom atom) noexcept nogil
    cdef void absorb(self, int32_t start) noexcept nogil
    cdef void note_use(self, int32_t source, int32_t payload) noexcept nogil
    cdef void resolve(self) noexcept nogil
    cdef void hold(self, Atom atom, int32_t index) noexcept nogil
    cdef void drop_subsumed(self) noexcept nogil
    cdef bint is_subsumed(self, int32_t index) noexcept nogil
    cdef bint follows(self, int32_t index, int64_t bound, int32_t before, int32_t depth) noexcept nogil
    cdef bint is_implied(self, Atom atom, int32_t before, int32_t depth) noexcept nogil
    cdef void conclude(self) noexcept nogil
