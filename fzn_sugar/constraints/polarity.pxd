cimport cython
from libc.stdint cimport int8_t, int32_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.model.model cimport Call, Model
from fzn_sugar.model.words cimport Word

cdef enum:
    # Ways to be used.
    POSITIVE  # Being true never hurts.
    NEGATIVE
    EITHER
    PENDING  # By a connective whose own way is not known yet.
    WAYS

@cython.final
cdef class Polarity:
    cdef Model model
    cdef Vec[int32_t] uses
    cdef Vec[int32_t] definitions
    cdef Vec[int32_t] connectives
    cdef Vec[int8_t] ways
    cdef Vec[int32_t] ready
    cdef Vec[int32_t] halved

    cdef void note(self, Word word, int32_t way, int32_t count) noexcept nogil
    cdef void note_operands(self, Call call, int32_t end, int32_t way, int32_t count) noexcept nogil
    cdef void settle(self, int32_t variable) noexcept nogil
    cdef bint is_used_once(self, Word word, int32_t way) noexcept nogil
