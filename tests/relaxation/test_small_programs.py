"""The search with the relaxation, honest or not, against brute force."""

from collections import Counter
from contextlib import nullcontext
from random import Random

import pytest

from tests.differential.settings import settings_for
from tests.differential.small_models import random_case
from tests.relaxation.lying import corrupt
from tests.relaxation.programs import random_program
from tests.relaxation.running import haste, reported, solve, some_seeds

USERS = "annotation", "free", "branch and cut", "diving", "relaxed neighbourhoods"
COUNTS = "Nodes", "Pivots", "Cuts", "Failures", "Narrowings"


def run(seed, relaxation, visits, told=None):
    """Two models in three are integer programs, and the others have any constraints."""
    random = Random(f"{seed} {relaxation} {told is None}")
    case = random.choice([random_program, random_program, random_case])(random)
    settings = settings_for(random.randrange(10**6), random)
    settings |= {"relaxation": relaxation, "all_solutions": random.random() < 0.6}
    if random.random() < 0.6:
        settings |= {"shaving": "off", "workers": 1}
    hurried = relaxation == "auto" or random.random() < 0.5
    with (
        reported(seed, case, settings),
        haste(visits) if hurried else nullcontext(),
        pytest.MonkeyPatch.context() as patch,
    ):
        if told is not None:
            corrupt(patch, seed, told)
        return solve(case, settings)[1]
    return Counter()


@pytest.mark.parametrize("relaxation", ["on", "auto"])
def test_against_brute_force(relaxation):
    totals, visits, seeds = Counter(), Counter(), some_seeds(1000)
    for seed in seeds:
        statistics = run(seed, relaxation, visits)
        totals.update({name: statistics["relaxation" + name] for name in COUNTS})
    print(dict(totals), dict(visits))
    if len(seeds) >= 200:
        assert all(totals[name] for name in COUNTS) and all(visits[name] for name in USERS)


@pytest.mark.parametrize("relaxation", ["on", "auto"])
def test_a_simplex_that_lies_changes_no_answer(relaxation):
    told, visits, seeds = Counter(), Counter(), some_seeds(200)
    for seed in seeds:
        run(seed, relaxation, visits, told)
    print(dict(told), dict(visits))
    if len(seeds) >= 200:
        assert len(+told) == 4 and all(visits[name] for name in USERS)


def test_a_static_order_gives_the_same_solutions_in_the_same_order():
    failures, seeds = Counter(), some_seeds(300)
    for seed in seeds:
        random, streams = Random(seed), []
        case = random_program(random)
        settings = {"all_solutions": True, "learning": random.choice(["on", "off", "auto"])}
        with reported(seed, case, settings), haste(Counter()) as patch:
            patch.setattr("fzn_sugar.search.strategies.enumeration.REMEMBERED_SOLUTIONS", 10_000)
            for relaxation in ("off", "on", "auto"):
                found, statistics = solve(case, settings | {"relaxation": relaxation})
                streams.append([it.values for it in found])
                failures[relaxation] += statistics["relaxationFailures"]
            assert streams[0] == streams[1] == streams[2]
    if len(seeds) >= 200:
        assert failures["on"] and failures["auto"] and not failures["off"]
