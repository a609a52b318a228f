"""Shaving during search: at which nodes, and for how long.

At a node the variables are shaved in turn, until a whole round finds nothing. On a budget, the work
is paid for from a small grant, a small share of the search's work, and what its own finds earn.
"""

import cython
from cython.cimports.cpython.time import perf_counter
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.holes import has_holes
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE, Atom, Term, make_atom
from cython.cimports.fzn_sugar.search.branching.brancher import AGAIN, Brancher
from cython.cimports.fzn_sugar.search.branching.tree import Tree
from cython.cimports.fzn_sugar.search.shaving.probes import LEFT, REAL, RIGHT, SWEEP, Prober
from cython.cimports.libc.stdint import int32_t, int64_t, uint64_t

from fzn_sugar.search.shaving.probes import MODES

TURN = cython.declare(int64_t, 10_000)  # The work after which the tree may look at its limits.

# The budget, in the tree's units of work.
GRANT = cython.declare(int64_t, 10_000)
SHARE = cython.declare(int64_t, 50)  # One part in so many of the search's work, or less if idle.
REWARD = cython.declare(int64_t, 4)  # Times the work on a variable that lost values,
HEAD_START = cython.declare(int64_t, 500_000)  # but in all no more than this and
BEST_SHARE = cython.declare(int64_t, 4)  # one part in so many of the search's work.
SMALL = cython.declare(int64_t, 64)  # The widest enumerated domain that a budget sweeps.


@cython.final
@cython.cclass
class Shaver(Brancher):
    """It goes before the other branchers, and passes once the node is shaved."""

    tree: Tree
    prober: Prober
    xs: Vec[int64_t]
    observed: Vec[int64_t]  # For each of those, a term or NONE.
    first_float: int32_t  # The place in xs from which on they are floats.
    mode: int32_t
    depth: int32_t
    on_budget: cython.bint

    level: int32_t  # Of the node in hand.
    turn: int32_t  # The place in xs.
    quiet: int32_t  # How many in a row have been shaved at this node, to no effect.
    busy: cython.bint  # Whether the prober is part of the way through a variable.
    visits: int64_t
    visit: int64_t  # The same as `visits` until the node is left, by backtracking or by passing.
    shaved_root: uint64_t  # The fingerprint of the root when it was last shaved to the end.

    spent = cython.declare(int64_t, visibility="readonly")
    earned: int64_t
    cost: int64_t  # Of the variable in hand, and not yet rewarded.
    idle: int64_t  # The visits since the last find.
    seconds: cython.double

    def __init__(
        self, prober: Prober, targets: list[tuple[int, int | None]], mode: str, depth: int32_t
    ) -> None:
        """A target is a term to shave and one to observe. The mode is "auto" or one of MODES."""
        self.tree, self.prober, self.depth = prober.tree, prober, depth
        self.on_budget = mode == "auto"
        self.mode = MODES.get(mode, LEFT | RIGHT)
        self.visit = NONE
        for x, observed in targets:
            self.xs.push(x)
            self.observed.push(NONE if observed is None else observed)
        self.first_float = self.xs.size()

    def add_floats(self, xs: list[Term]) -> None:
        for x in xs:
            self.xs.push(x)
            self.observed.push(NONE)

    def statistics(self) -> dict[str, int | float]:
        return {
            "shavingProbes": self.prober.probes,
            "shavingRemoved": self.prober.removed,
            "shavingTime": self.seconds,
        }

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def decide(self, e: Engine) -> Atom:
        if 0 <= self.depth < e.level - self.tree.base:
            return make_atom(NONE, 0)
        if self.visit != self.visits or e.level != self.level:
            if not self.can_start() or (e.level == 0 and self.fingerprint(e) == self.shaved_root):
                return make_atom(NONE, 0)
            self.visits += 1
            self.idle += 1
            e.save(cython.address(self.visit), self.visits)
            self.level, self.quiet, self.busy = e.level, 0, False
        if self.quiet >= self.xs.size() or self.allowance() <= 0:
            if e.level == 0 and self.quiet >= self.xs.size():
                self.shaved_root = self.fingerprint(e)
            self.visits += 1
            return make_atom(NONE, 0)
        started = perf_counter()
        self.work(e, self.tree.effort() + min(TURN, self.allowance()))
        self.seconds += perf_counter() - started
        return make_atom(AGAIN, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self, e: Engine, end: int64_t) -> cython.void:
        while self.quiet < self.xs.size() and self.tree.effort() < end:
            if not self.busy:
                x: Term = self.xs[self.turn]
                self.prober.begin(x, self.mode_for(e, x), self.observed[self.turn])
                self.cost = 0
            before = self.tree.effort()
            self.busy = self.prober.step()
            work: int64_t = self.tree.effort() - before + 1
            self.cost += work
            self.spent += work
            if self.prober.found:
                self.earned += REWARD * self.cost
                self.cost = self.idle = 0
            if e.level != self.level or self.tree.exhausted or e.interrupted:
                return
            if not self.busy:
                self.quiet = 0 if self.prober.found else self.quiet + 1
                self.turn = (self.turn + 1) % self.xs.size()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def mode_for(self, e: Engine, x: Term) -> int32_t:
        if self.turn >= self.first_float:
            return self.mode | REAL
        if self.on_budget and e.ub(x) - SMALL < e.lb(x) and has_holes(e, x):
            return self.mode | SWEEP
        return self.mode

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def allowance(self) -> int64_t:
        if not self.on_budget:
            return TURN
        searched = max(self.tree.effort() - self.spent, 0)
        reward = min(self.earned, HEAD_START + searched // BEST_SHARE)
        return GRANT + searched // (SHARE * max(self.idle, 1)) + reward - self.spent

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def can_start(self) -> cython.bint:
        """A budget is saved up, or each visit would end in the middle of its first variable."""
        return self.allowance() >= GRANT

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def fingerprint(self, e: Engine) -> uint64_t:
        """It changes when a target narrows, so that a restart alone does not repeat the work."""
        total: uint64_t = 1
        for i in range(self.xs.size()):
            total += e.size(self.xs[i])
            if self.observed[i] != NONE:
                total += cython.cast(uint64_t, e.ub(self.observed[i])) - e.lb(self.observed[i])
        return total
