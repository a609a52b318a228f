"""Shaving one variable: try a slice of its domain, and remove the slice if propagation fails.

A slice doubles after each failure and halves when it survives, so a run of n values goes in about
2 log n probes. A failed probe is a conflict like any other: the tree learns from it or flips it,
and may leave the node in doing so. The work comes in steps of one probe, so it can be put down.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import QUEUES, Engine
from cython.cimports.fzn_sugar.engine.holes import next_hole, remove_gaps
from cython.cimports.fzn_sugar.engine.native import clamp, wide
from cython.cimports.fzn_sugar.engine.reals import ceiling_of, cell_of, floor_of
from cython.cimports.fzn_sugar.engine.terms import (
    NONE,
    Atom,
    Term,
    as_atom,
    at_least,
    at_most,
    make_atom,
    negated,
    opposite,
)
from cython.cimports.fzn_sugar.engine.trail import DECIDED, FACT, STORED
from cython.cimports.fzn_sugar.search.branching.tree import Tree
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libc.stdint import INT64_MAX, int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.search.shaving.probes import (
        HALVES,
        LEFT,
        REAL,
        RIGHT,
        SWEEP,
        SWEEP_BACK,
    )

MODES = {"left": LEFT, "right": RIGHT, "bounds": LEFT | RIGHT, "domain": LEFT | RIGHT | SWEEP}

FEW = cython.declare(int64_t, 16)  # Values that are swept without trimming the bounds first.
# Of a float: the first slice, as a share of its range, and the relative range that is left alone.
THINNEST = cython.declare(cython.double, 0.125)
NARROW = cython.declare(cython.double, 1e-9)


class Prober:
    if not cython.compiled:
        tree: Tree
        e: Engine
        max_pops: int64_t  # The limits on the propagation of a probe.
        max_queue: int32_t
        slices: int64_t  # A sweep tries this many values one by one, and more in as many slices.
        probes: int64_t
        removed: int64_t

        subject: Term  # The term being shaved.
        observed: Term  # Or NONE.
        level: int32_t
        passes: int32_t  # Those still to come.
        found: bool  # Whether anything has been narrowed or learnt since `begin`.
        is_real: bool
        share: float  # For a float, in place of the width.

        current: int32_t  # The pass, or 0 after the last.
        x: Term  # The subject, negated if the pass goes downwards.
        start: int64_t  # The values below this are done.
        width: int64_t
        grain: int64_t  # The width that a sweep returns to.
        least: int64_t  # The hull of the observed term over the slices that survived.
        most: int64_t

    def __init__(self, tree: Tree) -> None:
        self.tree, self.e, self.slices = tree, tree.e, 256
        self.limit(None, None)

    # For Python. Each propagates first, and may leave the tree exhausted or on a lower level.

    def limit(self, max_pops: int | None, max_queue: int | None) -> None:
        self.max_pops = INT64_MAX if max_pops is None else min(max_pops, INT64_MAX)
        self.max_queue = QUEUES if max_queue is None else min(max_queue, QUEUES)

    def shave(self, x: Term, mode: str, observed: int | None = None, work: int = 1 << 60) -> bool:
        """Shave in one of MODES, for about so much work at most. True if that found something."""
        passes: int32_t = MODES[mode]
        watched: Term = NONE if observed is None else observed
        end: int64_t = self.tree.effort() + work
        with cython.nogil:
            self.tree.settle()
            self.begin(x, passes, watched)
            while self.tree.effort() < end and self.step():
                pass
        return bool(self.found)

    def look_ahead(self, x: Term, bound: int64_t) -> int | None:
        """How many narrowings follow from x >= bound. None if it fails, which is learnt from."""
        atom = at_least(x, bound)
        if not self.tree.settle() or self.e.holds(opposite(atom)):
            return None
        if self.e.holds(atom) or self.e.interrupted:
            return 0
        level, before = self.e.level, self.e.events.size()
        self.observed = NONE
        self.e.decide(atom)
        if not self.survives():
            self.learn_from(atom)
            return None
        narrowings = self.e.events.size() - before
        self.e.backtrack(level)
        return narrowings

    # The passes.

    def begin(self, x: Term, mode: int32_t, observed: Term) -> None:
        """Start on a term, at a fixpoint."""
        self.subject, self.observed, self.level, self.found = x, observed, self.e.level, False
        if observed != NONE and self.e.is_fixed(observed):
            self.observed = NONE
        pair: cython.bint = self.e.lb(x) + 1 == self.e.ub(x) and mode == LEFT | RIGHT
        self.is_real = mode & REAL != 0
        if self.is_real:
            self.observed, mode = NONE, mode & (LEFT | RIGHT)
        elif pair or (mode & SWEEP and self.e.size(x) <= FEW):
            mode = SWEEP
        elif self.observed != NONE and not mode & SWEEP:
            mode |= HALVES
        self.passes = mode
        self.begin_pass()

    def begin_pass(self) -> None:
        self.current = self.passes & -self.passes
        self.passes ^= self.current
        self.x = negated(self.subject) if self.current & (RIGHT | SWEEP_BACK) else self.subject
        self.start, self.grain, self.share = self.e.lb(self.x), 1, THINNEST
        span = wide(self.e.ub(self.x)) - self.start
        if self.current >= SWEEP and self.e.size(self.x) > self.slices:
            self.grain = clamp(span // self.slices + 1)
            if self.level > 0:  # Where a gap would take a literal for each of its values.
                self.current = 0 if self.observed == NONE else HALVES
        if self.current == HALVES:
            self.grain = clamp(span // 2 + 1)
        self.width, self.least, self.most = self.grain, INT64_MAX, -INT64_MAX

    def step(self) -> bool:
        """Make one probe at most, and reach a fixpoint. False if there was nothing left to do."""
        if self.tree.exhausted or self.e.interrupted or self.e.level != self.level:
            return False
        if self.current == 0 or self.e.is_fixed(self.x):
            return False
        if self.is_real:
            self.trim_real()
        elif self.current <= RIGHT:
            self.trim()
        else:
            self.sweep()
        return True

    def trim(self) -> None:
        low = self.e.lb(self.x)
        high: int64_t = min(clamp(wide(low) + self.width - 1), self.e.ub(self.x) - 1)
        if self.refutes(low, high):
            self.width = clamp(2 * (wide(high) - low + 1))
        elif self.e.next_value(self.x, low + 1) > high:
            self.begin_pass()
        else:
            self.width = (high - low + 1) // 2

    def trim_real(self) -> None:
        """The pass ends at the first slice that survives, as a float has no last value to find."""
        low, high = floor_of(self.e.lb(self.x)), ceiling_of(self.e.ub(self.x))
        is_wide: cython.bint = NARROW * max(1.0, fabs(low)) < high - low < INFINITY
        if is_wide and self.refutes(self.e.lb(self.x), cell_of(low + self.share * (high - low))):
            self.share = min(2 * self.share, 0.5)
        else:
            self.begin_pass()

    def sweep(self) -> None:
        x = self.x
        low = self.e.next_value(x, self.start)
        if low > self.e.ub(x):
            self.narrow_observed()
            self.begin_pass()
            return
        high: int64_t = clamp(wide(low) + self.width - 1)
        if self.current == HALVES:
            high = min(high, self.e.ub(x) - 1) if low == self.e.lb(x) else self.e.ub(x)
        elif high > low:
            high = min(high, next_hole(self.e, x, low) - 1, self.e.ub(x) - (low == self.e.lb(x)))
        least, most = self.least, self.most
        if self.refutes(low, high):
            if self.level == 0:
                self.width = clamp(2 * (wide(high) - low + 1))
            if self.current == SWEEP and self.grain > 1:
                self.passes |= SWEEP_BACK
        elif (
            self.current != HALVES
            and high > low
            and (self.grain == 1 or _after_gap(self.e, x, low))
        ):
            self.width, self.least, self.most = (high - low + 1) // 2, least, most
        else:
            self.start, self.width = high + 1, self.grain
            if self.current == HALVES and _covers(self.e, self.observed, self.least, self.most):
                self.begin_pass()

    # One probe.

    def refutes(self, low: int64_t, high: int64_t) -> bool:
        """Try some values, though not all. Below the root: one value, or those at a bound."""
        x = self.x
        inside: cython.bint = self.e.lb(x) < low and high < self.e.ub(x)
        atom = at_most(x, high) if low == self.e.lb(x) else at_least(x, low)
        if inside and low == high:
            atom = as_atom(self.e.equals(x, low))
        self.e.decide(atom)
        if inside:
            self.e.enforce(at_most(x, high), DECIDED, 0)
        values = 1 if self.is_real else self.e.size(x)
        if self.survives():
            self.e.backtrack(self.level)
            return False
        self.found = True
        if inside and low < high:  # Two decisions on one level cannot be analysed, and need not be.
            self.e.backtrack(0)
            with cython.gil:
                remove_gaps(self.e, x, [(low, high)])
            self.tree.settle()
            self.count(values)
            return True
        self.learn_from(atom)
        # A nogood need not remove the slice, which is then tried again.
        if self.e.level != self.level or self.tree.exhausted or self.e.holds(opposite(atom)):
            self.count(values)
        return True

    def survives(self) -> bool:
        """Propagate a probe. One that is cut short survives, with the bounds reached so far."""
        self.probes += 1
        if not self.e.propagate_lightly(self.max_pops, self.max_queue):
            return False
        if self.observed != NONE:
            self.least = min(self.least, self.e.lb(self.observed))
            self.most = max(self.most, self.e.ub(self.observed))
        return True

    def learn_from(self, atom: Atom) -> None:
        at_root: cython.bint = self.e.level == 1
        self.tree.nodes -= not self.e.learning  # The flip of a probe is no node of the search.
        self.tree.recover()
        if at_root and not self.tree.exhausted and not self.e.enforce(opposite(atom), FACT, 0):
            self.tree.recover()
        self.tree.settle()

    def narrow_observed(self) -> None:
        """The hull rests on all that the node rests on: its decisions and flips."""
        if self.observed == NONE or _covers(self.e, self.observed, self.least, self.most):
            return
        if self.e.learning and self.level > 0:
            for event in self.e.events:
                if event.source == DECIDED:
                    self.e.atoms.push(make_atom(event.view, event.bound))
        reason = self.e.seal()
        self.found = True
        before = self.e.size(self.observed)
        if self.e.enforce(at_least(self.observed, self.least), STORED, reason) and self.e.enforce(
            at_most(self.observed, self.most), STORED, reason
        ):
            self.count(before - self.e.size(self.observed))
        else:
            self.tree.recover()
        self.tree.settle()

    def count(self, values: int64_t) -> None:
        self.removed = clamp(wide(self.removed) + values)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _after_gap(e: Engine, x: Term, value: int64_t) -> cython.bint:
    return value > e.lb(x) and not e.contains(x, value - 1)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _covers(e: Engine, x: Term, low: int64_t, high: int64_t) -> cython.bint:
    return low <= e.lb(x) and e.ub(x) <= high
