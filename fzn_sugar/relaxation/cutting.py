"""When to look for cuts: at the root in rounds, for as long as the bound moves, and in the tree
within a share of the simplex's work."""

import cython
from cython.cimports.fzn_sugar.relaxation.cuts.separation import Separation
from cython.cimports.fzn_sugar.relaxation.pool import Pool
from cython.cimports.fzn_sugar.relaxation.rows import Rows
from cython.cimports.libc.math import fabs
from cython.cimports.libc.stdint import int32_t, int64_t

from fzn_sugar.relaxation.formulation import Formulation

MAX_ROUNDS = cython.declare(int32_t, 100)
MAX_STALLS = cython.declare(int32_t, 4)  # Rounds running that each move the bound by less than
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
        rounds: int32_t
        stalls: int32_t
        first_bound: float  # Of the simplex, before the first round and the latest one.
        last_bound: float
        allowed: int64_t  # The simplex's work from which on to look again in the tree.
        next_retirement: int64_t

    def __init__(self, pool: Pool, formulation: Formulation) -> None:
        self.pool, self.found, self.at_root = pool, Rows(), True
        self.separation = Separation(pool.program, pool.simplex)
        for nodes, arcs in formulation.circuits():
            self.separation.add_circuit(nodes, arcs)
        for tasks, capacity in formulation.resources():
            self.separation.add_resource(tasks, capacity)

    def separate(self) -> bool:
        """At an optimal point that breaks no row. Returns whether there are new cuts."""
        return self.separate_at_root() if self.at_root else self.separate_in_tree()

    def separate_at_root(self) -> bool:
        bound = self.pool.simplex.objective()
        if self.rounds == 0:
            self.first_bound = self.last_bound = bound
        least = STALL * (bound - self.first_bound) + 1e-9 * (1 + fabs(bound))
        self.stalls = 0 if bound > self.last_bound + least else self.stalls + 1
        self.rounds, self.last_bound = self.rounds + 1, bound
        if self.rounds <= MAX_ROUNDS and self.stalls <= MAX_STALLS and self.add_cuts(False):
            self.pool.retire(ROOT_AGE)
            return True
        self.pool.retire(0)
        self.leave_root()
        return False

    def separate_in_tree(self) -> bool:
        before, found = self.separation.work, False
        if self.pool.simplex.work >= self.allowed:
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
        self.at_root = False

    def work(self) -> int64_t:
        return self.separation.work
