"""Whole solution sets and optima against brute force. SUGAR_SMALL_MODELS sets the seeds."""

from collections import Counter
from random import Random

import pytest

from fzn_sugar.model.values import ModelError
from tests.constraints.harness import describe, solve
from tests.differential.settings import NO_HEAD_START, seeds, settings_for
from tests.differential.small_models import random_case

SEEDS = seeds("SUGAR_SMALL_MODELS", 3600)
BATCH = 1200
# With these, a small model reaches what only a long search would.
HASTE = {
    "fzn_sugar.search.strategies.enumeration.REMEMBERED_SOLUTIONS": 2,
    "fzn_sugar.search.portfolio.scheduler.HEAD_START": 0,
    "fzn_sugar.search.portfolio.scheduler.IMPROVING_HEAD_START": 0,
    "fzn_sugar.search.learning.FIRST_MARK": 20,
}


def compare(case, settings):
    """Returns what kind of answer was checked."""
    try:
        found = solve(case.model, **settings)
    except ModelError as error:
        assert case.may_be_refused and "limit" in error.cause
        return "refused"
    check_answer(case, found, settings["all_solutions"])
    return case.model.goal if found else "unsatisfiable"


def check_answer(case, found, all_solutions):
    model = case.model

    def printed(values):
        return tuple(values[it.index] for it in model.outputs[0].value)

    if model.goal == "satisfy":
        expected = set(map(printed, case.solutions))
        given = [tuple(it.values) for it in found]
        assert len(given) == len(set(given)), "a solution came twice"
        assert set(given) == expected if all_solutions else set(given) <= expected
        assert bool(given) == bool(expected)
    else:
        expected = {(printed(it), it[model.objective.index]) for it in case.solutions}
        assert {(tuple(it.values), it.objective) for it in found} <= expected
        order = {"reverse": model.goal == "minimize"}
        objectives = [it.objective for it in found]
        assert objectives == sorted(set(objectives), **order), "a solution was no better"
        assert objectives[-1:] == sorted({objective for _, objective in expected}, **order)[-1:]


def check(seed):
    random = Random(seed)
    case = random_case(random)
    settings = settings_for(seed, random) | {"all_solutions": random.random() < 0.85}
    try:
        with pytest.MonkeyPatch.context() as patch:
            for name, value in HASTE.items() if random.random() < 0.3 else ():
                patch.setattr(name, value)
            for name, value in NO_HEAD_START.items():
                patch.setattr(name, value)
            return compare(case, settings)
    except Exception as error:
        model = case.model
        error.add_note(f"SUGAR_SMALL_MODELS={seed}:1 {settings}\n{describe(model)}")
        error.add_note(f"{model.outputs}\n{model.annotations}")
        raise


@pytest.mark.parametrize("start", range(0, len(SEEDS), BATCH))
def test_against_brute_force(start):
    outcomes = Counter(map(check, SEEDS[start : start + BATCH]))
    print(dict(outcomes))
    if outcomes.total() == BATCH:
        assert len(outcomes.keys() - {"refused"}) == 4 and outcomes["refused"] < BATCH / 20
