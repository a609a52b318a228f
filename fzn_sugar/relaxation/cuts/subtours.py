"""Subtour cuts: a circuit leaves every set that holds some of its nodes but not all.

For a node i inside the set and j outside, the arcs that leave it add up to at least
1 - loop(i) - loop(j). The sets are the components of the point's support, or else the cuts of
Stoer and Wagner's phases, after the arcs that are wholly taken have been contracted.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec, wide
from cython.cimports.fzn_sugar.relaxation.cuts.inequality import TINY, rank
from cython.cimports.fzn_sugar.relaxation.cuts.selection import SUBTOUR, Separator
from cython.cimports.libc.stdint import int8_t, int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.relaxation.cuts.subtours import Arc, Circuit

MOST_GROUPS = cython.declare(int32_t, 200)  # Beyond this, lighter arcs are contracted too.
LEAST_VIOLATION = cython.declare(cython.double, 1e-3)


class Subtours(Separator):
    if not cython.compiled:
        arcs: Vec[Arc]  # By circuit, and then by tail.
        firsts: Vec[int32_t]  # By node of each circuit: its first arc.
        circuits: Vec[Circuit]
        turn: int64_t
        circuit: Circuit  # The one in hand.
        loops: Vec[int32_t]  # By node: its loop, or -1,
        presence: Vec[float]  # how far it is on the circuit,
        parents: Vec[int32_t]  # its way to the most present node of its group,
        inside: Vec[int8_t]  # and whether it is in the set.
        support: Vec[int32_t]  # Arcs, the heaviest first.
        order: Vec[int32_t]
        keys: Vec[int64_t]
        groups: Vec[int32_t]  # Their leading nodes, the most present first.
        places: Vec[int32_t]  # By leading node: its row of the matrix.
        matrix: Vec[float]  # The flow between groups, both ways together.
        pulls: Vec[float]  # By row: the flow to the groups that the phase has reached.

    def add(self, nodes: int, arcs: list[tuple[int, int, int, int, int]]) -> None:
        leaving: list[dict[int, tuple[int, int, int]]] = [{} for _ in range(nodes)]
        for tail, head, column, sign, offset in arcs:
            if not (0 <= tail < nodes and 0 <= head < nodes):
                raise ValueError(f"the arc from {tail} to {head} is not within {nodes} nodes")
            leaving[tail][head] = column, sign, offset
        circuit, arc = cython.declare(Circuit), cython.declare(Arc)
        circuit.nodes, circuit.first = nodes, self.firsts.size()
        for tail, heads in enumerate(leaving):
            self.firsts.push(self.arcs.size())
            for head, (column, sign, offset) in heads.items():
                arc.tail, arc.head = tail, head
                arc.column, arc.sign, arc.offset = column, sign, offset
                self.arcs.push(arc)
        self.firsts.push(self.arcs.size())
        self.circuits.push(circuit)

    def separate(self) -> None:
        for _ in range(self.circuits.size()):
            if self.point.exhausted():
                break
            self.turn += 1
            self.circuit = self.circuits[self.turn % self.circuits.size()]
            self.read_support()
            if not self.cut_components():
                self.cut_phases()

    def first_arc(self, node: int32_t) -> int32_t:
        return self.firsts[self.circuit.first + node]

    def flow(self, k: int32_t) -> float:
        arc = self.arcs[k]
        return arc.offset + (arc.sign * self.point.values[arc.column] if arc.column >= 0 else 0.0)

    def read_support(self) -> None:
        self.loops.assign(self.circuit.nodes, -1)
        self.presence.assign(self.circuit.nodes, 1.0)
        self.support.clear()
        self.keys.grow(self.arcs.size())
        for k in range(self.first_arc(0), self.first_arc(self.circuit.nodes)):
            tail, flow = self.arcs[k].tail, self.flow(k)
            if tail == self.arcs[k].head:
                self.loops[tail], self.presence[tail] = k, 1 - flow
            elif flow > TINY:
                self.support.push(k)
                self.keys[k] = rank(-flow)
        self.support.sort_by(self.keys)
        self.point.work += self.first_arc(self.circuit.nodes) - self.first_arc(0)
        self.point.work += 20 * self.support.size()

    def leader(self, node: int32_t) -> int32_t:
        while self.parents[node] != node:
            self.parents[node] = self.parents[self.parents[node]]
            node = self.parents[node]
        return node

    def join(self, one: int32_t, other: int32_t) -> bool:
        one, other = self.leader(one), self.leader(other)
        if self.presence[one] < self.presence[other]:
            one, other = other, one
        self.parents[other] = one
        return one != other

    def contract(self, least_flow: float) -> None:
        """Group the nodes along heavy arcs, leaving out those that are off the circuit."""
        count: int32_t = 0
        self.parents.clear()
        for node in range(self.circuit.nodes):
            self.parents.push(node)
            count += self.presence[node] > TINY
        for k in self.support:
            if self.flow(k) >= least_flow or count > MOST_GROUPS:
                count -= self.join(self.arcs[k].tail, self.arcs[k].head)
        self.groups.clear()
        for node in range(self.circuit.nodes):
            if self.parents[node] == node and self.presence[node] > TINY:
                self.groups.push(node)
                if self.presence[node] > self.presence[self.groups[0]]:
                    self.groups[self.groups.size() - 1], self.groups[0] = self.groups[0], node

    def cut_components(self) -> bool:
        self.contract(0.0)
        found: cython.bint = False
        for i in range(1, self.groups.size()):
            if not self.point.exhausted():
                found |= self.offer(self.groups[i], self.groups[0], 0.0)
        if self.groups.size() > 2:
            found |= self.offer(self.groups[0], self.groups[1], 0.0)
        return found

    def cut_phases(self) -> None:
        self.contract(1 - TINY)
        size = self.groups.size()
        if size > MOST_GROUPS:
            return
        self.places.assign(self.circuit.nodes, -1)
        self.order.clear()
        for i in range(size):
            self.places[self.groups[i]] = i
            self.order.push(i)
        self.matrix.assign(size * size, 0.0)
        for k in self.support:
            tail = self.places[self.leader(self.arcs[k].tail)]
            head = self.places[self.leader(self.arcs[k].head)]
            if tail != head and tail >= 0 and head >= 0:
                self.matrix[tail * size + head] += self.flow(k)
                self.matrix[head * size + tail] += self.flow(k)
        while self.order.size() > 1 and not self.point.exhausted():
            self.order_by_adjacency()
            last = self.order.pop()
            self.offer(self.leader(self.groups[last]), self.groups[0], self.pulls[last] / 2)
            self.merge(self.order.back(), last)

    def order_by_adjacency(self) -> None:
        """From the first group, always go on to the one with most flow to those before it."""
        size, count = self.groups.size(), self.order.size()
        self.pulls.assign(size, 0.0)
        for i in range(1, count):
            row, best = self.order[i - 1] * size, i
            for j in range(i, count):
                self.pulls[self.order[j]] += self.matrix[row + self.order[j]]
                if self.pulls[self.order[j]] > self.pulls[self.order[best]]:
                    best = j
            self.order[i], self.order[best] = self.order[best], self.order[i]
        self.point.work += count * count // 5 + size

    def merge(self, kept: int32_t, gone: int32_t) -> None:
        size = self.groups.size()
        for other in self.order:
            self.matrix[kept * size + other] += self.matrix[gone * size + other]
            self.matrix[other * size + kept] = self.matrix[kept * size + other]
        self.join(self.groups[kept], self.groups[gone])

    def offer(self, leader: int32_t, outsider: int32_t, leaving: float) -> bool:
        """Offer the cut round a group, in the form that has the fewest arcs."""
        if self.presence[leader] + self.presence[outsider] - 1 - leaving < LEAST_VIOLATION:
            return False
        size: int32_t = 0
        self.inside.clear()
        for node in range(self.circuit.nodes):
            self.inside.push(self.leader(node) == leader)
            size += self.inside.back()
        if self.inside[outsider] or not self.inside[leader]:
            return False
        # The arcs that leave the set are as many as those that enter it, so either side serves.
        side: int8_t = 2 * size <= self.circuit.nodes
        within: cython.bint = self.count_arcs(side, side) <= self.count_arcs(side, not side)
        self.cut.clear()
        self.cut.shift(-1)
        for node in range(self.circuit.nodes):
            if self.inside[node] == side:
                self.cut.shift(within)
                for k in range(self.first_arc(node), self.first_arc(node + 1)):
                    if (self.inside[self.arcs[k].head] == side) == within:
                        self.add_arc(k, 1 if within else -1)
        self.add_arc(self.loops[leader], -1)
        self.add_arc(self.loops[outsider], -1)
        return self.selection.offer(self.cut, SUBTOUR)

    def count_arcs(self, tails: int8_t, heads: int8_t) -> int32_t:
        count: int32_t = 0
        for node in range(self.circuit.nodes):
            if self.inside[node] == tails:
                for k in range(self.first_arc(node), self.first_arc(node + 1)):
                    count += self.inside[self.arcs[k].head] == heads
                self.point.work += (self.first_arc(node + 1) - self.first_arc(node)) // 2
        self.point.work += self.circuit.nodes
        return count

    def add_arc(self, k: int32_t, weight: int32_t) -> None:
        if k < 0:
            return
        arc = self.arcs[k]
        self.cut.shift(-wide(weight) * arc.offset)
        if arc.column >= 0:
            self.cut.add(arc.column, wide(weight) * arc.sign)
