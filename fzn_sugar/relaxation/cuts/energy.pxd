cimport cython
from libc.stdint cimport int32_t, int64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.relaxation.cuts.selection cimport Separator

cdef struct Task:
    int64_t offset
    int32_t sign
    int32_t column
    int64_t duration
    int64_t energy
    int64_t release
    double middle  # At the point.

cdef struct Resource:
    int64_t capacity
    int32_t first
    int32_t end

@cython.final
cdef class Energy(Separator):
    cdef Vec[Task] tasks
    cdef Vec[Resource] resources
    cdef int64_t turn
    cdef Vec[int32_t] order
    cdef Vec[int64_t] keys
    cdef Vec[int64_t] releases

    cdef void separate(self) noexcept nogil
    cdef void read_tasks(self, Resource resource) noexcept nogil
    cdef void cut_from(self, int64_t release, int64_t capacity) noexcept nogil
    cdef void offer(self, int32_t count, int64_t release, int64_t capacity) noexcept nogil
