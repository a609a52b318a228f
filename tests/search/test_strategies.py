"""The searches that need a model of some size: each is seen to run, and to keep the optimum."""

import itertools
from random import Random

import pytest

from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.search.options import Options
from fzn_sugar.search.solver import Solver
from fzn_sugar.search.strategies.cores import CoreSearch, suits_cores
from fzn_sugar.search.task import Task
from fzn_sugar.search.worker import Worker
from tests.constraints.harness import solve

SIZE = 7


def covering(seed, goal="minimize", annotation=""):
    """A small weighted covering problem on integers, and its optimum by brute force."""
    random = Random(seed)
    tops = [random.choice([1, 1, 3]) for _ in range(SIZE)]
    costs = [random.randint(1, 9) for _ in range(SIZE)]
    rows = [(random.sample(range(SIZE), 3), random.randint(1, 2)) for _ in range(6)]
    sign = 1 if goal == "minimize" else -1
    names = ",".join(f"x{i}" for i in range(SIZE))
    lines = [f"var 0..{top}: x{i};" for i, top in enumerate(tops)]
    lines += [
        "var -300..300: cost;",
        f"array[1..{SIZE}] of var int: xs :: output_array([1..{SIZE}]) = [{names}];",
        *(f"constraint int_lin_le([-1,-1,-1],[x{a},x{b},x{c}],{-n});" for (a, b, c), n in rows),
        f"constraint int_lin_eq({[*costs, -sign]},[{names},cost],-5);",
        f"solve {annotation} {goal} cost;",
    ]
    least = min(
        sum(map(int.__mul__, costs, xs))
        for xs in itertools.product(*(range(top + 1) for top in tops))
        if all(sum(xs[i] for i in members) >= n for members, n in rows)
    )
    return parse_model("\n".join(lines)), sign * (least + 5)


def worker_with_a_poor_solution(model):
    options = Options()
    options.verify = True
    first, second = Worker(Task(model, options), 1), Worker(Task(model, options), 2)
    first.load()
    second.load()
    first.tree.use(first.annotated())
    second.best = next(filter(None, first.explore()))
    return second


WORST_FIRST = ":: int_search(xs, input_order, indomain_max, complete)"


@pytest.mark.parametrize("goal", ["minimize", "maximize"])
@pytest.mark.parametrize("seed", range(25))
def test_cores_reach_the_optimum_and_never_pass_it(seed, goal):
    model, optimum = covering(seed, goal, WORST_FIRST)
    worker = worker_with_a_poor_solution(model)
    gain = worker.task.sign * optimum
    assert suits_cores(worker)
    for solution in CoreSearch(worker).run():
        worker.best = solution or worker.best
        assert max(worker.bound(), worker.best.gain) >= gain
    assert worker.best.gain == gain
    assert worker.tree.exhausted or worker.bound() <= gain


@pytest.mark.parametrize("learning", ["on", "off"])
@pytest.mark.parametrize("extra", ["", ", [1,1,1,1,1,1,1]"])
def test_relax_and_reconstruct_still_proves_the_optimum(learning, extra):
    annotation = f"{WORST_FIRST} :: restart_constant(1) :: relax_and_reconstruct(xs, 100{extra})"
    model, optimum = covering(3, annotation=annotation)
    found = solve(model, learning=learning)
    assert found[-1].objective == optimum
    assert (found[0].values == [1] * SIZE) == bool(extra)


def test_the_bound_is_reported():
    model, optimum = covering(1)
    solver = Solver(model, Options())
    bounds = [solver.statistics()["objectiveBound"] for it in solver.solutions() if it]
    assert all(bound <= optimum for bound in bounds)
    assert solver.statistics()["objectiveBound"] == optimum


def vertex_cover(seed):
    random = Random(seed)
    names = [f"x{i}" for i in range(40)]
    lines = [f"var 0..1: {name} :: output_var;" for name in names]
    lines.append("var 0..40: cost;")
    for _ in range(150):
        lines.append("constraint int_lin_le([-1,-1],[{},{}],-1);".format(*random.sample(names, 2)))
    lines.append(f"constraint int_lin_eq({[1] * 40 + [-1]},[{','.join(names)},cost],0);")
    return parse_model("\n".join([*lines, "solve minimize cost;"]))


@pytest.mark.parametrize("seed", range(20))
def test_cores_end_with_a_proof_when_the_best_is_optimal(seed):
    model = vertex_cover(seed)
    worker = worker_with_a_poor_solution(model)
    worker.best = solve(model)[-1]
    assert not any(CoreSearch(worker).run())
    assert worker.tree.exhausted or worker.bound() == worker.best.gain
