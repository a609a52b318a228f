"""Local search on violations: its scores against the checker's, and what it finds."""

import os
from itertools import islice, pairwise
from random import Random

import pytest

from fzn_sugar.constraints.builder import Unsatisfiable
from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.model.values import IntSet, ModelError, Var
from fzn_sugar.search.annotations import Labelling
from fzn_sugar.search.options import Options
from fzn_sugar.search.strategies.violations.scorers import CONDITIONS, SCORERS
from fzn_sugar.search.strategies.violations.search import ViolationSearch
from fzn_sugar.search.strategies.violations.translation import Translation
from fzn_sugar.search.task import Task
from fzn_sugar.search.worker import Worker
from tests.constraints.generating import Generator, all_entries
from tests.constraints.harness import brute_force, describe, satisfies

ROUNDS = int(os.environ.get("SUGAR_TEST_ROUNDS", 4))
ENTRIES = list({str(it): it for it in all_entries() if not it.consistency}.values())


def loaded(model, seed=1):
    options = Options()
    options.verify = True
    worker = Worker(Task(model, options), seed)
    worker.load()
    return worker


def translated(model):
    """None if the engine refutes the model, or some call is not scored."""
    try:
        t = Translation(loaded(model), SCORERS, CONDITIONS)
    except (Unsatisfiable, ModelError):
        return None
    list(t.build())
    t.n.set_style(4, 3, 1, 1.01, 0.5, 0.1)
    return None if t.reader.unscored else t


def assignment(t):
    model, values = t.worker.task.model, []
    for x in map(Var, range(model.variable_count())):
        if model.kind(x) == "set":
            values.append(IntSet.of(v for v, y in t.sets.get(x, {}).items() if t.n.value(y)))
        else:
            values.append(t.n.value(x.index))
    return tuple(values)


def check_walk(model, solutions=None):
    """Returns whether it has met a solution."""
    t = translated(model)
    if t is None or t.n.contradictory:
        assert t is None or not solutions, describe(model)
        return False
    walk, calls, met = t.n, list(model.constraints()), False
    for _ in range(4):
        walk.start(walk.random_values())
        for _ in range(4):
            if walk.violation_count() == 0:
                assert satisfies(calls, assignment(t)), describe(model)
                met = True
            walk.run(500)
        incremental = walk.raw_values(), walk.violation_count()
        walk.start(walk.values())
        assert (walk.raw_values(), walk.violation_count()) == incremental, describe(model)
    for solution in solutions or []:
        given = {}
        for x, value in zip(map(Var, range(len(solution))), solution, strict=True):
            if isinstance(value, IntSet):
                given.update({y: int(v in value) for v, y in t.sets.get(x, {}).items()})
            else:
                given[x.index] = value
        walk.start([given[x] for x in walk.free_nodes()])
        assert walk.violation_count() == 0, describe(model)
    return met


@pytest.mark.parametrize("part", range(8))
def test_a_call_is_violated_just_when_the_checker_says(part):
    met = 0
    for entry in ENTRIES[part::8]:
        for seed in range(ROUNDS):
            g = Generator(Random(f"{entry} {seed}"), room=100)
            g.model.add(entry.call(g))
            g.print_all()
            met += check_walk(g.model, brute_force(g.model))
    assert met > ROUNDS * len(ENTRIES) / 32


@pytest.mark.parametrize("extremes", [0, 0.2])
def test_calls_that_share_variables(extremes):
    met = 0
    for seed in range(40 * ROUNDS):
        g = Generator(Random(seed), repeats=0.5, extremes=extremes, room=300)
        for entry in g.random.sample(ENTRIES, g.int(2, 4)):
            g.model.add(entry.call(g))
        g.print_all()
        met += check_walk(g.model, brute_force(g.model))
    assert met > ROUNDS


def variables(count, domain):
    names = ",".join(f"x{i}" for i in range(count))
    return [
        *(f"var {domain}: x{i};" for i in range(count)),
        f"array[1..{count}] of var int: xs :: output_array([1..{count}]) = [{names}];",
    ]


def queens(n, solve="solve satisfy;"):
    lines = variables(n, f"1..{n}") + [f"var {-n}..{2 * n}: y{i};" for i in range(2 * n)]
    for first, sign in ((0, 1), (n, -1)):
        ys = [f"y{first + i}" for i in range(n)]
        lines += [f"constraint int_lin_eq([1,-1],[{y},x{i}],{sign * i});" for i, y in enumerate(ys)]
        lines.append(f"constraint fzn_all_different_int([{','.join(ys)}]);")
    return parse_model("\n".join([*lines, "constraint fzn_all_different_int(xs);", solve]))


def solutions(search, turns=400):
    return filter(None, islice(search.run(), turns))


def test_many_queens_take_no_search_of_the_engine():
    worker = loaded(queens(300))
    assert len(set(next(solutions(ViolationSearch(worker))).values)) == 300
    assert worker.tree.conflicts == 0 and worker.e.level == 0


def test_a_warm_start_that_is_nearly_right_is_repaired():
    values = next(solutions(ViolationSearch(loaded(queens(200))))).values
    values[3] = values[7] = values[50]
    model = queens(200, f"solve :: warm_start(xs, {values}) satisfy;")
    repaired = next(solutions(ViolationSearch(loaded(model, seed=2)))).values
    assert 2 <= sum(map(int.__ne__, values, repaired)) <= 20


@pytest.mark.parametrize("goal", ["minimize", "maximize"])
def test_it_improves_a_solution_to_the_optimum_of_an_assignment(goal):
    """The weighted sum of a permutation is least in the opposite order, and most in the same."""
    weights = list(range(1, 21))
    lines = [
        *variables(20, "1..20"),
        "var 0..9999: cost;",
        "constraint fzn_all_different_int(xs);",
        f"constraint int_lin_eq({[*weights, -1]},[{','.join(f'x{i}' for i in range(20))},cost],0);",
        f"solve {goal} cost;",
    ]
    model = parse_model("\n".join(lines))
    other, worker = loaded(model), loaded(model)
    other.tree.use([other.brancher(Labelling(other.task.outputs, "first_fail", "indomain_random"))])
    worker.best = first = next(filter(None, other.explore()))
    found = [first, *solutions(ViolationSearch(worker), 60)]
    assert all(a.gain < b.gain for a, b in pairwise(found))
    assert found[-1].values == (weights if goal == "maximize" else weights[::-1])


def test_the_engine_meets_a_call_that_is_not_scored():
    lines = [
        *variables(3, "2..90"),
        "constraint int_pow(x0,x1,x2);",
        "constraint int_lin_ne([1,-1],[x0,x1],0);",
        "constraint int_lin_le([1,-1],[x0,x2],-70);",
        "solve satisfy;",
    ]
    search = ViolationSearch(loaded(parse_model("\n".join(lines))))
    assert next(solutions(search)).values in ([3, 4, 81], [9, 2, 81])
    assert search.translation.reader.unscored == 1


def test_many_different_domains_with_holes_do_not_outgrow_the_network():
    lines = variables(40, "0..4000")
    lines += [f"var {{0,{2 + i},2000,4000}}: y{i};" for i in range(40)]
    lines += [f"constraint int_max(x{i},x{(i + 1) % 40},y{i});" for i in range(40)]
    t = Translation(loaded(parse_model("\n".join([*lines, "solve satisfy;"]))), SCORERS, CONDITIONS)
    t.room = 20_000
    list(t.build())
    assert t.lookups and t.n.size() <= t.room
    for value, broken in ((2000, 0), (3000, 40)):
        t.n.start([value] * 40)
        assert t.n.violation_count() == broken


def test_its_favour_falls_where_there_is_no_solution():
    lines = variables(14, "1..13")
    lines += [f"constraint int_ne(x{i},x{j});" for i in range(14) for j in range(i)]
    worker = loaded(parse_model("\n".join([*lines, "solve satisfy;"])))
    assert not list(solutions(ViolationSearch(worker), 150))
    assert worker.favour < 0.8 and worker.tree.work() > 1_000_000
