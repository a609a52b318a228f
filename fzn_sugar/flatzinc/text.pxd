cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t

from fzn_sugar.engine.native cimport Vec

cdef struct Place:
    int32_t line
    int32_t column

@cython.final
cdef class Text:
    cdef readonly bytearray data
    cdef uint8_t* start
    cdef readonly int32_t size
    cdef Vec[Place] milestones
    cdef int32_t reached
    cdef Place place
    cdef uint32_t steps

    cdef inline int step(self) except -1:
        """Count a small piece of work, and now and then let other threads run."""
        self.steps += 1
        return 0 if self.steps & 1023 else self.pause()

    cdef int pause(self) except -1
    cdef Place locate(self, int32_t offset) except *
    cdef void walk_to(self, int32_t stop) noexcept
    cpdef tuple position(self, int32_t offset)
    cpdef object error(self, str cause, int32_t offset)
