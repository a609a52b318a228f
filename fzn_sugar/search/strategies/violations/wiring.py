"""Putting a finished network in order: each node after its inputs, with edges to its readers.

Definitions that go round in a cycle are cut, and copies are replaced by their sources.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE
from cython.cimports.fzn_sugar.search.strategies.violations.network import (
    BUCKET,
    COPY,
    EXTREME,
    FREE,
    SUBTOURS,
    SUM,
    TALLY,
    Network,
)
from cython.cimports.libc.math import fabs
from cython.cimports.libc.stdint import int8_t, int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.search.strategies.violations.wiring import Edge

UNSEEN = cython.declare(int8_t, 0)
OPEN = cython.declare(int8_t, 1)
DONE = cython.declare(int8_t, 2)
CUT_CHOICE = cython.declare(int32_t, 64)  # How far back along a cycle to look for where to cut it.


class Wiring(Network):
    """Once every node has been made: `sort`, then `connect`."""

    if not cython.compiled:
        order: Vec[int32_t]  # Each node after its inputs.
        edges: Vec[Edge]  # From each node to those that read it.
        levels: int32_t  # How many different ones the nodes may have.
        path: Vec[int32_t]  # Of the depth-first search,
        states: Vec[int8_t]  # what it has done with each node,
        cursors: Vec[int32_t]  # and how many of its inputs are done.
        sorted: int32_t  # So are all the nodes before this one.

    def sort(self, work: int64_t) -> bool:
        """Go on with a depth-first search that cuts cycles. Returns whether there is more."""
        end = self.work + work
        while self.sorted < self.nodes.size() and self.work < end:
            self.states.grow(self.nodes.size())
            self.cursors.grow(self.nodes.size())
            self.work += 5
            if not self.path.empty():
                self.visit(self.path.back())
            elif self.states[self.sorted] == DONE:
                self.sorted += 1
            else:
                self.path.push(self.sorted)
        return self.sorted < self.nodes.size()

    def visit(self, x: int32_t) -> None:
        self.states[x] = OPEN
        if self.cursors[x] >= self.nodes[x].count:
            self.states[x] = DONE
            self.place_in_order(self.path.pop())
            return
        source: int32_t = self.inputs[self.nodes[x].first + self.cursors[x]]
        if self.states[source] == DONE:
            self.cursors[x] += 1
        elif self.states[source] == UNSEEN:
            self.path.push(source)
        else:
            freed = self.cut_cycle(source)
            while self.path.back() != freed:
                self.states[self.path.pop()] = UNSEEN

    def cut_cycle(self, start: int32_t) -> int32_t:
        """Make a definition a constraint. The first declared is likeliest to be the modeller's."""
        freed: int32_t = NONE
        for back in range(self.path.size()):
            x: int32_t = self.path[self.path.size() - 1 - back]
            if self.nodes[x].kind == COPY and (freed == NONE or x < freed):
                freed = x
            if x == start or (back > CUT_CHOICE and freed != NONE):
                break
        node = self.at(freed)
        node.kind, node.count = FREE, 0
        self.equate(freed, self.inputs[node.first])
        return freed

    def place_in_order(self, x: int32_t) -> None:
        node = self.at(x)
        for k in range(node.first, node.first + node.count):
            self.inputs[k] = self.source_of(self.inputs[k])
            node.level = max(node.level, self.nodes[self.inputs[k]].level + 1)
        if node.kind == COPY:
            self.restrict(self.inputs[node.first], node.low, node.high)
        else:
            node.grain = self.grain_of(x)
            self.order.push(x)
            self.levels = max(self.levels, node.level + 1)

    def source_of(self, x: int32_t) -> int32_t:
        if self.nodes[x].kind == COPY:
            return self.inputs[self.nodes[x].first]
        return x

    def grain_of(self, x: int32_t) -> float:
        node = self.at(x)
        if node.kind == BUCKET:
            return self.nodes[self.inputs[node.first]].grain
        if node.kind not in (SUM, TALLY, EXTREME):
            return 1.0 if node.kind == SUBTOURS else max(1.0, (node.high - node.low) / 8.0)
        total: float = 0
        for k in range(node.first, node.first + node.count):
            grain: float = self.nodes[self.inputs[k]].grain
            total += fabs(self.factors[k]) * (1.0 if node.kind == TALLY else grain)
        return max(1.0, total / max(1, node.count))

    def connect(self) -> None:
        with cython.nogil:
            for k in range(self.cells.size()):
                self.cells[k] = self.source_of(self.cells[k])
            self.make_edges()

    def make_edges(self) -> None:
        """A bucket needs none from its tally, whose inputs reach it directly."""
        for x in self.order:
            node = self.at(x)
            if node.kind == BUCKET:
                continue
            for k in range(node.first, node.first + node.count):
                self.at(self.inputs[k]).edge_count += 1
        total: int32_t = 0
        for x in self.order:
            node = self.at(x)
            node.first_edge = total
            total += node.edge_count
            node.edge_count = 0
        self.edges.grow(total)
        edge = cython.declare(Edge)
        for x in self.order:
            node = self.at(x)
            if node.kind == BUCKET:
                continue
            for k in range(node.first, node.first + node.count):
                source = self.at(self.inputs[k])
                edge.factor, edge.reader, edge.input = self.factors[k], x, k
                self.edges[source.first_edge + source.edge_count] = edge
                source.edge_count += 1
        self.work += 16 * self.nodes.size() + 8 * total
