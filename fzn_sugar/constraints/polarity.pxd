cimport cython
from libc.stdint cimport int8_t, int32_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.flatzinc.model cimport Model
from fzn_sugar.flatzinc.words cimport Word

cdef enum:
    # Ways to be used.
    POSITIVE  # Being true never hurts.
    NEGATIVE
    EITHER

@cython.final
cdef class Polarity:
    cdef Model model
    cdef Vec[int8_t] uses

    cdef void note(self, Word word, int32_t way) noexcept nogil
    cdef bint is_used_once(self, Word word, int32_t way) noexcept nogil
