"""The nodes that a circuit visits must be strongly connected by the arcs that are left.

One depth-first search from a node that has to be visited, linear in the arcs. What it does not
reach is skipped. So is a subtree with no arc out; a subtree's only arc out is taken; and a first
subtree that leads out only to its parent is not entered from it (after Francis and Stuckey).
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import SLOWEST, WAKE, Engine
from cython.cimports.fzn_sugar.engine.native import Vec, int32s
from cython.cimports.fzn_sugar.engine.terms import NONE, TRUE, Literal
from cython.cimports.fzn_sugar.propagators.redundant import Redundant
from cython.cimports.libc.stdint import INT32_MAX, int32_t

UNSEEN = cython.declare(int32_t, INT32_MAX)


@cython.final
@cython.cclass
class Connected(Redundant):
    """Nodes are ranked in the order of the search, so a subtree is a range of ranks."""

    skipped: Vec[int32_t]  # By node: the literal that it is its own successor.
    starts: Vec[int32_t]  # By node: its first arc.
    literals: Vec[int32_t]  # By arc.
    heads: Vec[int32_t]  # By arc. One more arc, `nowhere`, leads to a node that is never seen.
    nowhere: int32_t
    root: int32_t
    ranks: Vec[int32_t]
    ranked: Vec[int32_t]
    path: Vec[int32_t]  # The arcs from the root to the node that is being searched.
    # By node, of its subtree: the two arcs that lead to the least ranks,
    exits: Vec[int32_t]
    second_exits: Vec[int32_t]
    witnesses: Vec[int32_t]  # and a node that has to be visited, or NONE.

    def __init__(
        self,
        e: Engine,
        arcs: list[list[tuple[int, Literal]]],
        skipped: list[Literal],
        insistent: bool,
    ) -> None:
        self.skipped, self.insistent = int32s(skipped), insistent
        self.exits = self.second_exits = self.witnesses = int32s([NONE] * len(arcs))
        e.add(self, SLOWEST)
        for node, leaving in enumerate(arcs):
            self.starts.push(self.literals.size())
            for head, literal in leaving:
                e.on_false(literal, self, WAKE)
                if head != node:
                    self.literals.push(literal)
                    self.heads.push(head)
        self.nowhere = self.literals.size()
        self.starts.push(self.nowhere)
        self.heads.push(len(arcs))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def prune(self, e: Engine) -> cython.bint:
        count = self.skipped.size()
        # What is found depends on the root, so the nodes take turns.
        for _ in range(count):
            self.root = (self.root + 1) % count
            if e.is_false(self.skipped[self.root]):
                break
        else:
            return True
        self.ranks.assign(count + 1, UNSEEN)
        self.ranked.clear()
        if not self.search(e):
            return False
        if self.ranked.size() < count:
            reason = self.reason_for(e, self.root, NONE, NONE, TRUE)
            for node in range(count):
                if self.ranks[node] == UNSEEN and not e.set_true(self.skipped[node], reason):
                    return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def search(self, e: Engine) -> cython.bint:
        self.path.clear()
        node: int32_t = self.root
        arc = self.enter(e, node)
        while True:
            if arc == self.starts[node + 1]:
                if self.path.empty():
                    return True
                arc = self.path.pop()
                node = self.root if self.path.empty() else self.heads[self.path.back()]
                if not self.leave(e, self.heads[arc]) or not self.return_to(e, node, arc):
                    return False
            elif not e.is_false(self.literals[arc]):
                if self.reach(arc) == UNSEEN:
                    self.path.push(arc)
                    node = self.heads[arc]
                    arc = self.enter(e, node)
                    continue
                self.note_exit(node, arc)
            arc += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def enter(self, e: Engine, node: int32_t) -> int32_t:
        """Returns the node's first arc."""
        self.ranks[node] = self.ranked.size()
        self.ranked.push(node)
        self.exits[node] = self.second_exits[node] = self.nowhere
        self.witnesses[node] = node if e.is_false(self.skipped[node]) else NONE
        return self.starts[node]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def return_to(self, e: Engine, node: int32_t, arc: int32_t) -> cython.bint:
        """Take in the subtree that one of the node's arcs has led to."""
        rank, child = self.ranks[node], self.heads[arc]
        self.note_exit(node, self.exits[child])
        self.note_exit(node, self.second_exits[child])
        if self.witnesses[node] == NONE:
            self.witnesses[node] = self.witnesses[child]
        if rank and self.reach(self.exits[child]) == rank == self.ranks[child] - 1:
            return e.set_false(self.literals[arc], self.reason_for(e, child, node, NONE, TRUE))
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def reach(self, arc: int32_t) -> int32_t:
        return self.ranks[self.heads[arc]]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def note_exit(self, node: int32_t, arc: int32_t) -> cython.void:
        if self.reach(arc) < self.reach(self.exits[node]):
            self.second_exits[node] = self.exits[node]
            self.exits[node] = arc
        elif self.reach(arc) < self.reach(self.second_exits[node]):
            self.second_exits[node] = arc

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def leave(self, e: Engine, top: int32_t) -> cython.bint:
        """Draw the consequences if the subtree just searched has no arc out, or only one."""
        rank, way_out, witness = self.ranks[top], self.exits[top], self.witnesses[top]
        if self.reach(way_out) >= rank:
            reason: int32_t = 0
            for k in range(rank, self.ranked.size()):
                skipped = self.skipped[self.ranked[k]]
                if not e.is_true(skipped):
                    reason = reason or self.reason_for(e, top, NONE, NONE, TRUE)
                    if not e.set_true(skipped, reason):
                        return False
            return True
        literal = self.literals[way_out]
        if self.reach(self.second_exits[top]) < rank or witness == NONE or e.is_true(literal):
            return True
        visited = self.skipped[witness] ^ 1
        return e.set_true(literal, self.reason_for(e, top, NONE, way_out, visited))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def reason_for(
        self, e: Engine, top: int32_t, but_node: int32_t, but_arc: int32_t, also: Literal
    ) -> int32_t:
        """That the root is visited, and no other arc leaves the subtree just searched."""
        if e.learning:
            e.need(self.skipped[self.root] ^ 1)
            e.need(also)
            for k in range(self.ranks[top], self.ranked.size()):
                tail = self.ranked[k]
                for arc in range(self.starts[tail], self.starts[tail + 1]):
                    inside: cython.bint = self.ranks[top] <= self.reach(arc) < UNSEEN
                    if not inside and arc != but_arc and self.heads[arc] != but_node:
                        e.need(self.literals[arc] ^ 1)
        return e.seal()
