from libc.stdint cimport int32_t

from fzn_sugar.intervals.interval cimport Interval

cdef enum:
    # The numbers below these are the functions of elementary.pxd.
    TIMES = 32
    DIVIDE, POWER

cpdef double evaluate(int32_t operation, double x, double y) noexcept nogil
cpdef Interval narrow_result(int32_t operation, Interval x, Interval y, Interval z) noexcept nogil
cpdef Interval narrow_first(int32_t operation, Interval x, Interval y, Interval z) noexcept nogil
cpdef Interval narrow_second(int32_t operation, Interval x, Interval y, Interval z) noexcept nogil
cpdef Interval slope(int32_t operation, Interval x, Interval y, bint second) noexcept nogil
cpdef int32_t curvature(int32_t operation, Interval x, Interval y) noexcept nogil

cdef Interval _factor(Interval x, Interval y, Interval product) noexcept nogil
cdef Interval _power(Interval x, Interval y) noexcept nogil
cdef Interval _base(Interval x, Interval y, Interval power) noexcept nogil
cdef Interval _roots(Interval power, Interval y) noexcept nogil
cdef Interval _positive_power(Interval x, Interval y) noexcept nogil
cdef Interval _power_at(double x, double y) noexcept nogil
cdef Interval _signed(Interval x, Interval exponents) noexcept nogil
cdef Interval _integers(Interval x) noexcept nogil
