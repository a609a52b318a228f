from libc.stdint cimport int32_t

from fzn_sugar.engine.engine cimport Engine, Propagator
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.engine.terms cimport Literal, Term, View

cdef enum:
    EVERY = 0x7FFFFFFF  # As a tag: the variable itself has changed.

cdef struct Comparison:
    Term other
    Literal when

cdef class Comparisons(Propagator):
    cdef View view
    cdef Vec[Comparison] rows

    cdef void subscribe(self, Engine e) noexcept nogil
    cdef bint revise(self, Engine e, int32_t first, int32_t end) noexcept nogil
    cpdef void add(self, Engine e, Term other, Literal when) except *
