cimport cython
from libc.stdint cimport int32_t, int64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.relaxation.cuts.inequality cimport Inequality
from fzn_sugar.relaxation.cuts.rounding cimport Rounding
from fzn_sugar.relaxation.rows cimport Entry
from fzn_sugar.relaxation.simplex.simplex cimport Simplex

cdef struct Use:
    int64_t weight  # Of a column in a row.
    int32_t row
    int32_t previous

@cython.final
cdef class Aggregation(Rounding):
    cdef Inequality total
    cdef Inequality bounded
    cdef Vec[Use] bounds
    cdef Vec[int32_t] heads
    cdef Vec[Use] uses
    cdef Vec[int32_t] starts
    cdef Vec[int32_t] path
    cdef int64_t turn

    cdef void separate(self) noexcept nogil
    cdef void survey(self) noexcept nogil
    cdef void note_bound(self, int32_t row, Entry bounded, Entry switch) noexcept nogil
    cdef void note_uses(self, int32_t index) noexcept nogil
    cdef double distance(self, int32_t column) noexcept nogil
    cdef void follow(self, int32_t start) noexcept nogil
    cdef bint round_total(self) noexcept nogil
    cdef bint is_on_path(self, int32_t row) noexcept nogil
    cdef bint extend(self) noexcept nogil
    cdef int32_t choose_use(self, int32_t column) noexcept nogil

@cython.final
cdef class Gomory(Rounding):
    cdef Simplex simplex
    cdef Inequality total
    cdef Vec[double] multipliers
    cdef Vec[int32_t] columns
    cdef Vec[int64_t] priorities

    cdef void separate(self) noexcept nogil
    cdef bint round_row(self, int32_t column) noexcept nogil
    cdef void gather_columns(self) noexcept nogil
    cdef bint add_up(self) noexcept nogil
    cdef double common_denominator(self) noexcept nogil
