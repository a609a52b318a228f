"""What programs for version 0.1 rely on."""

import pickle
import weakref

import pytest

from fzn_sugar import Contradiction, Problem, all_different, simplify, table


@pytest.mark.parametrize(
    "last",
    [
        lambda x, y, z: x != 3,
        lambda x, y, z: x + z >= 11,
        lambda x, y, z: x != y,
        lambda x, y, z: abs(z) == -1,
        lambda x, y, z: all_different([x, y]),
        lambda x, y, z: table([x, z], [[7, 7]]),
    ],
)
def test_post_raises_what_the_engine_sees_at_once(last):
    p = Problem()
    x, y, z = p.int_vars(3, 0, 5)
    p.post([x == 3, y == 3])
    with pytest.raises(Contradiction):
        p.post(last(x, y, z))
    assert p.solve() is None and p.explain().minimal


def test_a_large_problem_leaves_its_engine_behind():
    p = Problem()
    x = first = p.int_var(0, 9)
    for _ in range(3000):
        x, before = p.int_var(0, 9), x
        p.post(before <= x)
    assert 100 < p._store._stepper.constraints < 3000
    p.post(first >= 4)
    p.propagate()
    assert x.inf == 4


def test_sequences_of_variables_are_found_in_lists():
    p = Problem()
    xs, ys, zs = rows = [p.int_vars(count, 0, 1) for count in (2, 2, 3)]
    assert [rows.index(it) for it in rows] == [0, 1, 2] and xs + ys not in rows
    assert [it for it in rows if it != ys] == [xs, zs]
    assert zs.index(zs[2]) == 2 and zs.count(zs[1]) == 1
    with pytest.raises(TypeError, match="each comparison"):
        p.post(xs == ys == zs[:2])
    p.post([xs != ys, xs == zs[1:], ys == [0, 1]])
    assert p.solve()[zs[1:]] == [1, 0]


def test_printing_variables_shows_their_domains():
    assert str(Problem().int_vars(2, 0, 1, "x")) == "[x[0] in {0..1}, x[1] in {0..1}]"


def test_a_constraint_that_does_not_simplify_equals_itself():
    constraint = sum(Problem().int_vars(3, 0, 1)) <= 2
    assert simplify(constraint) == constraint


def test_a_variable_takes_attributes():
    x = Problem().int_var(0, 1)
    x.job = 7
    assert weakref.ref(x)() is x and pickle.loads(pickle.dumps(x)).job == 7
