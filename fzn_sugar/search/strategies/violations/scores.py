"""The values of a network's nodes, kept up to date as its free variables change.

A change flows up level by level, and only as far as values differ. All the state is in the nodes'
raw values, so a trial is undone from a log of those.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE
from cython.cimports.fzn_sugar.search.strategies.violations.network import (
    BUCKET,
    COPY,
    ELEMENT,
    EXTREME,
    FREE,
    SUBTOURS,
    SUM,
    TALLY,
    WITHIN,
    Network,
)
from cython.cimports.libc.math import fabs
from cython.cimports.libc.stdint import INT64_MIN, int8_t, int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.search.strategies.violations.network import Node
    from cython.cimports.fzn_sugar.search.strategies.violations.scores import (
        Change,
        Edge,
        arithmetic,
        make_change,
        nearest,
    )

UNSEEN = cython.declare(int8_t, 0)
OPEN = cython.declare(int8_t, 1)
DONE = cython.declare(int8_t, 2)
CUT_CHOICE = cython.declare(int32_t, 64)  # How far back along a cycle to look for where to cut it.


class Scores(Network):
    if not cython.compiled:
        order: Vec[int32_t]  # Each node after its inputs.
        edges: Vec[Edge]  # From each node to those that read it.
        queues: Vec[Vec[int32_t]]  # By level.
        pending: int32_t
        log: Vec[Change]  # The raw values from before the trial.
        violated: Vec[int32_t]  # This and the holders leave the trial out.
        holders: Vec[Vec[int32_t]]  # By bucket: the inputs that are in it,
        holder_places: Vec[int32_t]  # and by input: where.
        visits: Vec[int32_t]
        path: Vec[int32_t]  # Of the depth-first search,
        states: Vec[int8_t]  # what it has done with each node,
        cursors: Vec[int32_t]  # and how many of its inputs are done.
        sorted: int32_t  # So are all the nodes before this one.

        def input_value(self, k: int) -> int: ...
        def cell_of(self, element: Node) -> int: ...
        def bucket_for(self, tally: int, value: int) -> int: ...

    # Once every node has been made: `sort`, then `connect`.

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
            self.queues.grow(node.level + 1)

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
        self.holders.grow(self.bucket_count)
        self.holder_places.grow(self.inputs.size())
        self.work += 16 * self.nodes.size() + 8 * total

    # Computing afresh.

    def refresh(self) -> None:
        """Of every node, from the raw values of the free ones."""
        for bucket in range(self.holders.size()):
            self.holders[bucket].clear()
        for x in self.order:
            node = self.at(x)
            if node.kind == FREE:
                node.raw = nearest(node.raw, node.low, node.high)
            elif node.kind == TALLY:
                for k in range(node.first, node.first + node.count):
                    self.rehouse(x, k, node.a - 1, self.input_value(k))
            else:
                node.raw = self.compute(x)
            node.value = nearest(node.raw, node.low, node.high)
            self.note_violation(x)
        self.work += 3 * self.order.size()

    def compute(self, x: int32_t) -> int64_t:
        node = self.at(x)
        first, end = node.first, node.first + node.count
        result: int64_t = 0
        if node.kind == ELEMENT:
            return self.nodes[self.cells[self.cell_of(node)]].value
        self.work += node.count >> 1
        if node.kind == SUM:
            for k in range(first, end):
                result += self.factors[k] * self.input_value(k)
            return node.a + result
        if node.kind == WITHIN:
            return (node.a <= self.input_value(first) <= node.b) == self.factors[first]
        if node.kind == BUCKET:
            for k in self.holders[node.b]:
                result += self.factors[k]
            return result
        if node.kind == EXTREME:
            result = INT64_MIN
            for k in range(first, end):
                result = max(result, self.factors[k] * self.input_value(k))
            return node.a * result
        if node.kind == SUBTOURS:
            return self.count_subtours(x)
        return arithmetic(node.kind, self.input_value(first), self.input_value(first + 1))

    def count_subtours(self, x: int32_t) -> int64_t:
        node = self.at(x)
        cycles: int64_t = 0
        self.visits.assign(node.count, NONE)
        for start in range(node.count):
            here: int64_t = start
            while self.visits[here] == NONE:
                self.visits[here] = start
                here = self.input_value(node.first + here) - node.a
            loops: cython.bint = self.input_value(node.first + here) - node.a == here
            if self.visits[here] == start and not (loops and node.b):
                cycles += 1
        self.work += node.count
        return max(0, cycles - 1)

    # Trials: any number of changes, then `undo` or `commit`.

    def change(self, x: int32_t, value: int64_t) -> None:
        self.set_raw(x, value)
        level: int32_t = 0
        while self.pending > 0:
            while self.queues[level].empty():
                level += 1
            x = self.queues[level].pop()
            self.pending -= 1
            node = self.at(x)
            if node.kind > BUCKET:
                self.set_raw(x, self.compute(x))
            node.queued = False
            old = node.value
            node.value = nearest(node.raw, node.low, node.high)
            if node.value != old:
                self.announce(x, old)
        self.work += level >> 2

    def announce(self, x: int32_t, old: int64_t) -> None:
        node = self.at(x)
        new = node.value
        self.work += 2 + node.edge_count
        for k in range(node.first_edge, node.first_edge + node.edge_count):
            factor: int64_t = self.edges[k].factor
            y: int32_t = self.edges[k].reader
            reader = self.at(y)
            if reader.kind == SUM:
                self.set_raw(y, reader.raw + factor * (new - old))
            elif reader.kind == WITHIN:
                self.set_raw(y, (reader.a <= new <= reader.b) == factor)
            elif reader.kind == TALLY:
                left, entered = self.bucket_for(y, old), self.bucket_for(y, new)
                if left != NONE:
                    self.set_raw(left, self.nodes[left].raw - factor)
                if entered != NONE:
                    self.set_raw(entered, self.nodes[entered].raw + factor)
            elif reader.kind == EXTREME:
                if factor * old == reader.a * reader.raw or factor * new > reader.a * reader.raw:
                    self.enqueue(y)
            elif reader.kind != ELEMENT or factor == NONE or factor == self.cell_of(reader):
                self.enqueue(y)

    def set_raw(self, x: int32_t, raw: int64_t) -> None:
        node = self.at(x)
        if raw == node.raw:
            return
        if not node.logged:
            node.logged = True
            self.log.push(make_change(x, node.raw))
        node.raw = raw
        if node.edge_count == 0:
            node.value = nearest(raw, node.low, node.high)
        elif nearest(raw, node.low, node.high) != node.value:
            self.enqueue(x)

    def enqueue(self, x: int32_t) -> None:
        node = self.at(x)
        if not node.queued:
            node.queued = True
            self.pending += 1
            self.queues[node.level].push(x)

    def undo(self) -> None:
        for old in self.log:
            node = self.at(old.node)
            node.raw, node.logged = old.value, False
            node.value = nearest(node.raw, node.low, node.high)
        self.work += self.log.size()
        self.log.clear()

    def commit(self) -> None:
        for old in self.log:
            node = self.at(old.node)
            node.logged = False
            self.note_violation(old.node)
            before = nearest(old.value, node.low, node.high)
            if before == node.value:
                continue
            self.work += node.edge_count
            for k in range(node.first_edge, node.first_edge + node.edge_count):
                if self.nodes[self.edges[k].reader].kind == TALLY:
                    self.rehouse(self.edges[k].reader, self.edges[k].input, before, node.value)
        self.work += 2 * self.log.size()
        self.log.clear()

    def note_violation(self, x: int32_t) -> None:
        node = self.at(x)
        if node.raw != node.value and node.place == NONE:
            node.place = self.violated.size()
            self.violated.push(x)
        elif node.raw == node.value and node.place != NONE:
            last: int32_t = self.violated.back()
            self.violated[node.place] = last
            self.at(last).place = node.place
            self.violated.pop()
            node.place = NONE

    def rehouse(self, tally: int32_t, k: int32_t, old: int64_t, new: int64_t) -> None:
        """An input of a tally goes from the holders of one value to those of another."""
        left, entered = self.bucket_for(tally, old), self.bucket_for(tally, new)
        if left != NONE:
            holders = cython.address(self.holders[self.nodes[left].b])
            last: int32_t = holders.back()
            holders.data()[self.holder_places[k]] = last
            self.holder_places[last] = self.holder_places[k]
            holders.pop()
        if entered != NONE:
            self.holder_places[k] = self.holders[self.nodes[entered].b].size()
            self.holders[self.nodes[entered].b].push(k)

    # Inspection.

    def violation_count(self) -> int:
        return self.violated.size()

    def value(self, x: int32_t) -> int:
        return self.nodes[self.source_of(x)].value

    def raw_values(self) -> list[int]:
        return [self.nodes[x].raw for x in self.order]
