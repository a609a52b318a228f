from libc.stdint cimport int32_t, int64_t

from fzn_sugar.engine.native cimport Vec, int128_t
from fzn_sugar.relaxation.cuts.inequality cimport Inequality
from fzn_sugar.relaxation.cuts.selection cimport Separator

cdef struct Part:
    int64_t weight
    double value
    double norm  # Of what it stands for, over the columns.
    int32_t source  # A column, or ~row for a slack.
    bint flipped  # Whether it is measured down from the upper bound.

cdef class Rounding(Separator):
    cdef Vec[Part] parts
    cdef int128_t side
    cdef Vec[int32_t] loose
    cdef Vec[int64_t] keys
    cdef Vec[int64_t] divisors
    cdef int64_t divisor
    cdef double efficacy

    cdef bint round_best(self, Inequality total, int32_t kind) noexcept nogil
    cdef bint round_near(self, Inequality total, int64_t divisor, int32_t kind) noexcept nogil
    cdef bint load(self, Inequality total) noexcept nogil
    cdef bint load_column(self, int32_t column, int64_t weight) noexcept nogil
    cdef void push(self, int32_t source, int64_t weight, double value, bint flipped) noexcept nogil
    cdef void gather_divisors(self) noexcept nogil
    cdef bint refine(self, int32_t kind) noexcept nogil
    cdef bint flip(self, int32_t k) noexcept nogil
    cdef bint attempt(self, int64_t divisor) noexcept nogil
    cdef double violation(self, int64_t divisor, double fraction) noexcept nogil
    cdef double norm(self, int64_t divisor, double fraction) noexcept nogil
    cdef void derive(self) noexcept nogil
