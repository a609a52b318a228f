"""Where to split the range of a float."""

from libc.math cimport INFINITY, fabs, sqrt
from libc.stdint cimport int64_t

from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.reals cimport cell_of, high, low
from fzn_sugar.engine.terms cimport Atom, Term, at_most

cdef inline double middle(double least, double most) noexcept nogil:
    """Of a range that spans many orders of magnitude: 0, or else the middle of those."""
    cdef double near = max(1.0, min(fabs(least), fabs(most)))
    if most - least < 1e6 * near:
        return least / 2 + most / 2
    if least < 0 < most:
        return 0
    cdef double size = sqrt(near * (most - least)) if most - least < INFINITY else 16 * near
    return size if most > 0 else -size

cdef inline bint can_split(Engine e, Term x) noexcept nogil:
    """Not within some units in the last place, which outward rounding blurs."""
    return e.lb(x) < e.ub(x) - 128

cdef inline bint is_out_of_range(Engine e, Term x) noexcept nogil:
    """Whether it lies in a cell that reaches infinity."""
    return e.is_fixed(x) and high(e, x) - low(e, x) == INFINITY

cdef inline Atom lower_half(Engine e, Term x) noexcept nogil:
    cdef int64_t cell = cell_of(middle(low(e, x), high(e, x)))
    return at_most(x, max(e.lb(x), min(cell, e.ub(x) - 1)))
