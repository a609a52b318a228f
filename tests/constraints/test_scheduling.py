"""Each rule of the scheduling propagators, and how they do alone when tasks are many."""

import os
from random import Random

import pytest

from fzn_sugar.constraints.builder import Builder
from fzn_sugar.constraints.globals import tasks
from fzn_sugar.constraints.globals.cumulative import cumulative
from fzn_sugar.constraints.globals.disjunctive import disjunctive
from fzn_sugar.engine.inspection import Inspector
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Constraint, IntSet
from fzn_sugar.search.options import Options
from fzn_sugar.search.solver import Solver
from tests.constraints.generating import all_entries
from tests.constraints.harness import check

ROUNDS = int(os.environ.get("SUGAR_TEST_ROUNDS", "30"))
ENTRIES = [it for it in all_entries() if it.arguments.__module__.endswith(".scheduling")]
RESOURCES = [it for it in ENTRIES if "cumulative" in it.name or "disjunctive" in it.name]


@pytest.mark.parametrize("entry", ENTRIES, ids=str)
def test_without_order_literals(entry, monkeypatch):
    monkeypatch.setattr(tasks, "MAX_PAIRS", 0)
    counts = [check(entry, Random(f"{entry} alone {seed}")) for seed in range(ROUNDS)]
    assert any(counts), "no call had a solution"


@pytest.mark.parametrize("entry", RESOURCES, ids=str)
@pytest.mark.parametrize("extremes", [0.0, 0.4])
def test_with_the_lazy_timetable(entry, extremes, monkeypatch):
    monkeypatch.setattr(tasks, "MAX_PAIRS", 0)
    for module in ("cumulative", "disjunctive"):
        monkeypatch.setattr(f"fzn_sugar.constraints.globals.{module}.MAX_EAGER", 0)
    for seed in range(ROUNDS // 3 if extremes else ROUNDS):
        check(entry, Random(f"{entry} lazy {seed}"), extremes)


@pytest.mark.parametrize("entry", [it for it in all_entries() if "_int_m" in it.name], ids=str)
def test_the_long_maximum_that_a_makespan_is(entry, monkeypatch):
    monkeypatch.setattr("fzn_sugar.constraints.arithmetic.LONG", 0)
    counts = [check(entry, Random(f"{entry} long {seed}")) for seed in range(ROUNDS // 2)]
    assert any(counts), "no call had a solution"


def bounds_after(post, windows, *arguments):
    """The bounds of the starts at the first fixpoint, or None if that fails."""
    b = Builder()
    starts = [b.new_int(*window) for window in windows]

    def terms(it):
        return list(map(terms, it)) if isinstance(it, list) else b.constant(it)

    post(b, starts, *map(terms, arguments))
    b.finish()
    return [(b.lb(x), b.ub(x)) for x in starts] if Inspector(b.e).propagate() else None


def test_overload_checking():
    assert bounds_after(disjunctive, [(0, 8)] * 6, [2] * 6) is None


def test_detectable_precedences():
    assert bounds_after(disjunctive, [(0, 14), (1, 17), (14, 90)], [11, 10, 5])[2] == (21, 90)


def test_edge_finding():
    assert bounds_after(disjunctive, [(1, 7)] * 4 + [(0, 90)], [2] * 5)[4] == (9, 90)


def test_time_tabling_jumps_over_a_long_task():
    windows = [(0, 0), (0, 10**15), (0, 10**15)]
    assert (
        bounds_after(cumulative, windows, [10**14, 1, 1], [2, 1, 1], 2)[1:]
        == [(10**14, 10**15)] * 2
    )


def test_time_table_edge_finding():
    windows = [(0, 4)] * 6 + [(0, 90)]
    assert bounds_after(cumulative, windows, [2] * 7, [1] * 7, 2)[6] == (6, 90)


@pytest.mark.parametrize("seed", range(3))
def test_many_rectangles_and_tasks_are_kept_apart(seed):
    """More than get literals, and shuffled, so that sorting has work to do."""
    random, model, count = Random(seed), Model(), 120
    lefts = [random.randint(0, 60) for _ in range(count)]
    x = [model.new_int(IntSet([(left, left + 9)])) for left in lefts]
    y = [model.new_int(IntSet([(0, 60)])) for _ in lefts]
    starts = [model.new_int(IntSet([(9 * left, 2000)])) for left in lefts]
    dx, dy = ([random.randint(0, 4) for _ in lefts] for _ in range(2))
    model.add(Constraint("fzn_diffn", [x, y, dx, dy]))
    model.add(Constraint("fzn_disjunctive_strict", [starts, dx]))
    options = Options()
    options.verify = True
    assert any(solution is not None for solution in Solver(model, options).solutions())
