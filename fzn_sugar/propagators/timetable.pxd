from libc.stdint cimport int32_t, int64_t

cdef struct Inference:
    int64_t time  # From when the resource is too full.
    int32_t task
    int32_t rule
