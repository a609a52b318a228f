from libc.stdint cimport int32_t, int64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.relaxation.simplex.basis cimport Basis
from fzn_sugar.relaxation.simplex.sparse cimport Entry

cdef struct Breakpoint:
    double ratio  # The dual step at which the variable's reduced cost reaches zero.
    double size  # Of its entry in the pivot row.
    double drop  # By how much the leaving variable's violation falls if it flips.
    int32_t variable

cdef class Pivoting(Basis):
    cdef readonly int64_t pivots
    cdef int32_t stalled
    cdef Vec[Entry] inverse_row
    cdef double inverse_norm
    cdef Vec[Entry] pivot_column
    cdef Vec[double] overlaps
    cdef Vec[Breakpoint] breakpoints
    cdef int32_t ahead
    cdef double slope

    cdef int32_t choose_leaving(self) noexcept nogil
    cdef bint dual_step(self, int32_t leaving) noexcept nogil
    cdef void find_breakpoints(self, double sign) noexcept nogil
    cdef int32_t pass_breakpoints(self) noexcept nogil
    cdef int32_t choose_stable(self, int32_t last) noexcept nogil
    cdef void flip_passed(self, double step) noexcept nogil
    cdef int32_t choose_entering(self, double tolerance) noexcept nogil
    cdef bint primal_step(self, int32_t entering) noexcept nogil
    cdef int32_t find_blocking(self, double direction, double reach) noexcept nogil
    cdef void compute_row(self, int32_t leaving) noexcept nogil
    cdef void compute_column(self, int32_t entering) noexcept nogil
    cdef bint is_sound(self, int32_t leaving, int32_t entering) noexcept nogil
    cdef void exchange(self, int32_t leaving, int32_t entering, bint to_lower) noexcept nogil
    cdef void update_duals(self, double step) noexcept nogil
    cdef void update_basics(self, double step, double pivot) noexcept nogil
