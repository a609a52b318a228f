from libc.stdint cimport int32_t, int64_t

from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.engine.terms cimport Atom
from fzn_sugar.relaxation.propagator cimport Relaxation
from fzn_sugar.search.branching.brancher cimport Brancher

cdef class Fractions(Brancher):
    cdef Relaxation r
    cdef Vec[int32_t] fractional
    cdef int64_t point
    cdef int32_t followed

    cdef Atom choose(self, Engine e) noexcept nogil
    cdef Atom follow(self, Engine e) noexcept nogil
    cdef double fraction(self, int32_t column) noexcept nogil
    cdef Atom rounded(self, Engine e, int32_t column, bint up) noexcept nogil
