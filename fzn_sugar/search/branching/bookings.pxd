from libc.stdint cimport int8_t, int32_t, int64_t

from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.engine.terms cimport Term
from fzn_sugar.propagators.profile cimport Profiles
from fzn_sugar.propagators.schedule cimport Task

cdef class Bookings:
    cdef Engine e
    cdef Vec[Task] tasks
    cdef Vec[int32_t] resource_of
    cdef Vec[int32_t] kind_of
    cdef Vec[int8_t] is_booked
    cdef Vec[Vec[int32_t]] users
    cdef Vec[int64_t] capacities
    cdef Vec[int64_t] least_lengths

    cdef Vec[int64_t] kind_lengths
    cdef Vec[int64_t] kind_demands
    cdef Vec[int64_t] full_from
    cdef Vec[int64_t] full_until

    cdef Profiles profiles
    cdef Vec[int32_t] booked
    cdef bint backward
    cdef int64_t delay

    cdef void enrol(self, Task task, object kinds) except *

    cdef void clear(self, bint backward) noexcept nogil
    cdef bint book(self, int32_t k) noexcept nogil
    cdef void keep_first(self, int32_t count) noexcept nogil
    cdef void occupy(self, int32_t k, int32_t sign) noexcept nogil

    cdef int64_t earliest(self, int32_t k) noexcept nogil
    cdef int64_t past_full_span(self, int32_t k, int64_t time) noexcept nogil
    cdef int64_t fit(self, int32_t k, int64_t time) noexcept nogil

    cdef Term directed(self, int32_t k) noexcept nogil
    cdef int64_t begin_of(self, int32_t k) noexcept nogil
    cdef int64_t length(self, int32_t k) noexcept nogil
    cdef bint needs_room(self, int32_t k) noexcept nogil
    cdef bint starts_with(self, int32_t k, int32_t other) noexcept nogil
