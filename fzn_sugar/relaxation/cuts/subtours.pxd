cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.relaxation.cuts.selection cimport Separator

cdef struct Arc:
    int64_t offset
    int32_t sign
    int32_t column
    int32_t tail
    int32_t head

cdef struct Circuit:
    int32_t nodes
    int32_t first  # Its place in `firsts`.

@cython.final
cdef class Subtours(Separator):
    cdef Vec[Arc] arcs
    cdef Vec[int32_t] firsts
    cdef Vec[Circuit] circuits
    cdef int64_t turn
    cdef Circuit circuit
    cdef Vec[int32_t] loops
    cdef Vec[double] presence
    cdef Vec[int32_t] parents
    cdef Vec[int8_t] inside
    cdef Vec[int32_t] support
    cdef Vec[int32_t] order
    cdef Vec[int64_t] keys
    cdef Vec[int32_t] groups
    cdef Vec[int32_t] places
    cdef Vec[double] matrix
    cdef Vec[double] pulls

    cdef void separate(self) noexcept nogil
    cdef int32_t first_arc(self, int32_t node) noexcept nogil
    cdef double flow(self, int32_t k) noexcept nogil
    cdef void read_support(self) noexcept nogil
    cdef int32_t leader(self, int32_t node) noexcept nogil
    cdef bint join(self, int32_t one, int32_t other) noexcept nogil
    cdef void contract(self, double least_flow) noexcept nogil
    cdef bint cut_components(self) noexcept nogil
    cdef void cut_phases(self) noexcept nogil
    cdef void order_by_adjacency(self) noexcept nogil
    cdef void merge(self, int32_t kept, int32_t gone) noexcept nogil
    cdef bint offer(self, int32_t leader, int32_t outsider, double leaving) noexcept nogil
    cdef int32_t count_arcs(self, int8_t tails, int8_t heads) noexcept nogil
    cdef void add_arc(self, int32_t k, int32_t weight) noexcept nogil
