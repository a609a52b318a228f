"""Mid-sized integer programs against HiGHS. SUGAR_MID_PROGRAMS sets the seeds of each family."""

from collections import Counter
from random import Random

import pytest

from fzn_sugar.search.solver import Solver
from tests.differential.settings import seeds
from tests.parallel.models import options
from tests.relaxation.families import FAMILIES, Program
from tests.relaxation.running import haste

ENDLESS = 500_000_000  # Of work.
SETTINGS = [
    {"free_search": True},
    {"free_search": True, "relaxation": "on"},
    {"free_search": True, "learning": "off"},
    {"free_search": True, "workers": 2},
    {"relaxation": "on", "learning": "off"},
    {"relaxation": "on", "learning": "on", "shaving": "bounds"},
    {"learning": "on"},
]


def solve(program, optimum, settings):
    solver, cost = Solver(program.model(), options(**settings)), None
    for solution in solver.solutions():
        if solution is not None:
            cost = program.cost_of(solution.values)
            assert cost == solution.objective
        statistics = solver.statistics()
        assert statistics["work"] < ENDLESS, "the search makes no progress"
        if "objectiveBound" in statistics:
            assert statistics["objectiveBound"] <= optimum
    assert solver.exhausted and cost == optimum, settings


@pytest.mark.parametrize("seed", seeds("SUGAR_MID_PROGRAMS", 1))
@pytest.mark.parametrize("family", FAMILIES, ids=lambda it: it.__name__)
def test_the_optimum_is_that_of_highs(family, seed):
    program, visits = Program(), Counter()
    family(program, Random(seed))
    optimum = program.optimum()
    for settings in SETTINGS:
        with haste(visits) as patch:
            patch.setattr("fzn_sugar.search.worker.SLICE", 2000)
            solve(program, optimum, settings | {"seed": seed})
    assert optimum is None or (visits["annotation"] and visits["branch and cut"])
