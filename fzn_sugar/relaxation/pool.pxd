cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.relaxation.program cimport Program
from fzn_sugar.relaxation.rows cimport Rows
from fzn_sugar.relaxation.simplex.simplex cimport Simplex

cdef struct Use:
    double norm
    double total  # Of the sizes of its weights, plus one.
    int64_t last  # The solve in which it was last tight.
    bint active

@cython.final
cdef class Pool:
    cdef Program program
    cdef Rows rows
    cdef Simplex simplex
    cdef Vec[Use] uses
    cdef int64_t solves
    cdef int64_t work
    cdef int64_t waiting

    cdef void admit(self) noexcept nogil
    cdef void activate(self, int32_t index) noexcept nogil
    cdef bint activate_all(self) noexcept nogil
    cdef bint activate_violated(self) noexcept nogil
    cdef void add_cuts(self, Rows cuts) noexcept nogil
    cdef void note_solve(self) noexcept nogil
    cdef void retire(self, int64_t age) noexcept nogil
    cdef void forget(self) noexcept nogil
