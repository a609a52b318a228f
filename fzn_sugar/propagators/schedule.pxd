from libc.stdint cimport int8_t, int32_t, int64_t

from fzn_sugar.engine.engine cimport Engine, Propagator
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.engine.terms cimport Literal, Term

cdef struct Task:
    Term start
    Term end
    Term duration
    Term demand
    Literal present

cdef class Schedule(Propagator):
    cdef Vec[Task] tasks
    cdef int32_t count
    cdef Vec[int64_t] est
    cdef Vec[int64_t] ect
    cdef Vec[Vec[int32_t]] by_est
    cdef Vec[Vec[int32_t]] by_ect
    cdef int32_t misses
    cdef int32_t pause

    cdef void watch(self, Engine e, int32_t k, int32_t tag) noexcept nogil
    cdef void read(self, Engine e) noexcept nogil
    cdef void focus(self, int8_t* wanted) noexcept nogil
    cdef void sort_starts(self) noexcept nogil
    cdef void sort_ends(self) noexcept nogil
    cdef bint rests(self, Engine e) noexcept nogil
    cdef void note_run(self, bint pruned) noexcept nogil

    cdef inline int64_t lst(self, int32_t k) noexcept nogil:
        return -self.ect[k ^ 1]

    cdef inline int64_t lct(self, int32_t k) noexcept nogil:
        return -self.est[k ^ 1]

    cdef inline int32_t nth_by_lst(self, int32_t side, int32_t n) noexcept nogil:
        return self.by_ect[side ^ 1][self.count - 1 - n] ^ 1

    cdef inline int32_t nth_by_lct(self, int32_t side, int32_t n) noexcept nogil:
        return self.by_est[side ^ 1][self.count - 1 - n] ^ 1
