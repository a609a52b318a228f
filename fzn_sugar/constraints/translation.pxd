from libc.stdint cimport int32_t, int64_t

from fzn_sugar.constraints.aliases cimport Aliases
from fzn_sugar.constraints.builder cimport Builder
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.engine.terms cimport Literal, Term
from fzn_sugar.model.model cimport Model
from fzn_sugar.model.words cimport Word

cdef class Translation:
    cdef readonly Model model
    cdef readonly Builder builder
    cdef Aliases aliases
    cdef Vec[int64_t] terms
    cdef dict sets

    cdef Term term_of(self, Word word) except? -1
    cdef Literal literal_of(self, Word word) except -1
    cdef object set_of(self, Word word)
    cdef object argument(self, Word word, int32_t kind)
