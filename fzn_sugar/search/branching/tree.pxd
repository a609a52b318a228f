cimport cython
from libc.stdint cimport int32_t, int64_t

from fzn_sugar.engine.analysis cimport Analysis
from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.engine.terms cimport Atom
from fzn_sugar.search.branching.activity cimport Activity

@cython.final
cdef class Tree:
    cdef readonly Engine e
    cdef readonly Analysis analysis
    cdef readonly Activity activity
    cdef set known
    cdef public list leading
    cdef public list trailing
    cdef Vec[void*] branchers
    cdef Vec[Atom] facts
    cdef Vec[int64_t] failures
    cdef readonly int32_t floor
    cdef readonly int32_t base
    cdef readonly bint exhausted

    cdef int32_t first_learnt
    cdef readonly int32_t first_transient
    cdef int32_t recycle_at
    cdef readonly int32_t learnts
    cdef public int32_t max_learnts
    cdef Vec[Atom] outbox
    cdef public int32_t shared_size

    cdef readonly int64_t nodes
    cdef readonly int64_t conflicts
    cdef readonly int64_t restarts
    cdef readonly int64_t nogoods
    cdef readonly int64_t glue_total
    cdef readonly int64_t backjumps
    cdef readonly int32_t peak_depth

    cdef bint advance(self, int64_t conflicts, int64_t work) noexcept nogil
    cdef bint settle(self) noexcept nogil
    cdef void recover(self) noexcept nogil
    cdef bint backjump(self, int32_t level) noexcept nogil
    cdef bint flip(self, int32_t level) noexcept nogil
    cdef bint learn(self) noexcept nogil
    cdef void add_fact(self, Atom atom) noexcept nogil
    cdef void blame(self) noexcept nogil
    cdef void tidy(self) noexcept nogil
    cdef int32_t level_of(self, Atom atom) noexcept nogil

    cdef inline int64_t effort(self) noexcept nogil:
        return (self.e.work + 40 * self.nodes) >> 3
