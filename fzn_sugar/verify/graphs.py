"""Connected graphs, trees, paths and acyclic graphs."""

from collections import Counter, defaultdict
from collections.abc import Callable
from graphlib import CycleError, TopologicalSorter
from itertools import compress
from typing import Any, TypeAlias

from fzn_sugar.verify.registry import Definition, defines

Edges: TypeAlias = list[tuple[int, int]]


def on_selection(name: str, weighted: str = "") -> Callable[[Definition], Definition]:
    """Define a constraint by its selected nodes and edges, and its form with a limit on weight."""

    def enter(holds: Definition) -> Definition:
        @defines(name)
        def plain(tails: list[int], heads: list[int], first: int, *rest: Any) -> bool:
            ns, es, *ends = rest
            nodes = {node for node, selected in enumerate(ns, first) if selected}
            edges = list(compress(zip(tails, heads, strict=True), es))
            exist = all(first <= end < first + len(ns) for edge in edges for end in edge)
            return exist and holds(nodes, edges, *ends)

        @defines(*weighted.split())
        def limited(*arguments: Any) -> bool:
            *rest, weights, limit = arguments
            return plain(*rest) and sum(compress(weights, rest[4])) <= limit

        return holds

    return enter


def _reversed(edges: Edges) -> Edges:
    return [(head, tail) for tail, head in edges]


@on_selection("sugar_dag")
def dag(nodes: set[int], edges: Edges) -> bool:
    """The standard decomposition lets an edge leave a node that is not selected."""
    order: TopologicalSorter[int] = TopologicalSorter()
    for tail, head in edges:
        order.add(head, tail)
    try:
        order.prepare()
    except CycleError:
        return False
    return all(head in nodes for _, head in edges)


@on_selection("sugar_dreachable")
def dreachable(nodes: set[int], edges: Edges, root: int) -> bool:
    heads = defaultdict(list)
    for tail, head in edges:
        heads[tail].append(head)
    reached, pending = set(), [root]
    while pending:
        reached.add(pending[-1])
        pending += heads.pop(pending.pop(), [])
    return reached == nodes and not heads


@on_selection("sugar_connected")
def connected(nodes: set[int], edges: Edges) -> bool:
    return bool(nodes) and dreachable(nodes, edges + _reversed(edges), min(nodes))


@on_selection("sugar_dtree", "sugar_dsteiner")
def dtree(nodes: set[int], edges: Edges, root: int) -> bool:
    return dreachable(nodes, edges, root) and len(edges) == len(nodes) - 1


@on_selection("sugar_tree", "sugar_steiner")
def tree(nodes: set[int], edges: Edges) -> bool:
    return connected(nodes, edges) and len(edges) == len(nodes) - 1


@on_selection("sugar_dpath", "sugar_bounded_dpath")
def dpath(nodes: set[int], edges: Edges, source: int, sink: int) -> bool:
    return dtree(nodes, edges, source) and dtree(nodes, _reversed(edges), sink)


@on_selection("sugar_path", "sugar_bounded_path")
def path(nodes: set[int], edges: Edges, source: int, sink: int) -> bool:
    degrees = Counter(end for edge in [*edges, (source, sink)] for end in edge)
    return tree(nodes, edges) and degrees == dict.fromkeys(nodes, 2)
