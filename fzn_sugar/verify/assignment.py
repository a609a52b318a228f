"""Distinct values, permutations, tours, cardinalities and bins."""

from fzn_sugar.model.values import IntSet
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


@defines("fzn_global_cardinality")
def global_cardinality(xs: list[int], cover: list[int], counts: list[int]) -> bool:
    """The limit on the sum matters only if the cover repeats a value."""
    return counts == list(map(xs.count, cover)) and sum(counts) <= len(xs)


@defines("fzn_global_cardinality_low_up")
def global_cardinality_low_up(
    xs: list[int], cover: list[int], lows: list[int], highs: list[int]
) -> bool:
    limits = zip(cover, lows, highs, strict=True)
    return all(low <= xs.count(value) <= high for value, low, high in limits)


@defines("fzn_nvalue")
def nvalue(n: int, xs: list[int]) -> bool:
    return n == len(set(xs))


def _load(number: int, bins: list[int], weights: list[int]) -> int:
    return sum(weight for x, weight in zip(bins, weights, strict=True) if x == number)


@defines("fzn_bin_packing")
def bin_packing(capacity: int, bins: list[int], weights: list[int]) -> bool:
    return all(_load(x, bins, weights) <= capacity for x in bins)


@defines("sugar_bin_packing_capa")
def bin_packing_capa(limits: list[int], first: int, bins: list[int], weights: list[int]) -> bool:
    room = dict(enumerate(limits, first))
    return all(x in room and _load(x, bins, weights) <= room[x] for x in bins)


@defines("sugar_bin_packing_load")
def bin_packing_load(loads: list[int], first: int, bins: list[int], weights: list[int]) -> bool:
    numbers = range(first, first + len(loads))
    return all(x in numbers for x in bins) and loads == [_load(k, bins, weights) for k in numbers]
