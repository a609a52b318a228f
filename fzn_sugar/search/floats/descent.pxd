cimport cython
from libc.stdint cimport int32_t, int64_t

from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.relaxation.simplex.simplex cimport Simplex
from fzn_sugar.search.floats.newton cimport Newton
from fzn_sugar.search.floats.point cimport Point

@cython.final
cdef class Descent:
    cdef Point point
    cdef Newton newton
    cdef Simplex simplex
    cdef double precision
    cdef double gap
    cdef double longest
    cdef Vec[double] steps
    cdef Vec[double] origins
    cdef Vec[int32_t] row_columns
    cdef Vec[double] row_weights

    cdef bint run(self, Engine e, double floor) noexcept nogil
    cdef void climb(self, Engine e, double floor) noexcept nogil
    cdef bint restore(self, Engine e) noexcept nogil
    cdef bint step(self, bint climbs, double growth) noexcept nogil
    cdef void shrink(self, double factor) noexcept nogil
    cdef void add_moves(self) noexcept nogil
    cdef void add_costs(self) noexcept nogil
    cdef void add_row(self, int32_t index) noexcept nogil
    cdef bint move(self, double growth) noexcept nogil
