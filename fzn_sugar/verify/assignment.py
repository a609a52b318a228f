"""Distinct values, permutations, tours, cardinalities and bins."""

from fzn_sugar.flatzinc.values import IntSet
from fzn_sugar.verify.registry import defines


@defines("fzn_all_different_int")
def all_different(xs: list[int]) -> bool:
    return len(set(xs)) == len(xs)


@defines("fzn_alldifferent_except")
def all_different_except(xs: list[int], free: IntSet) -> bool:
    return all_different([x for x in xs if x not in free])


@defines("sugar_inverse")
def inverse(xs: list[int], x_first: int, ys: list[int], y_first: int) -> bool:
    return set(enumerate(xs, x_first)) == {(y, j) for j, y in enumerate(ys, y_first)}


@defines("sugar_subcircuit")
def subcircuit(xs: list[int], first: int) -> bool:
    if sorted(xs) != list(range(first, first + len(xs))):
        return False
    arcs = {node: x for node, x in enumerate(xs, first) if x != node}
    node = min(arcs, default=first)
    while node in arcs:
        node = arcs.pop(node)
    return not arcs


@defines("sugar_circuit")
def circuit(xs: list[int], first: int) -> bool:
    """No node follows itself, so there is no circuit of one node."""
    return subcircuit(xs, first) and all(x != node for node, x in enumerate(xs, first))
