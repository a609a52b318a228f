from libc.stdint cimport int32_t, int64_t, uint64_t

from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.engine.terms cimport Atom, Term

cdef enum:
    AGAIN = -2  # As the view of a decision: the brancher changed the engine itself, so start over.
    PAUSE = -3  # It has something to tell whoever runs the search.

cdef class Brancher:
    cdef Atom decide(self, Engine e) noexcept nogil

cdef class Hints(Brancher):
    cdef Vec[int64_t] xs
    cdef Vec[int64_t] values
    cdef int64_t first
    cdef Atom demanded

    cdef void add_at(self, int32_t place, Term x, int64_t value) noexcept

cdef Atom towards(Engine e, Term x, int64_t value) noexcept nogil
cdef Atom halfway(Engine e, Term x, int64_t value) noexcept nogil

cdef inline uint64_t draw(uint64_t* state, uint64_t count) noexcept nogil:
    """A random number below the count. SplitMix64."""
    state[0] += 0x9E3779B97F4A7C15ULL
    cdef uint64_t mixed = (state[0] ^ (state[0] >> 30)) * 0xBF58476D1CE4E5B9ULL
    mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EBULL
    return (mixed ^ (mixed >> 31)) % count
