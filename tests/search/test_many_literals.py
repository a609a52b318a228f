"""Literals made one at a time on one variable, in any order, keep their meaning."""

from random import Random

import pytest

from fzn_sugar.constraints.builder import Builder
from fzn_sugar.engine.inspection import Inspector
from fzn_sugar.model.values import IntSet

COUNT = 4000
ORDERS = {
    "up": range(COUNT),
    "down": range(COUNT)[::-1],
    "inwards": [it for i in range(COUNT // 2) for it in (i, COUNT - 1 - i)],
    "shuffled": Random(0).sample(range(COUNT), COUNT),
}


@pytest.mark.parametrize("order", ORDERS)
def test_literals_follow_the_bounds_and_make_holes(order):
    b, random = Builder(), Random(order)
    x, inspector = b.new_int(-1, 2 * COUNT), Inspector(b.e)
    above = {2 * i: b.at_least(x, 2 * i) for i in ORDERS[order]}
    equal = {v: b.equals(x, v) for i in ORDERS[order] for v in (2 * i, 2 * i + 1)}
    assert all(b.at_least(x, v) == literal for v, literal in above.items())
    left = set(range(-1, 2 * COUNT + 1)) - set(range(1000, 1500))
    b.restrict(x, IntSet.of(left))
    for v in random.sample(sorted(equal), COUNT):
        b.clause([equal[v] ^ 1])
        left.discard(v)
    assert inspector.propagate()
    assert set(b.domain(x)) == left and b.size(x) == len(left)
    for value in random.sample(sorted(left), 5):
        inspector.decide_value(x, value, True)
        assert inspector.propagate()
        for v, literal in above.items():
            assert b.is_true(literal ^ (value < v))
        for v, literal in equal.items():
            assert b.is_true(literal ^ (value != v))
        inspector.backtrack(0)
