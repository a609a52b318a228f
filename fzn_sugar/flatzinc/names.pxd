cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t

from fzn_sugar.engine.native cimport Vec

cdef struct Slot:
    uint32_t hash
    int32_t successor  # The name's number plus one, so that an empty slot holds zero.

@cython.final
cdef class Names:
    cdef Vec[Slot] slots
    cdef Vec[uint8_t] letters
    cdef Vec[int32_t] starts

    cdef int32_t intern(self, uint8_t* spelling, int32_t length) noexcept
    cdef void spread(self) noexcept nogil
    cpdef int32_t number(self, str name) except -1
    cpdef str spelling(self, int32_t name)
