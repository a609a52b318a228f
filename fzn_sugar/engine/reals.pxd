"""A float variable is an integer whose values are cells, which partition the real numbers.

An even cell is one double, and an odd cell is the open interval between two neighbours. So atoms,
their opposites and nogoods are exact on the reals, strict bounds included. Zero and the doubles
from 2^-255 to 2^255 in size have cells of their own, and the last cell reaches infinity.

A float term is a view with no offset, and its negation is the negated view.
"""

from libc.math cimport INFINITY, fabs, floor
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy

from fzn_sugar.engine.domains cimport Domains
from fzn_sugar.engine.terms cimport Term, negated

cdef extern from *:
    """
    #define SUGAR_LEAST_BITS (INT64_C(768) << 52)
    #define SUGAR_LAST_CELL ((INT64_C(510) << 53) + 3)
    """
    const int64_t LEAST_BITS "SUGAR_LEAST_BITS"  # The bit pattern of 2^-255.
    const int64_t LAST_CELL "SUGAR_LAST_CELL"

cdef inline int64_t cell_of(double number) noexcept nogil:
    cdef double size = fabs(number)
    cdef int64_t bits, cell = size > 0
    memcpy(&bits, &size, 8)
    if bits >= LEAST_BITS:
        cell = LAST_CELL if bits - LEAST_BITS >= LAST_CELL >> 1 else 2 * (bits - LEAST_BITS + 1)
    return -cell if number < 0 else cell

cdef inline double floor_of(int64_t cell) noexcept nogil:
    """The greatest double that no number in a cell is below."""
    cdef double size = INFINITY if cell <= -LAST_CELL else 0.0
    cdef int64_t even = cell & ~(<int64_t>1)
    cdef int64_t bits = ((even if even > 0 else -even) >> 1) - 1 + LEAST_BITS
    if even != 0 and cell > -LAST_CELL:
        memcpy(&size, &bits, 8)
    return -size if even < 0 else size

cdef inline double ceiling_of(int64_t cell) noexcept nogil:
    return 0.0 - floor_of(-cell)

cdef inline double low(Domains e, Term x) noexcept nogil:
    return floor_of(e.lb(x))

cdef inline double high(Domains e, Term x) noexcept nogil:
    return ceiling_of(e.ub(x))

# Narrowing. Each returns False on a conflict, and does nothing for NaN.
cdef inline bint set_low(Domains e, Term x, double bound, int32_t payload) noexcept nogil:
    return bound != bound or e.set_lb(x, cell_of(bound), payload)

cdef inline bint set_high(Domains e, Term x, double bound, int32_t payload) noexcept nogil:
    return set_low(e, negated(x), -bound, payload)

cdef inline bint is_worthwhile(Domains e, Term x, double bound) noexcept nogil:
    """Whether a lower bound is a conflict, or a step so long that bounds cannot creep by it."""
    cdef double least = low(e, x), most = high(e, x)
    if not bound > least:
        return False
    if least == -INFINITY or bound > most:
        return True
    return bound - least > 0.05 * (most - least if most < INFINITY else max(1.0, fabs(least)))

cdef inline bint raise_low(Domains e, Term x, double bound, int32_t payload) noexcept nogil:
    return not is_worthwhile(e, x, bound) or e.set_lb(x, cell_of(bound), payload)

cdef inline bint lower_high(Domains e, Term x, double bound, int32_t payload) noexcept nogil:
    return raise_low(e, negated(x), -bound, payload)

# For sums that mix floats and integers.
cdef inline double number_of(int64_t bound, bint is_float) noexcept nogil:
    """A lower bound as a double. An integer at the engine's limit has none."""
    if is_float:
        return floor_of(bound)
    return <double>bound if bound > -(<int64_t>1 << 62) + (<int64_t>1 << 33) else -INFINITY

cdef inline bint cap(Domains e, Term x, bint is_float, double bound, int32_t payload) noexcept nogil:
    """Lower the upper bound of a float if that is worthwhile, or of an integer."""
    if is_float:
        return lower_high(e, x, bound, payload)
    return not bound < 4e18 or e.set_ub(x, <int64_t>floor(max(bound, -5e18)), payload)
