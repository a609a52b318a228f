cimport cython
from libc.stdint cimport int8_t, int32_t

from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.engine.terms cimport View
from fzn_sugar.floats.mixed.enclosure cimport Enclosure
from fzn_sugar.floats.mixed.pool cimport MixedPool

cdef struct Share:
    # What a view brings to the sum. Its weight lies between the first two.
    double least
    double most
    double bound  # The view's lower bound,
    double rise  # and how much more that brings than the root's would. 0 if the root's is used.
    View view
    int32_t column

@cython.final
cdef class SafeSum:
    cdef MixedPool pool
    cdef Enclosure enclosure
    cdef Vec[double] multipliers
    cdef Vec[double] radii
    cdef Vec[double] weights
    cdef Vec[double] errors
    cdef Vec[int8_t] cancelled
    cdef Vec[Share] shares
    cdef double side
    cdef double slack
    cdef int32_t endless
    cdef readonly long long narrowings

    cdef void start(self) noexcept nogil
    cdef bint add_up(self, Engine e) noexcept nogil
    cdef void weigh(self, Engine e) noexcept nogil
    cdef double add_share(self, Engine e, int32_t column, int32_t side, double least, double most) noexcept nogil
    cdef double ceiling(self, View view) noexcept nogil
    cdef bint refute(self, Engine e) noexcept nogil
    cdef bint narrow(self, Engine e, View gain) noexcept nogil
    cdef void need_conditions(self, Engine e) noexcept nogil
    cdef bint find_vague(self, Engine e, View gain) noexcept nogil
    cdef bint enclose(self, Engine e) noexcept nogil
    cdef bint cancel_exactly(self, Engine e) noexcept
