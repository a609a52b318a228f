"""Tables that are too large and irregular for a decision diagram."""

from random import Random

import pytest

from fzn_sugar.constraints import tuples
from fzn_sugar.constraints.builder import Builder
from tests.constraints.generating import Entry
from tests.constraints.harness import check
from tests.constraints.test_constraints import ROUNDS


def table(g):
    """Often with more rows than a word has bits."""
    xs = [g.var(0, 4) for _ in range(g.int(3, 4))]
    return [xs, [g.int(0, 4) for _ in range(g.random.choice([20, 100, 300]) * len(xs))]]


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_the_propagator(monkeypatch, seed):
    monkeypatch.setattr(tuples, "MOST_ROWS", 0)
    check(Entry("fzn_table_int", table, "domain"), Random(seed))


@pytest.mark.parametrize(("count", "propagators"), [(20, 0), (2000, 1), (10**4, 0)])
def test_only_a_large_irregular_table_gets_the_propagator(count, propagators):
    b = Builder()
    rows = [list(map(int, f"{number:04}")) for number in Random(0).sample(range(10**4), count)]
    tuples.post_tuples(b, [b.new_int(0, 9) for _ in range(4)], rows)
    assert b.e.propagator_count() == propagators
