"""Having a mixed program solved at the nodes of a tree, and moving the tree on from a leaf."""

from collections.abc import Container

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.terms import (
    FALSE,
    NONE,
    Atom,
    Term,
    as_atom,
    at_least,
    make_atom,
    offset_of,
    view_of,
)
from cython.cimports.fzn_sugar.engine.trail import DECIDED, STORED
from cython.cimports.fzn_sugar.floats.mixed.relaxation import MixedRelaxation
from cython.cimports.fzn_sugar.relaxation.propagator import PRESENT, SOLVED, UNDER_WAY
from cython.cimports.fzn_sugar.search.branching.brancher import AGAIN, Brancher
from cython.cimports.fzn_sugar.search.branching.tree import Tree
from cython.cimports.libc.stdint import int32_t, int64_t

SHARE = cython.declare(cython.double, 0.05)  # Of the work, for a program that refutes nothing.
REWARD = cython.declare(int64_t, 20)  # The visits that a refutation earns.


@cython.final
@cython.cclass
class Visits(Brancher):
    """Unless it is rationed, the program has been solved at a node by the time that it passes."""

    r: MixedRelaxation
    is_rationed: cython.bint
    visit: int64_t  # The number of the last visit that the trail still has,
    seen: int64_t  # and the events that its point agrees with. NONE at the root.
    least: int64_t  # The gain's lower bound when that was last looked at.

    def __init__(self, r: MixedRelaxation, is_rationed: cython.bint) -> None:
        self.r, self.is_rationed, self.visit = r, is_rationed, NONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def decide(self, e: Engine) -> Atom:
        is_current: cython.bint = self.visit == self.r.nodes
        decision = make_atom(AGAIN, 0)
        if is_current and self.r.state == UNDER_WAY:
            e.schedule(self.r)
        elif not self.can_afford(e):
            return make_atom(NONE, 0)
        elif self.has_new_cutoff(e) or not is_current or self.r.is_stale(e, self.seen):
            self.r.visit(e, PRESENT)
            e.save(cython.address(self.visit), self.r.nodes)
        else:
            decision.view = NONE
        e.save(cython.address(self.seen), e.events.size() if e.level else NONE)
        return decision

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def can_afford(self, e: Engine) -> cython.bint:
        unearned: cython.double = 1 - REWARD * (self.r.refutations + 5) / (self.r.nodes + 1.0)
        return not self.is_rationed or self.r.spent * unearned <= SHARE * e.work

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def has_new_cutoff(self, e: Engine) -> cython.bint:
        if self.r.gain_view == NONE or e.lower[self.r.gain_view] == self.least:
            return False
        self.least = e.lower[self.r.gain_view]
        return self.r.state != SOLVED or self.r.could_narrow(e)


# Each of these is for a fixpoint. An atom is a term and its lower bound.


def decide(tree: Tree, x: int, bound: int) -> None:
    tree.e.decide(at_least(x, bound))
    tree.nodes += 1


def last_splits(tree: Tree, floats: Container[int]) -> int:
    """The number of decisions at the end of the path that are on floats."""
    level = tree.e.level
    while level > tree.base and tree.e.events[tree.e.levels[level - 1].events].view & ~1 in floats:
        level -= 1
    return tree.e.level - level


def ub_above(tree: Tree, height: int32_t, x: Term) -> int:
    """The upper bound of a term so many levels up."""
    bound = tree.e.root_ub(x)
    for event in tree.e.events:
        if event.level <= tree.e.level - height and event.view == view_of(x) ^ 1:
            bound = min(bound, offset_of(x) - event.bound)
    return bound


def decisions_above(tree: Tree, height: int32_t) -> list[tuple[int, int]]:
    """Those that lead to the node so many levels up."""
    return [
        (event.view, event.bound)
        for event in tree.e.events
        if event.source == DECIDED and event.level <= tree.e.level - height
    ]


def refute(tree: Tree, atoms: list[tuple[int, int]]) -> None:
    """Go back from a conflict among true atoms. Without learning, from where they all hold."""
    if tree.e.learning:
        for x, bound in atoms:
            tree.e.need_lb(x, bound)
        tree.e.narrow(as_atom(FALSE), STORED, tree.e.seal())
        tree.recover()
        return
    tree.conflicts += 1
    levels = [tree.level_of(at_least(x, bound)) for x, bound in atoms]
    if not tree.flip(max(levels, default=0)):
        tree.recover()
