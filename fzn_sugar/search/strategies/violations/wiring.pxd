from libc.stdint cimport int8_t, int32_t, int64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.search.strategies.violations.network cimport Network

cdef struct Edge:
    int64_t factor
    int32_t reader
    int32_t input

cdef class Wiring(Network):
    cdef Vec[int32_t] order
    cdef Vec[Edge] edges
    cdef int32_t levels
    cdef Vec[int32_t] path
    cdef Vec[int8_t] states
    cdef Vec[int32_t] cursors
    cdef int32_t sorted

    cdef void visit(self, int32_t x) noexcept
    cdef int32_t cut_cycle(self, int32_t start) noexcept
    cdef void place_in_order(self, int32_t x) noexcept
    cdef int32_t source_of(self, int32_t x) noexcept nogil
    cdef double grain_of(self, int32_t x) noexcept
    cdef void make_edges(self) noexcept nogil
