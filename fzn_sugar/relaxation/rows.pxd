cimport cython
from libc.stdint cimport int32_t, int64_t

from fzn_sugar.engine.native cimport Vec

cdef extern from *:
    """
    #define SUGAR_NO_SIDE INT64_MAX
    #define SUGAR_LARGEST (INT64_C(1) << 62)
    #define SUGAR_ENDLESS (INT64_C(1) << 48)
    """
    const int64_t NO_SIDE "SUGAR_NO_SIDE"  # As an upper side, and negated as a lower one.
    const int64_t LARGEST "SUGAR_LARGEST"  # No weight, side or bound lies further from zero.
    const int64_t ENDLESS "SUGAR_ENDLESS"  # To the simplex, a bound beyond this is none.

cdef struct Entry:
    int64_t weight
    int32_t column

cdef struct Row:
    int64_t lower
    int64_t upper
    int32_t first  # Its entries are those from here,
    int32_t end  # up to but without this one.

@cython.final
cdef class Rows:
    cdef Vec[Entry] entries
    cdef Vec[Row] rows

    cdef void copy(self, Rows source, int32_t index) noexcept nogil
    cdef void truncate(self, int32_t count) noexcept nogil
    cdef double activity(self, int32_t index, double* values) noexcept nogil
    cdef double violation(self, int32_t index, double* values) noexcept nogil
    cdef double norm(self, int32_t index) noexcept nogil

    cdef inline void push(self, int32_t column, int64_t weight) noexcept nogil:
        """Add an entry to the row that the next `close` makes."""
        cdef Entry entry
        entry.column = column
        entry.weight = weight
        self.entries.push(entry)

    cdef inline void close(self, int64_t lower, int64_t upper) noexcept nogil:
        cdef Row row
        row.lower = lower
        row.upper = upper
        row.first = 0 if self.rows.empty() else self.rows.back().end
        row.end = self.entries.size()
        self.rows.push(row)
