cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.relaxation.simplex.markowitz cimport Markowitz
from fzn_sugar.relaxation.simplex.sparse cimport Entry, Span, bit

@cython.final
cdef class Lines:
    cdef Vec[Span] spans
    cdef Vec[Entry] entries

    cdef void fill(self, int32_t size, Entry* entries, int32_t count, bint by_link) noexcept nogil
    cdef void append(self, int32_t line, int32_t index, double value) noexcept nogil
    cdef void add_line(self, Lines crossing, Entry* entries, int32_t count) noexcept nogil
    cdef void become(self, Lines other) noexcept nogil

@cython.final
cdef class Factor:
    cdef Lines lower_columns, lower_rows, upper_columns, upper_rows
    cdef Vec[double] inverse_pivots
    cdef Vec[int32_t] variables
    cdef Vec[int32_t] rows
    cdef Vec[int32_t] slot_of_variable
    cdef Vec[int32_t] slot_of_row
    cdef int32_t slack_count
    cdef int32_t updates
    cdef int64_t growth
    cdef int64_t waste

    cdef Vec[double] values
    cdef Vec[uint64_t] marks
    cdef Vec[Entry] halfway
    cdef Vec[Entry] result
    cdef Vec[Entry] spike
    cdef Vec[Entry] eta
    cdef int64_t ticks

    cdef void adopt(self, Markowitz elimination, int32_t variable_count) noexcept nogil
    cdef void make_room(self) noexcept nogil
    cdef void ftran(self) noexcept nogil
    cdef void btran(self) noexcept nogil
    cdef void ftran_entering(self) noexcept nogil
    cdef void btran_leaving(self, int32_t variable) noexcept nogil
    cdef void sweep_up(self, Lines lines, double* scales) noexcept nogil
    cdef void sweep_down(self, Lines lines, double* scales) noexcept nogil
    cdef void scan_down(self, Lines lines, double* scales, int32_t end) noexcept nogil
    cdef void replace(self, int32_t leaving, int32_t entering, double pivot) noexcept nogil
    cdef void become(self, Factor other) noexcept nogil

    cdef inline void add(self, int32_t slot, double value) noexcept nogil:
        self.values[slot] += value
        self.marks[slot >> 6] |= bit(slot)
