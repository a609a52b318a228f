"""--learning auto: which setting the race gives a search, and an enumeration that follows it."""

import pytest

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Constraint, Output
from fzn_sugar.search import learning
from fzn_sugar.search.portfolio.enumeration import Enumerator
from fzn_sugar.search.strategies import enumeration
from tests.parallel import models
from tests.parallel.models import loaded, solve


@pytest.fixture(autouse=True)
def short_heats(monkeypatch):
    monkeypatch.setattr(learning, "FIRST_MARK", 50_000)


def thrashing():
    """No solution, for a reason that has nothing to do with the first 30 decisions."""
    model = Model()
    idle, pigeons = models.integers(model, 30, 0, 1), models.integers(model, 9, 1, 8)
    for i, x in enumerate(pigeons):
        for y in pigeons[:i]:
            model.add(Constraint("int_ne", [x, y]))
    models.label(model, idle + pigeons)
    model.outputs.append(Output("xs", idle + pigeons, ((1, 39),)))
    return model


def follow(model):
    """The number of solutions, the tree that listed them, and the race that advised it."""
    worker = loaded(model, all_solutions=True)
    race = enumeration.listing_race(worker.task, lambda: loaded(model, all_solutions=True))
    return sum(map(len, Enumerator(worker, race).batches([]))), worker.tree, race


def test_auto_gives_up_learning_on_queens_and_loses_no_solution():
    solver, found = solve(models.queens(11))
    assert len(found) == len({tuple(it.values) for it in found}) == 2680
    learner, plain = solver.workers
    assert plain.tree.exhausted
    assert learner.tree.conflicts < plain.tree.conflicts / 2


def test_a_follower_stops_learning_where_that_does_not_pay():
    count, tree, race = follow(models.queens(11))
    assert count == 2680 and not race.learns
    assert tree.nogoods < tree.conflicts / 2


def test_a_follower_ends_up_learning_where_only_that_ends_the_search():
    count, tree, race = follow(thrashing())
    assert count == 0 and race.heats > 0 and tree.e.learning


def test_one_thread_follows_a_race_once_it_can_remember_no_more(monkeypatch):
    monkeypatch.setattr(enumeration, "REMEMBERED_SOLUTIONS", 5)
    solver, found = solve(models.queens(11), free_search=True)
    assert len(found) == len({tuple(it.values) for it in found}) == 2680 and solver.exhausted
    tree = solver.workers[0].tree
    assert tree.nogoods < tree.conflicts / 2


def test_a_free_enumeration_learns_where_only_that_ends_the_search():
    solver, found = solve(thrashing(), free_search=True)
    learner, plain = solver.workers
    assert not found and learner.tree.exhausted
    assert plain.tree.work() < learner.tree.work() / 2


def test_a_free_enumeration_stops_learning_where_solutions_come_faster_without():
    solver, found = solve(models.queens(11), free_search=True)
    assert len(found) == len({tuple(it.values) for it in found}) == 2680
    learner, plain = solver.workers
    assert plain.tree.exhausted and learner.tree.work() < plain.tree.work() / 2
