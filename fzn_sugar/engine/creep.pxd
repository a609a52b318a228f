from fzn_sugar.engine.engine cimport Engine

cdef bint refute_creep(Engine e) noexcept nogil
