from libc.stdint cimport int32_t

from fzn_sugar.intervals.interval cimport Interval

cdef enum:
    PLANES = 4  # In an envelope.

cdef struct Plane:
    # The weighted sum of x, y and z is at most the limit, which is infinite if nothing is known.
    double x
    double y
    double z
    double limit

cpdef Plane envelope(
    int32_t operation, Interval x, Interval y, Interval z, int32_t index
) noexcept nogil
cpdef Plane tangent(int32_t operation, Interval x, Interval y, double place) noexcept nogil

cdef Plane _secant(int32_t operation, Interval x, Interval y, double side) noexcept nogil
cdef Plane _corner(int32_t operation, Interval x, Interval y, int32_t index) noexcept nogil
cdef Interval _offset(int32_t operation, double place, Interval y, double rate) noexcept nogil
cdef Interval _drift(Interval rates, double rate, Interval x, double place) noexcept nogil
cdef Plane _plane(double side, double x_rate, double y_rate, Interval offset) noexcept nogil
cdef int32_t _bend(int32_t operation, Interval x, Interval y) noexcept nogil
cdef bint _is_narrow(Interval x) noexcept nogil
