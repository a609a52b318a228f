"""Each pass alone, and all together, against brute force. SUGAR_PRESOLVE_MODELS sets the seeds."""

from collections import Counter
from functools import partial
from random import Random

import pytest

from fzn_sugar.constraints.builder import Unsatisfiable
from fzn_sugar.model.values import ModelError
from fzn_sugar.presolve import stage
from fzn_sugar.presolve.draft import Draft
from fzn_sugar.search.interrupt import Interrupt
from fzn_sugar.search.presolving import shave
from tests.constraints.harness import describe
from tests.differential.settings import seeds
from tests.presolve import triggers

SEEDS = seeds("SUGAR_PRESOLVE_MODELS", 80)


@pytest.fixture(autouse=True)
def _expand_any_objective(monkeypatch):
    monkeypatch.setattr("fzn_sugar.presolve.objective.SHALLOW", 0)


def probe(draft):
    stage.probe(draft, partial(shave, Interrupt()))


# The pass, the models for it, what it counts, and whether it keeps every solution.
PASSES = [
    (stage.strengthen, triggers.inequalities, "Strengthened", True),
    (stage.merge_parallel_rows, triggers.multiples, "ParallelRows", True),
    (stage.remove_dominated_rows, triggers.nested_rows, "DominatedRows", True),
    (stage.share_subexpressions, triggers.multiples, "Subexpressions", True),
    (stage.share_subexpressions, triggers.functions, "Subexpressions", True),
    (stage.remove_unused, triggers.functions, "Unused", True),
    (stage.substitute_equations, triggers.equations, "Substitutions", True),
    (stage.split_distances, triggers.distances, "Distances", True),
    (stage.expand_objective, triggers.nested_sums, "ObjectiveTerms", True),
    (stage.merge_at_most_ones, triggers.exclusions, "MergedClauses", True),
    (stage.merge_disequalities, triggers.colouring, "MergedDisequalities", True),
    (probe, triggers.logic, "ProbedFixed", True),
    (probe, triggers.logic, "Equivalences", True),
    (stage.fix_unlocked, triggers.nested_sums, "DualFixed", False),
    (stage.fix_unlocked, triggers.logic, "DualFixed", False),
    (stage.fix_dominated, triggers.covering, "DominatedColumns", False),
    (stage.break_symmetries, triggers.copies, "SymmetricPairs", False),
]


def check(seed, trigger, steps, keeps_solutions, budget=10**9):
    """Returns the counts of what was done."""
    model, solutions = triggers.triggered(Random(seed), trigger)
    draft = Draft(model, budget)
    try:
        stage.reduce(draft, {}, steps)
        presolved = stage.finish(draft)
    except Unsatisfiable:
        assert not solutions, f"seed {seed}\n{describe(model)}"
        return Counter()
    except ModelError as error:
        assert "limit" in error.cause
        return Counter(refused=1)
    note = f"seed {seed}\n{describe(model)}\n{model.outputs}\nbecame\n{describe(presolved.model)}"
    shown = [*model.outputs[0].value, *filter(None, [model.objective])]

    def seen(values):
        return tuple(values[x.index] for x in shown)

    found, allowed = triggers.solutions_of(presolved.model), set(solutions)
    for values in found:
        restored = tuple(presolved.postsolve.restore(list(values)))
        assert restored in allowed and seen(restored) == seen(values), note
    before, after = set(map(seen, solutions)), set(map(seen, found))
    assert after == before if keeps_solutions else bool(after) == bool(before), note
    if before and model.objective is not None:
        best = min if model.goal == "minimize" else max
        assert best(it[-1] for it in after) == best(it[-1] for it in before), note
    return draft.counts


@pytest.mark.parametrize(("step", "trigger", "counted", "keeps_solutions"), PASSES)
def test_a_pass_alone(step, trigger, counted, keeps_solutions):
    counts = [check(seed, trigger, [step], keeps_solutions) for seed in SEEDS]
    fired, refused = (sum(it[name] > 0 for it in counts) for name in (counted, "refused"))
    print(f"{step.__name__} on {trigger.__name__}: fired in {fired} of {len(SEEDS)}")
    assert fired >= len(SEEDS) / 40 and refused < len(SEEDS) / 8


@pytest.mark.parametrize("trigger", triggers.TRIGGERS)
def test_all_passes_in_any_order_and_cut_short(trigger):
    for seed in SEEDS[: len(SEEDS) // 2]:
        random, keeps_solutions = Random(-seed), seed % 2 == 0
        steps = stage.passes(partial(shave, Interrupt()), keeps_solutions)
        if random.random() < 0.5:
            random.shuffle(steps)
        budget = random.choice([10**9, random.randrange(600)])
        check(seed, trigger, steps, keeps_solutions, budget)
