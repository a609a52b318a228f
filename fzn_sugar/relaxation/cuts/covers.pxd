cimport cython
from libc.stdint cimport int32_t, int64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.relaxation.cuts.selection cimport Separator

cdef enum:
    SEED  # In the cover, with a weight of 1 in the cut.
    HELD  # In the cover, and taken until it is lifted down.
    FREE  # Left out until it is lifted up.

cdef struct Item:
    int64_t weight
    double value
    int32_t column
    bint flipped  # Whether it is in the knapsack when the column is at its lower bound.
    int32_t role
    int32_t lifted  # Its weight in the cut.

@cython.final
cdef class Covers(Separator):
    cdef Vec[int32_t] knapsacks
    cdef int32_t surveyed
    cdef int64_t turn
    cdef Vec[Item] items
    cdef int64_t capacity
    cdef Vec[int32_t] order
    cdef Vec[int32_t] zeros
    cdef Vec[int64_t] keys
    cdef Vec[int64_t] lightest
    cdef int64_t room
    cdef int32_t side

    cdef void separate(self) noexcept nogil
    cdef void survey(self) noexcept nogil
    cdef bint load(self, int32_t index, int64_t sign, int64_t side) noexcept nogil
    cdef void cover(self) noexcept nogil
    cdef void sort(self, bint by_ratio) noexcept nogil
    cdef bint choose_seed(self, int32_t released) noexcept nogil
    cdef bint lift(self) noexcept nogil
    cdef bint lift_up(self, int32_t k) noexcept nogil
    cdef bint lift_down(self, int32_t k) noexcept nogil
    cdef int32_t reach(self, int64_t room) noexcept nogil
    cdef bint enter(self, int32_t k, int32_t lifted) noexcept nogil
    cdef void offer(self) noexcept nogil
