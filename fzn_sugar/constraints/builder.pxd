cimport cython
from libc.stdint cimport int64_t

from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.terms cimport Literal, Term
from fzn_sugar.relaxation.record cimport Record

cdef enum:
    MAX_OFFSET = 1 << 29  # Two such offsets, and a third to compare them, still fit in a term.

@cython.final
cdef class Builder:
    cdef readonly Engine e
    cdef readonly Record record
    cdef public int consistency
    cdef readonly dict shared
    cdef readonly list postponed
    cdef public int64_t simplified
    cdef public bint open_ended

    cpdef Term constant(self, int64_t value) except? -1
    cpdef Term new_int(self, object low, object high) except? -1
    cpdef Literal new_bool(self)
    cpdef Literal at_least(self, Term x, object value) except -1
    cpdef Literal at_most(self, Term x, object value) except -1
    cpdef Literal equals(self, Term x, object value) except -1
    cpdef void set_lb(self, Term x, object value) except *
    cpdef void set_ub(self, Term x, object value) except *
    cpdef void clause(self, list[Literal] literals) except *
    cpdef void imply(self, Literal when, Literal then) except *
    cdef int flush_clause(self) except -1
