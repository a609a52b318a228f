cimport cython
from libc.stdint cimport int32_t

from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.propagators.graph cimport Graph

@cython.final
cdef class Dominators:
    cdef Graph g
    cdef Vec[int32_t] ranks
    cdef Vec[int32_t] ranked
    cdef Vec[int32_t] parents
    cdef Vec[int32_t] cursors
    cdef Vec[int32_t] semis
    cdef Vec[int32_t] ancestors
    cdef Vec[int32_t] labels
    cdef Vec[int32_t] path
    cdef Vec[int32_t] starts
    cdef Vec[int32_t] sizes

    cdef void find(self, Engine e, int32_t root) noexcept nogil
    cdef void search(self, Engine e, int32_t root) noexcept nogil
    cdef int32_t enter(self, int32_t node, int32_t parent) noexcept nogil
    cdef void find_semidominators(self, Engine e) noexcept nogil
    cdef int32_t least_above(self, int32_t rank, int32_t current) noexcept nogil

    cdef inline bint dominates(self, int32_t rank, int32_t other) noexcept nogil:
        return 0 <= self.starts[other] - self.starts[rank] < self.sizes[rank]
