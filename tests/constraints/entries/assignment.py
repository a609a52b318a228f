"""Distinct values, permutations, tours, cardinalities and bins."""

from fzn_sugar.model.values import BOUNDS, DEFAULT, DOMAIN, VALUE, IntSet
from tests.constraints.generating import entry


def crowded(g):
    """About as many variables as values, so that there are Hall intervals and Hall sets."""
    count = g.int(0, 6)
    lows = [g.int(0, count) for _ in range(count)]
    return [g.var(max(0, low - g.int(1, 3)), low + g.int(0, 1)) for low in lows]


def with_a_wide_one(g):
    """Too many values for each to be given a literal."""
    low = g.random.choice([-27, -15, 0])
    xs = [g.model.new_int(IntSet.of(range(low, low + 30))), *g.some(lambda: g.var(0, 2), 1, 2)]
    return g.random.sample(xs, len(xs))


def indices(g, first, count):
    return [g.var(first - g.int(0, 1), first + count - 1) for _ in range(count)]


def inverse(g):
    count, x_first, y_first = g.int(0, 3), g.int(-1, 1), g.int(-1, 1)
    xs = indices(g, y_first, count + (g.random.random() < 0.1))
    return [xs, x_first, indices(g, x_first, count), y_first]


def successors(g):
    """Mostly a sparse graph round a tour, since those have cuts and bridges."""
    count, first = g.int(0, 8), g.int(-2, 2)
    if count < 5:
        return [indices(g, first, count), first]
    nodes = range(first, first + count)
    tour = g.random.sample(nodes, count)
    domains = {node: {tour[k - 1]} for k, node in enumerate(tour)}
    for node in g.random.choices(nodes, k=2 * count):
        if len(domains[node]) < 3 + (count == 5) - (count == 8 and node % 2):
            domains[node].add(node if g.random.random() < 0.25 else g.random.choice(nodes))
    return [[g.model.new_int(IntSet.of(domains[node])) for node in nodes], first]


def cardinalities(g):
    cover = g.some(lambda: g.int(0, 3), 0, 3)
    return [g.some(lambda: g.var(0, 2)), cover, [g.var(-1, 3) for _ in cover]]


def cardinality_limits(g):
    cover = g.random.sample([0, 1, 2, 2, 3], g.int(0, 4))
    lows = [g.int(-1, 2) for _ in cover]
    return [g.some(lambda: g.var(0, 2), 0, 6), cover, lows, [low + g.int(0, 3) for low in lows]]


def with_weights(g, bins):
    return [bins, [g.int(0, 3) for _ in bins]]


def packing(g, limit):
    count, first = g.int(0, 4), g.int(-1, 1)
    bins = g.some(lambda: g.var(first - g.int(0, 1), first + max(count - 1, 0)))
    return [[limit() for _ in range(count)], first, *with_weights(g, bins)]


def wider_than_pairs(g):
    return [g.model.new_int(IntSet.of(range(-35, 35))), g.var(0, 1)]


for level, strength in ((DEFAULT, None), (VALUE, None), (BOUNDS, "bounds"), (DOMAIN, "domain")):
    entry("fzn_all_different_int", lambda g: [crowded(g)], strength, level)
    entry("fzn_all_different_int", lambda g: [with_a_wide_one(g)], None, level)
    entry("sugar_inverse", inverse, strength if level == DOMAIN else None, level)
    entry("sugar_circuit sugar_subcircuit", successors, None, level, suffixes=())
entry("fzn_alldifferent_except", lambda g: [crowded(g), g.values(0, 2)])
entry("fzn_alldifferent_except", lambda g: [with_a_wide_one(g), g.values(0, 2)])

entry("fzn_global_cardinality", cardinalities)
entry("fzn_global_cardinality_low_up", cardinality_limits)
entry("fzn_nvalue", lambda g: [g.var(-1, 4), crowded(g)])
entry("fzn_nvalue", lambda g: [g.var(0, 3), wider_than_pairs(g)])
entry("fzn_bin_packing", lambda g: [g.int(0, 5), *with_weights(g, crowded(g))])
entry("fzn_bin_packing", lambda g: [g.int(0, 5), *with_weights(g, wider_than_pairs(g))])
entry("sugar_bin_packing_capa", lambda g: packing(g, lambda: g.int(0, 5)))
entry("sugar_bin_packing_load", lambda g: packing(g, lambda: g.var(-1, 4)))
