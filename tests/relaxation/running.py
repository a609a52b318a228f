"""Solving a small model so that everything which uses the relaxation takes part."""

from collections import Counter
from contextlib import contextmanager

import pytest

from fzn_sugar.model.values import ModelError
from fzn_sugar.search.portfolio import table
from fzn_sugar.search.solver import Solver
from tests.constraints.harness import describe
from tests.differential.settings import seeds
from tests.differential.test_small_models import HASTE, check_answer
from tests.parallel.models import options

ENDLESS = 30_000_000  # Work that no small model needs.
RELAXING_HASTE = {
    "fzn_sugar.search.worker.RELAXING": 0,
    "fzn_sugar.search.worker.RELAXING_ENTRY": 0,
    "fzn_sugar.search.worker.LEAN_PATIENCE": 0,
    "fzn_sugar.search.worker.SLICE": 20,
    "fzn_sugar.search.strategies.activity.RESTART_UNIT": 1,
    "fzn_sugar.search.strategies.relaxation.branch_and_cut.PAYS": 0,
    "fzn_sugar.search.strategies.relaxation.branch_and_cut.SHRUNK": 0.9,
    "fzn_sugar.search.strategies.relaxation.merit.Merit.is_promising": lambda *_: True,
    "fzn_sugar.search.strategies.relaxation.merit.Merit.favour": lambda *_, **__: 1,
}


def some_seeds(count):
    """SUGAR_RELAXED_MODELS holds the seeds of the largest test, and the others get their share."""
    chosen = seeds("SUGAR_RELAXED_MODELS", 1000)
    return chosen[: -(-len(chosen) * count // 1000)]


@contextmanager
def reported(seed, case, settings=None):
    """A failure prints its model. One that passes a limit of the solver may be refused."""
    try:
        yield
    except Exception as error:
        if isinstance(error, ModelError) and case.may_be_refused and "limit" in error.cause:
            return
        error.add_note(f"SUGAR_RELAXED_MODELS={seed}:1 {settings}\n{describe(case.model)}")
        error.add_note(str(case.model.annotations))
        raise


@contextmanager
def haste(visits):
    """No strategy waits its turn. Adds the relaxation's nodes to `visits`, by strategy."""
    started = []

    def hurried(strategy):
        def start(worker):
            started.append((strategy.name, worker))
            return strategy.start(worker)

        return strategy._replace(start=start, delay=0, preparation=lambda worker: 0)

    with pytest.MonkeyPatch.context() as patch:
        for name, value in (HASTE | RELAXING_HASTE).items():
            patch.setattr(name, value)
        patch.setattr(table, "STRATEGIES", list(map(hurried, table.STRATEGIES)))
        yield patch
    for name, worker in started:
        visits[name] += worker.counts().get("relaxationNodes", 0)


def best_gain(case):
    model = case.model
    sign = -1 if model.goal == "minimize" else 1
    return max((sign * it[model.objective.index] for it in case.solutions), default=None)


def solve(case, settings):
    """The solutions, once checked, and the statistics. The bound is checked at every turn."""
    solver, found = Solver(case.model, options(**settings)), []
    task = solver.task
    best = best_gain(case) if task.optimises else None
    for solution in solver.solutions():
        found += [solution] if solution else []
        statistics = solver.statistics()
        assert statistics["work"] < ENDLESS, "the search makes no progress"
        if "objectiveBound" in statistics and best is not None:
            assert task.sign * statistics["objectiveBound"] >= best, "the bound is beaten"
    assert solver.exhausted or (found and not task.optimises and not task.enumerates)
    check_answer(case, found, settings["all_solutions"])
    return found, Counter(solver.statistics())
