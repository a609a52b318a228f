"""Every example of the SUGAR specification. Its lists count from 1, and Python's from 0.

A valid situation is a fixpoint. An invalid one fails, or is narrowed to the domains given.
"""

import pytest

from fzn_sugar import (
    FALSE_C,
    TRUE_C,
    Contradiction,
    Problem,
    element,
    maximum,
    minimum,
    occur,
    simplify,
    stage_element,
)

VALID, FAILS = {}, None


def span(low, high):
    return range(low, high + 1)


def greatest(v, a, b, c, d):
    return v == maximum([a, b, c, d])


def least(v, a, b, c, d):
    return -v == minimum([-a, -b, -c, -d])


def product(x, y, z):
    return x * y == z


def entry(idx, val, a, b, c):
    return element([a, b, c], idx, offset=-1) == val


def staged(idx, val):
    return val == stage_element([8, 5, 6], [2, 5], idx)


def absolute(x, y):
    return x == abs(y)


def counted(values):
    return lambda x, y, n: occur(values, [x, y]) == n


# fmt: off
EXAMPLES = [
    *[row for constraint in (greatest, least) for row in [
        (constraint, [10, 5, 1, 10, 0], VALID),
        (constraint, [span(5, 10), span(5, 6), span(1, 3), span(2, 10), 0], VALID),
        (constraint, [10, 5, 1, 12, 0], FAILS),
        (constraint, [span(8, 10), span(2, 5), span(1, 3), span(6, 10), 0], {3: span(8, 10)}),
    ]],
    (product, [2, 3, 6], VALID),
    (product, [span(-2, 3), span(1, 5), span(-10, 15)], VALID),
    (product, [3, 3, 4], FAILS),
    (product, [span(-2, 3), 0, span(0, 2)], {2: 0}),
    (entry, [2, 3, 9, 3, 0], VALID),
    (entry, [span(1, 2), span(3, 10), span(5, 10), span(3, 8), span(0, 16)], VALID),
    (entry, [2, 9, 9, 3, 0], FAILS),
    (entry, [2, span(3, 10), span(5, 10), span(3, 8), span(0, 16)], {1: span(3, 8)}),
    (staged, [-4, 8], VALID),
    (staged, [3, 5], VALID),
    (staged, [span(-10, 4), {5, 8}], VALID),
    (staged, [span(-99, 99), 4], FAILS),
    (staged, [9, 5], FAILS),
    # A stage starts at its threshold, so the document's last example holds for 3..4, not 3..5.
    (staged, [span(3, 5), span(5, 6)], VALID),
    (staged, [span(3, 4), span(5, 6)], {1: 5}),
    (absolute, [4, -4], VALID),
    (absolute, [span(2, 5), {-3, -2, 3, 4, 5}], VALID),
    (absolute, [-4, -4], FAILS),
    (absolute, [{0, 1, 2, 3}, {-2, 0, 2, 3}], {0: {0, 2, 3}}),
    (counted([3, 4, 6]), [{5, 7, 8, 9, 10}, {2, 3, 4}, span(0, 1)], VALID),
    (counted(span(1, 4)), [{1, 3, 4}, span(1, 10), span(1, 2)], VALID),
    (counted({3, 4, 6}), [{5, 7, 8, 9, 10}, {3, 4}, {0, 2}], FAILS),
]
# fmt: on


def values_of(domain):
    return [domain] if isinstance(domain, int) else sorted(domain)


@pytest.mark.parametrize(("constraint", "domains", "changes"), EXAMPLES)
def test_example(constraint, domains, changes):
    p = Problem()
    xs = [p.int_var(values_of(domain)) for domain in domains]
    if changes is FAILS:
        with pytest.raises(Contradiction):
            p.post(constraint(*xs))
            p.propagate()
        assert p.solve() is None
    else:
        p.post(constraint(*xs))
        p.propagate()
        wanted = [values_of(changes.get(i, domain)) for i, domain in enumerate(domains)]
        assert [x.values() for x in xs] == wanted


def test_occurrence_is_complete_on_enumerated_domains():
    p = Problem()
    xs = [p.int_var({1, 3, 5}), p.int_var({2, 4, 7}), p.int_var({0, 9})]
    p.post(occur({3, 4, 6}, xs) >= 2)
    p.propagate()
    assert [x.values() for x in xs] == [[3], [4], [0, 9]]


@pytest.mark.parametrize(
    ("written", "simpler"),
    [
        ("x - x + 1 >= 0", "TRUE_C"),
        ("0 * x - 1 >= 0", "FALSE_C"),
        ("x + y - y - x == 0", "TRUE_C"),
        ("2 * x + 3 >= 0", "x >= -1"),
        ("-2 * x + 3 >= 0", "x <= 1"),
        ("x + x - 3 > 0", "x >= 2"),
        ("-3 * x + 6 == 0", "x == 2"),
        ("2 * x + 3 == 0", "FALSE_C"),
        ("2 * x + 3 != 0", "TRUE_C"),
        ("2 * x - 2 * y + 3 >= 0", "x >= y - 1"),
        ("2 * y - 2 * x - 3 >= 0", "y >= x + 2"),
        ("2 * x - 2 * y - 3 <= 0", "x <= y + 1"),
        ("2 * x - 2 * y + 4 == 0", "x == y - 2"),
        ("2 * x - 2 * y + 3 == 0", "FALSE_C"),
        ("2 * x + 3 * y >= 1", None),
        ("x - y + z >= 1", None),
        ("x >= 2", None),
        ("x * y == z", None),
        ("TRUE_C", None),
    ],
)
def test_simplify(written, simpler):
    p = Problem()
    constraint = eval(written, {"TRUE_C": TRUE_C} | {it: p.int_var(-9, 9, it) for it in "xyz"})
    if simpler is None:
        assert simplify(constraint) is constraint
    else:
        assert repr(simplify(constraint)) == simpler


def test_the_dummy_constraints():
    p = Problem()
    p.post(TRUE_C)
    assert p.solve() is not None
    with pytest.raises(Contradiction):
        p.post(FALSE_C)
    assert p.solve() is None


def test_entailed_constraints_are_disconnected_once():
    p = Problem()
    x, y, z = p.int_vars(3, 0, 9)
    p.post(x <= y)
    p.post(y + z <= 12 + x)
    assert p.disconnect_all_entailed() == 0
    p.post(x <= 3)
    p.post(y >= 5)
    assert p.disconnect_all_entailed() == 3
    assert p.disconnect_all_entailed() == 0
    p.post(z == 9)
    p.propagate()
    assert (x.inf, y.sup) == (2, 6)


def test_light_propagation_leaves_the_rest_queued():
    p = Problem()
    xs = p.int_vars(50, 0, 1000)
    for i in range(49):
        p.post(xs[i] < xs[i + 1])
    p.propagate()
    p.post(xs[0] >= 100)
    p.light_propagate(max_pops=0)
    assert xs[1].inf == 1
    p.light_propagate(max_pops=10)
    assert (xs[10].inf, xs[11].inf) == (110, 11)
    p.propagate()
    assert xs[-1].inf == 149


def test_light_propagation_leaves_the_higher_queues():
    p = Problem()
    xs, top, above = p.int_vars(5, 3, 9), p.int_var(0, 99), p.int_var(0, 99)
    p.post(sum(xs) <= top)
    p.post(xs[0] < above)
    p.light_propagate(max_queue=0)
    assert (top.inf, above.inf) == (0, 4)
    p.light_propagate(max_queue=1)
    assert top.inf == 15


def pigeons(values):
    """y and z take 1 and 2 between them, which only trying can show."""
    p = Problem()
    x, y, z = p.int_var(values), p.int_var(1, 2), p.int_var(1, 2)
    for one, other in ((x, y), (x, z), (y, z)):
        p.post(one != other)
    return p, x


@pytest.mark.parametrize(
    ("method", "before", "after"),
    [
        ("shave_domain", span(0, 3), [0, 3]),
        ("shave_bounds", span(0, 3), span(0, 3)),
        ("shave_bounds", span(1, 4), [3, 4]),
        ("shave_bounds", span(-1, 2), [-1, 0]),
        ("shave_from_left", span(1, 4), [3, 4]),
        ("shave_from_left", span(-1, 2), span(-1, 2)),
        ("shave_from_right", span(-1, 2), [-1, 0]),
        ("shave_from_right", span(1, 4), span(1, 4)),
    ],
)
def test_shaving(method, before, after):
    p, x = pigeons(before)
    assert getattr(p, method)(x) is (before != after)
    assert x.values() == list(after)
    assert getattr(p, method)(x) is False


def test_shaving_every_value_is_a_contradiction():
    p, x = pigeons([1, 2])
    with pytest.raises(Contradiction):
        p.shave_domain(x)
    assert p.solve() is None


def test_the_observed_variable_takes_the_hull_of_the_survivors():
    p, x = pigeons(span(-1, 2))
    square = p.int_var(-50, 50)
    p.post(square == (x + 3) * (x + 3) - 6 * x)
    assert p.shave_domain(x, observed=square)
    assert (x.values(), square.inf, square.sup) == ([-1, 0], 9, 10)


@pytest.mark.parametrize("limit", [{"max_pops": 1}, {"max_queue": 0}])
@pytest.mark.parametrize("method", ["shave_domain", "shave_bounds", "shave_from_left"])
def test_a_probe_that_is_cut_short_proves_nothing(method, limit):
    p = Problem()
    x, xs = p.int_var(0, 9), p.int_vars(4, 0, 9)
    for other in xs:
        p.post(other <= x)
    p.post(sum(xs) >= 20)
    assert not getattr(p, method)(x, **limit)
    assert x.inf == 0
    assert getattr(p, method)(x)
    assert x.inf == 5
