cimport cython
from libc.stdint cimport int32_t, int64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.relaxation.cuts.inequality cimport Point, Inequality
from fzn_sugar.relaxation.program cimport Program
from fzn_sugar.relaxation.rows cimport Rows

cdef enum:
    SUBTOUR
    ENERGY
    CLIQUE
    COVER
    ROUNDING
    GOMORY
    ZERO_HALF
    KINDS

cdef struct Offer:
    double efficacy
    double norm
    int32_t kind

cdef struct Link:
    double weight
    int32_t cut
    int32_t previous  # The link before it in its column, or -1.

@cython.final
cdef class Selection:
    cdef Point point
    cdef Rows cuts
    cdef Vec[Offer] offers
    cdef int64_t longest
    cdef int64_t room
    cdef Vec[int32_t] order
    cdef Vec[int64_t] keys
    cdef Vec[int64_t] counts
    cdef Vec[int32_t] heads
    cdef Vec[Link] links
    cdef Vec[double] cosines

    cdef void start_round(self) noexcept nogil
    cdef bint offer(self, Inequality cut, int32_t kind) noexcept nogil
    cdef void choose(self, Rows found) noexcept nogil
    cdef void sort(self) noexcept nogil
    cdef bint is_parallel(self, int32_t index) noexcept nogil
    cdef void link(self, int32_t index) noexcept nogil

cdef class Separator:
    cdef Selection selection
    cdef Point point
    cdef Program program
    cdef Inequality cut

