from libc.stdint cimport int8_t, int32_t, int64_t, uint64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.search.branching.activity cimport Snapshot

cdef struct Tie:
    # A term to hold at its value, unless one of two nodes is relaxed.
    int64_t x
    int32_t one
    int32_t other

cdef class Group:
    cdef Vec[int64_t] nodes
    cdef Vec[int64_t] positions
    cdef Vec[int64_t] columns
    cdef Vec[Tie] ties
    cdef Vec[int8_t] relaxed
    cdef bint only_true
    cdef uint64_t random

    cdef int64_t below(self, int64_t count) noexcept
    cdef void relax_at_random(self, int32_t count) noexcept
    cdef void relax_runs(self, Vec[int64_t] keys, int32_t count, int32_t runs) noexcept
