from libc.stdint cimport int32_t

from fzn_sugar.intervals.interval cimport Interval

cdef enum:
    # In pairs, so that `function ^ 1` is the inverse.
    SQUARE, SQRT, COSH, ACOSH
    EXP, LN, EXP2, LOG2, EXP10, LOG10, SINH, ASINH, TANH, ATANH
    SIN, ASIN, COS, ACOS, TAN, ATAN

cdef double nearest(int32_t function, double x) noexcept nogil
cdef Interval widened(double number) noexcept nogil
cdef Interval image(int32_t function, Interval x) noexcept nogil
cdef Interval preimage(int32_t function, Interval x, Interval result) noexcept nogil
cdef Interval derivative(int32_t function, Interval x) noexcept nogil
cdef int32_t bend(int32_t function, Interval x) noexcept nogil

cdef Interval _at(int32_t function, double x) noexcept nogil
cdef bint _is_exact(int32_t function, double x, double result) noexcept nogil
cdef Interval _range(int32_t function) noexcept nogil
cdef Interval _monotone(int32_t function, Interval x) noexcept nogil
cdef Interval _periodic(int32_t function, Interval x) noexcept nogil
cdef Interval _half_turns(int32_t function, Interval x) noexcept nogil
cdef double _first_angle(int32_t function, double start, Interval result) noexcept nogil
cdef Interval _pi() noexcept nogil
