cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t

from fzn_sugar.constraints.polarity cimport Polarity
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.model.model cimport Call, Model
from fzn_sugar.model.words cimport Word

cdef struct Alias:
    # A variable equals sign * root + offset.
    int32_t root
    int32_t sign
    int64_t offset

@cython.final
cdef class Aliases:
    cdef Model model
    cdef Polarity polarity
    cdef Vec[Alias] links
    cdef Vec[int64_t] lows
    cdef Vec[int64_t] highs
    cdef Vec[int64_t] spreads
    cdef Vec[int8_t] absorbed

    cdef Alias find(self, int32_t variable) noexcept nogil
    cdef bint absorb(self, Call call, int32_t shape) noexcept nogil
    cdef bint absorb_clause(self, Word positives, Word negatives) noexcept nogil
    cdef bint unite(self, Word x, int64_t sign, Word y, int64_t offset) noexcept nogil
