cimport cython
from libc.stdint cimport int32_t, int64_t

from fzn_sugar.engine.native cimport Vec, int128_t
from fzn_sugar.relaxation.pool cimport Pool

@cython.final
cdef class Certificate:
    cdef Pool pool
    cdef Vec[int64_t] costs
    cdef double total_cost
    cdef Vec[double] multipliers
    cdef Vec[int64_t] weights
    cdef int128_t side
    cdef int64_t scale

    cdef bint add_up(self, bint with_score, bint coarsely) noexcept nogil
    cdef double choose_scale(self, bint with_score, bint coarsely) noexcept nogil
    cdef void add_row(self, int32_t index, int64_t times) noexcept nogil
