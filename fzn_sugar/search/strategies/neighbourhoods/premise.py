"""Holding many values at the cost of one propagation, as the consequences of a new literal.

That literal, the premise, is the first decision. Nogoods name it in place of all that it implies,
so they are as short as in a search of the neighbourhood alone, and still true everywhere.
"""

import cython
from cython.cimports.fzn_sugar.engine.domains import PLAIN
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.terms import (
    NONE,
    TRUE,
    Atom,
    Literal,
    Term,
    as_atom,
    as_term,
    at_least,
    at_most,
    make_atom,
    opposite,
)
from cython.cimports.fzn_sugar.engine.trail import IMPLIED
from cython.cimports.fzn_sugar.search.branching.brancher import AGAIN, PAUSE, Brancher, Hints
from cython.cimports.fzn_sugar.search.branching.tree import Tree
from cython.cimports.libc.stdint import int64_t


@cython.final
@cython.cclass
class Premise(Brancher):
    """Comes first among the branchers, and pauses the search when it is refuted."""

    tree: Tree
    hints: Hints
    literal: Literal
    placed: int64_t  # Whether the values are held, on this branch.
    refuted = cython.declare(cython.bint, visibility="readonly")

    def __init__(self, tree: Tree, hints: Hints) -> None:
        self.tree, self.hints = tree, hints

    def begin(self) -> None:
        """At the root: stand for the hints and their demand."""
        self.literal = self.tree.analysis.premise = self.tree.e.new_literal(PLAIN)
        self.refuted = False

    def rewind(self) -> None:
        """Undo the decisions under it, as the demand has risen."""
        self.tree.floor = min(self.tree.floor, 1)
        if not self.tree.backjump(1):
            self.tree.recover()

    def end(self) -> None:
        self.tree.restart()
        self.tree.impose(as_term(self.literal ^ 1), 1)
        self.tree.analysis.premise = TRUE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def decide(self, e: Engine) -> Atom:
        demanded = self.hints.demanded
        if e.is_false(self.literal) or e.holds(opposite(demanded)):
            self.refuted = True
            return make_atom(PAUSE, 0)
        if e.level == 0:
            return as_atom(self.literal)
        if self.placed and e.holds(demanded):
            return make_atom(NONE, 0)
        e.enforce(demanded, IMPLIED, self.literal)
        if not self.placed:
            e.save(cython.address(self.placed), True)
            for i in range(self.hints.xs.size()):
                self.hold(e, self.hints.xs[i], self.hints.values[i])
        return make_atom(AGAIN, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def hold(self, e: Engine, x: Term, value: int64_t) -> cython.void:
        if e.contains(x, value):
            e.enforce(at_least(x, value), IMPLIED, self.literal)
            e.enforce(at_most(x, value), IMPLIED, self.literal)
