"""Clique cuts: of literals that conflict in pairs, at most one is true.

The literal 2 * column says that a column of two values takes the higher, and 2 * column + 1 the
lower. Conflicts are kept as the cliques that single rows give. Heavy cliques are sought greedily
among the literals that the point does not make false, and then extended by the others.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec, int128_t, wide
from cython.cimports.fzn_sugar.relaxation.cuts.inequality import (
    TINY,
    lowest_bit,
    magnitude,
    rank,
    scramble,
)
from cython.cimports.fzn_sugar.relaxation.cuts.selection import CLIQUE, Separator
from cython.cimports.fzn_sugar.relaxation.rows import NO_SIDE
from cython.cimports.libc.stdint import int32_t, int64_t, uint64_t

MOST_MEMBERS = cython.declare(int32_t, 4_000_000)  # Of all the cliques of the graph.
MOST_VERTICES = cython.declare(int32_t, 2048)
MOST_EXTENSION = cython.declare(int32_t, 100)


class Cliques(Separator):
    if not cython.compiled:
        lows: Vec[int64_t]  # By column: the lower value, when the graph was built.
        members: Vec[int32_t]  # The literals of one clique after another,
        starts: Vec[int32_t]  # and where each clique starts.
        homes: Vec[int32_t]  # The cliques of one literal after another,
        first_homes: Vec[int32_t]  # and where each literal starts.
        keys: Vec[int64_t]  # By literal.
        stamps: Vec[int64_t]  # By clique.
        seen: Vec[int64_t]  # By literal.
        stamp: int64_t

        vertices: Vec[int32_t]  # The literals of the support, the heaviest first.
        vertex_of: Vec[int32_t]  # By literal, or -1.
        touched: Vec[int32_t]  # The cliques with a fractional literal.
        words: int32_t
        adjacent: Vec[uint64_t]  # By vertex: a set of vertices.
        common: Vec[uint64_t]
        clique: Vec[int32_t]
        candidates: Vec[int32_t]
        signatures: Vec[uint64_t]  # Of the cliques offered at this point.
        turn: int64_t

    def separate(self) -> None:
        if self.starts.empty():
            before = self.point.work
            self.build()
            self.point.deadline += self.point.work - before
        if self.members.empty():
            return
        self.gather_vertices()
        self.connect()
        self.signatures.clear()
        for _ in range(self.vertices.size()):
            if self.point.exhausted():
                break
            self.turn += 1
            if self.grow(self.turn % self.vertices.size()) > 1.001 and self.is_new():
                self.extend()
                self.offer()

    def build(self) -> None:
        self.lows = self.program.lows
        self.starts.push(0)
        self.keys.grow(2 * self.lows.size())
        for index in range(self.program.model_rows):
            row = self.program.rows.rows[index]
            if row.upper != NO_SIDE:
                self.read_row(index, 1, row.upper)
            if row.lower != -NO_SIDE:
                self.read_row(index, -1, -row.lower)
            if (
                self.members.size() > MOST_MEMBERS
                or self.point.work > self.point.deadline + 5 * MOST_MEMBERS
            ):
                break
        self.index_homes()

    def read_row(self, index: int32_t, sign: int64_t, side: int64_t) -> None:
        row = self.program.rows.rows[index]
        room: int128_t = side
        self.clique.clear()
        self.point.work += 3 * (row.end - row.first)
        for k in range(row.first, row.end):
            column = self.program.rows.entries[k].column
            weight = sign * self.program.rows.entries[k].weight
            room -= wide(weight) * (self.lows[column] if weight > 0 else self.program.highs[column])
            if magnitude(room) > wide(1) << 125:
                return
            if self.point.width(column) == 1:
                self.clique.push(2 * column + (weight < 0))
                self.keys[self.clique.back()] = -weight if weight > 0 else weight
        self.clique.sort_by(self.keys)
        self.store_conflicts(room)

    def store_conflicts(self, room: int128_t) -> None:
        """The heaviest literals of a row form a clique, and a lighter one joins some of them."""
        count, size = self.clique.size(), cython.cast(int32_t, 1)
        while size < count and self.overfill(size - 1, size, room):
            size += 1
        if size == 1:
            return
        self.store(size - 1, size - 1)
        limit = self.members.size() + 8 * count
        for light in range(size, count):
            while size and not self.overfill(size - 1, light, room):
                size -= 1
            if size == 0 or self.members.size() > limit:
                break
            self.store(size, light)

    def overfill(self, i: int32_t, j: int32_t, room: int128_t) -> bool:
        return -wide(self.keys[self.clique[i]]) - self.keys[self.clique[j]] > room

    def store(self, heaviest: int32_t, other: int32_t) -> None:
        for i in range(heaviest):
            self.members.push(self.clique[i])
        self.members.push(self.clique[other])
        self.starts.push(self.members.size())

    def index_homes(self) -> None:
        literals = self.keys.size()
        self.first_homes.grow(literals + 1)
        for literal in self.members:
            self.first_homes[literal] += 1
        for literal in range(literals):
            self.first_homes[literal + 1] += self.first_homes[literal]
        self.homes.grow(self.members.size())
        for clique in range(self.starts.size() - 1):
            for k in range(self.starts[clique], self.starts[clique + 1]):
                self.first_homes[self.members[k]] -= 1
                self.homes[self.first_homes[self.members[k]]] = clique
        self.stamps.grow(self.starts.size())
        self.seen.grow(literals)
        self.vertex_of.assign(literals, -1)
        self.point.work += literals + 2 * self.members.size()

    def value(self, literal: int32_t) -> float:
        higher = self.point.values[literal >> 1] - self.lows[literal >> 1]
        return 1 - higher if literal & 1 else higher

    def gather_vertices(self) -> None:
        """Take the fractional literals, and the true ones that conflict with them."""
        for literal in self.vertices:
            self.vertex_of[literal] = -1
        self.vertices.clear()
        self.touched.clear()
        self.stamp += 1
        for literal in range(self.seen.size()):
            if TINY < self.value(literal) < 1 - TINY and not self.point.exhausted():
                for k in range(self.first_homes[literal], self.first_homes[literal + 1]):
                    self.touch(self.homes[k])
        self.vertices.sort_by(self.keys)
        self.vertices.truncate(min(self.vertices.size(), MOST_VERTICES))
        for vertex in range(self.vertices.size()):
            self.vertex_of[self.vertices[vertex]] = vertex
        self.point.work += self.seen.size() // 2 + 10 * self.vertices.size()

    def touch(self, clique: int32_t) -> None:
        self.point.work += 1
        if self.stamps[clique] == self.stamp:
            return
        self.stamps[clique] = self.stamp
        self.touched.push(clique)
        for k in range(self.starts[clique], self.starts[clique + 1]):
            literal = self.members[k]
            if self.seen[literal] != self.stamp and self.value(literal) > TINY:
                self.seen[literal], self.keys[literal] = self.stamp, rank(-self.value(literal))
                self.vertices.push(literal)
        self.point.work += (self.starts[clique + 1] - self.starts[clique]) // 2

    def connect(self) -> None:
        self.words = (self.vertices.size() + 63) >> 6
        self.adjacent.assign(self.words * self.vertices.size(), 0)
        for clique in self.touched:
            self.common.assign(self.words, 0)
            self.clique.clear()
            for k in range(self.starts[clique], self.starts[clique + 1]):
                vertex = self.vertex_of[self.members[k]]
                if vertex >= 0:
                    self.common[vertex >> 6] |= cython.cast(uint64_t, 1) << (vertex & 63)
                    self.clique.push(vertex)
            for vertex in self.clique:
                for word in range(self.words):
                    self.adjacent[vertex * self.words + word] |= self.common[word]
            self.point.work += (1 + self.clique.size()) * (1 + self.words // 4)
        self.point.work += self.adjacent.size() // 4

    def grow(self, vertex: int32_t) -> float:
        """Grow a clique from a vertex by the heaviest that fit, and give its weight."""
        self.clique.clear()
        self.common.assign(self.words, ~cython.cast(uint64_t, 0))
        weight = 0.0
        while vertex >= 0:
            self.clique.push(self.vertices[vertex])
            weight += self.value(self.vertices[vertex])
            self.common[vertex >> 6] &= ~(cython.cast(uint64_t, 1) << (vertex & 63))
            first, vertex = vertex * self.words, -1
            for word in range(self.words):
                self.common[word] &= self.adjacent[first + word]
                if vertex < 0 and self.common[word]:
                    vertex = 64 * word + lowest_bit(self.common[word])
            self.point.work += 2 + self.words // 3
        return weight

    def is_new(self) -> bool:
        signature: uint64_t = 0
        for literal in self.clique:
            signature += scramble(literal)
        self.point.work += self.signatures.size() // 4
        for other in self.signatures:
            if other == signature:
                return False
        self.signatures.push(signature)
        return True

    def extend(self) -> None:
        """Add literals that conflict with the whole clique, though they are false at the point."""
        self.stamp += 1
        self.candidates.clear()
        for literal in self.clique:
            self.seen[literal] = self.stamp
        last = self.clique.back()
        for home in range(self.first_homes[last], self.first_homes[last + 1]):
            for k in range(self.starts[self.homes[home]], self.starts[self.homes[home] + 1]):
                if self.seen[self.members[k]] != self.stamp:
                    self.seen[self.members[k]] = self.stamp
                    self.candidates.push(self.members[k])
                self.point.work += 1
        for i in range(self.clique.size() - 1):
            self.keep_neighbours(self.clique[i])
        for _ in range(MOST_EXTENSION):
            if self.candidates.empty() or self.point.exhausted():
                break
            self.clique.push(self.candidates.pop())
            self.keep_neighbours(self.clique.back())

    def keep_neighbours(self, literal: int32_t) -> None:
        self.stamp += 1
        steps: int64_t = self.first_homes[literal + 1] - self.first_homes[literal]
        for k in range(self.first_homes[literal], self.first_homes[literal + 1]):
            self.stamps[self.homes[k]] = self.stamp
        kept: int32_t = 0
        for i in range(self.candidates.size()):
            other = self.candidates[i]
            for k in range(self.first_homes[other], self.first_homes[other + 1]):
                steps += 1
                if self.stamps[self.homes[k]] == self.stamp:
                    self.candidates[kept] = other
                    kept += 1
                    break
        self.candidates.truncate(kept)
        self.point.work += steps // 2

    def offer(self) -> None:
        self.cut.clear()
        self.cut.shift(1)
        for literal in self.clique:
            low = wide(self.lows[literal >> 1])
            self.cut.add(literal >> 1, -1 if literal & 1 else 1)
            self.cut.shift(-low - 1 if literal & 1 else low)
        self.selection.offer(self.cut, CLIQUE)
