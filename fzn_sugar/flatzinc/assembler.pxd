cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.model.model cimport Model
from fzn_sugar.flatzinc.scope cimport Scope
from fzn_sugar.model.words cimport Word

cdef enum:
    FLOAT_SET_KIND = 4  # After the kinds of the model's variables.
    ANY_KIND  # JSON gives its arrays no type.
    SCALAR = -1

@cython.final
cdef class Type:
    cdef int8_t kind
    cdef bint is_variable
    cdef int64_t length
    cdef bint bounded
    cdef bint endless
    cdef int64_t low
    cdef int64_t high
    cdef object values
    cdef tuple floats

    cdef int restrict(self, object values) except -1

@cython.final
cdef class Assembler:
    cdef readonly Scope scope
    cdef Model model
    cdef Vec[int32_t] predicates
    cdef Vec[int32_t] consistencies
    cdef Vec[int64_t] arguments
    cdef dict outputs
    cdef int32_t goals
    cdef int64_t room
    cdef public list notes
    cdef int32_t declaring

    cpdef int declare(
        self, Type declared, int32_t name, Word value, object output, int32_t offset
    ) except -1
    cdef Word create(self, Type declared, int32_t name, int32_t offset) except? -1
    cdef Word new_variable(
        self, Type declared, int32_t name, int32_t index, int32_t offset
    ) except? -1
    cdef Word bind(self, Type declared, int32_t name, Word value, int32_t offset) except? -1
    cdef int confine(self, Word word, Type declared, int32_t offset) except -1
    cdef Word as_floats(self, Word value) except? -1
    cdef int confine_float(self, Word word, Type declared, int32_t offset) except -1
    cdef int8_t kind_of(self, Word word) noexcept
    cdef bint lies_within(self, Word word, Type declared) except -1
    cdef int add_call(self, int32_t name, int32_t consistency, int32_t offset) except -1

    cdef inline int32_t consistency_after(self, int32_t annotation, int32_t before) noexcept:
        """That which a call asks for, with one more annotation."""
        if annotation < self.consistencies.size() and self.consistencies[annotation]:
            return self.consistencies[annotation]
        return before
