"""Which setting of learning a long enumeration spends its time in."""

from types import SimpleNamespace

import pytest

from fzn_sugar.search.governor import NOGOOD, Governor

RUN = 10_000  # The work of one run.


class SteadyTree:
    def __init__(self):
        self.e = SimpleNamespace(learning=True)
        self.max_learnts, self.nogoods, self.runs = 4000, 0, 0

    def work(self):
        return RUN * self.runs

    def set_learning(self, learning):
        self.e.learning = learning


def share_of_learning(solutions_with, solutions_without, nogoods):
    """Of the time, where each run finds so many solutions and, if it learns, so many nogoods."""
    tree = SteadyTree()
    governor = Governor(tree)
    time = {True: 0, False: 0}
    for _ in range(20_000):
        learning = tree.e.learning
        tree.runs += 1
        tree.nogoods += nogoods * learning
        time[learning] += RUN + NOGOOD * nogoods * learning
        governor.note(solutions_with if learning else solutions_without)
    return time[True] / sum(time.values())


@pytest.mark.parametrize("solutions_with", [5, 12])
def test_learning_that_does_not_pay_for_its_nogoods_gets_only_trials(solutions_with):
    assert 0 < share_of_learning(solutions_with, 10, nogoods=20) < 0.06


def test_learning_that_pays_gets_all_but_trials():
    assert 0.94 < share_of_learning(30, 10, nogoods=20) < 1


def test_it_learns_where_solutions_are_too_rare_to_tell():
    assert share_of_learning(0, 0, nogoods=20) == 1
