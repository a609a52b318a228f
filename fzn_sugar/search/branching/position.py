"""How far along the annotation's tree a search has come, so that two searches can be compared."""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import Atom, Term, make_atom, view_of
from cython.cimports.fzn_sugar.engine.trail import DECIDED
from cython.cimports.fzn_sugar.search.branching.tree import Tree
from cython.cimports.libc.stdint import int64_t


@cython.final
@cython.cclass
class Position:
    lower: Vec[int64_t]  # By view, for the variables that all engines have in common.
    path: Vec[Atom]  # The turns taken from the root,
    flipped: Vec[cython.bint]  # and whether each was to the right.

    def __init__(self, tree: Tree, searched: list[Term]) -> None:
        e: Engine = tree.e
        for view in range(2 * tree.first_transient):
            self.lower.push(e.lower[view])
        for x in searched:  # Flips at the root have left only their bounds.
            for view in (view_of(x), view_of(x) ^ 1):
                self.path.push(make_atom(view, e.root_lower[view]))
                self.flipped.push(True)
        for index in range(e.events.size()):
            event = e.events[index]
            if event.source == DECIDED and event.level > 0 and event.view < self.lower.size():
                self.path.push(make_atom(event.view, event.bound))
                self.flipped.push(index != e.levels[event.level - 1].events)

    def is_past(self, other: "Position") -> bool:
        """Whether this search, which does not learn, turned right where the two part."""
        for i in range(self.path.size()):
            if self.path[i].bound > -other.lower[self.path[i].view ^ 1]:
                return bool(self.flipped[i])
        return False
