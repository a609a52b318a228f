cimport cython
from libc.stdint cimport int32_t, int64_t

from fzn_sugar.relaxation.cuts.separation cimport Separation
from fzn_sugar.relaxation.pool cimport Pool
from fzn_sugar.relaxation.rows cimport Rows

@cython.final
cdef class Cutting:
    cdef Pool pool
    cdef readonly Separation separation
    cdef Rows found
    cdef readonly int64_t count
    cdef readonly bint at_root
    cdef public int32_t rounds_left
    cdef int64_t deadline
    cdef int32_t stalls
    cdef readonly double first_bound
    cdef readonly double last_bound
    cdef bint has_structure
    cdef int64_t allowed
    cdef int64_t next_retirement

    cdef bint separate(self) noexcept nogil
    cdef bint separate_at_root(self) noexcept nogil
    cdef bint separate_in_tree(self) noexcept nogil
    cdef bint add_cuts(self, bint cheap) noexcept nogil
    cdef void leave_root(self) noexcept nogil
    cdef int64_t work(self) noexcept nogil
