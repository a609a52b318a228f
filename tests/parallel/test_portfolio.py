"""A new row of the table is run by one thread, by several and by a cluster, to the same answer."""

from collections import Counter
from itertools import islice
from random import Random

import pytest

from fzn_sugar.cluster import subproblems
from fzn_sugar.cluster.messages import Problem, pack, unpack
from fzn_sugar.cluster.remote import Host
from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.search import worker as worker_module
from fzn_sugar.search.portfolio import scheduler, table, threads
from fzn_sugar.search.portfolio.allocation import for_threads, joining
from fzn_sugar.search.portfolio.strategy import Strategy
from fzn_sugar.search.solver import Solver
from fzn_sugar.search.strategies.activity import FreeSearch
from tests.parallel import models
from tests.parallel.models import SEEDS, answer, loaded, options, solve

NON_LINEAR = """
var 1..5: n :: output_var; var 1.0..5.0: x; var 0.0..3.0: y; var 0.0..4.0: z;
constraint int2float(n, x);
constraint float_times(y, y, z);
constraint float_lin_le([1.0, 1.0], [x, y], 3.5);
solve maximize z;
"""


@pytest.fixture
def add_row(monkeypatch):
    """Returns the count of turns by the name of the row. Even small models get many."""
    monkeypatch.setattr(worker_module, "SLICE", 200)
    monkeypatch.setattr(scheduler, "HEAD_START", 0)
    monkeypatch.setattr(scheduler, "IMPROVING_HEAD_START", 0)
    monkeypatch.setattr(threads, "HEAD_START", 0)
    monkeypatch.setattr(subproblems, "LONG", 1e-3)
    monkeypatch.setattr(subproblems, "SHORT", 1e-3)
    monkeypatch.setattr(subproblems, "FIRST_PARTS", 1)
    monkeypatch.setattr(table, "STRATEGIES", list(table.STRATEGIES))
    turns = Counter()

    def add(name, limit=None, favour=1.0, **columns):
        class Counted:
            def __init__(self, worker):
                self.worker = worker

            def run(self):
                assert self.worker.best or not columns.get("needs_solution")
                for solution in islice(FreeSearch(self.worker).run(), limit):
                    turns[name] += 1
                    self.worker.favour = favour
                    yield solution

        table.STRATEGIES.append(Strategy(name, Counted, 0.4, **{"delay": 0} | columns))
        return turns

    return add


def on_cluster(model, **settings):
    """The solutions, from a cluster's account and workers without Dask."""
    worker = loaded(model, **settings)
    host = Host(pack(Problem(model, worker.task.options, worker.sizes())), "here")
    account, found = subproblems.Subproblems(worker, 2), []
    while account.open and (worker.task.optimises or not found):
        item, order = account.issue(2)
        found += account.settle(item, unpack(pack(host.serve(order))))
    return found


RUNNERS = {
    "one thread": lambda model: solve(model, all_solutions=False, free_search=True)[1],
    "threads": lambda model: solve(model, all_solutions=False, workers=2)[1],
    "free threads": lambda model: solve(model, all_solutions=False, free_search=True, workers=2)[1],
    "cluster": on_cluster,
}


def crowded(n):
    """Solutions come at once, and the proof is that of the pigeons."""
    model = models.Model()
    xs = models.integers(model, n, 1, 3 * n)
    [top] = models.integers(model, 1, 1, 3 * n)
    for i, x in enumerate(xs):
        model.add(models.Constraint("int_le", [x, top]))
        for y in xs[:i]:
            model.add(models.Constraint("int_lin_ne", [[2, -2], [x, y], 0]))
    models.label(model, xs)
    model.goal, model.objective = "minimize", top
    return model


def add_three(add_row):
    add_row("complete", complete=True, favour=5.0)
    add_row("first", limit=3)
    return add_row("improving", needs_solution=True)


@pytest.mark.parametrize("runner", RUNNERS)
def test_every_kind_of_row_is_run(runner, add_row):
    turns = add_three(add_row)
    assert RUNNERS[runner](crowded(9))[-1].objective == 9
    assert turns.keys() == {"complete", "first", "improving"}


@pytest.mark.parametrize("runner", RUNNERS)
def test_a_satisfaction_problem_gets_the_rows_that_need_no_solution(runner, add_row):
    turns = add_three(add_row)
    assert not RUNNERS[runner](models.pigeons(9))
    assert turns.keys() == {"complete", "first"}


@pytest.mark.parametrize("runner", RUNNERS)
@pytest.mark.parametrize("seed", SEEDS)
def test_new_rows_keep_the_optimum(seed, runner, add_row):
    model = models.optimisation(Random(seed))
    expected = answer(model)
    add_three(add_row)
    add_row("retiring", limit=4, complete=True)
    assert models.summary(model, RUNNERS[runner](model)) == expected


def test_a_favoured_row_gets_the_time_and_ends_the_run(add_row):
    turns = add_row("favoured", complete=True, favour=1e6)
    add_row("unfavoured", complete=True, favour=1e-6)
    add_row("unsuited", complete=True, applies=lambda worker: False)
    solver, _ = solve(models.pigeons(8), all_solutions=False)
    main, favoured, _ = solver.workers
    assert solver.exhausted and favoured.tree.conflicts > 10 * main.tree.conflicts
    assert turns["unfavoured"] == 1 and "unsuited" not in turns


def test_an_enumeration_and_an_annotation_run_alone(add_row):
    turns = add_three(add_row)
    assert len(answer(models.queens(8), free_search=True)) == 92
    assert solve(crowded(6))[1][-1].objective == 6
    assert not turns


def test_an_easy_model_loads_one_engine():
    solver, found = solve(crowded(4), free_search=True)
    assert found[-1].objective == 4 and len(solver.workers) == 1


@pytest.mark.parametrize("workers", [1, 2])
def test_an_interrupted_portfolio_proves_nothing(workers, add_row):
    add_three(add_row)
    solver = Solver(crowded(30), options(free_search=True, workers=workers))
    for _ in filter(None, solver.solutions()):
        solver.task.interrupt.trigger()
    assert not solver.exhausted


@pytest.mark.parametrize("row", table.STRATEGIES, ids=lambda it: it.name)
def test_each_row_starts(row):
    worker = loaded(models.optimisation(Random(0)))
    if row.name in ("mixed branch and cut", "descents"):
        worker = loaded(parse_model(NON_LINEAR))
        assert row in joining(worker.task) and row.applies(worker)
    assert row.applies(worker) in (True, False)
    assert hasattr(row.start(worker), "run")


@pytest.mark.parametrize("workers", [2, 4, 8, 32])
@pytest.mark.parametrize("free", [False, True])
def test_any_number_of_threads_gives_the_right_answer(workers, free, add_row):
    settings = {"all_solutions": False, "free_search": free, "workers": workers}
    for seed in SEEDS[:3]:
        model = models.optimisation(Random(seed))
        assert models.summary(model, solve(model, **settings)[1]) == answer(model)
    solver, found = solve(crowded(8), **settings)
    assert solver.exhausted and found[-1].objective == 8
    solver, found = solve(models.pigeons(8), **settings)
    assert solver.exhausted and not found
    assert len(solve(models.queens(12), **settings)[1]) == 1


@pytest.mark.parametrize("workers", [2, 3, 4, 8, 32])
def test_threads_run_every_row_and_the_first_eight_all_differ(workers):
    task = loaded(crowded(5), free_search=True, workers=workers).task
    names = [tuple(it.name for it in thread) for thread in for_threads(task)]
    assert len(names) == workers and len(set(names[:8])) == len(names[:8])
    assert {it.name for it in joining(task)} <= {name for thread in names for name in thread}


@pytest.mark.parametrize("name", ["depth first", "random restarts"])
def test_a_scout_is_complete_and_retires_at_a_solution(name):
    worker = loaded(models.pigeons(6), all_solutions=False)
    assert not any(table.named(name).start(worker).run()) and worker.tree.exhausted
    worker = loaded(crowded(6))
    assert len(list(filter(None, table.named(name).start(worker).run()))) == 1
