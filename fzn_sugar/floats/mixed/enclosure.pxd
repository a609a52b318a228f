cimport cython
from libc.stdint cimport int8_t, int32_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.floats.mixed.pool cimport MixedPool

@cython.final
cdef class Enclosure:
    cdef MixedPool pool
    cdef Vec[int32_t] columns
    cdef Vec[double] residuals
    cdef Vec[int8_t] movable
    cdef Vec[double] radii
    cdef Vec[double] inverse
    cdef Vec[double] products

    cdef bint find(self) noexcept nogil
    cdef double defect(self, int32_t column) noexcept nogil
