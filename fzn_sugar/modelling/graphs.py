"""Global constraints on the part of a graph that is chosen.

Each takes the edges as pairs of nodes, then a constraint for each node and one for each edge, which
says whether it is chosen. A chosen edge has chosen ends. Nodes count from 0.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeAlias

from fzn_sugar.modelling.algebra import (
    Constraint,
    Global,
    Operand,
    as_constraint,
    as_expression,
    as_operand,
)
from fzn_sugar.modelling.checks import flattened, integers, listed, same_lengths, switch
from fzn_sugar.modelling.conditions import all_of

Edges: TypeAlias = Iterable[Iterable[int]]
Choices: TypeAlias = Iterable[Constraint]


def connected(edges: Edges, has_node: Choices, has_edge: Choices) -> Constraint:
    """There is a node, and all are joined, whichever way the edges point."""
    return Global("connected", "sugar_connected", _graph(edges, has_node, has_edge))


def reachable(edges: Edges, has_node: Choices, has_edge: Choices, root: Operand) -> Constraint:
    """Edges lead from the root to every node."""
    graph = _graph(edges, has_node, has_edge)
    return Global("reachable", "sugar_dreachable", [*graph, as_operand(root)])


def dag(edges: Edges, has_node: Choices, has_edge: Choices) -> Constraint:
    """No edges lead round in a circle."""
    graph = tails, _, _, nodes, chosen = _graph(edges, has_node, has_edge)
    rooted = [edge.implies(nodes[tail]) for tail, edge in zip(tails, chosen, strict=True)]
    return all_of([Global("dag", "sugar_dag", list(graph)), *rooted])


def tree(
    edges: Edges,
    has_node: Choices,
    has_edge: Choices,
    root: Operand | None = None,
    *,
    weights: Iterable[int] | None = None,
    total: Operand | None = None,
) -> Constraint:
    """A tree. With a root, its edges point away from that. Their weights sum to the total."""
    graph = _graph(edges, has_node, has_edge)
    if root is None:
        return _weighted("tree", ("tree", "steiner"), graph, weights, total)
    return _weighted("tree", ("dtree", "dsteiner"), [*graph, as_operand(root)], weights, total)


def path(
    edges: Edges,
    has_node: Choices,
    has_edge: Choices,
    source: Operand,
    sink: Operand,
    *,
    directed: bool = True,
    weights: Iterable[int] | None = None,
    total: Operand | None = None,
) -> Constraint:
    """A path from the source to the sink. The weights of its edges sum to the total."""
    arguments = [*_graph(edges, has_node, has_edge), as_operand(source), as_operand(sink)]
    native = "dpath" if switch(directed, "directed") else "path"
    return _weighted("path", (native, f"bounded_{native}"), arguments, weights, total)


def _graph(edges: Edges, has_node: Choices, has_edge: Choices) -> list[Any]:
    pairs = [integers(it, "the ends of an edge") for it in listed(edges, "the edges")]
    nodes = list(map(as_constraint, flattened(has_node, "has_node")))
    chosen = list(map(as_constraint, flattened(has_edge, "has_edge")))
    same_lengths({"edges": pairs, "in has_edge": chosen})
    if not nodes:
        raise ValueError("a graph must have a node")
    for pair in pairs:
        if len(pair) != 2 or not 0 <= min(pair) <= max(pair) < len(nodes):
            raise ValueError(f"an edge is two nodes in 0..{len(nodes) - 1}, not {pair}")
    return [[it[0] for it in pairs], [it[1] for it in pairs], 0, nodes, chosen]


def _weighted(
    name: str, natives: tuple[str, str], arguments: list[Any], weights: Any, total: Any
) -> Constraint:
    if weights is None and total is None:
        return Global(name, f"sugar_{natives[0]}", arguments)
    if weights is None or total is None:
        raise TypeError(f"{name} takes weights and a total together")
    weights, chosen = integers(weights, "the weights"), arguments[4]
    same_lengths({"edges": chosen, "weights": weights})
    weight = sum(a * edge for a, edge in zip(weights, chosen, strict=True))
    bounded = Global(name, f"sugar_{natives[1]}", [*arguments, weights, as_operand(total)])
    return bounded & (as_expression(total) == weight)
