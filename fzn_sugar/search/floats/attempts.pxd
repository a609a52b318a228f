cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t

from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.intervals.interval cimport Interval
from fzn_sugar.search.floats.descent cimport Descent
from fzn_sugar.search.floats.point cimport Point

@cython.final
cdef class Attempts:
    cdef Point point
    cdef Descent descent
    cdef double tolerance
    cdef double floor
    cdef Vec[double] best
    cdef Vec[double] start
    cdef bint has_best
    cdef bint is_fresh
    cdef int64_t count
    cdef int64_t idle
    cdef uint64_t random

    cdef bint is_due(self, int64_t searched) noexcept nogil
    cdef bint next(self, Engine e, double* advice) noexcept nogil
    cdef bint look_at(self, Engine e, double* values) noexcept nogil
    cdef bint last(self, Engine e, double* advice) noexcept nogil
    cdef bint descend(self, Engine e) noexcept nogil
    cdef bint holds_at_start(self, double tolerance) noexcept nogil
    cdef bint keep(self) noexcept nogil
    cdef void start_at(self, Engine e, double* values) noexcept nogil
    cdef double anywhere(self, Interval limits) noexcept nogil
    cdef double uniform(self) noexcept nogil
