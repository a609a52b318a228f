"""-p gives the answers of one thread."""

import threading
from itertools import islice
from random import Random

import pytest

from fzn_sugar.cluster.snapshots import reduce
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Constraint
from fzn_sugar.search import learning
from fzn_sugar.search import worker as worker_module
from fzn_sugar.search.portfolio import scheduler, subsolver, threads
from fzn_sugar.search.portfolio.enumeration import BATCH_VALUES, Enumerator
from fzn_sugar.search.portfolio.exchange import Receiver, Sender
from fzn_sugar.search.portfolio.pool import BACKLOG
from fzn_sugar.search.solver import Solver
from fzn_sugar.search.strategies import variants
from tests.parallel import models
from tests.parallel.models import SEEDS, answer, loaded, options, solve


@pytest.fixture
def short_slices(monkeypatch):
    """Threads then meet often, even on a small model."""
    monkeypatch.setattr(worker_module, "SLICE", 200)
    monkeypatch.setattr(threads, "HEAD_START", 0)
    monkeypatch.setattr(subsolver, "PATIENCE", 1000)
    monkeypatch.setattr(scheduler, "HEAD_START", 0)
    monkeypatch.setattr(learning, "FIRST_MARK", 500)


@pytest.mark.usefixtures("short_slices")
@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("make", [models.enumeration, models.optimisation])
def test_threads_agree_with_one(make, seed):
    random = Random(seed)
    model = make(random)
    expected = answer(model)
    for workers in (2, 8):
        assert answer(model, workers=workers, **models.settings(random)) == expected


@pytest.mark.usefixtures("short_slices")
@pytest.mark.parametrize("seed", SEEDS)
def test_subproblems_can_be_put_down_and_taken_up_by_another_engine(seed):
    random = Random(seed)
    model = models.enumeration(random)
    expected = answer(model)
    if not expected:
        return
    engines = [
        Enumerator(loaded(model, all_solutions=True, **models.settings(random))) for _ in range(3)
    ]
    waiting, found = [[]], []
    while waiting:
        engine = random.choice(engines)
        for batch in engine.batches(waiting.pop()):
            found += [repr(solution.values) for solution in batch]
            if random.random() < 0.3 and (part := engine.subtree.donate()) is not None:
                waiting.append(part)
            if random.random() < 0.2 and not engine.worker.tree.exhausted:
                waiting.append(engine.subtree.rest())
                break
    assert sorted(found) == expected


def test_an_enumeration_is_split():
    solver, found = solve(models.queens(10), workers=2)
    assert len({tuple(it.values) for it in found}) == len(found) == 724
    assert solver.exhausted and solver.statistics()["subproblems"] > 2


def test_solutions_are_verified_on_every_thread():
    assert len(answer(models.queens(8), workers=3, verify=True)) == 92


def test_one_solution_is_no_proof():
    solver, found = solve(models.queens(20), workers=3, all_solutions=False, verify=True)
    assert len(found) == 1 and not solver.exhausted


@pytest.mark.usefixtures("short_slices")
def test_a_proof_that_there_is_no_solution():
    solver, found = solve(models.pigeons(7), workers=4, all_solutions=False)
    assert solver.exhausted and not found


def test_mail_shortens_a_proof():
    teacher, pupil, alone = (loaded(models.pigeons(6), learning="on") for _ in range(3))
    sender, receiver = Sender(teacher.tree), Receiver(pupil.tree)
    assert not any(teacher.search())
    receiver.deliver(sender.collect())
    for worker in (pupil, alone):
        worker.tree.use([])
        assert not any(worker.search())
    assert receiver.imported > 0 and pupil.tree.conflicts < alone.tree.conflicts / 2


@pytest.mark.parametrize("model", [models.endless(), models.pigeons(30)])
@pytest.mark.parametrize("all_solutions", [True, False])
def test_closing_stops_every_thread(model, all_solutions):
    solver = Solver(model, options(workers=3, all_solutions=all_solutions, presolve=False))
    stream = solver.solutions()
    list(islice(stream, 20))
    stream.close()
    assert not solver.exhausted
    assert not [it for it in threading.enumerate() if it.name == "fzn-sugar"]


def test_an_enumeration_that_an_interrupt_cuts_short_is_not_complete():
    solver = Solver(models.queens(8), options(workers=2, all_solutions=True))
    solver.task.interrupt.trigger()
    assert not any(islice(solver.solutions(), 20))
    assert not solver.exhausted


def test_a_snapshot_leaves_out_the_literals_that_propagation_makes():
    """An engine that was interrupted while it loaded has no room for them."""

    def snapshot_size(limit):
        model = Model()
        x, y, z = models.integers(model, 3, 0, 10**6)
        model.add(Constraint("int_lin_ne", [[1, -2], [x, y], 7]))
        model.add(Constraint("int_lin_le", [[2, 3], [y, z], limit]))
        _, [values] = reduce(next(filter(None, loaded(model).search())).snapshot)
        return len(values)

    assert snapshot_size(1) == snapshot_size(1000)


def test_threads_wait_for_a_slow_reader():
    solver = Solver(models.endless(), options(workers=2, all_solutions=True))
    stream = solver.solutions()
    next(filter(None, stream))
    threading.Event().wait(0.3)
    nodes = solver.statistics()["nodes"]
    stream.close()
    assert nodes < 3 * (BACKLOG + 4) * BATCH_VALUES // 40


def test_an_error_on_a_thread_reaches_the_caller(monkeypatch):
    def broken(*_):
        raise ZeroDivisionError

    monkeypatch.setattr(variants, "diversify", broken)
    with pytest.raises(ZeroDivisionError):
        solve(models.pigeons(30), workers=2, all_solutions=False)
