cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t

from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.engine.terms cimport View
from fzn_sugar.floats.mixed.certificate cimport SafeSum
from fzn_sugar.floats.mixed.pool cimport MixedPool
from fzn_sugar.relaxation.propagator cimport Relaxation

cdef class Separator:
    cdef readonly int64_t count
    cdef bint separate(self, Engine e) noexcept nogil

@cython.final
cdef class MixedRelaxation(Relaxation):
    cdef readonly MixedPool rows
    cdef SafeSum proof
    cdef public Separator separator
    cdef Vec[double] declared
    cdef Vec[int8_t] follows
    cdef Vec[int8_t] is_condition
    cdef View gain_view
    cdef bint has_float_gain
    cdef double offset
    cdef int32_t definition
    cdef double times
    cdef readonly int32_t status

    cdef double bound_of(self, Engine e, int32_t column, int32_t side) noexcept nogil
    cdef bint is_cut_off(self, Engine e, View view) noexcept nogil
    cdef bint is_stale(self, Engine e, int32_t first) noexcept nogil
    cdef bint refutes(self, Engine e, bint with_score) noexcept nogil
    cdef bint is_conclusive(self, Engine e, bint with_score) noexcept nogil
