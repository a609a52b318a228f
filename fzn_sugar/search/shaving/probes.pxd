cimport cython
from libc.stdint cimport int32_t, int64_t

from fzn_sugar.engine.engine cimport Engine
from fzn_sugar.engine.terms cimport Atom, Term
from fzn_sugar.search.branching.tree cimport Tree

cdef enum:
    # The passes over a variable, in order. A mode is a set of them.
    LEFT = 1  # Up from the lower bound, until a value survives.
    RIGHT = 2
    HALVES = 4  # Two probes that cover the domain, for the sake of the observed term.
    SWEEP = 8  # The whole domain, upwards.
    SWEEP_BACK = 16  # Downwards, to find the other edge of each gap that wide slices made.
    REAL = 32  # With any of them: the term is a float, and only its ends are tried.

@cython.final
cdef class Prober:
    cdef Tree tree
    cdef Engine e
    cdef public int64_t max_pops
    cdef public int32_t max_queue
    cdef public int64_t slices
    cdef readonly int64_t probes
    cdef readonly int64_t removed

    cdef Term subject
    cdef Term observed
    cdef int32_t level
    cdef int32_t passes
    cdef bint found
    cdef bint is_real
    cdef double share

    cdef int32_t current
    cdef Term x
    cdef int64_t start
    cdef int64_t width
    cdef int64_t grain
    cdef int64_t least
    cdef int64_t most

    cdef void begin(self, Term x, int32_t mode, Term observed) noexcept nogil
    cdef void begin_pass(self) noexcept nogil
    cdef bint step(self) noexcept nogil
    cdef void trim(self) noexcept nogil
    cdef void trim_real(self) noexcept nogil
    cdef void sweep(self) noexcept nogil
    cdef bint refutes(self, int64_t low, int64_t high) noexcept nogil
    cdef bint survives(self) noexcept nogil
    cdef void learn_from(self, Atom atom) noexcept nogil
    cdef void narrow_observed(self) noexcept nogil
    cdef void count(self, int64_t values) noexcept nogil
