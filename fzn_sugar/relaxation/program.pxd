cimport cython
from libc.stdint cimport int32_t, int64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.relaxation.rows cimport Rows

@cython.final
cdef class Program:
    cdef Vec[int64_t] lows
    cdef Vec[int64_t] highs
    cdef Vec[double] values
    cdef readonly Rows rows
    cdef public int32_t model_rows
    cdef Vec[int32_t] active

    cpdef int32_t add_column(self, int64_t low, int64_t high) except -1
