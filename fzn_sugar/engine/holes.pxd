from libc.stdint cimport int64_t

from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.terms cimport Term

cdef int64_t nth_value(Engine e, Term x, int64_t n) noexcept nogil
cdef int64_t next_hole(Engine e, Term x, int64_t value) noexcept nogil
cdef void need_absent(Engine e, Term x, int64_t low, int64_t high) noexcept nogil
cdef bint has_holes(Engine e, Term x) noexcept nogil
cpdef list ranges(Engine e, Term x)
cpdef list value_literals(Engine e, Term x)
cpdef void remove_gaps(Engine e, Term x, object gaps) except *
