"""Clauses and unit propagation, with two watches and blockers: the third layer of the engine.

The first two literals of a clause are watched, and the first is the one that it implies.
Binary clauses live in the watch lists alone, unless they are learnt and so may be dropped.
"""

import cython
from cython.cimports.fzn_sugar.engine.domains import Domains
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import Literal, View, as_atom
from cython.cimports.fzn_sugar.engine.trail import CLAUSE, FACT, IMPLIED
from cython.cimports.libc.stdint import int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.engine.clauses import (
        BINARY,
        HEADER,
        PERMANENT,
        SCANNED,
        SIZE,
        Watch,
    )


class Clauses(Domains):
    if not cython.compiled:
        arena: Vec[int32_t]
        watches: Vec[Vec[Watch]]  # By literal: the clauses to visit when it becomes true.
        draft: Vec[Literal]  # The clause that is about to be added.
        visited: int32_t  # The number of events whose clauses have been visited.
        clause_count: int64_t

        def watch(self, literal: Literal, blocker: Literal, clause: int) -> None: ...

    def add_views(self, low: int64_t, high: int64_t) -> View:
        view = Domains.add_views(self, low, high)
        self.watches.grow(view + 2)
        return view

    def add_clause(self) -> bool:
        """At the root, add the draft for good. False if it cannot hold."""
        self.draft.sort()
        kept: int32_t = 0
        for i in range(self.draft.size()):
            literal = self.draft[i]
            if self.is_true(literal) or (kept and self.draft[kept - 1] == literal ^ 1):
                return True
            if self.is_open(literal) and not (kept and self.draft[kept - 1] == literal):
                self.draft[kept] = literal
                kept += 1
        self.draft.truncate(kept)
        if kept == 1:
            self.assign(self.draft[0], FACT, 0)
        elif kept > 1:
            self.attach(PERMANENT)
            self.clause_count += 1
        return kept > 0

    def attach(self, glue: int32_t) -> int32_t:
        """Store the draft, of two or more literals, and return its place or BINARY."""
        clause: int32_t = BINARY
        if self.draft.size() > 2 or glue != PERMANENT:
            clause = self.arena.size()
            self.arena.push(self.draft.size())
            self.arena.push(glue)
            self.arena.push(0)
            self.arena.push(2)
            for literal in self.draft:
                self.arena.push(literal)
        self.watch(self.draft[0], self.draft[1], clause)
        self.watch(self.draft[1], self.draft[0], clause)
        return clause

    def propagate_clauses(self) -> bool:
        while self.visited < self.events.size():
            literal = self.events[self.visited].view
            self.visited += 1
            if not self.watches[literal].empty() and not _visit(self, literal):
                return False
        return True


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _visit(e: Clauses, cause: Literal) -> cython.bint:
    """Visit the clauses that watch the negation of a literal that has become true."""
    truth, arena = e.truth.data(), e.arena.data()
    watches, count = e.watches[cause].data(), e.watches[cause].size()
    e.work += count
    kept: int32_t = 0
    i: int32_t = 0
    consistent = True
    while i < count and consistent:
        watch = watches[kept] = watches[i]
        i += 1
        kept += 1
        if truth[watch.blocker] > 0:
            continue
        if watch.clause == BINARY:
            consistent = _imply(e, watch.blocker, IMPLIED, cause)
            continue
        clause = arena + watch.clause
        literals = clause + HEADER
        other: Literal = literals[0] ^ literals[1] ^ cause ^ 1
        watches[kept - 1].blocker = other
        if truth[other] > 0:
            continue
        literals[0] = other
        found = _find_unfalsified(e, clause)
        if found:
            literals[1], literals[found] = literals[found], cause ^ 1
            e.watch(literals[1], other, watch.clause)
            kept -= 1
        else:
            literals[1] = cause ^ 1
            consistent = _imply(e, other, CLAUSE, watch.clause)
    for rest in range(i, count):
        watches[kept] = watches[rest]
        kept += 1
    e.watches[cause].truncate(kept)
    return consistent


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _find_unfalsified(e: Clauses, clause: cython.pointer[int32_t]) -> int32_t:
    """The place of an unwatched literal that is not false, or 0. Goes on where it last ended."""
    truth, literals, start = e.truth.data(), clause + HEADER, clause[SCANNED]
    for i in range(start, clause[SIZE]):
        if truth[literals[i]] >= 0:
            clause[SCANNED] = i
            return i
    for i in range(2, start):
        if truth[literals[i]] >= 0:
            clause[SCANNED] = i
            return i
    return 0


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _imply(e: Clauses, literal: Literal, source: int32_t, payload: int32_t) -> cython.bint:
    if e.is_false(literal):
        return e.narrow(as_atom(literal), source, payload)
    e.assign(literal, source, payload)
    return True
