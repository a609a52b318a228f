cimport cython
from libc.stdint cimport int32_t, int64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.relaxation.cuts.aggregation cimport Aggregation, Gomory
from fzn_sugar.relaxation.cuts.cliques cimport Cliques
from fzn_sugar.relaxation.cuts.covers cimport Covers
from fzn_sugar.relaxation.cuts.energy cimport Energy
from fzn_sugar.relaxation.cuts.inequality cimport Point
from fzn_sugar.relaxation.cuts.selection cimport Selection
from fzn_sugar.relaxation.cuts.subtours cimport Subtours
from fzn_sugar.relaxation.cuts.zero_half cimport ZeroHalf
from fzn_sugar.relaxation.rows cimport Rows

@cython.final
cdef class Separation:
    cdef readonly int64_t work
    cdef Point point
    cdef Selection selection
    cdef Subtours subtours
    cdef Energy energy
    cdef Cliques cliques
    cdef Covers covers
    cdef Aggregation aggregation
    cdef Gomory gomory
    cdef ZeroHalf zero_half
    cdef Vec[int32_t] misses
    cdef Vec[int32_t] pauses

    cdef void separate(self, Rows found, bint cheap) noexcept nogil
    cdef void take_turn(self, int32_t kind, bint cheap) noexcept nogil
    cdef void run(self, int32_t kind) noexcept nogil
