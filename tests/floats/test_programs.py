"""Random linear and mixed programs against HiGHS. SUGAR_TEST_ROUNDS sets how many."""

import os

import pytest

from fzn_sugar.search import solver as solving
from fzn_sugar.search.portfolio.table import named
from tests.floats.programs import KINDS, Program, outcome, solve

ROUNDS = int(os.environ.get("SUGAR_TEST_ROUNDS", "84"))


def branch_and_cut(task):
    if not task.model.has_floats():
        return [named("free")]
    return [named("mixed branch and cut")._replace(main=True, applies=lambda worker: True)]


def check(seed):
    """Half are left to branch and cut, which so small a program would never wait for."""
    program = Program(seed)
    with pytest.MonkeyPatch.context() as patch:
        if seed % 2:
            patch.setattr(solving, "for_one_thread", branch_and_cut)
        solver, found = solve(program.model(), relaxation="on" if seed % 4 == 0 else "auto")
    ours, theirs = outcome(solver, found), program.answer()
    if isinstance(theirs, str):
        assert ours == theirs, seed
    else:
        assert ours == pytest.approx(theirs, rel=2e-6, abs=2e-6), seed
        assert solver.objective_bound() <= theirs + 1e-7 * max(1, abs(theirs)), seed
    return solver, theirs


def test_a_point_is_dropped_when_the_root_has_moved_unseen():
    check(7055)


@pytest.mark.parametrize("kind", KINDS)
def test_answers_agree(kind):
    for seed in range(KINDS.index(kind), ROUNDS, len(KINDS)):
        check(seed)
