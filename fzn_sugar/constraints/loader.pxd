cimport cython
from libc.stdint cimport int32_t

from fzn_sugar.constraints.translation cimport Translation
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.model.model cimport Call

@cython.final
cdef class Loader(Translation):
    cdef list forms
    cdef Vec[int32_t] halved

    cdef void post_call(self, Call call, int32_t way) except *
