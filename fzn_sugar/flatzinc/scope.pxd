cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.model.model cimport Model
from fzn_sugar.flatzinc.names cimport Names
from fzn_sugar.flatzinc.text cimport Text
from fzn_sugar.model.words cimport Word

# Tags of words that exist only while reading: no call refers to one.
cdef enum:
    FLOATS = 0x50  # A set of floats, or an array of them. The payload is its place in Scope.floats.
    POSTPONED  # A name whose declaration waits. The payload is its place in Scope.postponed.
    NOTHING

cdef enum:
    WAITING, STARTED, DONE

@cython.final
cdef class Scope:
    cdef readonly Text text
    cdef readonly Names names
    cdef readonly Model model
    cdef Vec[Word] meanings
    cdef list floats
    cdef Vec[int32_t] postponed
    cdef Vec[int8_t] progress
    cdef Vec[int32_t] agenda
    cdef readonly bint final_pass
    cdef public bint stuck
    cdef public bint lenient
    cdef int32_t item_offset
    cdef int32_t item_words

    cpdef void begin_item(self, int32_t offset) noexcept
    cdef void undo_item(self) noexcept
    cdef bint postpone_if_stuck(self, int32_t name) noexcept
    cpdef Word object_to(self, str cause, int32_t offset) except? -1
    cdef Word meaning(self, int32_t name) noexcept
    cdef void define(self, int32_t name, Word word) noexcept
    cpdef Word resolve(self, int32_t name, int32_t offset) except? -1
    cpdef Word element(self, int32_t name, int64_t index, int32_t offset) except? -1
    cpdef Word admit(self, Word word, int32_t offset, bint arrays, bint floats) except? -1
    cpdef Word float_word(self, object value) except? -1
    cpdef object value_of(self, Word word)
    cpdef object value_or_atom(self, int32_t name, int32_t offset)
    cpdef object annotation(self, int32_t name, tuple[object, ...] arguments, int32_t offset)
