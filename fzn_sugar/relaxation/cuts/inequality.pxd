cimport cython
from libc.stdint cimport INT64_MAX, int8_t, int32_t, int64_t, uint64_t
from libc.string cimport memcpy

from fzn_sugar.engine.native cimport Vec, int128_t
from fzn_sugar.relaxation.program cimport Program
from fzn_sugar.relaxation.rows cimport LARGEST, Entry

cdef extern from * nogil:
    """
    #define SUGAR_TINY 1e-6
    """
    const double TINY "SUGAR_TINY"  # Values nearer than this count as equal, in heuristics only.
    int32_t lowest_bit "__builtin_ctzll"(uint64_t)

cdef inline int128_t magnitude(int128_t number) noexcept nogil:
    return -number if number < 0 else number

cdef inline int64_t gcd(int64_t one, int64_t other) noexcept nogil:
    while other:
        one, other = other, one % other
    return -one if one < 0 else one

cdef inline int64_t rank(double number) noexcept nogil:
    """A key for `sort_by` that is in the order of the numbers."""
    cdef int64_t bits
    memcpy(&bits, &number, 8)
    return bits if bits >= 0 else bits ^ INT64_MAX

cdef inline uint64_t scramble(uint64_t number) noexcept nogil:
    """Sums of these tell sets apart."""
    number = (number + 1) * 0x9E3779B97F4A7C15ULL
    return (number ^ number >> 29) * 0xBF58476D1CE4E5B9ULL

cdef struct Slack:
    int64_t weight
    int32_t row

@cython.final
cdef class Point:
    cdef Program program
    cdef Vec[double] values
    cdef Vec[int8_t] sides
    cdef Vec[double] slacks
    cdef Vec[double] norms
    cdef int64_t work
    cdef int64_t deadline

    cdef void read_values(self) noexcept nogil
    cdef void measure_rows(self) noexcept nogil

    cdef inline bint exhausted(self) noexcept nogil:
        return self.work > self.deadline

    cdef inline int128_t width(self, int32_t column) noexcept nogil:
        return <int128_t>self.program.highs[column] - self.program.lows[column]

    cdef inline double above(self, int32_t column) noexcept nogil:
        return self.values[column] - self.program.lows[column]

    cdef inline double below(self, int32_t column) noexcept nogil:
        return self.program.highs[column] - self.values[column]

    cdef inline double distance(self, int32_t column) noexcept nogil:
        return min(self.above(column), self.below(column))

    cdef inline int64_t side(self, int32_t row) noexcept nogil:
        if self.sides[row] > 0:
            return self.program.rows.rows[row].upper
        return self.program.rows.rows[row].lower

@cython.final
cdef class Inequality:
    cdef Point point
    cdef Program program
    cdef Vec[Entry] entries
    cdef Vec[int32_t] places
    cdef Vec[Slack] slacks
    cdef int128_t side
    cdef bint broken

    cdef void clear(self) noexcept nogil
    cdef void become(self, Inequality other) noexcept nogil
    cdef void add_measured(self, int32_t column, bint flipped, int128_t weight) noexcept nogil
    cdef void add_row(self, int32_t index, int128_t multiplier) noexcept nogil
    cdef void multiply(self, int64_t factor) noexcept nogil
    cdef bint simplify(self) noexcept nogil
    cdef void compact(self) noexcept nogil
    cdef void tighten(self) noexcept nogil
    cdef int64_t worst(self, Entry entry) noexcept nogil
    cdef void divide(self) noexcept nogil
    cdef void coarsen(self, int64_t divisor) noexcept nogil

    cdef inline int64_t weight(self, int32_t column) noexcept nogil:
        return self.entries[self.places[column] - 1].weight if self.places[column] else 0

    cdef inline void add(self, int32_t column, int128_t weight) noexcept nogil:
        cdef Entry entry
        if not self.places[column]:
            entry.column, entry.weight = column, 0
            self.entries.push(entry)
            self.places[column] = self.entries.size()
        weight += self.entries[self.places[column] - 1].weight
        if -LARGEST <= weight <= LARGEST:
            self.entries[self.places[column] - 1].weight = <int64_t>weight
        else:
            self.broken = True

    cdef inline void shift(self, int128_t amount) noexcept nogil:
        """Add at most 2^126 to the side."""
        self.side += amount
        if magnitude(self.side) > <int128_t>1 << 125:
            self.side, self.broken = 0, True
