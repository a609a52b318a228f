from libc.stdint cimport int64_t

from fzn_sugar.engine.engine cimport Engine

cdef bint refute_creep(Engine e) noexcept nogil
cdef bint leap_ahead(Engine e, int64_t pops) noexcept nogil
