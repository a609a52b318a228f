cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t

from fzn_sugar.engine.native cimport Vec, int128_t
from fzn_sugar.relaxation.cuts.selection cimport Separator

@cython.final
cdef class Cliques(Separator):
    cdef Vec[int64_t] lows
    cdef Vec[int32_t] members
    cdef Vec[int32_t] starts
    cdef Vec[int32_t] homes
    cdef Vec[int32_t] first_homes
    cdef Vec[int64_t] keys
    cdef Vec[int64_t] stamps
    cdef Vec[int64_t] seen
    cdef int64_t stamp
    cdef Vec[int32_t] vertices
    cdef Vec[int32_t] vertex_of
    cdef Vec[int32_t] touched
    cdef int32_t words
    cdef Vec[uint64_t] adjacent
    cdef Vec[uint64_t] common
    cdef Vec[int32_t] clique
    cdef Vec[int32_t] candidates
    cdef Vec[uint64_t] signatures
    cdef int64_t turn

    cdef void separate(self) noexcept nogil
    cdef void build(self) noexcept nogil
    cdef void read_row(self, int32_t index, int64_t sign, int64_t side) noexcept nogil
    cdef void store_conflicts(self, int128_t room) noexcept nogil
    cdef bint overfill(self, int32_t i, int32_t j, int128_t room) noexcept nogil
    cdef void store(self, int32_t heaviest, int32_t other) noexcept nogil
    cdef void index_homes(self) noexcept nogil
    cdef double value(self, int32_t literal) noexcept nogil
    cdef void gather_vertices(self) noexcept nogil
    cdef void touch(self, int32_t clique) noexcept nogil
    cdef void connect(self) noexcept nogil
    cdef double grow(self, int32_t vertex) noexcept nogil
    cdef bint is_new(self) noexcept nogil
    cdef void extend(self) noexcept nogil
    cdef void keep_neighbours(self, int32_t literal) noexcept nogil
    cdef void offer(self) noexcept nogil
