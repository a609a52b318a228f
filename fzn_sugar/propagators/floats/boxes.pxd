"""The bounds of floats, as intervals that also hold the numbers that a model meant by them."""

from libc.float cimport DBL_EPSILON
from libc.math cimport fabs
from libc.stdint cimport int64_t
from libc.string cimport memcpy

from fzn_sugar.engine.domains cimport Domains
from fzn_sugar.engine.reals cimport floor_of
from fzn_sugar.engine.terms cimport Term
from fzn_sugar.intervals.interval cimport Interval, between

cdef inline double loosened_low(double number) noexcept nogil:
    """A double that uses its last bits may be a rounded decimal, or have been cut to 16 digits."""
    cdef int64_t bits
    memcpy(&bits, &number, 8)
    return number - 8 * DBL_EPSILON * fabs(number) if bits & 0xFFFFFFF else number

cdef inline Interval loosened(double low, double high) noexcept nogil:
    return between(loosened_low(low), -loosened_low(-high))

cdef inline Interval span_of_cells(int64_t least, int64_t negated_least) noexcept nogil:
    return loosened(floor_of(least), 0.0 - floor_of(negated_least))

cdef inline Interval span(Domains e, Term x) noexcept nogil:
    return span_of_cells(e.lb(x), -e.ub(x))
