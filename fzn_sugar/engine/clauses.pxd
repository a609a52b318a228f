from libc.stdint cimport int32_t, int64_t

from fzn_sugar.engine.domains cimport Domains
from fzn_sugar.engine.native cimport Vec
from fzn_sugar.engine.terms cimport Literal

cdef enum:
    # A clause is a run of the arena: these four fields, then its literals.
    SIZE
    GLUE  # The number of levels among its literals when it was learnt; PERMANENT if it was not.
    USED  # The number of the last conflict that it took part in.
    SCANNED  # Where the last search for a new watch ended.
    HEADER

cdef enum:
    PERMANENT = 0
    BINARY = -1  # In a watch: the blocker is all the rest of the clause.

cdef struct Watch:
    Literal blocker
    int32_t clause

cdef class Clauses(Domains):
    cdef Vec[int32_t] arena
    cdef Vec[Vec[Watch]] watches
    cdef Vec[Literal] draft
    cdef int32_t visited
    cdef readonly int64_t clause_count

    cdef bint add_clause(self) noexcept nogil
    cdef int32_t attach(self, int32_t glue) noexcept nogil
    cdef bint propagate_clauses(self) noexcept nogil

    cdef inline void watch(self, Literal literal, Literal blocker, int32_t clause) noexcept nogil:
        cdef Watch watch
        watch.blocker = blocker
        watch.clause = clause
        self.watches[literal ^ 1].push(watch)
