"""Shaving removes what it should, and never changes the solutions or the optimum.

SUGAR_TEST_ROUNDS sets the number of random models.
"""

import itertools
import os
from random import Random

import pytest

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import LIMIT, Annotation, Constraint, IntSet, Output
from fzn_sugar.search.options import Options
from fzn_sugar.search.shaving.probes import Prober
from fzn_sugar.search.solver import Solver
from fzn_sugar.search.task import Task
from fzn_sugar.search.worker import Worker
from tests.constraints.harness import describe, satisfies, solve

ROUNDS = int(os.environ.get("SUGAR_TEST_ROUNDS", "30"))
MODES = ["bounds", "left", "right", "domain", "auto"]


def labelling(xs, how="indomain_min"):
    return Annotation("int_search", (xs, Annotation("input_order"), Annotation(how)))


def puzzle(random):
    """Variables, an objective, and constraints that leave much for probes to find."""
    model = Model()
    xs = [
        model.new_int(IntSet.of(random.sample(range(-1, 5), random.randint(3, 6))))
        for _ in range(6)
    ]
    for _ in range(random.randint(5, 12)):
        x, y, z = random.sample(xs, 3)
        weights = [random.choice([-3, -2, -1, 1, 2, 3]) for _ in range(3)]
        calls = [
            ("int_ne", [x, y]),
            ("int_lin_ne", [weights, [x, y, z], random.randint(-3, 3)]),
            ("int_lin_le", [weights, [x, y, z], random.randint(0, 8)]),
            ("int_lin_eq", [weights, [x, y, z], random.randint(-3, 3)]),
            ("int_max", [x, y, z]),
            ("int_times", [x, y, z]),
            ("fzn_all_different_int", [random.sample(xs, 4)]),
            ("fzn_disjunctive", [[x, y, z], [1, 2, 1]]),
            ("fzn_cumulative", [random.sample(xs, 4), [2, 1, 2, 1], [1, 2, 1, 2], 3]),
        ]
        model.add(Constraint(*random.choices(calls, [6, 4, 3, 1, 1, 1, 1, 1, 1])[0]))
    return model, xs


def wide_puzzle(random):
    """A wide variable with few solutions, scattered so that shaving has gaps to find."""
    model = Model()
    x, y = (model.new_int(IntSet([(-2000, 2000)])) for _ in range(2))
    xs = [x, y, *(model.new_int(IntSet([(-3, 3)])) for _ in range(2))]
    model.add(Constraint("int_abs", [x, y]))
    model.add(
        Constraint("int_lin_eq", [[1, random.randint(2, 600), random.randint(1, 9)], xs[1:], 100])
    )
    return model, xs


def solutions_of(model, xs):
    """Brute force, which drops a prefix as soon as it breaks a constraint."""
    found, calls = [()], list(model.constraints())
    for count, x in enumerate(xs, 1):
        due = [call for call in calls if last_variable(call.arguments) == count - 1]
        longer = ((*prefix, value) for prefix in found for value in model.domain(x))
        found = [values for values in longer if satisfies(due, values)]
    return found


def last_variable(item):
    if isinstance(item, list):
        return max(map(last_variable, item))
    return getattr(item, "index", -1)


def settings(random):
    for mode, learning in itertools.product(MODES, ["on", "off"]):
        yield {
            "shaving": mode,
            "learning": learning,
            "shaving_depth": random.choice([0, 1, -1, -1]),
            "shaving_vars": random.choice(["search", "objective", "all", "all"]),
            "shaving_observe": random.random() < 0.8,
            "shaving_max_pops": random.choice([None, None, 0, 1, 3, 10]),
            "shaving_max_queue": random.choice([None, None, 0, 1]),
            "free_search": random.random() < 0.3,
            "verify": True,
        }


@pytest.fixture(params=range(ROUNDS))
def case(request):
    """A random source, a model, its variables and its solutions."""
    random = Random(request.param)
    if request.param % 5:
        model, xs = puzzle(random)
        expected = solutions_of(model, xs)
    else:
        model, xs = wide_puzzle(random)
        model.outputs.append(Output("xs", xs))
        expected = [tuple(it.values) for it in solve(model)]
        model.outputs.clear()
    model.annotations.append(labelling(random.sample(xs, 3), "indomain_split"))
    if random.random() < 0.3:
        model.annotations.append(Annotation("sugar_shave", (xs[1:], random.choice(xs))))
    return random, model, xs, expected


@pytest.mark.parametrize("remembered", [0, 10_000])
def test_each_assignment_of_the_outputs_comes_once(case, remembered, monkeypatch):
    monkeypatch.setattr("fzn_sugar.search.strategies.enumeration.REMEMBERED_SOLUTIONS", remembered)
    random, model, xs, expected = case
    printed = random.sample(xs, random.randint(1, 4))
    model.outputs.append(Output("xs", printed))
    wanted = sorted({tuple(values[x.index] for x in printed) for values in expected})
    for setting in settings(random):
        found = sorted(tuple(it.values) for it in solve(model, **setting))
        assert found == wanted, f"{setting}\n{describe(model)}"


def test_the_optimum_stays(case):
    random, model, xs, expected = case
    model.goal, model.objective = random.choice(["minimize", "maximize"]), random.choice(xs)
    values = sorted(it[model.objective.index] for it in expected)
    wanted = values[:1] if model.goal == "minimize" else values[-1:]
    for setting in settings(random):
        found = [it.objective for it in solve(model, **setting)]
        assert found[-1:] == wanted, f"{setting}\n{describe(model)}"


def options(**changes):
    result = Options()
    vars(result).update(changes)
    return result


def loaded(model, **changes):
    worker = Worker(Task(model, options(**changes)), 0)
    worker.load()
    return worker


def statistics(model, **changes):
    solver = Solver(model, options(**changes))
    for _ in solver.solutions():
        pass
    return solver.statistics()


def far_from_zero(reach):
    """|x| >= reach / 2, which bounds propagation cannot see while x has both signs."""
    model = Model()
    x, y = model.new_int(IntSet([(-reach, reach)])), model.new_int(IntSet([(reach // 2, reach)]))
    model.add(Constraint("int_abs", [x, y]))
    return model, x


@pytest.mark.parametrize("learning", ["on", "off"])
@pytest.mark.parametrize("reach", [1000, 10**9 + 7, LIMIT])
def test_a_wide_gap_goes_in_few_probes(reach, learning):
    model, x = far_from_zero(reach)
    worker = loaded(model, learning=learning)
    prober, term = Prober(worker.tree), worker.loader.term(x)
    assert not prober.shave(term, "bounds")
    assert prober.shave(term, "domain")
    assert worker.builder.domain(term).ranges == ((-reach, -(reach // 2)), (reach // 2, reach))
    assert prober.removed == 2 * (reach // 2) - 1
    assert prober.probes < 1000


def two_tasks(length):
    """The end of two tasks that may not overlap. Propagation alone sees only one of them."""
    model = Model()
    x, y, end = (model.new_int(IntSet([(0, 5 * length)])) for _ in range(3))
    orders = [model.new_bool(), model.new_bool()]
    for first, second, order in ((x, y, orders[0]), (y, x, orders[1])):
        model.add(Constraint("int_lin_le_reif", [[1, -1], [first, second], -length, order]))
        model.add(Constraint("int_lin_le", [[1, -1], [first, end], -length]))
    model.add(Constraint("bool_clause", [orders, []]))
    return model, orders[0], end


@pytest.mark.parametrize("learning", ["on", "off"])
def test_a_wide_bound_moves_in_few_probes(learning):
    model, _, end = two_tasks(10**12)
    worker = loaded(model, learning=learning)
    prober, term = Prober(worker.tree), worker.loader.term(end)
    assert not prober.shave(term, "right")
    assert prober.shave(term, "left")
    assert worker.builder.lb(term) == 2 * 10**12
    assert prober.probes < 150
    assert (worker.tree.nogoods > 0) == (learning == "on")


@pytest.mark.parametrize("mode", ["bounds", "left", "domain"])
def test_the_observed_term_shrinks_to_the_hull(mode):
    model, order, end = two_tasks(10)
    worker = loaded(model)
    x, observed = worker.loader.term(order), worker.loader.term(end)
    assert Prober(worker.tree).shave(x, mode, observed)
    assert worker.builder.lb(observed) == 20
    assert not worker.builder.is_fixed(x)


def test_looking_ahead_counts_narrowings_and_learns_from_failure():
    model, _, end = two_tasks(10)
    worker = loaded(model)
    prober, down = Prober(worker.tree), worker.builder.negated(worker.loader.term(end))
    assert prober.look_ahead(down, -30) >= 3
    assert prober.look_ahead(down, -15) is None
    assert worker.builder.ub(down) <= -16
    assert worker.e.level == 0


def pigeons(count, holes):
    model = Model()
    xs = [model.new_int(IntSet([(1, holes)])) for _ in range(count)]
    for x, y in itertools.combinations(xs, 2):
        model.add(Constraint("int_ne", [x, y]))
    model.annotations.append(labelling(xs))
    return model, xs


def test_deeper_shaving_leaves_fewer_nodes():
    model, _ = pigeons(7, 6)
    nodes = [
        statistics(model, shaving="domain", shaving_depth=depth, learning="off")["nodes"]
        for depth in (0, 4, -1)
    ]
    assert nodes[0] > nodes[1] >= nodes[2]


def test_an_annotation_shaves_without_a_flag():
    model, order, end = two_tasks(10)
    assert "shavingProbes" not in statistics(model)
    model.annotations.append(Annotation("sugar_shave", ([order], end)))
    assert statistics(model)["shavingRemoved"] == 10


def test_auto_keeps_to_its_budget_and_repeats_exactly():
    model, _ = pigeons(10, 9)
    runs = []
    for _ in range(2):
        worker = loaded(model, shaving="auto", shaving_depth=3, learning="off")
        worker.tree.use(worker.annotated())
        assert not any(worker.search())
        runs.append((worker.tree.work(), worker.tree.leading[0].spent))
    assert runs[0] == runs[1]
    assert 0 < runs[0][1] < 0.05 * runs[0][0]


def test_the_flags_reach_the_solver_through_minizinc(run_minizinc, write_model):
    model = write_model(
        "array[1..3] of var 1..2: x; constraint forall(i, j in 1..3 where i < j)(x[i] != x[j]);"
    )
    flags = "--shaving domain --shaving-depth -1 --shaving-vars all --shaving-observe off"
    output = run_minizinc.output("-s", *flags.split(), "--shaving-max-pops", 99, model)
    assert "UNSATISFIABLE" in output and "nodes=0" in output
    assert all(f"shaving{name}=" in output for name in ("Probes", "Removed", "Time"))
