"""Bin packing: item i has weights[i] and goes into bins[i]. A weighted sum for each bin."""

from collections import defaultdict

from fzn_sugar.constraints.builder import Builder
from fzn_sugar.constraints.catalogue import constraint
from fzn_sugar.constraints.counting import same
from fzn_sugar.constraints.globals.all_different import confine
from fzn_sugar.constraints.globals.cardinality import is_worth_listing
from fzn_sugar.constraints.linear import post_linear
from fzn_sugar.constraints.simplify import EQ, LE
from fzn_sugar.model.values import ModelError

Contents = tuple[list[int], list[int]]  # Weights, and 0/1 terms for whether each is in the bin.


@constraint("sugar_bin_packing_load", "var[] int var[] int[]")
def bin_packing_load(
    b: Builder, loads: list[int], first: int, bins: list[int], weights: list[int]
) -> None:
    _check(bins, weights, [])
    confine(b, bins, first, len(loads))
    contents = _contents(b, bins, weights)
    _post_loads(b, loads, [contents[first + k] for k in range(len(loads))], sum(weights))


@constraint("sugar_bin_packing_capa", "int[] int var[] int[]")
def bin_packing_capa(
    b: Builder, capacities: list[int], first: int, bins: list[int], weights: list[int]
) -> None:
    _check(bins, weights, capacities)
    confine(b, bins, first, len(capacities))
    contents = _contents(b, bins, weights)
    _post_limits(b, capacities, [contents[first + k] for k in range(len(capacities))], sum(weights))


@constraint("fzn_bin_packing", "int var[] int[]")
def bin_packing(b: Builder, capacity: int, bins: list[int], weights: list[int]) -> None:
    _check(bins, weights, [capacity])
    if is_worth_listing(b, bins):
        contents = list(_contents(b, bins, weights).values())
        _post_limits(b, [capacity] * len(contents), contents, sum(weights))
    else:
        for x in bins:
            post_linear(b, weights, [b.as_term(same(b, x, y)) for y in bins], LE, capacity)


def _check(bins: list[int], weights: list[int], capacities: list[int]) -> None:
    if len(bins) != len(weights):
        raise ModelError(f"there are {len(weights)} weights for {len(bins)} items")
    if min(weights + capacities, default=0) < 0:
        raise ModelError("weights and capacities must not be negative")


def _contents(b: Builder, bins: list[int], weights: list[int]) -> dict[int, Contents]:
    contents: dict[int, Contents] = defaultdict(lambda: ([], []))
    for x, weight in zip(bins, weights, strict=True):
        for value, literal in b.values(x) if weight else ():
            contents[value][0].append(weight)
            contents[value][1].append(b.as_term(literal))
    return contents


def _post_loads(b: Builder, loads: list[int], contents: list[Contents], total: int) -> None:
    for load, (weights, present) in zip(loads, contents, strict=True):
        b.set_lb(load, 0)
        b.set_ub(load, sum(weights))
        post_linear(b, [*weights, -1], [*present, load], EQ, 0)
    post_linear(b, [1] * len(loads), loads, EQ, total)


def _post_limits(b: Builder, capacities: list[int], contents: list[Contents], total: int) -> None:
    """Where room is short, the loads are variables, so that room wasted in one bin is missed."""
    room = [min(capacity, sum(it[0])) for capacity, it in zip(capacities, contents, strict=True)]
    if sum(room) - total <= 2 * max(room, default=0):
        _post_loads(b, [b.new_int(0, most) for most in room], contents, total)
    else:
        for most, (weights, present) in zip(room, contents, strict=True):
            post_linear(b, weights, present, LE, most)
