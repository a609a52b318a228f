cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t

from fzn_sugar.engine.analysis cimport Analysis
from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.engine.terms cimport Atom, Term, View, offset_of, view_of
from fzn_sugar.search.branching.brancher cimport Brancher

@cython.final
cdef class Snapshot:
    cdef Vec[int64_t] values

    cdef inline int64_t value(self, Term x) noexcept nogil:
        return offset_of(x) + self.values[view_of(x) >> 1] * (-1 if view_of(x) & 1 else 1)

@cython.final
cdef class Activity(Brancher):
    cdef Engine e
    cdef Vec[double] scores
    cdef Vec[int32_t] heap
    cdef Vec[int32_t] places
    cdef Vec[Vec[int32_t]] parked
    cdef Vec[int64_t] phases
    cdef int32_t first_transient
    cdef Vec[int8_t] continuous
    cdef Vec[int64_t] targets
    cdef public int64_t record
    cdef int32_t kept
    cdef int64_t misses
    cdef Vec[int64_t] tried
    cdef int32_t crawls
    cdef int64_t halvings
    cdef int64_t spell
    cdef double increment
    cdef public double decay
    cdef public bint saves_phases
    cdef public bint awake

    cdef void admit(self) noexcept nogil
    cdef bint is_continuous(self, int32_t variable) noexcept nogil
    cdef Atom narrowing(self, View view, int64_t value) noexcept nogil
    cdef void note_step(self, Atom decision) noexcept nogil
    cdef void bump(self, int32_t variable) noexcept nogil
    cdef void reward(self, Analysis analysis) noexcept nogil
    cdef void undo(self, int32_t level) noexcept nogil
    cdef void keep_values(self, int64_t* values, int32_t first, int32_t end) noexcept nogil
    cdef bint is_settled(self, int32_t variable) noexcept nogil
    cdef void clear_top(self) noexcept nogil
    cdef void park_all(self) noexcept nogil
    cdef void park(self, int32_t variable) noexcept nogil
    cdef void insert(self, int32_t variable) noexcept nogil
    cdef void sift_up(self, int32_t variable) noexcept nogil
    cdef void sift_down(self, int32_t variable) noexcept nogil
