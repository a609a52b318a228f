"""The values of a network's nodes, kept up to date as its free variables change.

A change flows up level by level, and only as far as values differ. All the state is in the nodes'
raw values, so a trial is undone from a log of those.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE
from cython.cimports.fzn_sugar.search.strategies.violations.network import (
    BUCKET,
    ELEMENT,
    EXTREME,
    FREE,
    SUBTOURS,
    SUM,
    TALLY,
    WITHIN,
)
from cython.cimports.fzn_sugar.search.strategies.violations.wiring import Wiring
from cython.cimports.libc.stdint import INT64_MIN, int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.search.strategies.violations.network import Node
    from cython.cimports.fzn_sugar.search.strategies.violations.scores import (
        Change,
        arithmetic,
        make_change,
        nearest,
    )


class Scores(Wiring):
    if not cython.compiled:
        queues: Vec[Vec[int32_t]]  # By level.
        pending: int32_t
        log: Vec[Change]  # The raw values from before the trial.
        violated: Vec[int32_t]  # This and the holders leave the trial out.
        holders: Vec[Vec[int32_t]]  # By bucket: the inputs that are in it,
        holder_places: Vec[int32_t]  # and by input: where.
        visits: Vec[int32_t]

        def input_value(self, k: int) -> int: ...
        def cell_of(self, element: Node) -> int: ...
        def bucket_for(self, tally: int, value: int) -> int: ...

    def connect(self) -> None:
        Wiring.connect(self)
        self.queues.grow(self.levels)
        self.holders.grow(self.bucket_count)
        self.holder_places.grow(self.inputs.size())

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

    # For the tests.

    def violation_count(self) -> int:
        return self.violated.size()

    def value(self, x: int32_t) -> int:
        return self.nodes[self.source_of(x)].value

    def raw_values(self) -> list[int]:
        return [self.nodes[x].raw for x in self.order]
