"""At which nodes the relaxation is solved: at all of them, or at those where that may pay."""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE, Atom, make_atom
from cython.cimports.fzn_sugar.relaxation.propagator import (
    CLOSED,
    PRESENT,
    SOLVED,
    UNDER_WAY,
    Relaxation,
)
from cython.cimports.fzn_sugar.search.branching.brancher import AGAIN, Brancher
from cython.cimports.fzn_sugar.search.branching.tree import Tree
from cython.cimports.libc.stdint import int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.search.branching.pacing import Stamp

SHARE = cython.declare(cython.double, 0.02)  # Of the search's work, for a relaxation of no use.
FIRST_SHARE = cython.declare(cython.double, 0.3)  # The same at the root, up to this much work:
ALLOWANCE = cython.declare(int64_t, 40_000_000)
REWARD = cython.declare(cython.double, 8)  # Times the work that a refuted node had taken,
TRIFLE = cython.declare(cython.double, 4)  # beyond that of so many visits.
SAVINGS = cython.declare(cython.double, 2000)  # The most visits that can be saved up for.
SPELL = cython.declare(cython.double, 4e6)  # The work that a spell of visits starts with: 20 ms.
WAGE = cython.declare(cython.double, 3)  # Times the usual work of a conflict, for each one served.


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _ceiling_bites(e: Engine, r: Relaxation) -> cython.bint:
    return r.ceiling < (e.lb(r.gain) if e.level else e.ub(r.gain))


@cython.cclass
class EveryNode(Brancher):
    """When it passes, the relaxation's point is that of the present node, unless it has none."""

    r: Relaxation
    visit: int64_t  # The number of the last visit that the trail still has,
    seen: int64_t  # and the events that its point agrees with.
    least: int64_t  # The gain's lower bound at the last visit.

    def __init__(self, r: Relaxation) -> None:
        self.r, self.visit = r, NONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def decide(self, e: Engine) -> Atom:
        if self.visit != self.r.nodes or self.is_stale(e):
            self.r.visit(e, PRESENT)
            self.least = e.lb(self.r.gain)
            e.save(cython.address(self.visit), self.r.nodes)
        elif self.r.state == UNDER_WAY or _ceiling_bites(e, self.r):
            e.schedule(self.r)
        else:
            e.save(cython.address(self.seen), e.events.size())
            return make_atom(NONE, 0)
        e.save(cython.address(self.seen), e.events.size())
        return make_atom(AGAIN, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_stale(self, e: Engine) -> cython.bint:
        if self.r.state == UNDER_WAY:
            return False
        if self.r.cutting.at_root and self.r.state == SOLVED:
            return True
        if self.r.state == CLOSED:
            return e.events.size() > self.seen and e.level > 0
        if e.level == 0:  # The root keeps no events.
            for view in self.r.views:
                if self.r.cuts_off_point(e, view) or self.r.cuts_off_point(e, view ^ 1):
                    return True
        for index in range(self.seen, e.events.size()):
            if self.r.cuts_off_point(e, e.events[index].view):
                return True
        if e.lb(self.r.gain) == self.least:
            return False
        self.least = e.lb(self.r.gain)
        return self.r.could_narrow(e)


@cython.final
@cython.cclass
class WhileUsed(EveryNode):
    """Every node, while conflicts use enough of what it infers. Otherwise in short spells.

    A visit is cheap only if the last was nearby, so it saves up for a spell before it starts one.
    """

    tree: Tree
    is_on: cython.bint
    balance: cython.double
    searched: int64_t  # These four are as far as they are accounted for.
    spent: int64_t
    conflicts: int64_t
    explanations: int64_t

    def __init__(self, tree: Tree, r: Relaxation) -> None:
        EveryNode.__init__(self, r)
        self.tree, self.balance = tree, SPELL
        self.searched, self.conflicts = 8 * tree.effort(), tree.conflicts

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def decide(self, e: Engine) -> Atom:
        self.account()
        self.is_on = self.balance > 0 if self.is_on else self.balance >= SPELL
        if self.is_on:
            return EveryNode.decide(self, e)
        self.r.state = CLOSED
        return make_atom(NONE, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def account(self) -> cython.void:
        searched: int64_t = 8 * self.tree.effort() - self.r.spent
        served = min(self.r.explanations - self.explanations, self.tree.conflicts - self.conflicts)
        self.balance += SHARE * (searched - self.searched) - (self.r.spent - self.spent)
        self.balance += WAGE * served * searched / (self.tree.conflicts + 1)
        self.balance = min(self.balance, 4 * SPELL)
        self.searched, self.spent = searched, self.r.spent
        self.conflicts, self.explanations = self.tree.conflicts, self.r.explanations


@cython.final
@cython.cclass
class Budget(Brancher):
    """Visits a node late: once the search below it has taken half of what a visit does.

    So small subtrees never get one, and a refutation shows how much work the relaxation could have
    saved. It is followed up at a node twice as old, and so on. Great savings earn more visits, and
    with no earnings it has a small share of the time.
    """

    tree: Tree
    r: Relaxation
    stamps: Vec[Stamp]  # The nodes on the way to the present one,
    depth: int64_t  # of which there are so many.
    target: int32_t  # The one of the last visit.
    refutations: int64_t
    searched: int64_t  # The work of the search, and
    spent: int64_t  # that of the relaxation, as far as they are accounted for.
    balance: cython.double
    cost: cython.double  # Of a visit, lately.
    refuted_age: int64_t  # Of the last node visited, or 0 if it stood.

    def __init__(self, tree: Tree, r: Relaxation) -> None:
        self.tree, self.r, self.target = tree, r, NONE
        self.balance = FIRST_SHARE * 8 * tree.effort()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def decide(self, e: Engine) -> Atom:
        refuted: cython.bint = self.r.refutations != self.refutations
        self.account(e, refuted)
        is_live: cython.bint = NONE != self.target < self.depth
        if refuted and is_live:  # Without learning, the search leaves it a level at a time.
            self.r.visit(e, self.stamps[self.target].events)
        elif _ceiling_bites(e, self.r) or (self.r.state == UNDER_WAY and self.may_spend()):
            if not is_live:
                self.r.state = CLOSED
            e.schedule(self.r)
        elif not (self.may_spend() and self.choose(e)):
            self.r.state, self.target, self.refuted_age = CLOSED, NONE, 0
            self.stamp(e)
            return make_atom(NONE, 0)
        return make_atom(AGAIN, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def account(self, e: Engine, refuted: cython.bint) -> cython.void:
        searched: int64_t = 8 * self.tree.effort() - self.r.spent
        is_early: cython.bint = self.r.cutting.at_root and self.spent < ALLOWANCE
        self.balance += (searched - self.searched) * (FIRST_SHARE if is_early else SHARE)
        self.balance -= self.r.spent - self.spent
        if not self.r.cutting.at_root:
            self.cost += (self.r.spent - self.spent) / 16.0
            self.balance = min(self.balance, SAVINGS * (self.cost + 1000))
        if refuted and self.target != NONE and not self.stamps[self.target].refuted:
            self.stamps[self.target].refuted = True
            self.refuted_age = searched - self.stamps[self.target].work + 1
            self.balance += REWARD * max(0.0, self.refuted_age - TRIFLE * self.cost)
        self.searched, self.spent, self.refutations = searched, self.r.spent, self.r.refutations

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_root_due(self) -> cython.bint:
        return self.r.cutting.at_root and self.balance > 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def may_spend(self) -> cython.bint:
        return self.balance > 0 or self.refuted_age > 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose(self, e: Engine) -> cython.bint:
        """Visit the deepest node that is old enough, unless it has had its visit."""
        low: int32_t = 0
        high: int32_t = cython.cast(int32_t, self.depth)
        while low < high:
            middle: int32_t = (low + high) >> 1
            if self.searched - self.stamps[middle].work >= max(
                self.cost / 2, 2.0 * self.refuted_age
            ):
                low = middle + 1
            else:
                high = middle
        if low == 0 or (self.stamps[low - 1].visited and not self.is_root_due()):
            return False
        self.target, self.stamps[low - 1].visited = low - 1, True
        self.cost *= 15 / 16.0
        self.r.visit(e, self.stamps[self.target].events)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def stamp(self, e: Engine) -> cython.void:
        depth: int32_t = cython.cast(int32_t, self.depth) if e.level else 0
        self.stamps.grow(depth + 1)
        stamp = cython.address(self.stamps[depth])
        stamp.events, stamp.work = e.events.size(), self.searched
        stamp.visited = stamp.refuted = False
        e.save(cython.address(self.depth), depth + 1)
