"""circuit and subcircuit: xs[i] is the node after node i, and nodes count from `first`."""

from fzn_sugar.constraints.builder import Builder
from fzn_sugar.constraints.catalogue import constraint
from fzn_sugar.constraints.globals.all_different import all_different, confine
from fzn_sugar.model.values import DEFAULT, DOMAIN
from fzn_sugar.propagators.connected import Connected
from fzn_sugar.propagators.subtours import Subtours


@constraint("sugar_circuit", "var[] int")
def circuit(b: Builder, xs: list[int], first: int) -> None:
    for node, x in enumerate(xs, first):
        b.clause([b.equals(x, node) ^ 1])
    subcircuit(b, xs, first)


@constraint("sugar_subcircuit", "var[] int")
def subcircuit(b: Builder, xs: list[int], first: int) -> None:
    confine(b, xs, first, len(xs))
    arcs = [[(value - first, literal) for value, literal in b.values(x)] for x in xs]
    all_different(b, xs)
    skipped = [b.equals(x, node) for node, x in enumerate(xs, first)]
    Subtours(b.e, xs, first, skipped)
    b.record.promise(sum(map(len, arcs)), lambda r: r.circuit(arcs), tight=True)
    if b.consistency in (DEFAULT, DOMAIN):
        Connected(b.e, arcs, skipped, b.consistency == DOMAIN)
