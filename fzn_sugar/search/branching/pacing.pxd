from libc.stdint cimport int32_t, int64_t

cdef struct Stamp:
    # A node on the way to the present one.
    int64_t work  # Of the search before it.
    int32_t events
    bint visited
    bint refuted
