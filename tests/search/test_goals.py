"""goal_hierarchy, all optima and on_restart. SUGAR_TEST_ROUNDS sets the number of random models."""

import os
from itertools import islice
from random import Random

import pytest

from fzn_sugar.command.solvers import solver_for
from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.model.values import Annotation, Constraint, IntSet, ModelError, Var
from fzn_sugar.search.options import Options
from tests.differential.small_models import random_case

ROUNDS = int(os.environ.get("SUGAR_TEST_ROUNDS", 200))


def run(model, **settings):
    """The solver, and the values in each of its solutions."""
    options = Options()
    vars(options).update(settings, verify=True)
    solver = solver_for(parse_model(model) if isinstance(model, str) else model, options)
    return solver, [it.values for it in islice(solver.solutions(), 50_000) if it is not None]


def cases(name):
    """Small models with every solution, whose numbers are far from the limits."""
    for seed in range(ROUNDS):
        random = Random(f"{name} {seed}")
        model, solutions, may_be_refused = random_case(random)
        variables = map(Var, range(model.variable_count()))
        numbers = [x for x in variables if model.kind(x) != "set"]
        if numbers and not may_be_refused:
            settings = {
                "free_search": random.random() < 0.5,
                "workers": random.choice([1, 1, 1, 2]),
                "learning": random.choice(["auto", "on", "off"]),
                "all_solutions": random.random() < 0.3,
            }
            yield random, model, solutions, numbers, settings


def printed(model, values):
    return [values[x.index] for x in model.outputs[0].value]


def test_hierarchies_and_their_optima_against_brute_force():
    for random, model, solutions, numbers, settings in cases("hierarchy"):
        goals = [(random.choice([1, -1]), random.choice(numbers)) for _ in range(3)]
        names = {1: "max_goal", -1: "min_goal"}
        hierarchy = [Annotation(names[sign], (x,)) for sign, x in goals]
        model.goal, model.objective = "satisfy", None
        model.annotations.append(Annotation("goal_hierarchy", (hierarchy,)))
        ranks = [[sign * it[x.index] for sign, x in goals] for it in solutions]
        optima = [it for it, rank in zip(solutions, ranks, strict=True) if rank == max(ranks)]
        expected = {tuple(printed(model, it)) for it in optima}
        lists = random.random() < 0.5
        solver, found = run(model, all_optimal=lists, **settings)
        last = list(map(tuple, found[-len(expected) if lists else -1 :]))
        assert solver.exhausted and bool(found) == bool(expected)
        assert set(last) == expected if lists else set(last) <= expected


PAIRS = """var 0..3: x :: output_var; var 0..3: y :: output_var; var 0..6: total;
constraint int_lin_eq([1, 1, -1], [x, y, total], 0); constraint int_le(total, 3);
solve %s;"""


@pytest.mark.parametrize(
    ("flags", "count", "complete"),
    [(["-a-o"], 4, True), (["-n-o", 1], 1, True), (["-n-o", 2], 2, False), (["-n-o", 9], 4, True)],
)
def test_only_optimal_solutions_are_printed(run_sugar, write_model, flags, count, complete):
    output = run_sugar.output(*flags, write_model(PAIRS % "maximize total", "model.fzn"))
    *solutions, end = output.split("----------\n")
    assert len(set(solutions)) == len(solutions) == count and (end == "==========\n") == complete
    assert all(int(it[4]) + int(it[11]) == 3 for it in solutions)


def test_the_optima_of_a_boolean_objective():
    model = "var bool: p :: output_var; var 1..2: x :: output_var; solve maximize p;"
    solver, found = run(model, all_optimal=True)
    assert solver.exhausted and sorted(found[-2:]) == [[True, 1], [True, 2]]


def test_a_hierarchy_through_minizinc(run_minizinc, write_model):
    model = write_model("""include "experimental.mzn";
    var 0..9: x; var 0..9: y; constraint x + y <= 12;
    solve :: goal_hierarchy([sat_goal(x > 4), int_max_goal(y), min_goal(x)]) satisfy;""")
    assert run_minizinc.output(model) == "x = 5;\ny = 7;\n----------\n==========\n"


def test_float_goals():
    solver, found = run("""var 0.0..4.0: x :: output_var; var 0.0..4.0: y :: output_var;
    constraint float_lin_le([1.0, 2.0], [x, y], 7.0);
    solve :: goal_hierarchy([float_max_goal(x), float_max_goal(y)]) satisfy;""")
    assert solver.exhausted and found[-1] == pytest.approx([4, 1.5], abs=1e-4)


COST = """var 0..5: n :: output_var; var 0..1: m :: output_var; var float: x; var float: cost;
constraint int2float(n, x); constraint %s; solve %s;"""


@pytest.mark.parametrize(
    "cost",
    [
        "float_lin_eq([0.01, -1.0], [x, cost], -50000.0)",
        "float_lin_eq([0.0000001, -1.0], [x, cost], 0.0)",
        "float_lin_eq([0.003141592653589793, -1.0], [x, cost], -50000.0)",
    ],
)
def test_an_exact_goal_is_held_without_tolerance(cost):
    solver, found = run(COST % (cost, ":: goal_hierarchy([min_goal(cost), max_goal(n)]) satisfy"))
    assert solver.exhausted and found[-1][0] == 0
    solver, found = run(COST % (cost, "minimize cost"), all_optimal=True)
    assert solver.exhausted and sorted(found[-2:]) == [[0, 0], [0, 1]]


def test_a_continuous_goal_gives_way_once_and_makes_no_second_optimum():
    model = """var 0.0..2.4: u :: output_var; var 0..1: a; var 0..1: b; var bool: p :: output_var;
    solve :: goal_hierarchy([max_goal(u), max_goal(a), max_goal(b)]) satisfy;"""
    solver, found = run(model, all_optimal=True)
    assert solver.exhausted and {p for _, p in found[-2:]} == {False, True}
    assert len(found) == len(run(model)[1]) + 1 and min(found[-2:])[0] > 2.4 - 2.5e-6


def test_a_later_goal_may_be_unbounded():
    solver, _ = run("""var 0..3: x; var int: y; constraint int_le(x, y);
    solve :: goal_hierarchy([max_goal(x), max_goal(y)]) satisfy;""")
    assert solver.unbounded and not solver.exhausted


@pytest.mark.parametrize(
    ("solve", "cause"),
    [
        (":: goal_hierarchy([min_goal(x)]) maximize y", "must be the only goal"),
        (":: goal_hierarchy([near_goal(x)]) satisfy", "near_goal is not a goal"),
        (":: goal_hierarchy([min_goal(x, y)]) satisfy", "wrong arguments for min_goal"),
        (":: goal_hierarchy(x) satisfy", "wrong arguments for goal_hierarchy"),
    ],
)
def test_wrong_hierarchies(solve, cause):
    with pytest.raises(ModelError, match=cause):
        run(PAIRS % solve)


# on_restart.


def test_neighbourhoods_end_at_the_optimum_and_prove_it():
    for random, model, solutions, numbers, settings in cases("restarts"):
        integers = [x for x in numbers if model.kind(x) == "int"]
        if not integers:
            continue
        model.goal, model.objective = "maximize", random.choice(integers)
        for x in integers:
            last, coin, held = model.new_int(model.domain(x)), model.new_bool(), model.new_bool()
            draw = model.new_int(IntSet([(0, 1)]))
            model.add(Constraint("fzn_on_restart_sol_int", [x, last]))
            model.add(Constraint("fzn_on_restart_uniform_int", [0, 1, draw]))
            model.add(Constraint("bool2int", [coin, draw]))
            model.add(Constraint("int_eq_reif", [x, last, held]))
            model.add(Constraint("bool_le", [coin, held]))
        solver, found = run(model, **settings)
        best = max((it[model.objective.index] for it in solutions), default=None)
        assert solver.exhausted and (solver.latest and solver.latest.objective) == best
        assert all(it in [printed(model, values) for values in solutions] for it in found)


START = """var 1..5: status; var bool: first; var bool: later;
constraint fzn_on_restart_status(status);
constraint int_eq_reif(status, 1, first); constraint bool_not(first, later);
"""


def steps(top, stop, solve="satisfy"):
    """Each level is one above the last, and the restart after `stop` is the last."""
    return f"""var 0..{top}: level :: output_var; var 0..{top}: last; var bool: done; var bool: end;
    {START}
    constraint fzn_on_restart_sol_int(level, last); constraint fzn_on_restart_complete(done);
    constraint int_eq_imp(level, 0, first);
    constraint int_lin_eq_imp([1, -1], [level, last], 1, later);
    constraint int_eq_reif(last, {stop}, end); constraint bool_clause([done], [end, later]);
    solve {solve};"""


@pytest.mark.parametrize("settings", [{}, {"free_search": True, "workers": 2}, {"learning": "off"}])
@pytest.mark.parametrize("solve", ["satisfy", "maximize level"])
@pytest.mark.parametrize(("top", "stop"), [(9, 2), (3, 3)])
def test_complete_ends_the_run_whether_its_restart_has_a_solution_or_not(
    top, stop, solve, settings
):
    solver, found = run(steps(top, stop, solve), all_solutions=True, **settings)
    assert found == [[0], [1], [2], [3]] and solver.exhausted


def test_restarts_that_repeat_themselves_prove_nothing():
    solver, found = run(f"""var 1..9: x :: output_var; var bool: reachable; {START}
    constraint int_le_reif(status, 4, reachable); constraint int_le_imp(x, 1, reachable);
    solve maximize x;""")
    assert found == [[1]] and not solver.exhausted and "repeat" in solver.doubt


def test_last_val_moves_on_through_restarts_that_fail():
    _, found = run(f"""var 0..9: turn :: output_var; var 0..9: last; var 0..1: x; var bool: shut;
    {START}
    constraint fzn_on_restart_last_val_int(turn, last); constraint int_eq_imp(turn, 0, first);
    constraint int_lin_eq_imp([1, -1], [turn, last], 1, later);
    constraint int_ne_reif(turn, 6, shut); constraint int_le_imp(x, 0, shut);
    solve maximize x;""")
    assert found == [[0], [6]]


@pytest.mark.parametrize(
    ("kind", "domain", "start", "step", "expected"),
    [
        ("bool", "bool", "false", "bool_not(last, next)", [False, True, False]),
        ("int", "0..9", "2", "int_plus(last, 3, next)", [2, 5, 8]),
        ("float", "0.0..9.0", "0.1", "float_plus(last, 0.25, next)", [0.1, 0.35, 0.6]),
        ("set", "set of 1..3", "{1}", "set_symdiff(last, {2}, next)", [{1}, {1, 2}, {1}]),
    ],
)
@pytest.mark.parametrize("function", ["sol", "last_val"])
def test_every_type_is_remembered(function, kind, domain, start, step, expected):
    _, found = run(f"""var {domain}: y :: output_var; var {domain}: last; var {domain}: next;
    var 1..3: x; {START}
    constraint fzn_on_restart_{function}_{kind}(y, last); constraint {step};
    constraint {kind}_eq_imp(y, {start}, first); constraint {kind}_eq_imp(y, next, later);
    solve :: int_search([x], input_order, indomain_min, complete) maximize x;""")
    values = [set(y) if kind == "set" else y for (y,) in found]
    assert values == (pytest.approx(expected, abs=1e-12) if kind == "float" else expected)


def test_uniform_values_follow_the_seed():
    text = """var 1..6: die :: output_var; var 0.0..1.0: share :: output_var; var 1..40: x;
    constraint fzn_on_restart_uniform_int(1, 6, die);
    constraint fzn_on_restart_uniform_float(0.25, 0.5, share);
    solve :: int_search([x], input_order, indomain_min, complete) maximize x;"""
    found = run(text, seed=1)[1]
    assert {die for die, _ in found} == set(range(1, 7))
    assert len({share for _, share in found if 0.25 <= share <= 0.5}) == 40
    assert found == run(text, seed=1)[1] != run(text, seed=2)[1]


@pytest.mark.parametrize("call", ["status(b)", "uniform_int(3, 1, x)", "sol_int(x)", "next(x)"])
def test_wrong_functions(call):
    with pytest.raises(ModelError, match="wrong arguments for fzn_on_restart_"):
        run(f"var 1..3: x; var bool: b; constraint fzn_on_restart_{call}; solve satisfy;")
