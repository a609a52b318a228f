"""When to look for cuts: at the root in rounds, for as long as the bound moves, and in the tree
within a share of the simplex's work."""

import cython
from cython.cimports.fzn_sugar.relaxation.cuts.separation import Separation
from cython.cimports.fzn_sugar.relaxation.pool import Pool
from cython.cimports.fzn_sugar.relaxation.rows import Rows
from cython.cimports.libc.math import fabs
from cython.cimports.libc.stdint import int32_t, int64_t

from fzn_sugar.relaxation.formulation import Formulation

MAX_ROUNDS = cython.declare(int32_t, 50)
EFFORT = cython.declare(int64_t, 2)  # The rounds may take so many times the first solve,
LEAST_EFFORT = cython.declare(int64_t, 30_000_000)  # and this much more work.
RESUMED = cython.declare(int64_t, 2)  # Further rounds take one part in so many of the tree's.
MAX_STALLS = cython.declare(int32_t, 3)  # Rounds running that each move the bound by less than
STALL = cython.declare(cython.double, 0.005)  # this share of what all the rounds have.
ROOT_AGE = cython.declare(int64_t, 2)  # The solves for which a row may be slack: at the root,
TREE_AGE = cython.declare(int64_t, 50)  # and in the tree.


class Cutting:
    if not cython.compiled:
        pool: Pool
        separation: Separation
        found: Rows
        count: int64_t
        at_root: bool
        rounds_left: int32_t
        stalls: int32_t
        deadline: int64_t  # The work at which the rounds end. 0 before the first.
        first_bound: float  # Of the simplex, before the first round and the latest one.
        last_bound: float
        has_structure: bool  # Circuits or resources, whose cuts are sought in the tree too.
        allowed: int64_t  # The simplex's work from which on to look again in the tree.
        next_retirement: int64_t

    def __init__(self, pool: Pool, formulation: Formulation) -> None:
        self.pool, self.found = pool, Rows()
        self.at_root, self.rounds_left = True, MAX_ROUNDS
        self.separation = Separation(pool.program, pool.simplex)
        for nodes, arcs in formulation.circuits():
            self.separation.add_circuit(nodes, arcs)
            self.has_structure = True
        for tasks, capacity in formulation.resources():
            self.separation.add_resource(tasks, capacity)
            self.has_structure = True

    def resume(self) -> None:
        """At a restart: go on with rounds that were cut short, or else try one more."""
        earned: int64_t = (self.work() - self.deadline) // RESUMED
        if not self.at_root and earned > LEAST_EFFORT // 4:
            self.at_root, self.deadline = True, self.work() + earned
            self.rounds_left, self.stalls = MAX_ROUNDS, min(self.stalls, MAX_STALLS - 1)

    def separate(self) -> bool:
        """At an optimal point that breaks no row. Returns whether there are new cuts."""
        return self.separate_at_root() if self.at_root else self.separate_in_tree()

    def separate_at_root(self) -> bool:
        bound = self.pool.simplex.objective()
        if not self.deadline:
            self.first_bound = self.last_bound = bound
            self.deadline = EFFORT * self.work() + LEAST_EFFORT
        least = STALL * (bound - self.first_bound) + 1e-9 * (1 + fabs(bound))
        self.stalls = 0 if bound > self.last_bound + least else self.stalls + 1
        self.rounds_left, self.last_bound = self.rounds_left - 1, bound
        is_wanted: cython.bint = self.rounds_left >= 0 and self.stalls <= MAX_STALLS
        if is_wanted and self.work() < self.deadline and self.add_cuts(False):
            self.pool.retire(ROOT_AGE)
            return True
        self.pool.retire(0)
        self.leave_root()
        return False

    def separate_in_tree(self) -> bool:
        before, found = self.separation.work, False
        if self.has_structure and self.pool.simplex.work >= self.allowed:
            found = self.add_cuts(True)
            pause: int64_t = (self.separation.work - before) * (2 if found else 20)
            self.allowed = self.pool.simplex.work + pause
        if self.pool.solves >= self.next_retirement:
            self.next_retirement = self.pool.solves + TREE_AGE
            self.pool.retire(TREE_AGE)
        return found

    def add_cuts(self, cheap: bool) -> bool:
        self.found.truncate(0)
        self.separation.separate(self.found, cheap)
        self.pool.add_cuts(self.found)
        self.count += self.found.rows.size()
        return not self.found.rows.empty()

    def leave_root(self) -> None:
        if self.at_root:
            self.at_root, self.deadline = False, self.work()

    def work(self) -> int64_t:
        """All that the relaxation has done."""
        return self.pool.simplex.work + self.pool.work + self.separation.work
