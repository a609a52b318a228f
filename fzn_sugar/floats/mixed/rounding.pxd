cimport cython
from libc.stdint cimport int32_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.floats.mixed.pool cimport MixedPool

cdef struct Distance:
    # A quantity that is not negative: of a column from a bound, or of a line from a side.
    double weight
    double error
    double value
    double bound  # It is sign * (the column or the line) - bound.
    int32_t sign
    int32_t index  # A column, or ~line.
    bint whole

@cython.final
cdef class Combination:
    cdef MixedPool pool
    cdef Vec[int32_t] support
    cdef Vec[double] weights
    cdef Vec[double] errors
    cdef double side
    cdef double side_error

    cdef void clear(self) noexcept nogil
    cdef void add(self, int32_t column, double weight) noexcept nogil
    cdef void add_line(self, int32_t index, double times) noexcept nogil
    cdef void add_to_side(self, double number) noexcept nogil

@cython.final
cdef class Rounding:
    cdef MixedPool pool
    cdef Vec[double] lower
    cdef Vec[int32_t] lines
    cdef Vec[double] multipliers
    cdef Combination sum
    cdef Combination cut
    cdef Vec[Distance] distances

    cdef bint derive(self) noexcept nogil
    cdef bint measure(self) noexcept nogil
    cdef double best_scale(self) noexcept nogil
    cdef double promise(self, double scale) noexcept nogil
    cdef void round_by(self, double scale) noexcept nogil
    cdef bint settle(self) noexcept nogil
