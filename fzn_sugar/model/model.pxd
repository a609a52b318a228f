cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.model.words cimport Word, payload_of

cdef enum:
    BOOL_VAR
    INT_VAR
    SET_VAR
    FLOAT_VAR

cdef struct Call:
    int32_t name  # An index into Model.predicates.
    int32_t first  # Where the arguments start in Model.words.
    int32_t count
    int32_t line
    int32_t column
    int32_t consistency

@cython.final
cdef class Model:
    cdef Vec[int8_t] kinds
    cdef Vec[int64_t] lows
    cdef Vec[int64_t] highs
    cdef Vec[Word] words
    cdef Vec[Call] calls
    cdef Vec[double] doubles
    cdef bint calls_have_floats
    cdef dict predicate_numbers
    cdef readonly dict domains
    cdef readonly dict unbounded
    cdef readonly dict float_ranges
    cdef readonly list sets
    cdef readonly list predicates
    cdef readonly list outputs
    cdef public str goal
    cdef public object objective
    cdef public list annotations
    cdef public object origins

    cdef inline int32_t length(self, Word array) noexcept nogil:
        return <int32_t>self.words[payload_of(array)]

    cdef inline Word item(self, Word array, int32_t index) noexcept nogil:
        return self.words[payload_of(array) + 1 + index]

    cdef int32_t add_variable(self, int8_t kind, int64_t low, int64_t high) noexcept nogil
    cdef void add_call(self, Call call) noexcept nogil
    cdef Word add_double(self, double number) noexcept nogil
    cdef bint holds_double(self, Word word) noexcept nogil
    cpdef int32_t predicate_number(self, str name) except -1
    cpdef Word encode(self, object value) except? -1
    cpdef object decode(self, Word word)
