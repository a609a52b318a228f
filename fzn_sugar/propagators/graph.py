"""A graph with a literal for each node and edge, which says that it is selected."""

from itertools import accumulate

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec, int32s
from cython.cimports.fzn_sugar.engine.terms import NONE, Literal, as_atom
from cython.cimports.libc.stdint import INT32_MAX, int32_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.propagators.graph import Arc


class Graph:
    """A directed edge is one arc, and an undirected edge is two."""

    if not cython.compiled:
        nodes: Vec[int32_t]
        edges: Vec[int32_t]
        source: int32_t  # The node that must reach the others, or NONE if any selected one does.
        leaving: Vec[Arc]  # In the order of their tails.
        entering: Vec[Arc]  # The same arcs, in the order of their heads.
        first_leaving: Vec[int32_t]  # By node, with one more for the end.
        first_entering: Vec[int32_t]

    def __init__(
        self,
        nodes: list[Literal],
        edges: list[tuple[int, int, Literal]],
        directed: bool,
        source: int = NONE,
    ) -> None:
        self.nodes, self.edges, self.source = int32s(nodes), int32s([it[2] for it in edges]), source
        leaving: list[list[tuple[int, int]]] = [[] for _ in nodes]
        entering: list[list[tuple[int, int]]] = [[] for _ in nodes]
        for edge, (one, other, _) in enumerate(edges):
            for tail, head in [(one, other)] if directed else [(one, other), (other, one)]:
                leaving[tail].append((head, edge))
                entering[head].append((tail, edge))
        self.first_leaving = int32s(accumulate(map(len, leaving), initial=0))
        self.first_entering = int32s(accumulate(map(len, entering), initial=0))
        for node in range(len(nodes)):
            for head, edge in leaving[node]:
                self.leaving.push(_arc(node, head, edge, self.edges[edge]))
            for tail, edge in entering[node]:
                self.entering.push(_arc(tail, node, edge, self.edges[edge]))

    def root(self, e: Engine) -> int32_t:
        """The source, or else the node that has been selected for longest, or else NONE."""
        if self.source != NONE:
            return self.source
        found: int32_t = NONE
        since: int32_t = INT32_MAX
        for node in range(self.nodes.size()):
            if e.is_true(self.nodes[node]):
                event = e.event_of(as_atom(self.nodes[node]))
                if event == NONE:
                    return node
                if event < since:
                    found, since = node, event
        return found


@cython.cfunc
@cython.exceptval(check=False)
def _arc(tail: int32_t, head: int32_t, edge: int32_t, literal: Literal) -> Arc:
    arc = cython.declare(Arc)
    arc.tail, arc.head, arc.edge, arc.literal = tail, head, edge, literal
    return arc
