"""Schedules of many tasks: list scheduling, and branching where tasks are moved only on demand."""

from itertools import islice
from random import Random

import pytest

from fzn_sugar.constraints.globals import cumulative, disjunctive, tasks
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Annotation, Constraint, IntSet, Output
from fzn_sugar.search.options import Options
from fzn_sugar.search.solver import Solver
from fzn_sugar.search.strategies.schedules import ListSearch
from tests.parallel.models import answer, integers, label, loaded


def with_makespan(model, starts, lengths):
    model.goal, model.objective = "minimize", model.new_int(IntSet([(0, 20 * len(starts))]))
    for start, length in zip(starts, lengths, strict=True):
        precede(model, start, length, model.objective)
    model.outputs.append(Output("s", starts, ((1, len(starts)),)))
    return model


def precede(model, start, length, later):
    if isinstance(length, int):
        model.add(Constraint("int_lin_le", [[1, -1], [start, later], -length]))
    else:
        model.add(Constraint("int_lin_le", [[1, 1, -1], [start, length, later], 0]))


def project(count, seed=0, links=True):
    """Two cumulative resources, a machine for a third of the tasks, and release dates."""
    random, model = Random(seed), Model()
    starts = [model.new_int(IntSet([(random.randint(0, 9), 10 * count)])) for _ in range(count)]
    lengths = [random.randint(1, 9) for _ in starts]
    for _ in range(2):
        demands = [random.randint(0, 4) for _ in starts]
        model.add(Constraint("fzn_cumulative", [starts, lengths, demands, 8]))
    model.add(Constraint("fzn_disjunctive", [starts[::3], lengths[::3]]))
    for i in range(1, count if links else 0):
        before = random.randrange(i)
        precede(model, starts[before], lengths[before], starts[i])
    return with_makespan(model, starts, lengths)


def flexible_shop(count, seed=0):
    """Jobs of three operations, each on one of three machines."""
    random, model = Random(seed), Model()
    starts, lengths = integers(model, count, 0, 10 * count), integers(model, count, 0, 9)
    runs = [integers(model, 3, 0, 10 * count) for _ in starts]
    chosen = [[model.new_bool() for _ in range(3)] for _ in starts]
    takes = [[random.randint(1, 9) for _ in range(3)] for _ in starts]
    for i, ways in enumerate(zip(runs, takes, chosen, strict=True)):
        model.add(Constraint("sugar_alternative", [starts[i], lengths[i], True, *ways]))
        if i % 3:
            precede(model, starts[i - 1], lengths[i - 1], starts[i])
    for m in range(3):
        columns = [[row[m] for row in table] for table in (runs, takes, chosen)]
        model.add(Constraint("sugar_disjunctive_optional", columns))
    return with_makespan(model, starts, lengths)


def first_solutions(model, count, **settings):
    options = Options()
    for name, value in {"verify": True, **settings}.items():
        setattr(options, name, value)
    solver = Solver(model, options)
    return solver, list(islice(filter(None, solver.solutions()), count))


@pytest.mark.parametrize("make", [project, flexible_shop])
@pytest.mark.parametrize("count", [12, 330])
def test_lists_give_checked_schedules_without_a_conflict(make, count):
    worker = loaded(make(count), verify=True)
    found = list(islice(filter(None, ListSearch(worker).run()), 12))
    assert len(found) == 12 and worker.tree.conflicts == 0
    assert max(it.objective for it in found) < 6 * count


def test_shaking_a_list_improves_on_the_rules():
    found = islice(filter(None, ListSearch(loaded(flexible_shop(120))).run()), 30)
    objectives = [it.objective for it in found]
    assert min(objectives[3:]) < min(objectives[:3])


def test_lists_that_the_engine_refuses_give_nothing_and_prove_nothing(monkeypatch):
    """Without order literals, only a disconnected propagator keeps the rectangles apart."""
    monkeypatch.setattr(tasks, "MAX_PAIRS", 0)
    model = project(30, links=False)
    starts = model.outputs[0].value
    model.add(Constraint("fzn_diffn", [starts, [0] * 30, [1] * 30, [1] * 30]))
    worker = loaded(model, verify=True)
    for found in ListSearch(worker).run():
        assert found is None and not worker.tree.exhausted
    assert worker.tree.conflicts > 0 and worker.e.level == 0


@pytest.mark.parametrize("which", ["input_order", "smallest", "largest", "first_fail"])
@pytest.mark.parametrize("how", ["indomain_min", "indomain_max"])
def test_an_annotation_finds_the_same_schedule_by_lazy_time_tabling(which, how, monkeypatch):
    random, model = Random(which), Model()
    starts = integers(model, 220, 0, 2000)
    lengths, demands = ([random.randint(1, 4) for _ in starts] for _ in range(2))
    model.add(Constraint("fzn_cumulative", [starts, lengths, demands, 8]))
    model.outputs.append(Output("s", starts, ((1, len(starts)),)))
    choices = [Annotation(which, []), Annotation(how, [])]
    model.annotations.append(Annotation("int_search", [starts, *choices]))
    _, [eager] = first_solutions(model, 1)
    monkeypatch.setattr(cumulative, "MAX_EAGER", 0)
    _, [lazy] = first_solutions(model, 1)
    assert lazy.values == eager.values


@pytest.mark.parametrize("learning", ["on", "off"])
@pytest.mark.parametrize("seed", range(3))
def test_lazy_time_tabling_keeps_the_optimum(seed, learning, monkeypatch):
    _, eager = first_solutions(project(7, seed), None)
    for module in (cumulative, disjunctive):
        monkeypatch.setattr(module, "MAX_EAGER", 0)
    solver, lazy = first_solutions(project(7, seed), None, learning=learning)
    assert solver.exhausted and lazy[-1].objective == eager[-1].objective


@pytest.mark.parametrize("how", ["indomain_min", "indomain_max"])
def test_lazy_time_tabling_follows_an_end_made_before_its_duration_was_fixed(how, monkeypatch):
    monkeypatch.setattr(tasks, "MAX_PAIRS", 0)
    monkeypatch.setattr(disjunctive, "MAX_EAGER", 0)
    model = Model()
    starts, lengths = integers(model, 3, 0, 3), integers(model, 3, 1, 2)
    model.add(Constraint("fzn_cumulative", [starts, lengths, [1] * 3, 2]))
    for length in lengths:
        model.add(Constraint("int_lin_le", [[1], [length], 1]))
    model.add(Constraint("fzn_disjunctive", [starts, lengths]))
    label(model, starts, "input_order", how)
    model.outputs.append(Output("s", starts, ((1, 3),)))
    assert len(answer(model)) == 4 * 3 * 2


def test_the_work_of_a_first_schedule_is_far_from_quadratic():
    count = 6000
    solver, found = first_solutions(project(count, links=False), 1)
    assert found and solver.statistics()["propagations"] < 100 * count
