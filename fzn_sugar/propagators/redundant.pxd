from libc.stdint cimport int32_t

from fzn_sugar.engine.engine cimport Engine, Propagator

cdef class Redundant(Propagator):
    cdef bint insistent
    cdef int32_t doubt
    cdef int32_t pause

    cdef bint prune(self, Engine e) noexcept nogil
