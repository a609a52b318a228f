"""Local search on violations: its scores against the checker's, and what it finds."""

import os
from random import Random

import pytest

from fzn_sugar.constraints.builder import Unsatisfiable
from fzn_sugar.model.values import IntSet, ModelError, Var
from fzn_sugar.search.options import Options
from fzn_sugar.search.strategies.violations.globals import CONDITIONS, SCORERS
from fzn_sugar.search.strategies.violations.translation import Translation
from fzn_sugar.search.task import Task
from fzn_sugar.search.worker import Worker
from tests.constraints.generating import Generator, all_entries
from tests.constraints.harness import brute_force, describe, satisfies

ROUNDS = int(os.environ.get("SUGAR_TEST_ROUNDS", 4))
ENTRIES = list({str(it): it for it in all_entries() if not it.consistency}.values())


def loaded(model, seed=1):
    options = Options()
    options.verify = True
    worker = Worker(Task(model, options), seed)
    worker.load()
    return worker


def translated(model):
    """None if the engine refutes the model, or some call is not scored."""
    try:
        t = Translation(loaded(model), SCORERS, CONDITIONS)
    except (Unsatisfiable, ModelError):
        return None
    list(t.build())
    t.n.set_style(4, 3, 1, 1.01, 0.5, 0.1)
    return None if t.reader.unscored else t


def assignment(t):
    model, values = t.worker.task.model, []
    for x in map(Var, range(model.variable_count())):
        if model.kind(x) == "set":
            values.append(IntSet.of(v for v, y in t.sets.get(x, {}).items() if t.n.value(y)))
        else:
            values.append(t.n.value(x.index))
    return tuple(values)


def check_walk(model, solutions=None):
    """Returns whether it has met a solution."""
    t = translated(model)
    if t is None or t.n.contradictory:
        assert t is None or not solutions, describe(model)
        return False
    walk, calls, met = t.n, list(model.constraints()), False
    for _ in range(4):
        walk.start(walk.random_values())
        for _ in range(4):
            if walk.violation_count() == 0:
                assert satisfies(calls, assignment(t)), describe(model)
                met = True
            walk.run(500)
        incremental = walk.raw_values(), walk.violation_count()
        walk.start(walk.values())
        assert (walk.raw_values(), walk.violation_count()) == incremental, describe(model)
    for solution in solutions or []:
        given = {}
        for x, value in zip(map(Var, range(len(solution))), solution, strict=True):
            if isinstance(value, IntSet):
                given.update({y: int(v in value) for v, y in t.sets.get(x, {}).items()})
            else:
                given[x.index] = value
        walk.start([given[x] for x in walk.free_nodes()])
        assert walk.violation_count() == 0, describe(model)
    return met


@pytest.mark.parametrize("part", range(8))
def test_a_call_is_violated_just_when_the_checker_says(part):
    met = 0
    for entry in ENTRIES[part::8]:
        for seed in range(ROUNDS):
            g = Generator(Random(f"{entry} {seed}"), room=100)
            g.model.add(entry.call(g))
            g.print_all()
            met += check_walk(g.model, brute_force(g.model))
    assert met > ROUNDS * len(ENTRIES) / 32


@pytest.mark.parametrize("extremes", [0, 0.2])
def test_calls_that_share_variables(extremes):
    met = 0
    for seed in range(100 * ROUNDS):
        g = Generator(Random(seed), repeats=0.5, extremes=extremes, room=300)
        for entry in g.random.sample(ENTRIES, g.int(2, 4)):
            g.model.add(entry.call(g))
        g.print_all()
        met += check_walk(g.model, brute_force(g.model))
    assert met > 2 * ROUNDS
