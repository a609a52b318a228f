"""Closed intervals of real numbers, and the four operations on them.

An infinite end is a missing bound, and not a member. Arithmetic takes intervals that are not empty.
"""

from libc.math cimport INFINITY

from fzn_sugar.intervals.rounding cimport add_down, add_up, div_down, div_up, mul_down, mul_up

cdef struct Interval:
    double low
    double high

cdef inline Interval between(double low, double high) noexcept nogil:
    cdef Interval x
    x.low = low
    x.high = high
    return x

cdef inline Interval exactly(double number) noexcept nogil:
    return between(number, number)

cdef inline Interval everything() noexcept nogil:
    return between(-INFINITY, INFINITY)

cdef inline Interval nothing() noexcept nogil:
    return between(INFINITY, -INFINITY)

cdef inline bint is_empty(Interval x) noexcept nogil:
    return not x.low <= x.high or x.low == INFINITY or x.high == -INFINITY

cdef inline bint includes(Interval x, double number) noexcept nogil:
    return x.low <= number <= x.high

cdef inline Interval meet(Interval x, Interval y) noexcept nogil:
    return between(max(x.low, y.low), min(x.high, y.high))

cdef inline Interval hull(Interval x, Interval y) noexcept nogil:
    if is_empty(x):
        return y
    return x if is_empty(y) else between(min(x.low, y.low), max(x.high, y.high))

cdef inline Interval minus(Interval x) noexcept nogil:
    return between(-x.high, -x.low)

cdef inline Interval positive_part(Interval x) noexcept nogil:
    """With 0, and never -0.0."""
    return between(x.low if x.low > 0 else 0.0, x.high + 0.0)

cdef inline Interval magnitude(Interval x) noexcept nogil:
    return hull(positive_part(x), positive_part(minus(x)))

cdef inline Interval add(Interval x, Interval y) noexcept nogil:
    return between(add_down(x.low, y.low), add_up(x.high, y.high))

cdef inline Interval subtract(Interval x, Interval y) noexcept nogil:
    return add(x, minus(y))

cdef inline Interval scale(Interval x, double factor) noexcept nogil:
    if factor < 0:
        return between(mul_down(x.high, factor), mul_up(x.low, factor))
    return between(mul_down(x.low, factor), mul_up(x.high, factor))

cdef inline Interval multiply(Interval x, Interval y) noexcept nogil:
    if x.low >= 0 and y.low >= 0:
        return between(mul_down(x.low, y.low), mul_up(x.high, y.high))
    cdef Interval first = scale(x, y.low), last = scale(x, y.high)
    return between(min(first.low, last.low), max(first.high, last.high))

cdef inline Interval divide_by_positive(Interval x, Interval y) noexcept nogil:
    """The quotients by those members of y that are above 0."""
    if y.high <= 0:
        return nothing()
    cdef Interval result = everything()
    if x.low >= 0 or y.low > 0:
        result.low = div_down(x.low, y.high if x.low >= 0 else y.low)
    if x.high <= 0 or y.low > 0:
        result.high = div_up(x.high, y.high if x.high <= 0 else y.low)
    return result

cdef inline Interval divide_within(Interval x, Interval y, Interval limits) noexcept nogil:
    """The quotients by members other than 0 that lie in the limits, which may rule out a side."""
    return hull(
        meet(limits, divide_by_positive(x, y)), meet(limits, divide_by_positive(minus(x), minus(y)))
    )

cdef inline Interval divide(Interval x, Interval y) noexcept nogil:
    return divide_within(x, y, everything())
