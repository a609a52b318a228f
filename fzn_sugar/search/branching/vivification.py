"""Shortening learnt clauses between restarts, within a share of the search's work.

To vivify a clause, its literals are made false one by one. Once that fails, or makes another
of them true, only the literals that took part are kept. A clause that others subsume shrinks to one
of them in this way.
"""

import cython
from cython.cimports.fzn_sugar.engine.clauses import GLUE, HEADER, PERMANENT, SIZE, USED
from cython.cimports.fzn_sugar.engine.engine import LINEAR, Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE, TRUE, Atom, Literal, as_atom
from cython.cimports.fzn_sugar.engine.trail import DECIDED, FACT
from cython.cimports.fzn_sugar.search.branching.tree import Tree
from cython.cimports.libc.stdint import INT64_MIN, int32_t, int64_t, uint64_t

SHARE = cython.declare(int64_t, 10)  # The search does so many times the work.
MAX_GLUE = cython.declare(int32_t, 6)
MAX_SIZE = cython.declare(int32_t, 50)
MAX_POPS = cython.declare(int64_t, 1000)  # After each literal.
REMEMBERED = cython.declare(int32_t, 1 << 16)  # The size of the table of clauses that were tried.
SCRAMBLE = cython.declare(uint64_t, 0x1E3779B97F4A7C15)


@cython.final
@cython.cclass
class Vivifier:
    tree: Tree
    e: Engine
    tried: Vec[int32_t]  # Hashes of clauses.
    literals: Vec[Literal]  # Of the clause at hand.
    decided: Vec[int32_t]  # By level, less one: the literal that was made false.
    needed: Vec[int64_t]  # By event: how much of it a failure rests on.
    last_work: int64_t
    removed = cython.declare(int64_t, visibility="readonly")  # Literals.

    def __init__(self, tree: Tree) -> None:
        self.tree, self.e = tree, tree.e

    def run(self) -> None:
        """It does nothing unless the search is at the root."""
        with cython.nogil:
            if self.e.level == 0 and self.e.learning and self.tree.settle():
                self.vivify_all(self.e.work + (self.e.work - self.last_work) // SHARE)
        self.last_work = self.e.work

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def vivify_all(self, work: int64_t) -> cython.void:
        """Those that were last used go first."""
        self.tried.grow(REMEMBERED)
        candidates = cython.declare(Vec[int64_t])
        place = self.tree.first_learnt
        while place < self.e.arena.size():
            clause = self.e.arena.data() + place
            if PERMANENT < clause[GLUE] <= MAX_GLUE and 2 < clause[SIZE] <= MAX_SIZE:
                candidates.push(cython.cast(int64_t, clause[USED]) << 32 | place)
            place += HEADER + clause[SIZE]
        candidates.sort()
        conflicts = self.tree.conflicts
        while not candidates.empty() and self.e.work < work and not self.e.interrupted:
            place = cython.cast(int32_t, candidates.pop())
            if self.take_up(place):
                self.vivify(place)
                if not self.tree.settle() or self.tree.conflicts > conflicts:
                    return

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def take_up(self, place: int32_t) -> cython.bint:
        """Gather the open literals of a clause. False if it holds, or has been tried."""
        self.literals.clear()
        for i in range(self.e.arena[place + SIZE]):
            literal = self.e.arena[place + HEADER + i]
            if self.e.is_true(literal):
                return False
            if self.e.is_open(literal):
                self.literals.push(literal)
        return self.is_new()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_new(self) -> cython.bint:
        """Whether the literals have not been tried. From now on, they have."""
        key: uint64_t = 0
        for literal in self.literals:
            mixed: uint64_t = (literal + 1) * SCRAMBLE
            key += mixed ^ (mixed >> 29)
        slot, mark = key % REMEMBERED, cython.cast(int32_t, key >> 32)
        known, self.tried[slot] = self.tried[slot], mark
        return known != mark

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def vivify(self, place: int32_t) -> cython.void:
        self.e.draft.clear()
        start = self.refute()
        if start != NONE:
            self.draft_decisions(start)
        self.e.backtrack(0)
        if start != NONE and self.e.draft.size() < self.literals.size():
            self.replace(place)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def refute(self) -> int32_t:
        """Make literals false until that fails. Returns where the atoms that say why begin."""
        self.decided.clear()
        for literal in self.literals:
            if self.e.is_true(literal):
                self.e.draft.push(literal)
                self.e.need(literal)
                return self.e.atoms.size() - 1
            if self.e.is_open(literal):
                self.decided.push(literal)
                self.e.decide(as_atom(literal ^ 1))
                if not self.e.propagate_lightly(MAX_POPS, LINEAR):
                    start = self.e.atoms.size()
                    self.e.explain_conflict()
                    return start
        return NONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def draft_decisions(self, start: int32_t) -> cython.void:
        """Add to the draft each literal whose falsity the atoms from a place on rest on."""
        self.needed.assign(self.e.events.size(), INT64_MIN)
        self.absorb(start)
        for index in range(self.e.events.size() - 1, -1, -1):
            if self.needed[index] == INT64_MIN:
                continue
            if self.e.events[index].source == DECIDED:
                self.e.draft.push(self.decided[self.e.events[index].level - 1])
            else:
                self.e.explain(index, self.needed[index])
                self.absorb(start)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def absorb(self, start: int32_t) -> cython.void:
        self.e.work += 4 + 4 * (self.e.atoms.size() - start)
        for i in range(start, self.e.atoms.size()):
            atom: Atom = self.e.untied(self.e.atoms[i])
            index = self.e.event_of(atom)
            if index != NONE:
                self.needed[index] = max(self.needed[index], atom.bound)
        self.e.atoms.truncate(start)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def replace(self, place: int32_t) -> cython.void:
        """By the draft. The old clause is made true, so it goes when clauses are next forgotten."""
        size = self.e.draft.size()
        self.removed += self.literals.size() - size
        self.e.arena[place + HEADER + 2] = TRUE
        if size == 0:
            self.tree.exhausted = True
        elif size == 1:
            self.e.assign(self.e.draft[0], FACT, 0)
        else:
            new = self.e.attach(min(self.e.arena[place + GLUE], size - 1))
            self.e.arena[new + USED] = self.e.arena[place + USED]
            self.literals = self.e.draft
            self.is_new()
