"""Random linear and mixed programs against HiGHS. SUGAR_TEST_ROUNDS sets how many."""

import os

import pytest

from tests.floats.programs import KINDS, Program, outcome, solve

ROUNDS = int(os.environ.get("SUGAR_TEST_ROUNDS", "84"))


def check(seed):
    program = Program(seed)
    solver, found = solve(program.model(), relaxation=("on", "auto", "on", "off")[seed % 4])
    ours, theirs = outcome(solver, found), program.answer()
    if isinstance(theirs, str):
        assert ours == theirs, seed
    else:
        assert ours == pytest.approx(theirs, rel=2e-6, abs=2e-6), seed
        assert solver.objective_bound() <= theirs + 1e-7 * max(1, abs(theirs)), seed
    return solver, theirs


@pytest.mark.parametrize("kind", KINDS)
def test_answers_agree(kind):
    for seed in range(KINDS.index(kind), ROUNDS, len(KINDS)):
        check(seed)
