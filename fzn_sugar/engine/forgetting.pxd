from libc.stdint cimport int32_t

from fzn_sugar.engine.engine cimport Engine

cdef int32_t forget_clauses(Engine e, int32_t start, int32_t keep) noexcept nogil
cdef void recycle_literals(Engine e, int32_t start, int32_t first_variable) noexcept nogil
