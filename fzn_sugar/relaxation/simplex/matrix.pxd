from libc.stdint cimport int8_t, int32_t, int64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.relaxation.simplex.sparse cimport Entry, Span

cdef class Matrix:
    cdef Vec[Span] rows
    cdef Vec[Entry] by_row
    cdef Vec[int32_t] starts
    cdef Vec[Entry] by_column
    cdef Vec[int32_t] slacks
    cdef Vec[double] units
    cdef Vec[int8_t] priced
    cdef int32_t scaled_rows
    cdef int32_t scaled_variables
    cdef Vec[double] products
    cdef Vec[int32_t] support
    cdef int32_t support_size
    cdef Vec[int8_t] seen
    cdef int64_t ticks

    cdef void scale(self) noexcept nogil
    cdef void scale_rows(self, bint by_largest) noexcept nogil
    cdef void scale_columns(self) noexcept nogil
    cdef void drop_rows(self, int8_t* doomed, int32_t* renamed) noexcept nogil
    cdef void transpose(self) noexcept nogil
    cdef void set_priced(self, int32_t variable, bint priced) noexcept nogil
    cdef void price(self, Entry* multipliers, int32_t count) noexcept nogil
    cdef void price_densely(self, Entry* multipliers, int32_t count) noexcept nogil
    cdef void clear_products(self) noexcept nogil
