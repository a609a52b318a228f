"""Rows, cuts and explanations where several constraints meet, also when the simplex lies."""

from collections import Counter
from random import Random

import pytest

from fzn_sugar.constraints.builder import Unsatisfiable
from fzn_sugar.constraints.loader import Loader
from fzn_sugar.model.values import Var
from tests.constraints.harness import Workbench
from tests.constraints.relaxing import RelaxationCheck
from tests.differential.small_models import random_case
from tests.relaxation.lying import Liar
from tests.relaxation.programs import random_program
from tests.relaxation.running import reported, some_seeds


def replay(case, random, liar):
    model, loader = case.model, Loader(case.model)
    try:
        loader.load({})
    except Unsatisfiable:
        return {}
    bench = Workbench(loader, list(map(Var, range(model.variable_count()))), random)
    if not bench.inspector.propagate():
        return {}
    bench.solutions = dict(bench.walk())
    assert bool(bench.solutions) == bool(case.solutions)
    gain = None if model.goal == "satisfy" else loader.term(model.objective)
    if model.goal == "minimize":
        gain = loader.builder.negated(gain)
    return RelaxationCheck(bench, gain, liar).run()


@pytest.mark.parametrize("lies", [False, True])
@pytest.mark.parametrize("make", [random_program, random_case])
def test_every_explanation_replays(make, lies):
    totals, seeds = Counter(), some_seeds(200 if lies else 400)
    for seed in seeds:
        random = Random(f"{seed} {lies}")
        case = make(random)
        if not case.model.unbounded:
            with reported(seed, case):
                totals.update(replay(case, random, Liar(seed) if lies else None))
    print(dict(totals))
    if len(seeds) >= 200 and make is random_program:
        assert len(+totals) == 5
