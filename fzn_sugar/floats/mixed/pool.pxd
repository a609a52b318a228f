cimport cython
from libc.stdint cimport int8_t, int32_t

from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.engine.terms cimport Literal
from fzn_sugar.relaxation.simplex.simplex cimport Simplex

cdef extern from *:
    """
    #define SUGAR_ULP 2.3e-16
    """
    const double ULP "SUGAR_ULP"  # Twice what one rounding can lose, and a little more.

cdef struct Line:
    # when -> lower <= the sum <= upper
    double lower
    double upper
    int32_t first  # Its entries are those from here,
    int32_t end  # up to but without this one.
    Literal when
    int32_t place  # Its row in the simplex, or NONE.
    int32_t idle  # The solves running in which it was slack.
    int8_t strict
    int8_t lazy  # Whether it is in the simplex only while it matters.

@cython.final
cdef class MixedPool:
    cdef Simplex simplex
    cdef Vec[int32_t] views
    cdef int32_t whole
    cdef Vec[double] values
    cdef Vec[Line] lines
    cdef Vec[int32_t] columns
    cdef Vec[double] weights
    cdef Vec[int32_t] active
    cdef readonly int32_t model_lines
    cdef double margin
    cdef long long work

    cdef int32_t close(self, double lower, double upper, Literal when, bint lazy) noexcept nogil
    cdef void activate(self, int32_t index) noexcept nogil
    cdef void follow(self, Engine e) noexcept nogil
    cdef double upper_side(self, int32_t index) noexcept nogil
    cdef double activity(self, int32_t index) noexcept nogil
    cdef bint is_violated(self, Engine e, int32_t index) noexcept nogil
    cdef bint activate_violated(self, Engine e, bint every) noexcept nogil
    cdef void retire(self, int32_t patience) noexcept nogil
    cdef void forget_idle_cuts(self) noexcept nogil

    cdef inline bint is_float(self, int32_t column) noexcept nogil:
        return column >= self.whole
