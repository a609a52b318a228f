cimport cython
from libc.stdint cimport int32_t

from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.engine.terms cimport Literal

cdef struct Arc:
    int32_t tail
    int32_t head
    int32_t edge
    Literal literal

@cython.final
cdef class Graph:
    cdef Vec[int32_t] nodes
    cdef Vec[int32_t] edges
    cdef int32_t source
    cdef Vec[Arc] leaving
    cdef Vec[Arc] entering
    cdef Vec[int32_t] first_leaving
    cdef Vec[int32_t] first_entering

    cdef int32_t root(self, Engine e) noexcept nogil
