from libc.stdint cimport int32_t

from fzn_sugar.constraints.translation cimport Translation
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.model.model cimport Call, Model

cdef Vec[int32_t] shapes_of(Model model) except *
cdef void make_marks(Translation t, Vec[int32_t] shapes) except *
cdef bint name_literal(Translation t, Call call, int32_t shape, int32_t way) except -1
cdef bint post_directly(Translation t, Call call, int32_t shape, int32_t way) except -1
