cimport cython
from libc.stdint cimport int32_t, int64_t

from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.relaxation.cutting cimport Cutting
from fzn_sugar.relaxation.inference cimport Inference
from fzn_sugar.relaxation.pool cimport Pool
from fzn_sugar.relaxation.program cimport Program
from fzn_sugar.relaxation.simplex.simplex cimport Simplex

cdef enum:
    PRESENT = 0x7FFFFFFF  # As a moment.

cdef enum:
    # Where the work on a node stands.
    UNDER_WAY
    SOLVED  # The program's point is optimal.
    CLOSED  # It is refuted, or given up.

cdef class Relaxation(Inference):
    cdef readonly Program program
    cdef object formulation
    cdef Simplex simplex
    cdef Pool pool
    cdef readonly Cutting cutting
    cdef Vec[int32_t] columns
    cdef int32_t moment
    cdef readonly int32_t state
    cdef bint trusts_cutoff
    cdef int64_t patience
    cdef int64_t begun
    cdef readonly int64_t spent
    cdef readonly int64_t nodes

    cdef void visit(self, Engine e, int32_t moment) noexcept nogil
    cdef bint take_step(self, Engine e, int64_t max_work) noexcept nogil
    cdef int32_t solve(self, int64_t max_work, double cutoff) noexcept nogil
    cdef void read_point(self) noexcept nogil
    cdef void load_bounds(self, Engine e) noexcept nogil
    @cython.final
    cdef void confine(self, int32_t column, int64_t low, int64_t high) noexcept nogil
    cdef double cutoff(self, Engine e) noexcept nogil
    cdef bint use_point(self, Engine e) noexcept nogil
    cdef bint could_narrow(self, Engine e) noexcept nogil
    cdef bint advise(self, Engine e, bint with_score) noexcept nogil
    @cython.final
    cdef bint cuts_off_point(self, Engine e, int32_t view) noexcept nogil
