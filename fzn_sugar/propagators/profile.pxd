cimport cython
from libc.stdint cimport int32_t, int64_t

from fzn_sugar.engine.native cimport Vec

cdef struct Step:
    int64_t time  # It lasts from then until the next step.
    int64_t height

cdef struct Part:
    int64_t begin  # The span in which a task runs for certain. With no demand, there is none.
    int64_t end
    int64_t demand
    int32_t task

@cython.final
cdef class Profiles:
    cdef Vec[Vec[Vec[Step]]] blocks
    cdef int32_t block
    cdef int32_t place
    cdef int64_t visits

    cdef void reset(self, int32_t resources) noexcept nogil
    cdef void seek(self, int32_t resource, int64_t time) noexcept nogil
    cdef void cut(self, int32_t resource, int64_t time) noexcept nogil
    cdef void mend(self, int32_t resource, int64_t time) noexcept nogil
    cdef int64_t add(self, int32_t resource, int64_t begin, int64_t end, int64_t rise) noexcept nogil
    cdef int64_t first_fit(self, int32_t resource, int64_t time, int64_t length, int64_t room) noexcept nogil
