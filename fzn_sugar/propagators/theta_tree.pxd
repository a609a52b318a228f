cimport cython
from libc.stdint cimport int32_t, int64_t

from fzn_sugar.engine.native cimport Vec

cdef struct Node:
    int64_t length  # The sum over the white tasks below,
    int64_t end  # and the earliest time by which they can all be done.
    int64_t grey_length  # The most that these become with one grey task,
    int64_t grey_end
    int32_t lengthener  # and the tasks that make them so.
    int32_t delayer

@cython.final
cdef class ThetaTree:
    cdef Vec[Node] nodes
    cdef int32_t first_leaf

    cdef void clear(self, int32_t leaves) noexcept nogil
    cdef void put(self, int32_t leaf, int64_t start, int64_t length, int32_t grey) noexcept nogil
    cdef void erase(self, int32_t leaf) noexcept nogil
    cdef void update_ends(self, int32_t leaf) noexcept nogil
    cdef void update(self, int32_t leaf) noexcept nogil
    cdef void update_all(self) noexcept nogil
