"""Cuts close the gaps that they are known to close, within bounded work."""

from itertools import accumulate, combinations, permutations
from random import Random

import pytest
from cutting import Loop
from pytest import approx


def independent_set(size, edges):
    return Loop([(0, 1)] * size, [({i: 1, j: 1}, None, 1) for i, j in edges], [-1] * size)


def test_a_clique_is_extended_by_columns_at_zero():
    loop = independent_set(6, combinations(range(6), 2))
    assert loop.cut([0.5, 0.5, 0.5, 0, 0, 0], cheap=True) == [(dict.fromkeys(range(6), 1), None, 1)]
    assert loop.separation.counts()["clique"] == 1


def test_an_odd_cycle_gives_a_zero_half_cut():
    loop = independent_set(21, [(i, (i + 1) % 21) for i in range(21)])
    loop.cut([0.5] * 21)
    assert ("zero-half", (dict.fromkeys(range(21), 1), None, 10)) in loop.separation.offered()


def test_a_cover_is_lifted():
    loop = Loop([(0, 1)] * 5, [({0: 5, 1: 5, 2: 5, 3: 11, 4: 1}, None, 12)], [0] * 5)
    assert loop.cut([0.8, 0.8, 0.8, 0, 0], cheap=True) == [({0: 1, 1: 1, 2: 1, 3: 2}, None, 2)]


@pytest.mark.parametrize("most", [1000, 100_000])
def test_lot_sizing_reaches_its_optimum(most):
    random = Random(0)
    demands, setup = [random.randint(10, 90) for _ in range(8)], 150
    rows, best = [], [0]
    for week, demand in enumerate(demands):
        made, started, stock = range(3 * week, 3 * week + 3)
        rows.append(({made: 1, started: -most}, None, 0))
        rows.append(({made: 1, stock: -1} | ({stock - 3: 1} if week else {}), demand, demand))
        holding = [
            sum(wait * amount for wait, amount in enumerate(demands[start : week + 1]))
            for start in range(week + 1)
        ]
        best.append(setup + min(map(sum, zip(best, holding, strict=True))))
    loop = Loop([(0, most), (0, 1), (0, 1 << 62)] * 8, rows, [0, setup, 1] * 8)
    assert loop.bound(20) == approx(best[-1], rel=0.01)


@pytest.mark.parametrize("seed", range(5))
def test_subtour_cuts_reach_the_bound_of_all_subsets(seed):
    random, nodes = Random(seed), range(10)
    places = [complex(random.random() + node // 3, random.random()) for node in nodes]
    arcs = {arc: column for column, arc in enumerate(permutations(nodes, 2))}
    costs = [abs(places[tail] - places[head]) for tail, head in arcs]
    degrees = [
        ({column: 1 for arc, column in arcs.items() if arc[end] == node}, 1, 1)
        for node in nodes
        for end in range(2)
    ]
    subsets = [
        ({arcs[arc]: 1 for arc in permutations(subset, 2)}, None, size - 1)
        for size in range(2, 6)
        for subset in combinations(nodes, size)
    ]
    loop = Loop([(0, 1)] * len(arcs), degrees, costs)
    loop.separation.add_circuit(len(nodes), [(*arc, column, 1, 0) for arc, column in arcs.items()])
    whole = Loop([(0, 1)] * len(arcs), degrees + subsets, costs)
    assert loop.bound(0) < loop.bound(50, cheap=True) == approx(whole.bound(0))


def test_energy_cuts_reach_smiths_rule():
    durations, weights = [3, 1, 4, 7, 5, 9], [2, 7, 1, 8, 3, 5]
    order = sorted(range(6), key=lambda task: durations[task] / weights[task])
    starts = accumulate([durations[task] for task in order[:-1]], initial=0)
    loop = Loop([(0, 100)] * 6, [], weights)
    loop.separation.add_resource([(task, 1, 0, durations[task], 1) for task in range(6)], 1)
    best = sum(weights[task] * start for task, start in zip(order, starts, strict=True))
    assert loop.bound(50, cheap=True) == approx(best)


def test_fruitless_kinds_back_off():
    loop = independent_set(40, [(i, (i + 1) % 40) for i in range(40)])
    totals = [0]
    for _ in range(30):
        assert not loop.cut([0.5] * 40)
        totals.append(loop.separation.work)
    assert totals[30] - totals[20] < 3 * totals[1]


def test_work_is_in_proportion_to_the_program():
    random, size = Random(0), 2000
    rows = [
        ({j: random.randint(1, 999) for j in random.sample(range(size), 100)}, None, 25_000)
        for _ in range(300)
    ]
    loop = Loop([(0, 1)] * size, rows, [0] * size)
    assert loop.cut([random.choice([0, 0.1, 0.9, 1]) for _ in range(size)])
    assert loop.separation.work < 100 * 30_000


def test_an_arc_must_be_between_nodes():
    with pytest.raises(ValueError, match="not within 2 nodes"):
        Loop([(0, 1)], [], [0]).separation.add_circuit(2, [(0, 2, 0, 1, 0)])
