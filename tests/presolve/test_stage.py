"""Presolve within a search: when it runs, what it reports, and that the answers stay right."""

from random import Random

import pytest

from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Constraint, ModelError
from fzn_sugar.presolve import stage
from fzn_sugar.presolve.draft import Draft
from fzn_sugar.search import presolving
from fzn_sugar.search.portfolio.pool import Pool
from fzn_sugar.search.solution import WrongSolution
from fzn_sugar.search.task import Task
from tests.differential.settings import NO_HEAD_START, seeds
from tests.differential.small_models import Case
from tests.differential.test_small_models import compare
from tests.parallel import models
from tests.presolve import triggers

CHAIN = """
var 0..9: x :: output_var; var 0..9: y :: output_var; var 0..30: hidden;
constraint int_lin_eq([1, 2, -1], [x, y, hidden], 0);
constraint int_lin_le([1, 1], [x, y], 7);
constraint int_lin_le([2, 2], [x, y], 11);
"""


@pytest.fixture
def at_once(monkeypatch):
    for name, value in NO_HEAD_START.items():
        monkeypatch.setattr(name, value)


@pytest.mark.parametrize("trigger", triggers.TRIGGERS)
def test_whole_searches_against_brute_force(trigger, at_once, monkeypatch):
    """A head start of a little work has the search change models after its first solution."""
    for seed in seeds("SUGAR_PRESOLVE_MODELS", 30):
        random = Random(seed)
        model, solutions = triggers.triggered(random, trigger)
        head_start = random.choice([0, 0, 0, 10, 40])
        monkeypatch.setattr("fzn_sugar.search.solver.HEAD_START", head_start)
        settings = {"all_solutions": seed % 2 == 0, "verify": True, "workers": 1 + (seed % 5 == 0)}
        compare(Case(model, solutions, True), settings)


def test_a_hard_model_is_presolved_after_its_head_start():
    solver, found = models.solve(models.pigeons(30), all_solutions=False, free_search=True)
    statistics = solver.statistics()
    assert solver.exhausted and not found
    assert statistics["failures"] > 0 and statistics["presolveMergedDisequalities"] == 434


@pytest.mark.parametrize("resumed", [True, False])
def test_threads_wait_for_presolve_and_then_go_on_or_stop(resumed):
    pool, steps = Pool([models.loaded(models.pigeons(3))]), []

    def job():
        pool.check()
        steps.append("searched")

    pool.pause(True)
    pool.launch(job)
    steps.append("presolved")
    pool.pause(False) if resumed else pool.stop()
    pool.join()
    assert steps == ["presolved", "searched"][: 1 + resumed]


def test_an_easy_model_is_not():
    solver, found = models.solve(parse_model(CHAIN + "solve maximize y;"))
    assert found[-1].objective == 5 and "presolveTime" not in solver.statistics()


@pytest.mark.parametrize(
    ("goal", "settings", "presolved"),
    [
        ("satisfy", {}, True),
        ("satisfy", {"presolve": False}, False),
        (":: int_search([x, y], first_fail, indomain_max) satisfy", {}, False),
        (":: int_search([x, y], first_fail, indomain_max) satisfy", {"free_search": True}, True),
    ],
)
def test_every_solution_comes_once(goal, settings, presolved, at_once):
    solver, found = models.solve(parse_model(f"{CHAIN}solve {goal};"), **settings)
    expected = [[x, y] for x in range(6) for y in range(6 - x)]
    assert sorted(it.values for it in found) == expected
    assert ("presolveParallelRows" in solver.statistics()) == presolved


def test_a_clash_of_parity_needs_no_bounds():
    wide = "".join(f"var {-(2**62)}..{2**62}: {name};" for name in "xyz")
    halves = "constraint int_lin_eq([1, -2], [x, y], 0); constraint int_lin_eq([1, -2], [x, z], 1);"
    draft = Draft(parse_model(f"{wide}{halves}solve satisfy;"), 1000)
    with pytest.raises(presolving.Unsatisfiable):
        stage.reduce(draft, {}, [stage.substitute_equations])


def test_an_error_in_a_needless_call_keeps_its_line(at_once):
    text = f"var bool: b;{CHAIN}constraint int_lin_le_reif([1], [x, y], 99, b);\nsolve satisfy;"
    with pytest.raises(ModelError) as caught:
        models.solve(parse_model(text))
    assert caught.value.line == 6


def test_verify_sees_the_model_as_it_was_read(at_once, monkeypatch):
    def lose_rows(draft):
        draft.rows.clear()

    monkeypatch.setattr(presolving, "passes", lambda *_: [lose_rows])
    with pytest.raises(WrongSolution, match="on line"):
        models.solve(parse_model(CHAIN + "solve maximize y;"), verify=True)


def test_a_short_time_limit_leaves_a_large_model_alone():
    model = models.pigeons(30)
    short, long = (Task(model, models.options(time_limit=limit)) for limit in (10, 10_000))
    assert presolving.presolve(short, {}) is None
    with pytest.raises(presolving.Unsatisfiable):
        presolving.presolve(long, {})


def test_the_work_is_linear():
    def work(count):
        lines = [f"var 0..1: x{i} :: output_var;" for i in range(count)]
        for i in range(count - 3):
            lines += [f"constraint int_lin_le([1, 1], [x{i}, x{i + k}], 1);" for k in (1, 2)]
            lines += [f"constraint int_lin_le([-3, -1, -1], [x{i}, x{i + 1}, x{i + 3}], 0);"]
        draft = Draft(parse_model("".join(lines) + "solve satisfy;"), 10**9)
        stage.reduce(draft, {}, stage.passes(lambda *_: ([], 0), keeps_solutions=True))
        assert draft.counts["MergedClauses"] > count / 2
        return 10**9 - draft.budget

    assert work(1000) < 12 * work(100)


def test_the_budget_ends_a_pass_over_two_long_equations():
    model, count = Model(), 400
    xs, [total] = models.integers(model, count, 0, 9), models.integers(model, 1, 0, 10**6)
    model.add(Constraint("int_lin_eq", [[1] * count, xs, 4 * count]))
    model.add(Constraint("int_lin_eq", [[*range(1, count + 1), -1], [*xs, total], 0]))
    model.goal, model.objective = "minimize", total
    draft = Draft(model, 5000)
    stage.reduce(draft, {}, [stage.expand_objective])
    assert -count < draft.budget < 0


def test_a_chain_of_views_is_walked_once():
    model, count = Model(), 400
    models.integers(model, count, -1000, 1000)
    draft, values = Draft(model, 0), [0]
    for x in range(1, count):
        values.append(x - values[-1])
    for x in reversed(range(1, count)):
        draft.unite(x, -1, x - 1, x)
    before = draft.budget
    for x in reversed(range(count)):
        assert draft.find(x) == (0, (-1) ** x, values[x])
    assert before - draft.budget < 3 * count
