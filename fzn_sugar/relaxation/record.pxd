cimport cython
from libc.stdint cimport int32_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.engine.terms cimport Literal
from fzn_sugar.relaxation.rows cimport Rows

@cython.final
cdef class Record:
    cdef Rows sums
    cdef Vec[Literal] conditions
    cdef Vec[Literal] clauses
    cdef list promises
    cdef int32_t promised
    cdef readonly int32_t tight
    cdef public int32_t muted

    cdef void add_sum(self, object weights, object right, bint equal, Literal when) except *
    cdef void add_clause(self, Literal* literals, int32_t count) noexcept
