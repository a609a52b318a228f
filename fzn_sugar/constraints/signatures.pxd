from libc.stdint cimport int32_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.model.model cimport Model

cdef enum:
    # The kinds of argument, as in the catalogue.
    AN_INT
    A_VAR
    A_BOOL
    A_LIT
    A_SET
    A_SETVAR
    A_FLOAT
    A_REAL
    MANY = 8

cdef class Form:
    cdef Vec[int32_t] kinds
    cdef object post

cpdef list match_forms(Model model)
