"""The words that an automaton accepts, as clauses on its reduced decision diagram.

The automaton is unrolled over the variables. States that lie on no accepted path are dropped, and
states with the same future are merged. Every node, edge and label then has a literal that says
that the path goes through it, and unit propagation is domain consistent.
"""

import cython
from cython.cimports.fzn_sugar.constraints.builder import Builder
from cython.cimports.fzn_sugar.engine.terms import TRUE, Literal

from fzn_sugar.light_typing import Any, TypeAlias
from fzn_sugar.model.values import IntSet

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fzn_sugar.relaxation.linearisation import Linearisation

Moves: TypeAlias = list[list[tuple[int, int]]]
"""By state: each value that it can read, with a state that this leads to, in order."""

Layer: TypeAlias = list[tuple[tuple[int, tuple[int, ...]], ...]]
"""By node: its edges, each a node of the next layer and a label, which lists values."""


def post_automaton(
    b: Builder,
    xs: list[int],
    moves: Moves,
    start: int,
    accepting: IntSet,
    when: Literal,
    holds: bool,
) -> None:
    """when -> whether the automaton can accept xs is `holds`."""
    post_diagram(b, xs, unroll(b, xs, moves, start, accepting), when, holds)


def post_diagram(
    b: Builder, xs: list[int], layers: list[Layer] | None, when: Literal, holds: bool
) -> None:
    if b.e.is_false(when):
        return
    if layers is None:
        b.imply(when, TRUE ^ holds)
    elif holds:
        # Where a word has one path, that is a flow, which says more than the clauses do.
        is_flow: cython.bint = b.e.is_true(when) and _is_deterministic(layers)
        nodes = [when]
        for i in range(len(xs)):
            edges: list[int] = []
            b.record.muted += is_flow
            before, nodes = nodes, _follow(b, xs[i], layers[i], nodes, when, edges)
            b.record.muted -= is_flow
            if is_flow:
                b.record.promise(
                    4 * len(edges), _flow_rows, xs[i], layers[i], edges, before, nodes, tight=True
                )
    else:
        _forbid(b, xs, layers, when)


@cython.cfunc
def _is_deterministic(layers: list[Any]) -> cython.bint:
    for layer in layers:
        for node in layer:
            values = [value for _, label in node for value in label]
            if len(set(values)) < len(values):
                return False
    return True


def _flow_rows(
    r: "Linearisation", x: int, layer: Layer, edges: list[int], nodes: list[int], targets: list[int]
) -> None:
    """One layer. The literals of its edges are in the order of the layer."""
    entering: dict[int, list[int]] = {}
    by_label: dict[tuple[int, ...], list[int]] = {}
    literals = iter(edges)
    for node, leaving in zip(nodes, layer, strict=True):
        own = [next(literals) for _ in leaving]
        r.equal([(-1, r.term(node)), *r.counted(own)], 0)
        for edge, (target, label) in zip(own, leaving, strict=True):
            entering.setdefault(targets[target], []).append(edge)
            by_label.setdefault(label, []).append(edge)
    for node, own in entering.items():
        r.equal([(-1, r.term(node)), *r.counted(own)], 0)
    values = r.encoding(x)
    reading: dict[int, list[int]] = {}
    for label, own in by_label.items() if values else ():
        r.at_least([*r.counted([values[v] for v in label if v in values]), *r.counted(own, -1)], 0)
        for value in label:
            reading.setdefault(value, []).extend(own)
    for value, literal in values.items():
        r.at_most([(1, r.term(literal)), *r.counted(reading.get(value, []), -1)], 0)


def allow(b: Builder, x: int, values: list[int], when: Literal) -> dict[int, int]:
    """when -> x is one of the values, which are distinct. Returns their literals."""
    if b.e.is_true(when):
        if sum([b.e.contains(x, it) for it in values]) < b.e.size(x):
            b.restrict(x, IntSet.of(values))
        b.values(x)
        return {value: b.e.equals(x, value) for value in values}
    literals = {value: b.equals(x, value) for value in sorted(values)}
    b.imply(when, b.member(x, IntSet.of(values)))
    return literals


def tie(b: Builder, group: Literal, members: list[Any]) -> None:
    """As `Builder.tie`, but at the speed that a million members need."""
    member: Literal
    for member in members:
        if member != group:
            b.imply(member, group)
    b.e.draft.clear()
    b.e.draft.push(group ^ 1)
    for member in members:
        b.e.draft.push(member)
    b.flush_clause()


def unroll(
    b: Builder, xs: list[int], moves: Moves, start: int, accepting: IntSet
) -> list[Layer] | None:
    """The layers of the diagram, or None if no word is accepted."""
    reached = [{start}]
    for x in xs:
        following = set()
        for state in reached[-1]:
            for value, target in moves[state]:
                if b.e.contains(x, value):
                    following.add(target)
        reached.append(following)
    node_of = {state: 0 for state in reached.pop() if state in accepting}
    layers: list[Layer] = []
    for x in reversed(xs):
        below, node_of = node_of, {}
        nodes: dict[Any, int] = {}
        for state in reached.pop():
            labels: dict[int, list[int]] = {}
            for value, target in moves[state]:
                if target in below and b.e.contains(x, value):
                    label: list[int] = labels.setdefault(below[target], [])
                    if not label or label[-1] != value:
                        label.append(value)
            if labels:
                edges = tuple([(node, tuple(labels[node])) for node in sorted(labels)])
                node_of[state] = nodes.setdefault(edges, len(nodes))
        layers.append(list(nodes))
    return layers[::-1] if node_of else None


@cython.cfunc
def _follow(
    b: Builder, x: Any, layer: list[Any], nodes: list[int], when: Literal, edges: list[int]
) -> list[int]:
    """Post one layer, given its nodes' literals. Lists its edges', and returns the next nodes'."""
    by_label: dict[tuple[int, ...], list[int]] = {}
    by_target: dict[int, list[int]] = {}
    for i in range(len(layer)):
        leaving = [nodes[i]] if len(layer[i]) == 1 else [b.new_bool() for _ in layer[i]]
        tie(b, nodes[i], leaving)
        edges += leaving
        for k in range(len(leaving)):
            target, label = layer[i][k]
            by_label.setdefault(label, []).append(leaving[k])
            by_target.setdefault(target, []).append(leaving[k])
    _read(b, x, by_label, when)
    if len(by_target) == 1:
        return [when]
    return [_either(b, by_target[target]) for target in range(len(by_target))]


@cython.cfunc
def _read(b: Builder, x: Any, by_label: dict[Any, Any], when: Literal) -> None:
    """Link the edges of a layer, listed by their labels, with the values of its variable."""
    supports: dict[int, list[int]] = {}
    for label in by_label:
        for value in label:
            supports.setdefault(value, []).append(when ^ 1)
    literals = allow(b, x, list(supports), when)
    for label, edges in by_label.items():
        if len(label) == 1 and len(supports[label[0]]) == 1 and b.e.is_true(when):
            tie(b, literals[label[0]], edges)
            del supports[label[0]]
            continue
        used = _either(b, edges)
        if len(label) < len(literals):
            b.clause([used ^ 1, *[literals[value] for value in label]])
            if len(literals) - len(label) <= len(label):
                for value in literals.keys() - label:
                    b.imply(used, literals[value] ^ 1)
        for value in label:
            supports[value].append(used)
    for value, clause in supports.items():
        b.clause([literals[value] ^ 1, *clause])


@cython.cfunc
def _either(b: Builder, edges: list[int]) -> Any:
    if len(edges) == 1:
        return edges[0]
    literal = b.new_bool()
    tie(b, literal, edges)
    return literal


@cython.cfunc
def _forbid(b: Builder, xs: list[int], layers: list[Any], when: Literal) -> None:
    """Here a node's literal says that the word may not be accepted from that node on."""
    nodes = [TRUE ^ 1]
    for i in reversed(range(len(xs))):
        below, nodes = nodes, [b.new_bool() for _ in layers[i]]
        for k in range(len(nodes)):
            for target, label in layers[i][k]:
                b.clause([nodes[k] ^ 1, b.member(xs[i], IntSet.of(label)) ^ 1, below[target]])
    b.imply(when, nodes[0])
