"""Arithmetic on doubles that rounds down or up, under the usual rounding mode.

The error of the nearest result is computed exactly, so a result moves only if it has to. An infinite
operand stands for a number that is large but finite: 0 * inf and 1 / inf are 0. No result is a NaN.
"""

from libc.float cimport DBL_MAX
from libc.math cimport INFINITY, fabs, fma, isfinite, isinf, sqrt
from libc.stdint cimport int64_t
from libc.string cimport memcpy

cdef inline double above(double number) noexcept nogil:
    """The next double."""
    cdef int64_t bits
    if number == INFINITY:
        return number
    if number == 0:
        return 5e-324
    memcpy(&bits, &number, 8)
    bits += 1 if number > 0 else -1
    memcpy(&number, &bits, 8)
    return number

cdef inline double below(double number) noexcept nogil:
    return -above(-number)

cdef inline bint is_tiny(double number) noexcept nogil:
    """Whether the error of a product of this size may be too small for a double."""
    return fabs(number) < 1e-290

cdef inline double add_down(double a, double b) noexcept nogil:
    cdef double total = a + b
    if not isfinite(total):
        if total > 0:
            return total if isinf(a) or isinf(b) else DBL_MAX
        return -INFINITY
    cdef double error = b - (total - a) if fabs(a) >= fabs(b) else a - (total - b)
    return below(total) if error < 0 else total

cdef inline double add_up(double a, double b) noexcept nogil:
    return -add_down(-a, -b)

cdef inline double mul_down(double a, double b) noexcept nogil:
    if a == 0 or b == 0:
        return 0
    cdef double product = a * b
    if isinf(product):
        return product if product < 0 or isinf(a) or isinf(b) else DBL_MAX
    if is_tiny(product):
        return 0 if product == 0 and (a > 0) == (b > 0) else below(product)
    return below(product) if fma(a, b, -product) < 0 else product

cdef inline double mul_up(double a, double b) noexcept nogil:
    return -mul_down(-a, b)

cdef inline double div_down(double a, double b) noexcept nogil:
    """For a divisor that is not 0."""
    if b < 0:
        a, b = -a, -b
    if a == -INFINITY:
        return a
    if a == 0 or b == INFINITY:
        return 0
    cdef double quotient = a / b
    if isinf(quotient):
        return quotient if quotient < 0 or isinf(a) else DBL_MAX
    if is_tiny(quotient) or is_tiny(a):
        return 0 if quotient == 0 and a > 0 else below(quotient)
    return below(quotient) if fma(-quotient, b, a) < 0 else quotient

cdef inline double div_up(double a, double b) noexcept nogil:
    return -div_down(-a, b)

cdef inline double sqrt_down(double square) noexcept nogil:
    cdef double root = sqrt(square)
    return below(root) if mul_up(root, root) > square else root

cdef inline double sqrt_up(double square) noexcept nogil:
    cdef double root = sqrt(square)
    return above(root) if mul_down(root, root) < square else root
