"""The selected edges of a graph, directed or not, form no cycle. The graph has no self-loop.

Domain consistent. For each edge that is selected, it finds the nodes that lead to it and those that
it leads to, and removes the edges from the second to the first. The reason is a shortest path.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import LINEAR, Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.propagators.graph import Arc, Graph
from cython.cimports.libc.stdint import int32_t, int64_t


@cython.final
@cython.cclass
class Acyclic(Propagator):
    """Tags and payloads are places in the graph's leaving arcs."""

    g: Graph
    pending: Vec[int32_t]
    searches: int64_t
    seen: Vec[int64_t]  # By node: the last search that came to it,
    ways: Vec[int32_t]  # and in an explanation, by which arc.
    found: Vec[int32_t]

    def __init__(self, e: Engine, g: Graph) -> None:
        self.g = g
        self.seen.assign(g.nodes.size(), 0)
        self.ways.assign(g.nodes.size(), 0)
        e.add(self, LINEAR)
        for k in {g.leaving[place].edge: place for place in range(g.leaving.size())}.values():
            e.on_true(g.leaving[k].literal, self, k)
            if e.is_true(g.leaving[k].literal):
                self.pending.push(k)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def notify(self, e: Engine, tag: int32_t) -> cython.bint:
        self.pending.push(tag)
        e.schedule(self)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def cancel(self) -> cython.void:
        self.pending.clear()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        while not self.pending.empty():
            k = self.pending.pop()
            new: Arc = self.g.leaving[k]
            self.mark_ancestors(e, new)
            closes: cython.bint = self.seen[new.head] == self.searches
            if not (e.set_false(new.literal, k) if closes else self.remove_returns(e, new)):
                self.pending.clear()
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def begin(self, node: int32_t) -> cython.void:
        self.searches += 1
        self.found.clear()
        self.visit(node)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def visit(self, node: int32_t) -> cython.bint:
        """Returns whether the node is new to this search."""
        if self.seen[node] == self.searches:
            return False
        self.seen[node] = self.searches
        self.found.push(node)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def mark_ancestors(self, e: Engine, new: Arc) -> cython.void:
        self.begin(new.tail)
        while not self.found.empty():
            node = self.found.pop()
            for k in range(self.g.first_entering[node], self.g.first_entering[node + 1]):
                arc: Arc = self.g.entering[k]
                if e.is_true(arc.literal) and arc.edge != new.edge:
                    self.visit(arc.tail)
                e.work += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def remove_returns(self, e: Engine, new: Arc) -> cython.bint:
        """The arcs from the new one's descendants to its ancestors, which were just marked."""
        ancestor = self.searches
        self.begin(new.head)
        while not self.found.empty():
            node = self.found.pop()
            for k in range(self.g.first_leaving[node], self.g.first_leaving[node + 1]):
                arc: Arc = self.g.leaving[k]
                if self.seen[arc.head] == ancestor:
                    if arc.edge != new.edge and not e.set_false(arc.literal, k):
                        return False
                elif e.is_true(arc.literal):
                    self.visit(arc.head)
                e.work += 1
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        closing: Arc = self.g.leaving[payload]
        self.begin(closing.head)
        done: int32_t = 0
        while self.seen[closing.tail] != self.searches:
            node: int32_t = self.found[done]
            done += 1
            for k in range(self.g.first_leaving[node], self.g.first_leaving[node + 1]):
                arc: Arc = self.g.leaving[k]
                if e.was_true(arc.literal) and arc.edge != closing.edge and self.visit(arc.head):
                    self.ways[arc.head] = k
        node = closing.tail
        while node != closing.head:
            e.need(self.g.leaving[self.ways[node]].literal)
            node = self.g.leaving[self.ways[node]].tail
