"""Connected graphs, trees, paths and acyclic graphs, as selections of given nodes and edges.

Each call starts with the edges' tails and heads, the number of the first node, and the literals of
the nodes and of the edges. Degrees are sums, which also give the relaxation its rows. Undirected
trees and paths are directed away from a root, as that makes those rows far tighter.
"""

from collections.abc import Callable

from fzn_sugar.constraints.builder import FALSE, TRUE, Builder
from fzn_sugar.constraints.catalogue import constraint
from fzn_sugar.constraints.globals.all_different import confine
from fzn_sugar.constraints.linear import post_linear
from fzn_sugar.constraints.simplify import EQ, LE
from fzn_sugar.light_typing import Any, TypeAlias
from fzn_sugar.model.values import ModelError
from fzn_sugar.propagators.acyclic import Acyclic
from fzn_sugar.propagators.graph import Graph
from fzn_sugar.propagators.reachable import Reachable
from fzn_sugar.propagators.tree_weight import TreeWeight

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fzn_sugar.relaxation.linearisation import Linearisation

Edge: TypeAlias = tuple[int, int, int]
"""A tail, a head and a literal. Nodes count from 0."""

MAX_WEIGHT = 1 << 60  # Of all the edges together, for the lower bound.


class Selection:
    """The graph of a call. An edge with an end that is not a node is never selected."""

    def __init__(
        self, b: Builder, tails: list[int], heads: list[int], first: int, *literals: list[int]
    ) -> None:
        self.b, self.first = b, first
        self.nodes, self.literals = literals
        if not len(tails) == len(heads) == len(self.literals):
            raise ModelError("the tails, heads and edges of a graph must be equally many")
        self.edges: list[Edge] = []  # Without self-loops.
        self.places: list[int] = []  # Of those, among the edges of the call.
        self.loops: list[Edge] = []
        for place, literal in enumerate(self.literals):
            tail, head = tails[place] - first, heads[place] - first
            if not (0 <= tail < len(self.nodes) and 0 <= head < len(self.nodes)):
                b.clause([literal ^ 1])
            elif tail == head:
                self.loops.append((tail, head, literal))
            elif not b.is_false(literal):
                self.edges.append((tail, head, literal))
                self.places.append(place)

    def select_ends(self) -> None:
        for tail, head, literal in self.edges + self.loops:
            self.b.imply(literal, self.nodes[tail])
            self.b.imply(literal, self.nodes[head])

    def forbid_cycles(self, directed: bool) -> None:
        for _, _, literal in self.loops:
            self.b.clause([literal ^ 1])
        Acyclic(self.b.e, Graph(self.nodes, self.edges, directed))

    def choice(self, x: int) -> list[int]:
        """Make x a selected node. Returns for each node the literal that x is that one."""
        confine(self.b, [x], self.first, len(self.nodes))
        literals = [self.b.equals(x, self.first + node) for node in range(len(self.nodes))]
        for literal, node in zip(literals, self.nodes, strict=True):
            self.b.imply(literal, node)
        return literals

    def rooted(self, arcs: list[Edge], roots: list[int]) -> Graph:
        """With one more node as the source, and from it an arc to each possible root."""
        source = len(self.nodes)
        entries = [(source, node, it) for node, it in enumerate(roots) if not self.b.is_false(it)]
        return Graph([*self.nodes, TRUE], arcs + entries, True, source)


def _graph_constraint(name: str, rest: str = "") -> Callable[[Callable[..., Any]], Any]:
    """Enter `post(builder, selection, *rest)`."""

    def enter(post: Callable[..., Any]) -> Callable[..., Any]:
        @constraint(name, f"int[] int[] int lit[] lit[] {rest}")
        def with_selection(b: Builder, *arguments: Any) -> None:
            post(b, Selection(b, *arguments[:5]), *arguments[5:])

        return post

    return enter


@_graph_constraint("sugar_dag")
def dag(b: Builder, s: Selection) -> None:
    """As in the standard decomposition, an edge selects its head but not its tail."""
    for _, head, literal in s.edges:
        b.imply(literal, s.nodes[head])
    s.forbid_cycles(True)


@_graph_constraint("sugar_connected")
def connected(b: Builder, s: Selection) -> None:
    s.select_ends()
    b.clause(s.nodes)
    Reachable(b.e, Graph(s.nodes, s.edges, False), False)


@_graph_constraint("sugar_dreachable", "var")
def dreachable(b: Builder, s: Selection, root: int) -> None:
    s.select_ends()
    roots = s.choice(root)
    for node, entries in zip(s.nodes, _entries(s.edges, roots), strict=True):
        b.clause([node ^ 1, *entries])
    Reachable(b.e, s.rooted(s.edges, roots), False)
    _connect_meanwhile(b, s, roots)


@_graph_constraint("sugar_dtree", "var")
def dtree(b: Builder, s: Selection, root: int) -> None:
    _post_forest(b, s, True)
    roots = s.choice(root)
    _post_arborescence(b, s, s.edges, roots)
    _connect_meanwhile(b, s, roots)


@_graph_constraint("sugar_tree")
def tree(b: Builder, s: Selection) -> None:
    _post_forest(b, s, False)
    roots = _one_selected(b, s.nodes)
    _post_arborescence(b, s, _oriented(b, s.edges), roots)
    _connect_meanwhile(b, s, roots)


@_graph_constraint("sugar_dpath", "var var")
def dpath(b: Builder, s: Selection, source: int, sink: int) -> None:
    _post_forest(b, s, True)
    _post_path(b, s, s.edges, s.choice(source), s.choice(sink))


@_graph_constraint("sugar_path", "var var")
def path(b: Builder, s: Selection, source: int, sink: int) -> None:
    _post_forest(b, s, False)
    sources, sinks = s.choice(source), s.choice(sink)
    degrees = zip(_entries(s.edges, sources), _entries(_reversed(s.edges), sinks), strict=True)
    for node, (ins, outs) in zip(s.nodes, degrees, strict=True):
        _post_count(b, ins + outs, [node, node])
    _post_path(b, s, _oriented(b, s.edges), sources, sinks)


@_graph_constraint("sugar_steiner", "int[] var")
def steiner(b: Builder, s: Selection, weights: list[int], limit: int) -> None:
    tree(b, s)
    _limit_weight(b, s, None, weights, limit)


@_graph_constraint("sugar_dsteiner", "var int[] var")
def dsteiner(b: Builder, s: Selection, root: int, weights: list[int], limit: int) -> None:
    dtree(b, s, root)
    _limit_weight(b, s, root, weights, limit)


@_graph_constraint("sugar_bounded_path", "var var int[] var")
def bounded_path(
    b: Builder, s: Selection, source: int, sink: int, weights: list[int], limit: int
) -> None:
    path(b, s, source, sink)
    _limit_weight(b, s, None, weights, limit)


@_graph_constraint("sugar_bounded_dpath", "var var int[] var")
def bounded_dpath(
    b: Builder, s: Selection, source: int, sink: int, weights: list[int], limit: int
) -> None:
    dpath(b, s, source, sink)
    _limit_weight(b, s, source, weights, limit)


def _post_forest(b: Builder, s: Selection, directed: bool) -> None:
    """No cycle, and one edge fewer than nodes."""
    s.select_ends()
    s.forbid_cycles(directed)
    _post_count(b, [TRUE, *(literal for _, _, literal in s.edges)], s.nodes)


def _post_arborescence(b: Builder, s: Selection, arcs: list[Edge], roots: list[int]) -> None:
    for node, entries in zip(s.nodes, _entries(arcs, roots), strict=True):
        _post_count(b, entries, [node])
    Reachable(b.e, s.rooted(arcs, roots), True)


def _connect_meanwhile(b: Builder, s: Selection, roots: list[int]) -> None:
    """While the root is open, nearly anything can be reached, but the graph must be connected."""
    if not any(map(b.is_true, roots)):
        Reachable(b.e, Graph(s.nodes, s.edges, False), False)


def _post_path(
    b: Builder, s: Selection, arcs: list[Edge], sources: list[int], sinks: list[int]
) -> None:
    _post_arborescence(b, s, arcs, sources)
    _post_arborescence(b, s, _reversed(arcs), sinks)
    _connect_meanwhile(b, s, sources + sinks)
    # One more node closes the path to a subcircuit. Subtour cuts allow no parallel arcs.
    if len({arc[:2] for arc in arcs}) == len(arcs):
        tour = [[(i, node ^ 1), (len(s.nodes), sinks[i])] for i, node in enumerate(s.nodes)]
        for tail, head, literal in arcs:
            tour[tail].append((head, literal))
        tour.append(list(enumerate(sources)))
        b.record.promise(len(arcs), lambda r: r.circuit(tour), tight=True)


def _limit_weight(
    b: Builder, s: Selection, root: int | None, weights: list[int], limit: int
) -> None:
    """A graph without a root is undirected."""
    if len(weights) != len(s.literals):
        raise ModelError(f"there are {len(weights)} weights for {len(s.literals)} edges")
    kept = [weights[place] for place in s.places]
    with b.record:  # The library states the sum as an equation too, which makes the better row.
        post_linear(b, [*kept, -1], [*(b.as_term(it[2]) for it in s.edges), limit], LE, 0)
    if sum(map(abs, kept)) < MAX_WEIGHT:
        g = Graph(s.nodes, s.edges, False) if root is None else s.rooted(s.edges, s.choice(root))
        TreeWeight(b.e, g, kept + [0] * len(s.nodes), limit)


def _post_count(b: Builder, these: list[int], those: list[int]) -> None:
    """As many of these literals are true as of those."""
    signs = [1] * len(these) + [-1] * len(those)
    post_linear(b, signs, list(map(b.as_term, these + those)), EQ, 0)


def _entries(arcs: list[Edge], roots: list[int]) -> list[list[int]]:
    """By node: that it is the root, and the arcs into it."""
    entries = [[root] for root in roots]
    for _, head, literal in arcs:
        entries[head].append(literal)
    return entries


def _reversed(arcs: list[Edge]) -> list[Edge]:
    return [(head, tail, literal) for tail, head, literal in arcs]


def _oriented(b: Builder, edges: list[Edge]) -> list[Edge]:
    """Two arcs for each edge, of which one is selected with it."""
    arcs = []
    for tail, head, literal in edges:
        there, back = b.new_bool(), b.new_bool()
        with b.record:
            b.tie(literal, [there, back])
            b.imply(there, back ^ 1)
        arcs += [(tail, head, there), (head, tail, back)]
    b.record.promise(3 * len(edges), _orientation_rows, edges, arcs, tight=True)
    return arcs


def _orientation_rows(r: "Linearisation", edges: list[Edge], arcs: list[Edge]) -> None:
    for edge, there, back in zip(edges, arcs[::2], arcs[1::2], strict=True):
        r.equal([*r.counted([there[2], back[2]]), *r.counted([edge[2]], -1)], 0)


def _one_selected(b: Builder, nodes: list[int]) -> list[int]:
    """By node: that it is the root, which is a node that must be selected, or else the first."""
    for root in range(len(nodes)):
        if b.is_true(nodes[root]):
            return [TRUE if node == root else FALSE for node in range(len(nodes))]
    roots, earlier = [], FALSE
    for node in nodes:
        roots.append(b.all_of([node, earlier ^ 1]))
        earlier = b.any_of([node, earlier])
    return roots
