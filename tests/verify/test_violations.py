"""Checking a whole assignment against a model."""

import pytest

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Constraint, IntSet, Var
from fzn_sugar.verify import violations

X, P, S = Var(0), Var(1), Var(2)
SUM = Constraint("int_lin_le_reif", [[1, 1], [X, 2], 4, P], line=7, column=12)
MEMBER = Constraint("set_in", [X, S], line=8, column=12)


@pytest.fixture
def model():
    model = Model()
    model.new_int(IntSet.of([1, 3]))
    model.new_bool()
    model.new_set(IntSet([(1, 3)]))
    model.add(SUM)
    model.add(MEMBER)
    return model


def test_a_solution_breaks_nothing(model):
    assert violations(model, [1, True, IntSet.of([1, 2])]) == []
    assert violations(model, [3, False, IntSet.of([3])]) == []


def test_broken_constraints_come_with_their_place(model):
    assert violations(model, [3, True, IntSet.of([3])]) == [SUM]
    assert violations(model, [3, True, IntSet()]) == [SUM, MEMBER]


def test_domains_are_checked(model):
    assert violations(model, [2, True, IntSet.of([2, 4])]) == [
        Constraint("set_in", [X, IntSet.of([1, 3])]),
        Constraint("set_subset", [S, IntSet([(1, 3)])]),
    ]
