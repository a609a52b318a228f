cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t

from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.intervals.envelopes cimport Plane
from fzn_sugar.intervals.interval cimport Interval
from fzn_sugar.relaxation.simplex.simplex cimport Simplex
from fzn_sugar.search.floats.network cimport Network, Relation

cdef enum:
    # What a run comes to.
    UNSOLVED
    SOLVED
    NARROWED  # By so much that the rows are out of date.
    REFUTED  # The conflict is noted.

cdef struct Cut:
    int32_t relation
    Plane plane  # If that is a function.

@cython.final
cdef class Outer:
    cdef Network network
    cdef Simplex simplex
    cdef Vec[Interval] box
    cdef Vec[Cut] cuts
    cdef Vec[double] values
    cdef Vec[double] stakes
    cdef Vec[Interval] weights
    cdef Vec[int32_t] row_columns
    cdef Vec[double] row_weights
    cdef int64_t work

    cdef int32_t run(self, Engine e, double* anchor) noexcept nogil
    cdef void build(self, Engine e, double* anchor) noexcept nogil
    cdef void add_row(self, int32_t index) noexcept nogil
    cdef void add_plane(self, int32_t index, Plane plane) noexcept nogil
    cdef Plane tangent_at(self, Relation relation, double* values) noexcept nogil
    cdef int32_t solve(self) noexcept nogil
    cdef double room(self) noexcept nogil
    cdef bint add_tangents(self) noexcept nogil
    cdef double add_up(self, Engine e, bint is_optimal) noexcept nogil
    cdef double add_multiple(self, Engine e, int32_t row, double times) noexcept nogil
    cdef int32_t infer(self, Engine e, double limit) noexcept nogil
    cdef double least_term(self, int32_t column) noexcept nogil
    cdef void need_bounds(self, Engine e, int32_t column, bint low, bint high) noexcept nogil
