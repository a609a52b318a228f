cimport cython
from libc.stdint cimport int32_t

from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.search.floats.network cimport Relation
from fzn_sugar.search.floats.point cimport Point

@cython.final
cdef class Newton:
    cdef Point point
    cdef double gap
    cdef int32_t size
    cdef double gain_scale
    cdef double penalty
    cdef double damping
    cdef Vec[double] scales
    cdef Vec[double] multipliers
    cdef Vec[double] adjoints
    cdef Vec[double] slopes
    cdef Vec[double] hessian
    cdef Vec[double] factor
    cdef Vec[double] direction
    cdef Vec[double] origins
    cdef Vec[int32_t] moving

    cdef bint run(self, Engine e, double floor) noexcept nogil
    cdef void begin(self) noexcept nogil
    cdef double scale_of(self, int32_t gradient, double value) noexcept nogil
    cdef double excess(self, int32_t index) noexcept nogil
    cdef double merit(self) noexcept nogil
    cdef double update_multipliers(self) noexcept nogil
    cdef double step(self) noexcept nogil
    cdef void expand(self) noexcept nogil
    cdef void add_curvature(self, Relation relation, double weight) noexcept nogil
    cdef void add_product(self, int32_t left, int32_t right, double weight) noexcept nogil
    cdef bint factorise(self) noexcept nogil
    cdef void substitute(self) noexcept nogil
    cdef double search_line(self) noexcept nogil
