"""Options, callbacks, explanations, pickling, floats and export."""

import copy
import pickle
import signal
import subprocess
import sys
from pathlib import Path
from random import Random
from typing import get_args

import pytest

import fzn_sugar as sugar
from fzn_sugar import Array, Contradiction, Order, Problem, to_float
from fzn_sugar.command.flags import EXTRA, FLAGS, Choice, OnOff
from fzn_sugar.flatzinc.reader import read_model
from fzn_sugar.modelling.settings import Settings
from fzn_sugar.search.solver import _threads

ROOT = Path(__file__).parents[2]


def knapsack(count=12):
    random, p = Random(1), Problem()
    taken = p.bool_vars(count, name="taken")
    weights = [random.randint(10, 99) for _ in taken]
    p.post(weights @ taken <= sum(weights) // 2)
    return p, taken, [it + random.randint(0, 20) for it in weights] @ taken


def test_a_callback_sees_better_solutions_and_can_stop():
    p, taken, worth = knapsack()
    seen = []
    best = p.maximize(worth, on_solution=seen.append, order=taken)
    objectives = [it.objective for it in seen]
    assert len(seen) > 2 and objectives == sorted(set(objectives)) == [it[worth] for it in seen]
    assert best is p.best and best.optimal and best.bound == best.objective == objectives[-1]
    assert best.statistics["solutions"] == len(seen) and best.statistics["nodes"] > 0
    early = p.maximize(worth, on_solution=lambda it: it.objective > 0, order=taken)
    assert early.objective == objectives[1] and not early.optimal
    assert early.bound >= best.objective
    assert len(list(p.solutions(on_solution=lambda it: it.statistics["solutions"] == 3))) == 3


def test_an_error_in_a_callback_reaches_the_caller():
    p, _, worth = knapsack()
    with pytest.raises(ZeroDivisionError):
        p.maximize(worth, on_solution=lambda _: 1 / 0)
    assert p.best is not None and p.maximize(worth).optimal


def test_ctrl_c_keeps_the_best_solution():
    p = Problem()
    xs = p.int_vars(25, 1, 40)
    p.post(x != y for i, x in enumerate(xs) for y in xs[:i])

    def interrupt(solution):
        if solution.statistics["solutions"] == 1:
            signal.raise_signal(signal.SIGINT)

    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            p.minimize(sugar.maximum(xs), on_solution=interrupt, presolve=False)
    finally:
        signal.signal(signal.SIGINT, earlier)
    assert p.best.objective == max(p.best[xs]) >= p.best.bound and not p.best.optimal


def test_a_gap_stops_the_search():
    p, taken, worth = knapsack()
    for gap in ({"relative_gap": 100}, {"absolute_gap": 10**6}):
        near = p.maximize(worth, order=taken, **gap)
        assert not near.optimal and near.objective < p.maximize(worth).objective <= near.bound


def test_the_log(capsys):
    p, _, worth = knapsack()
    best = p.maximize(worth, log=True)
    out, log = capsys.readouterr()
    assert not out and "solution by" in log and f" {best.objective} " in log and "complete" in log


def test_hints_orders_and_seeds():
    p = Problem()
    m, b = p.int_vars((2, 2), 0, 9), p.bool_var()
    p.post(sugar.all_different(m))
    hinted = p.solve(hint={m: [[7, 2], [5, 3]], b: True})
    assert hinted[m, b] == p.solve(hint=hinted)[m, b] == [[[7, 2], [5, 3]], True]
    assert p.solve(hint=dict.fromkeys(m.flatten(), 99)) is not None
    assert p.solve(order=m.T)[m] == [[0, 2], [1, 3]]
    phases = [Order([m[1, 1], b], value="indomain_max"), Order(m, "first_fail")]
    assert p.solve(order=phases)[m, b] == [[[0, 1], [2, 9]], True]
    drawn = [p.solve(order=Order(m, value="indomain_random"), seed=it)[m] for it in (1, 1, 2)]
    assert drawn[0] == drawn[1] != drawn[2]


def test_every_extra_flag_is_an_option():
    p, _, worth = knapsack(4)
    for flag in (it for it in FLAGS if it.role == EXTRA and it.attribute != "explain"):
        kind = Settings.__annotations__[flag.attribute]
        if isinstance(flag, Choice) and not isinstance(flag, OnOff):
            assert get_args(kind) == flag.choices
    shaved = p.maximize(worth, shaving="domain", shaving_vars="all", shaving_depth=-1)
    assert shaved.statistics["shavingProbes"] > 0
    assert p.maximize(worth, learning="off", shaving_max_pops=None).objective == shaved.objective


def test_the_cluster_option_reaches_the_coordinator(monkeypatch):
    asked = []

    def coordinator(workers):
        asked.append(workers[0].task.options.cluster)
        return _threads(workers)

    monkeypatch.setattr("fzn_sugar.cluster.coordinator.Coordinator", coordinator)
    p, _, worth = knapsack()
    assert p.maximize(worth, workers=2, cluster="local").objective == p.maximize(worth).objective
    assert set(asked) == {"local"}


def test_an_explanation_has_names():
    p = Problem()
    x, y, z = (p.int_var(0, 9, it) for it in "xyz")
    rising, spare = x < y, z <= 8
    p.post([rising, y < z], name="rising")
    p.post(spare, "spare")
    p.post(z + x <= 1)
    conflict = p.explain()
    assert str(conflict) == "rising: x < y\nrising: y < z\nz + x <= 1"
    assert conflict.names == ["rising"] and rising in conflict and spare not in conflict
    assert p.solve(assumptions=[x == 1]) is None and len(p.core()) == 0


def test_plain_contradictions_are_raised_at_once_and_explained():
    p = Problem()
    x = p.int_var(0, 9, "x")
    p.post(x >= 5, "low")
    with pytest.raises(Contradiction):
        p.post([x != 7, x < 3], "high")
    assert repr(p.explain()) == "Conflict(low: x >= 5, high: x < 3)"


def test_a_constraint_can_be_compared_with_the_two_constants():
    x = Problem().int_var(0, 9)
    assert sugar.simplify(x - x <= 1) == sugar.TRUE_C != sugar.FALSE_C
    assert sugar.simplify(2 * x <= 1) not in (sugar.TRUE_C, sugar.FALSE_C)


def test_a_contradictory_problem_is_exported_as_it_was_stated(tmp_path):
    p = Problem()
    x, _ = p.int_var(0, 9, "x"), p.bool_vars((2, 0))
    with pytest.raises(Contradiction):
        p.post([x >= 5, x <= 3])
    p.to_flatzinc(tmp_path / "none.fzn")
    assert [it.name for it in read_model(str(tmp_path / "none.fzn")).constraints()] == [
        "int_le"
    ] * 2


def test_posted_bounds_count_where_the_declared_are_too_wide():
    p = Problem()
    x, d = p.int_var(0, 2**62), p.int_var(-5, 5)
    p.post([x <= 10, d >= 1])
    p.post([x * x * x >= 27, sugar.disjunctive([x, 9], [d, 2])])
    assert p.maximize(x * x).objective == 64
    assert p.explain() is None


def test_problems_and_solutions_can_be_pickled():
    p, taken, worth = knapsack()
    best = p.maximize(worth)
    p.propagate()
    again = pickle.loads(pickle.dumps(best))
    assert (again[taken], vars(again).keys()) == (best[taken], vars(best).keys())
    assert b"Store" not in pickle.dumps(best)
    for clone in (lambda it: pickle.loads(pickle.dumps(it)), copy.deepcopy):
        q, its_taken, its_worth = clone((p, taken, worth))
        assert q.maximize(its_worth)[worth] == best.objective
        q.post(~its_taken)
        assert q.maximize(its_worth).objective == 0 < p.maximize(worth).objective
        _, x = q.int_var(0, 1), p.int_var(0, 1)
        with pytest.raises(ValueError, match="another problem"):
            q.solve()[x]


def blend():
    p = Problem()
    f, n = p.float_vars(2, 0, float("inf"), name="f"), p.int_var(0, 9, "n")
    p.post([f @ [1, 2.5] + n <= 7.5, f[0] / 2 - f[1] <= 0.25 * to_float(n)])
    p.post((f[1] >= 0.5) | (n == 0))
    return p, f, n, f[0] + 0.1 * f[1] + to_float(n) / 2


def test_linear_floats():
    p, f, n, gain = blend()
    p.propagate()
    best = p.maximize(gain, verify=True)
    assert best.optimal and best[n] == 3 and best[f] == pytest.approx([17 / 6, 2 / 3], abs=1e-5)
    assert best.objective == pytest.approx(best[gain]) == pytest.approx(4.4, abs=1e-5)
    assert p.solve(hint=best, assumptions=[n >= 1, f[0] > 1, f[1] >= 2.7]) is None
    assert len(p.core()) == 2


@pytest.mark.parametrize(
    ("text", "least"),
    [
        ("(f - 1.5) * (f - 1.5) + i", 0),
        ("f ** 2 + 1 / (f + 1) - i", -1.1408),
        ("abs(f - 5) + maximum([f, i, 0.5])", 5),
        ("Array([2.5, 0.5, 1.5])[i] - minimum([f, 2])", -1.5),
        ("Array([[f, 1], [2, -f]])[i, i] + if_then_else(i == 1, 0.25, f)", -3.75),
    ],
)
def test_functions_of_floats(text, least):
    p = Problem()
    names = {"f": p.float_var(0, 4), "i": p.int_var(0, 2), "Array": Array}
    objective = eval(text, {name: getattr(sugar, name) for name in sugar.__all__} | names)
    best = p.minimize(objective, time_limit=60, float_gap=1e-3)
    assert [best.objective, best[objective]] == pytest.approx([least, least], abs=1e-2)


def test_an_unbounded_objective():
    p = Problem()
    with pytest.raises(OverflowError, match="unbounded"):
        p.maximize(p.float_var(0, float("inf")))


def test_the_command_solves_the_exported_file(tmp_path):
    p, f, _, gain = blend()
    m, odd = p.int_vars((1, 2), {1, 5}, name="n"), [p.bool_var(it) for it in ("var", "2 é", "")]
    p.post([m[0, 0] < m[0, 1], *odd])
    p.to_flatzinc(tmp_path / "blend.fzn", maximize=gain, order=m, hint={odd[0]: True})
    line = [sys.executable, "-m", "fzn_sugar", "--verify", tmp_path / "blend.fzn"]
    output = subprocess.check_output(line, cwd=ROOT, text=True)
    assert "n = 3;" in output and "array2d(0..0, 0..1, [1, 5]);" in output
    assert output.count("= true;") == 3 and output.endswith("==========\n")
    values = output.split("f = array1d(0..1, ")[1].split(")")[0]
    assert eval(values) == pytest.approx(p.maximize(gain)[f], abs=1e-5)
