cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t, uint64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.relaxation.cuts.inequality cimport Inequality
from fzn_sugar.relaxation.cuts.rounding cimport Rounding

@cython.final
cdef class ZeroHalf(Rounding):
    cdef Inequality total
    cdef Vec[int32_t] rows
    cdef Vec[int32_t] columns
    cdef Vec[int32_t] bits
    cdef Vec[int64_t] priorities
    cdef Vec[double] costs
    cdef int32_t words
    cdef Vec[uint64_t] sums
    cdef Vec[int8_t] odd
    cdef Vec[double] slacks
    cdef Vec[uint64_t] signatures

    cdef void separate(self) noexcept nogil
    cdef void gather_rows(self) noexcept nogil
    cdef bint has_loose_column(self, int32_t index) noexcept nogil
    cdef void gather_columns(self) noexcept nogil
    cdef void fill(self) noexcept nogil
    cdef void set_bit(self, int32_t index, int32_t bit) noexcept nogil
    cdef bint has_bit(self, int32_t index, int32_t bit) noexcept nogil
    cdef void eliminate(self, int32_t bit) noexcept nogil
    cdef void consider(self, int32_t index) noexcept nogil
    cdef void offer(self, int32_t index) noexcept nogil
