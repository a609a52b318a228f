cimport cython
from libc.stdint cimport int32_t, int64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.relaxation.simplex.matrix cimport Matrix
from fzn_sugar.relaxation.simplex.sparse cimport Entry

@cython.final
cdef class Markowitz:
    cdef Vec[Entry] pivots
    cdef Vec[Entry] lower
    cdef Vec[Entry] upper
    cdef Vec[int32_t] step_of_row
    cdef int32_t slack_count
    cdef int64_t ticks

    cdef int32_t size
    cdef Vec[int32_t] variables
    cdef Vec[Vec[Entry]] columns
    cdef Vec[Vec[int32_t]] rows
    cdef Vec[int32_t] row_sizes
    cdef Vec[int32_t] following
    cdef Vec[int32_t] preceding
    cdef Vec[double] multipliers
    cdef Vec[int32_t] visitor
    cdef int32_t best_row
    cdef int32_t best_column
    cdef double best_cost

    cdef void factorise(self, Matrix matrix, int32_t* basics, int32_t count) noexcept nogil
    cdef void load(self, Matrix matrix, int32_t* basics, int32_t count) noexcept nogil
    cdef void fill_buckets(self) noexcept nogil
    cdef void unlink(self, int32_t line) noexcept nogil
    cdef void relink(self, int32_t line, int32_t count) noexcept nogil
    cdef bint find_pivot(self) noexcept nogil
    cdef void search_column(self, int32_t column, int32_t only_row) noexcept nogil
    cdef void search_row(self, int32_t row) noexcept nogil
    cdef void add_pivot(self, int32_t row, int32_t variable, double value) noexcept nogil
    cdef void eliminate(self, int32_t row, int32_t column) noexcept nogil
    cdef double take(self, int32_t row, int32_t column) noexcept nogil
    cdef void subtract(self, int32_t column, double factor, int32_t first) noexcept nogil
    cdef void cancel(self, int32_t row, int32_t column) noexcept nogil
