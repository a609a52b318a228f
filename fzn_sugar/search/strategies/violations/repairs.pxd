from libc.stdint cimport int32_t, int64_t, uint64_t

from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.search.branching.brancher cimport draw
from fzn_sugar.search.strategies.violations.scores cimport Change, Scores

cdef class Repairs(Scores):
    cdef Engine e
    cdef uint64_t random
    cdef readonly int64_t steps
    cdef Vec[Change] chain
    cdef int64_t low
    cdef int64_t high

    cdef Change repair(self, int32_t x) noexcept nogil
    cdef int64_t choose_value(self, int32_t x) noexcept nogil
    cdef int64_t allowed(self, int32_t x, int64_t value, bint upwards) noexcept nogil
    cdef int32_t ask(self, int32_t x, int64_t low, int64_t high) noexcept nogil
    cdef int32_t ask_other(self, int32_t x) noexcept nogil
    cdef bint can_move(self, int32_t x, bint upwards) noexcept nogil
    cdef int32_t through_sum(self, int32_t x) noexcept nogil
    cdef int32_t through_within(self, int32_t x) noexcept nogil
    cdef int32_t into_bucket(self, int32_t x) noexcept nogil
    cdef int32_t out_of_bucket(self, int32_t x) noexcept nogil
    cdef int32_t bucket_with_room(self, int32_t tally, int32_t k) noexcept nogil
    cdef int32_t through_extreme(self, int32_t x) noexcept nogil
    cdef int32_t through_element(self, int32_t x) noexcept nogil
    cdef int32_t through_arithmetic(self, int32_t x) noexcept nogil

    cdef inline int64_t below(self, int64_t count) noexcept nogil:
        return <int64_t>draw(&self.random, count)

    cdef inline int64_t between(self, int64_t low, int64_t high) noexcept nogil:
        return low + <int64_t>draw(&self.random, high - low + 1)

    cdef inline bint one_in(self, int64_t count) noexcept nogil:
        return draw(&self.random, count) == 0
