"""The root of a graph reaches every selected node by selected edges.

Nodes that it cannot reach are removed, and the nodes and edges that dominate a selected node are
selected. In a tree, an arc back to a dominator is removed too. Each run takes about linear time.
A reason is a minimal cut, found on demand.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import SLOW, WAKE, Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE, Literal, as_term
from cython.cimports.fzn_sugar.propagators.dominators import Dominators
from cython.cimports.fzn_sugar.propagators.graph import Arc, Graph
from cython.cimports.libc.stdint import int8_t, int32_t, int64_t

# Where a node lies, for a cut.
UNSEEN = cython.declare(int8_t, 0)
BEYOND = cython.declare(int8_t, 1)
BEFORE = cython.declare(int8_t, 2)


@cython.final
@cython.cclass
class Reachable(Propagator):
    """Each narrowing rests on a claim: that the root reaches a target only through some node, or
    some edge, or not at all. The payload is the claim's place."""

    g: Graph
    is_tree: cython.bint
    d: Dominators
    root: int32_t
    witnesses: Vec[int32_t]  # By rank: a selected node that it dominates, or NONE.
    claims: Vec[int32_t]  # Each a root, a target, a node, an edge and whether the target is needed.
    claimed: int64_t  # How much of that is still in force.
    sides: Vec[int8_t]
    stack: Vec[int32_t]

    def __init__(self, e: Engine, g: Graph, is_tree: bool) -> None:
        self.g, self.is_tree, self.d = g, is_tree, Dominators(g)
        e.add(self, SLOW)
        for node in range(g.nodes.size()):
            e.on_true(g.nodes[node], self, WAKE)
        for edge in range(g.edges.size()):
            e.on_false(g.edges[edge], self, WAKE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        self.root = self.g.root(e)
        if self.root == NONE:
            return True
        self.d.find(e, self.root)
        e.work += 2 * (self.g.leaving.size() + self.g.nodes.size())
        for node in range(self.g.nodes.size()):
            is_lost: cython.bint = self.d.ranks[node] == NONE
            if is_lost and not self.infer(e, self.g.nodes[node] ^ 1, node, NONE, NONE, False):
                return False
        self.witnesses.assign(self.d.ranked.size(), NONE)
        for rank in range(self.d.ranked.size() - 1, 0, -1):
            if not self.select_dominator(e, rank) or not self.look_at_entries(e, rank):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def select_dominator(self, e: Engine, rank: int32_t) -> cython.bint:
        node: int32_t = self.d.ranked[rank]
        witness: int32_t = self.witnesses[rank]
        if witness != NONE and not self.infer(e, self.g.nodes[node], witness, node, NONE, True):
            return False
        if e.is_true(self.g.nodes[node]):
            self.witnesses[rank] = self.witnesses[self.d.parents[rank]] = node
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def look_at_entries(self, e: Engine, rank: int32_t) -> cython.bint:
        """Select the only way into a selected node. In a tree, remove the ways back to it."""
        node: int32_t = self.d.ranked[rank]
        is_selected: cython.bint = self.witnesses[rank] != NONE
        if not is_selected and not (self.is_tree and self.d.sizes[rank] > 1):
            return True
        entries: int32_t = 0
        edge: int32_t = NONE
        for k in range(self.g.first_entering[node], self.g.first_entering[node + 1]):
            arc: Arc = self.g.entering[k]
            if self.d.ranks[arc.tail] == NONE or e.is_false(arc.literal):
                continue
            if not self.d.dominates(rank, self.d.ranks[arc.tail]):
                entries, edge = entries + 1, arc.edge
            elif self.is_tree and not self.infer(e, arc.literal ^ 1, arc.tail, node, NONE, False):
                return False
        if is_selected and entries == 1:
            return self.infer(e, self.g.edges[edge], node, NONE, edge, True)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def infer(
        self,
        e: Engine,
        literal: Literal,
        target: int32_t,
        node: int32_t,
        edge: int32_t,
        is_needed: cython.bint,
    ) -> cython.bint:
        if e.is_true(literal):
            return True
        place: int32_t = self.claimed
        self.claims.truncate(place)
        self.claims.push(self.root)
        self.claims.push(target)
        self.claims.push(node)
        self.claims.push(edge)
        self.claims.push(is_needed)
        e.save(cython.address(self.claimed), self.claims.size())
        return e.set_true(literal, place)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        claim = self.claims.data() + payload
        root, target, node, edge = claim[0], claim[1], claim[2], claim[3]
        e.need(self.g.nodes[root])
        if claim[4]:
            e.need(self.g.nodes[target])
        self.sides.assign(self.g.nodes.size(), UNSEEN)
        if node != NONE:
            self.sides[node] = BEFORE  # So that neither search goes through it.
        self.mark_beyond(e, target, edge)
        self.need_cut(e, root, edge)
        e.work += self.g.leaving.size()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def visit(self, node: int32_t, side: int8_t) -> cython.void:
        if self.sides[node] == UNSEEN:
            self.sides[node] = side
            self.stack.push(node)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def mark_beyond(self, e: Engine, target: int32_t, but_edge: int32_t) -> cython.void:
        """The nodes that could still reach the target."""
        self.visit(target, BEYOND)
        while not self.stack.empty():
            node = self.stack.pop()
            for k in range(self.g.first_entering[node], self.g.first_entering[node + 1]):
                arc: Arc = self.g.entering[k]
                if arc.edge != but_edge and not e.was_true(arc.literal ^ 1):
                    self.visit(arc.tail, BEYOND)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def need_cut(self, e: Engine, root: int32_t, but_edge: int32_t) -> cython.void:
        """The arcs into those nodes that the root would come to if no other edge were removed."""
        self.visit(root, BEFORE)
        while not self.stack.empty():
            node = self.stack.pop()
            for k in range(self.g.first_leaving[node], self.g.first_leaving[node + 1]):
                arc: Arc = self.g.leaving[k]
                if arc.edge == but_edge:
                    continue
                if self.sides[arc.head] == BEYOND:
                    self.need_removed(e, arc)
                elif e.root_ub(as_term(arc.literal)):
                    self.visit(arc.head, BEFORE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def need_removed(self, e: Engine, arc: Arc) -> cython.void:
        """A tail that was removed first stands for all its arcs."""
        gone: Literal = self.g.nodes[arc.tail] ^ 1
        is_first: cython.bint = e.is_true(gone) and e.latest[gone] < e.latest[arc.literal ^ 1]
        e.need(gone if is_first else arc.literal ^ 1)
