from fzn_sugar.engine.engine cimport Engine

cdef bint compact_level(Engine e) noexcept nogil
