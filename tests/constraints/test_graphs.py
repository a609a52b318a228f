"""Graphs too large for the harness, against the textbook algorithms."""

import itertools
import math
import os
from random import Random

import pytest

from fzn_sugar.constraints.loader import Loader
from fzn_sugar.engine.inspection import Inspector
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Constraint, IntSet, ModelError, Output
from fzn_sugar.search.projection import Projection
from tests.constraints.harness import solve

SEEDS = range(int(os.environ.get("SUGAR_TEST_ROUNDS", "30")) // 6)


def random_edges(random, count):
    """Each a weight and two ends. Node 0 reaches the others."""
    edges = [(random.randrange(node), node) for node in range(1, count)]
    edges += [random.sample(range(count), 2) for _ in range(count)]
    return [(random.randint(1, 20), *edge) for edge in edges]


def lightest(name, edges, count, terminals, *ends):
    model = Model()
    model.goal, model.objective = "minimize", model.new_int(IntSet.of(range(2000)))
    model.outputs.append(Output("weight", model.objective))
    weights, tails, heads = map(list, zip(*edges, strict=True))
    ns = [node in terminals or model.new_bool() for node in range(count)]
    es = [model.new_bool() for _ in edges]
    model.add(Constraint(name, [tails, heads, 0, ns, es, *ends, weights, model.objective]))
    return model


def root_bound(model):
    loader = Loader(model)
    loader.load({})
    assert Inspector(loader.builder.e).propagate()
    return loader.builder.lb(Projection(loader, [model.objective]).terms[0])


def kruskal(edges, nodes):
    parts, total = {node: node for node in nodes}, 0
    for weight, one, other in sorted(edges):
        if one in parts and other in parts and parts[one] != parts[other]:
            parts = {k: parts[one] if part == parts[other] else part for k, part in parts.items()}
            total += weight
    return total if len(set(parts.values())) == 1 else math.inf


@pytest.mark.parametrize("seed", SEEDS)
def test_the_bound_is_the_minimum_spanning_tree(seed):
    edges = random_edges(Random(seed), 40)
    assert root_bound(lightest("sugar_steiner", edges, 40, range(40))) == kruskal(edges, range(40))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_bound_is_the_shortest_path(seed):
    edges = random_edges(Random(seed), 40)
    distances = [0] + [math.inf] * 39
    for weight, tail, head in edges * 40:
        distances[head] = min(distances[head], distances[tail] + weight)
    # The degrees may rule out edges, but none of the shortest path.
    assert root_bound(lightest("sugar_bounded_dpath", edges, 40, [], 0, 39)) == distances[39]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_lightest_steiner_tree(seed):
    random = Random(seed)
    edges = [(weight - 2, *ends) for weight, *ends in random_edges(random, 16)]
    terminals = random.sample(range(16), 8)
    choices = [[[node]] if node in terminals else [[], [node]] for node in range(16)]
    least = min(kruskal(edges, itertools.chain(*it)) for it in itertools.product(*choices))
    model = lightest("sugar_steiner", edges, 16, terminals)
    assert solve(model, learning="on")[-1].values == [least]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([[0], [], 0, [True], [False], [1], 0], "equally many"),
        ([[0], [0], 0, [True], [False], [], 0], "0 weights for 1 edges"),
    ],
)
def test_arrays_of_different_lengths_are_refused(arguments, cause):
    model = Model()
    model.add(Constraint("sugar_steiner", arguments))
    with pytest.raises(ModelError, match=cause):
        Loader(model).load({})
