cimport cython
from libc.stdint cimport int8_t, int32_t

from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.engine.terms cimport Literal
from fzn_sugar.intervals.interval cimport Interval

cdef enum:
    ROW = -1  # As an operation.

cdef struct Entry:
    int32_t column
    double weight

cdef struct Relation:
    # when -> the weighted sum of its entries is in the sides, or z = x op y of its three entries.
    int32_t operation
    int32_t first
    int32_t end
    Interval sides
    Literal when
    bint strict
    int32_t defines  # A column, or NONE.

@cython.final
cdef class Network:
    cdef readonly dict columns
    cdef Vec[int32_t] views
    cdef Vec[Interval] declared
    cdef Vec[int8_t] is_input
    cdef int32_t floats
    cdef Vec[Relation] relations
    cdef Vec[Entry] entries
    cdef int32_t goal
    cdef double sense

    cdef Interval bounds(self, Engine e, int32_t column) noexcept nogil

    cdef inline int32_t operand(self, Relation relation, int32_t place) noexcept nogil:
        return self.entries[relation.first + place].column

cdef inline Entry make_entry(int32_t column, double weight) noexcept nogil:
    cdef Entry entry
    entry.column = column
    entry.weight = weight
    return entry
