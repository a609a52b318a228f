"""Each kind of neighbourhood, and each way to search one, improves and learns only what is true."""

import itertools
from random import Random

import pytest

from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.search.branching.brancher import Hints
from fzn_sugar.search.strategies.neighbourhoods import search as module
from fzn_sugar.search.strategies.neighbourhoods.graph import ConstraintGraph
from fzn_sugar.search.strategies.neighbourhoods.group import Group
from fzn_sugar.search.strategies.neighbourhoods.repairs import OutrightRepair
from fzn_sugar.search.strategies.neighbourhoods.search import NeighbourhoodSearch
from fzn_sugar.search.strategies.neighbourhoods.structure import routes, tasks
from fzn_sugar.search.strategies.violations.walk import hinted_values
from tests.search.test_strategies import WORST_FIRST, covering, worker_with_a_poor_solution


def array(name, count, low, high):
    names = [f"{name}{i}" for i in range(count)]
    lines = [f"var {low}..{high}: {it};" for it in names]
    members = ",".join(names)
    return [
        *lines,
        f"array[1..{count}] of var int: {name}s :: output_array([1..{count}]) = [{members}];",
    ]


def tour(seed, n=7):
    random = Random(seed)
    costs = [[random.randint(1, 30) for _ in range(n)] for _ in range(n)]
    lines = [*array("x", n, 1, n), *array("c", n, 0, 30), "var 0..300: cost;"]
    lines += [f"constraint array_int_element(x{i}, {costs[i]}, c{i});" for i in range(n)]
    terms = ",".join(f"c{i}" for i in range(n))
    lines += [f"constraint int_lin_eq({[1] * n + [-1]}, [{terms}, cost], 0);"]
    lines += ["constraint sugar_circuit(xs, 1);", f"solve {WORST_FIRST} minimize cost;"]
    least = min(
        sum(costs[a][b] for a, b in itertools.pairwise([0, *order, 0]))
        for order in itertools.permutations(range(1, n))
    )
    return parse_model("\n".join(lines)), least, costs


def project(seed, n=6, capacity=4):
    """Tasks on one resource. Some list of them, each placed as early as it fits, is optimal."""
    random = Random(seed)
    durations = [random.randint(1, 4) for _ in range(n)]
    demands = [random.randint(1, 3) for _ in range(n)]
    lines = [*array("x", n, 0, 30), "var 0..40: end;"]
    lines += [f"constraint int_lin_le([1,-1], [x{i},end], {-durations[i]});" for i in range(n)]
    lines += [f"constraint fzn_cumulative(xs, {durations}, {demands}, {capacity});"]
    lines += [f"solve {WORST_FIRST} minimize end;"]

    def length(order):
        use = [0] * 40
        for i in order:
            fits = (t for t in range(30) if max(use[t : t + durations[i]]) + demands[i] <= capacity)
            start = next(fits)
            for t in range(start, start + durations[i]):
                use[t] += demands[i]
        return sum(map(bool, use))

    least = min(map(length, itertools.permutations(range(n))))
    return parse_model("\n".join(lines)), least, durations


def optimum_by_the_same_engine(worker):
    """With all that it has learnt from neighbourhoods."""
    worker.best = None
    worker.tree.restart()
    worker.tree.use([])
    return list(filter(None, worker.search()))[-1].objective


@pytest.mark.parametrize("learning", [True, False])
@pytest.mark.parametrize(
    "make", [tour, project, lambda seed: covering(seed, "minimize", WORST_FIRST)]
)
@pytest.mark.parametrize("seed", range(4))
def test_the_optimum_is_reached_and_never_ruled_out(seed, make, learning, monkeypatch):
    monkeypatch.setattr(module, "STUCK", 5)
    model, optimum, *_ = make(seed)
    worker = worker_with_a_poor_solution(model)
    worker.tree.set_learning(learning)
    search = NeighbourhoodSearch(worker)
    steps = search.run()
    found = [it.objective for it in itertools.islice(steps, 1500) if it]
    steps.close()
    assert found == sorted(set(found), reverse=True)
    assert worker.best.objective == optimum
    assert search.elite or worker.bound() == -optimum
    assert optimum_by_the_same_engine(worker) == optimum


def test_a_route_is_relaxed_in_stretches_round_near_nodes():
    model, _, costs = tour(0)
    worker = worker_with_a_poor_solution(model)
    [route] = routes(worker, Random(0))
    assert route.costs == {i: {k: costs[i][k] for k in range(7) if k != i} for i in range(7)}
    after = [it - 1 for it in worker.best.snapshot.read(route.successors)]
    route.relax(2, worker.best.snapshot)
    one, other = route.group.relaxed_places()
    assert after[one] == other or after[other] == one


def test_tasks_that_are_held_keep_their_order_and_may_move():
    model, _, durations = project(1)
    worker, hints = worker_with_a_poor_solution(model), Hints()
    group, start = tasks(worker, Random(0)), worker.best
    group.relax_only([])
    group.hold(hints, start.snapshot)
    hints.demand(worker.gain, start.gain + 1)
    *_, last = filter(None, OutrightRepair(worker, hints, 1000).search([], improving=True))
    assert last.objective <= sum(durations) < start.objective
    first, final = start.values.index(min(start.values)), start.values.index(max(start.values))
    assert last.values[first] < last.values[final]


def test_related_variables_are_those_that_constraints_link():
    lines = [*array("x", 20, 0, 9)]
    lines += [f"constraint int_ne(x{i}, x{i + 2});" for i in range(18)]
    worker = worker_with_a_poor_solution(parse_model("\n".join([*lines, "solve maximize x0;"])))
    group = Group(worker.outputs.terms, [0] * 20, [0] * 20, 5)
    graph = ConstraintGraph(worker.loader, worker.sum.weights)
    for _ in range(10):
        graph.relax_related(group, 4, worker.best.snapshot)
        places = group.relaxed_places()
        assert places == list(range(places[0], places[0] + 8, 2))
    graph.relax_costly(group, 3, worker.best.snapshot)
    assert group.relaxed_places() == [0, 2, 4]


def test_a_group_of_ones_holds_no_zero():
    lines = [*array("x", 6, 0, 1), "constraint int_lin_eq([1,1,1,1,1,1], xs, 3);"]
    worker = worker_with_a_poor_solution(parse_model("\n".join([*lines, "solve maximize x0;"])))
    xs, hints, solution = worker.outputs.terms, Hints(), worker.best.snapshot
    first, *others = [i for i, value in enumerate(solution.read(xs)) if value]
    ones = Group(xs, [0] * 6, [0] * 6, 5).of_ones(6)
    ones.relax_only([first])
    ones.hold(hints, solution)
    assert hinted_values(hints) == {xs[i]: 1 for i in others}
