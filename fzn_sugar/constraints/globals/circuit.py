"""circuit and subcircuit: xs[i] is the node after node i, and nodes count from `first`."""

from fzn_sugar.constraints.builder import Builder
from fzn_sugar.constraints.catalogue import relation
from fzn_sugar.constraints.globals.all_different import all_different, confine
from fzn_sugar.constraints.linear import post_linear
from fzn_sugar.constraints.simplify import LE
from fzn_sugar.model.values import DEFAULT, DOMAIN, IntSet
from fzn_sugar.propagators.connected import Connected
from fzn_sugar.propagators.subtours import NoCircuit, Subtours


@relation("sugar_circuit", "var[] int")
def circuit(b: Builder, xs: list[int], first: int, when: int, holds: bool) -> None:
    if holds:
        for node, x in enumerate(xs, first):
            b.imply(when, b.equals(x, node) ^ 1)
    _post(b, xs, first, False, when, holds)


@relation("sugar_subcircuit", "var[] int")
def subcircuit(b: Builder, xs: list[int], first: int, when: int, holds: bool) -> None:
    _post(b, xs, first, True, when, holds)


def _post(b: Builder, xs: list[int], first: int, may_skip: bool, when: int, holds: bool) -> None:
    if b.is_false(when):
        return
    if not holds:
        NoCircuit(b.e, xs, first, may_skip, when)
    elif b.is_true(when):
        _post_tour(b, xs, first)
    else:
        _post_tour(b, _stand_ins(b, xs, first, may_skip, when), first)


def _post_tour(b: Builder, xs: list[int], first: int) -> None:
    confine(b, xs, first, len(xs))
    arcs = [[(value - first, literal) for value, literal in b.values(x)] for x in xs]
    all_different(b, xs)
    skipped = [b.equals(x, node) for node, x in enumerate(xs, first)]
    Subtours(b.e, xs, first, skipped)
    b.record.promise(sum(map(len, arcs)), lambda r: r.circuit(arcs), tight=True)
    if b.consistency in (DEFAULT, DOMAIN):
        Connected(b.e, arcs, skipped, b.consistency == DOMAIN)


def _stand_ins(b: Builder, xs: list[int], first: int, may_skip: bool, when: int) -> list[int]:
    """Successors that equal the xs under the condition, and otherwise form one fixed tour."""
    nodes = range(first, first + len(xs))
    takers: dict[int, list[int]] = {node: [] for node in nodes}
    ys = []
    for i, x in enumerate(xs):
        b.imply(when, b.at_least(x, nodes[0]))
        b.imply(when, b.at_most(x, nodes[-1]))
        idle = nodes[i if may_skip else (i + 1) % len(xs)]
        values = [v for v in nodes if b.contains(x, v) and (may_skip or v != nodes[i])]
        y = b.new_int(nodes[0], nodes[-1])
        b.restrict(y, IntSet.of([*values, idle]))
        b.imply(when ^ 1, b.equals(y, idle))
        for value, copy in b.values(y):
            literal = b.equals(x, value)
            b.clause([when ^ 1, literal ^ 1, copy])
            b.clause([when ^ 1, literal, copy ^ 1])
            takers[value].append(literal)
        ys.append(y)
    # The stand-ins say nothing while the condition is open, and these can refute it early.
    for literals in takers.values():
        b.clause([when ^ 1, *literals])
        post_linear(b, [1] * len(literals), list(map(b.as_term, literals)), LE, 1, when)
    return ys
