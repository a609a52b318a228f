cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t

from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.intervals.interval cimport Interval
from fzn_sugar.search.floats.network cimport Entry, Network, Relation

@cython.final
cdef class Point:
    cdef Network network
    cdef Vec[Interval] limits
    cdef Vec[int32_t] free
    cdef Vec[int32_t] in_force
    cdef Vec[Interval] sides
    cdef Vec[double] rooms
    cdef Vec[double] values
    cdef Vec[double] activities
    cdef Vec[Entry] rates
    cdef Vec[double] radii
    cdef Vec[Vec[Entry]] gradients
    cdef Vec[int32_t] places
    cdef double violation
    cdef double clearance
    cdef int64_t work

    cdef void enter(self, Engine e) noexcept nogil
    cdef Interval reach(self, Relation relation) noexcept nogil
    cdef bint is_solution(self, double tolerance) noexcept nogil
    cdef bint evaluate(self, double slack) noexcept nogil
    cdef void define(self, int32_t index, double slack) noexcept nogil
    cdef void check(self, int32_t index) noexcept nogil
    cdef double result(self, Relation relation) noexcept nogil
    cdef double argument(self, Relation relation, int32_t place) noexcept nogil
    cdef void differentiate(self) noexcept nogil
    cdef void set_rates(self, Relation relation) noexcept nogil
    cdef void combine(self, Relation relation, int32_t place) noexcept nogil
    cdef int32_t gradient_of(self, int32_t index) noexcept nogil
    cdef double pivot(self, Relation relation) noexcept nogil
    cdef double gain(self) noexcept nogil

cdef double rate_of(int32_t operation, double x, double y, bint second) noexcept nogil

cdef inline double within(double value, Interval limits) noexcept nogil:
    return max(limits.low, min(value, limits.high))
