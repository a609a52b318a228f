"""Which nodes lie on every way from a root to another, along the edges of a graph that are left.

It takes about linear time, by the Semi-NCA algorithm (Georgiadis and Tarjan).
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE
from cython.cimports.fzn_sugar.propagators.graph import Arc, Graph
from cython.cimports.libc.stdint import int32_t


class Dominators:
    """Nodes are ranked by a depth-first search from the root."""

    if not cython.compiled:
        g: Graph
        ranks: Vec[int32_t]  # By node. NONE if it is not reached.
        ranked: Vec[int32_t]
        # The rest are by rank, and hold ranks.
        parents: Vec[int32_t]  # In the search, and in the end the immediate dominator.
        cursors: Vec[int32_t]  # The next arc to search.
        semis: Vec[int32_t]  # The semidominator.
        ancestors: Vec[int32_t]
        labels: Vec[int32_t]  # The least semidominator on the way to the ancestor.
        path: Vec[int32_t]
        starts: Vec[int32_t]  # In an order where the nodes that it dominates follow it,
        sizes: Vec[int32_t]  # and how many they are, with itself.

        def dominates(self, rank: int, other: int) -> bool: ...

    def __init__(self, g: Graph) -> None:
        self.g = g

    def find(self, e: Engine, root: int32_t) -> None:
        self.search(e, root)
        self.find_semidominators(e)
        count = self.ranked.size()
        for rank in range(1, count):
            while self.parents[rank] > self.semis[rank]:
                self.parents[rank] = self.parents[self.parents[rank]]
        self.sizes.assign(count, 1)
        self.starts.assign(count, 0)
        for rank in range(count - 1, 0, -1):
            self.starts[rank] = self.sizes[self.parents[rank]]
            self.sizes[self.parents[rank]] += self.sizes[rank]
        for rank in range(1, count):
            self.starts[rank] += self.starts[self.parents[rank]]

    def search(self, e: Engine, root: int32_t) -> None:
        self.ranks.assign(self.g.nodes.size(), NONE)
        self.ranked.clear()
        self.parents.clear()
        self.cursors.clear()
        rank = self.enter(root, NONE)
        while rank != NONE:
            k: int32_t = self.cursors[rank]
            if k == self.g.first_leaving[self.ranked[rank] + 1]:
                rank = self.parents[rank]
                continue
            self.cursors[rank] = k + 1
            arc: Arc = self.g.leaving[k]
            if self.ranks[arc.head] == NONE and not e.is_false(arc.literal):
                rank = self.enter(arc.head, rank)

    def enter(self, node: int32_t, parent: int32_t) -> int32_t:
        self.ranks[node] = self.ranked.size()
        self.ranked.push(node)
        self.parents.push(parent)
        self.cursors.push(self.g.first_leaving[node])
        return self.ranks[node]

    def find_semidominators(self, e: Engine) -> None:
        count = self.ranked.size()
        self.labels.grow(count)
        self.semis.grow(count)
        self.ancestors.grow(count)
        for rank in range(count - 1, 0, -1):
            node: int32_t = self.ranked[rank]
            least: int32_t = rank
            for k in range(self.g.first_entering[node], self.g.first_entering[node + 1]):
                tail: int32_t = self.ranks[self.g.entering[k].tail]
                if tail != NONE and not e.is_false(self.g.entering[k].literal):
                    least = min(least, self.least_above(tail, rank) if tail > rank else tail)
            self.labels[rank] = self.semis[rank] = least
            self.ancestors[rank] = self.parents[rank]

    def least_above(self, rank: int32_t, current: int32_t) -> int32_t:
        """The least semidominator of a node and its ancestors that rank after the current one."""
        while self.ancestors[rank] > current:
            self.path.push(rank)
            rank = self.ancestors[rank]
        while not self.path.empty():
            above, rank = rank, self.path.pop()
            if self.labels[above] < self.labels[rank]:
                self.labels[rank] = self.labels[above]
            self.ancestors[rank] = self.ancestors[above]
        return self.labels[rank]
