from libc.stdint cimport int64_t

cdef struct Mean:
    double total
    int64_t count
