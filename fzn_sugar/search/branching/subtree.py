"""Confining a tree to a subproblem, giving parts of it away, and gathering its solutions.

A subproblem is a path from the root, which means the same to every engine with the model. A closed
step is a condition. An open step is a decision whose opposite is still to be searched, without
the steps that follow it.
"""

import cython
from cython.cimports.fzn_sugar.engine.domains import VALUE
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec, int64s
from cython.cimports.fzn_sugar.engine.terms import (
    NONE,
    Atom,
    Term,
    as_atom,
    at_least,
    at_most,
    make_atom,
    opposite,
)
from cython.cimports.fzn_sugar.engine.trail import DECIDED
from cython.cimports.fzn_sugar.search.branching.brancher import AGAIN, Brancher
from cython.cimports.fzn_sugar.search.branching.tree import Tree
from cython.cimports.libc.stdint import int32_t, int64_t

AT_LEAST, EQUALS, DIFFERS = range(3)

Step = tuple[int, int, int, bool]  # A term, a relation, a value, and whether the step is open.
Path = list[Step]


@cython.final
@cython.cclass
class Subtree(Brancher):
    """As the last of the branchers, it records each solution and moves on, without the GIL."""

    tree: Tree
    outputs: Vec[int64_t]
    enumerates: cython.bint  # If so, parts must differ in the outputs.
    values: Vec[int64_t]  # Of the outputs, in one solution after another.
    solutions: int32_t
    room: int32_t  # For solutions. Beyond that, the tree stops at them as usual.

    def __init__(self, tree: Tree, outputs: list[Term] | None) -> None:
        """Outputs are for an enumeration, which must decide them before any other variable."""
        self.tree, self.enumerates = tree, outputs is not None
        self.outputs = int64s(outputs or [])

    def enter(self, path: list[tuple[int, int, int, bool]]) -> None:
        """Leave the last subproblem for this one. The tree is exhausted when it is done."""
        tree = self.tree
        if tree.exhausted and tree.e.level == 0:
            return
        tree.exhausted, tree.floor, tree.base = False, 0, 0
        if not tree.backjump(0):
            tree.recover()
        tree.known.clear()  # The trail no longer points into any brancher.
        tree.use([])
        if not self.settle():
            return
        tree.e.open_level()  # Even with no conditions, for no flip may reach the root.
        tree.floor = tree.base = 1
        for x, relation, value, is_open in path:
            if not self.take(self.atom_of(x, relation, value), is_open):
                break

    def donate(self) -> list[tuple[int, int, int, bool]] | None:
        """Give up the opposite of the highest decision, if there is one."""
        tree = self.tree
        if tree.exhausted or self.last_divisible() <= tree.base:
            return None
        path = self.path_to(tree.base)
        event = tree.e.events[tree.e.levels[tree.base].events]
        path.append(self.step_of(opposite(make_atom(event.view, event.bound)), False))
        tree.base += 1
        tree.floor = max(tree.floor, tree.base)
        return path

    def rest(self) -> list[tuple[int, int, int, bool]]:
        """All that is still to be searched, of a tree that is not exhausted."""
        return self.path_to(max(self.tree.base, min(self.tree.floor, self.last_divisible())))

    def gather(self, room: int32_t) -> None:
        """Record up to so many solutions between two calls of `drain`. Call it after `tree.use`."""
        self.room = room
        self.tree.branchers.push(cython.cast(cython.p_void, self))

    def drain(self) -> list[list[int]]:
        width = self.outputs.size()
        rows = [[self.values[i * width + k] for k in range(width)] for i in range(self.solutions)]
        self.values.clear()
        self.solutions = 0
        return rows

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def decide(self, e: Engine) -> Atom:
        if self.solutions >= self.room:
            return make_atom(NONE, 0)
        self.solutions += 1
        for x in self.outputs:
            self.values.push(e.lb(x))
        if not self.tree.flip(self.last_divisible()):
            self.tree.recover()
        return make_atom(AGAIN, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def last_divisible(self) -> int32_t:
        """The deepest level whose two branches cannot have a solution in common."""
        if not self.enumerates:
            return self.tree.e.level
        level: int32_t = 0
        for x in self.outputs:
            if not self.tree.e.is_fixed(x):
                return self.tree.e.level
            value = self.tree.e.lb(x)
            level = max(level, self.tree.level_of(at_least(x, value)))
            level = max(level, self.tree.level_of(at_most(x, value)))
        return level

    # From a path to the trail.

    @cython.cfunc
    def settle(self) -> cython.bint:
        with cython.nogil:
            self.tree.settle()
        return not self.tree.exhausted and not self.tree.e.interrupted

    @cython.cfunc
    def atom_of(self, x: Term, relation: int32_t, value: int64_t) -> Atom:
        if relation == AT_LEAST:
            return at_least(x, value)
        differs: cython.bint = relation == DIFFERS
        return as_atom(self.tree.e.equals(x, value) ^ differs)

    @cython.cfunc
    def take(self, atom: Atom, is_open: cython.bint) -> cython.bint:
        """False if that refutes the rest of the path. The search then goes on from where it is."""
        tree, conflicts = self.tree, self.tree.conflicts
        if tree.e.holds(atom):
            return True
        if tree.e.holds(opposite(atom)):
            if not is_open and not tree.flip(tree.e.level):
                tree.recover()
            return False
        if is_open:
            tree.e.decide(atom)
            tree.floor = tree.e.level
        else:
            tree.e.enforce(atom, DECIDED, 0)
        return self.settle() and tree.conflicts == conflicts

    # From the trail to a path.

    @cython.cfunc
    def path_to(self, level: int32_t) -> list[tuple[int, int, int, bool]]:
        e, path = self.tree.e, []
        for i in range(e.levels[level].events if level < e.level else e.events.size()):
            event = e.events[i]
            if event.source == DECIDED and event.level > 0:
                is_open: cython.bint = (
                    event.level > self.tree.base and i == e.levels[event.level - 1].events
                )
                path.append(self.step_of(make_atom(event.view, event.bound), is_open))
        return path

    @cython.cfunc
    def step_of(self, atom: Atom, is_open: cython.bint) -> tuple[int, int, int, bool]:
        e = self.tree.e
        if e.roles[atom.view >> 1] != VALUE:
            return atom.view, AT_LEAST, atom.bound, is_open
        meaning = e.meanings[atom.view]  # Another engine may not have this literal.
        return meaning.view, DIFFERS if atom.view & 1 else EQUALS, meaning.bound, is_open
