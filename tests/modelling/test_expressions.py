"""Nested expressions and global constraints, held to plain Python by brute force."""

import itertools
import operator
import os
from random import Random

import pytest

import fzn_sugar as sugar
from fzn_sugar import Contradiction, Problem, maximum, occur, simplify

ROUNDS = 5 * int(os.environ.get("SUGAR_TEST_ROUNDS", "30"))
RELATIONS = [operator.eq, operator.ne, operator.le, operator.lt, operator.ge, operator.gt]

# Each is a function of three operands: for the API, and for integers.
FUNCTIONS = [
    (lambda a, b, c: a + 2 * b - c,) * 2,
    (lambda a, b, c: 3 - a,) * 2,
    (lambda a, b, c: a * b,) * 2,
    (lambda a, b, c: abs(a),) * 2,
    (lambda *xs: maximum(xs), max),
    (lambda *xs: sugar.minimum(xs), min),
    (lambda *xs: occur({0, 2}, xs), lambda *xs: sum(x in (0, 2) for x in xs)),
    (
        lambda a, b, c: sugar.element([b, c, 1], occur([1, 2], [a, b]) + 2, offset=-2),
        lambda a, b, c: [b, c, 1][(a in (1, 2)) + (b in (1, 2))],
    ),
    (
        lambda a, b, c: sugar.stage_element([2, -1, 2], [0, 2], a),
        lambda a, b, c: -1 if 0 <= a < 2 else 2,
    ),
]


def expression(random, xs, depth):
    """An expression, and the same as a function of the variables' values."""
    if depth == 0 or random.random() < 0.3:
        i = random.randrange(len(xs) + 1)
        return (xs[i], operator.itemgetter(i)) if i < len(xs) else (xs[0] * 0 + 2, lambda _: 2)
    operands, plain = zip(*[expression(random, xs, depth - 1) for _ in range(3)], strict=True)
    build, compute = random.choice(FUNCTIONS)
    return build(*operands), lambda values: compute(*[it(values) for it in plain])


def condition(random, xs, depth):
    if depth and random.random() < 0.4:
        (a, f), (b, g) = (condition(random, xs, depth - 1) for _ in range(2))
        return random.choice(
            [
                (a | b, lambda values: f(values) or g(values)),
                (a & b, lambda values: f(values) and g(values)),
                (~a, lambda values: not f(values)),
            ]
        )
    (a, f), (b, g) = (expression(random, xs, 2) for _ in range(2))
    relation = random.choice(RELATIONS)
    constraint = relation(a, b)
    if random.random() < 0.5:
        constraint = simplify(constraint)
    return constraint, lambda values: relation(f(values), g(values))


def solutions(p, xs):
    return sorted(tuple(solution[xs]) for solution in p.solutions())


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_posting_narrowing_and_solving_in_turn(seed):
    random, p = Random(seed), Problem()
    xs = [p.int_var(random.sample(range(-3, 4), random.randint(2, 6))) for _ in range(3)]
    left = list(itertools.product(*[x.values() for x in xs]))
    for _ in range(4):
        constraint, holds = condition(random, xs, 2)
        left = list(filter(holds, left))
        try:
            p.post(constraint)
            p.light_propagate(random.randrange(8), random.randrange(2))
            if random.random() < 0.5:
                p.shave_domain(*random.sample(xs, 2), max_pops=random.choice([None, 2]))
                p.disconnect_all_entailed()
        except Contradiction:
            assert not left
        domains = [x.values() for x in xs]
        assert all(all(map(list.__contains__, domains, values)) for values in left)
        assert solutions(p, xs) == left
        objective, value = expression(random, xs, 2)
        best = p.maximize(objective)
        if left:
            assert best.optimal
            assert best.objective == best[objective] == max(map(value, left))
        else:
            assert best is None
        assert [x.values() for x in xs] == domains


def running(time, starts, durations):
    return [start <= time < start + length for start, length in zip(starts, durations, strict=True)]


def is_circuit(xs):
    visited = itertools.accumulate(xs, lambda at, _: xs[at], initial=0)
    return sorted(xs) == sorted(list(visited)[1:]) == list(range(len(xs)))


GLOBALS = {
    "all_different": (
        lambda a, b, c, d: sugar.all_different([a, b + 1, c, d, 2]),
        lambda a, b, c, d: len({a, b + 1, c, d, 2}) == 5,
    ),
    "cumulative": (
        lambda a, b, c, d: sugar.cumulative([a, b, 1], [2, c, 2], [1, 2, d], 3),
        lambda a, b, c, d: all(
            sum(itertools.compress([1, 2, d], running(t, [a, b, 1], [2, c, 2]))) <= 3
            for t in range(9)
        ),
    ),
    "disjunctive": (
        lambda a, b, c, d: sugar.disjunctive([a, b, c], [2, 1, d]),
        lambda a, b, c, d: all(sum(running(t, [a, b, c], [2, 1, d])) <= 1 for t in range(9)),
    ),
    "circuit": (lambda *xs: sugar.circuit(xs), lambda *xs: is_circuit(xs)),
    "table": (
        lambda a, b, c, d: sugar.table([a, b, c - d], [(0, 1, 2), (3, 3, -1), (9, 0, 0)]),
        lambda a, b, c, d: (a, b, c - d) in [(0, 1, 2), (3, 3, -1)],
    ),
    "global_cardinality": (
        lambda a, b, c, d: sugar.global_cardinality([a, b, c], [1, 3], [d, 1]),
        lambda a, b, c, d: [a, b, c].count(1) == d and [a, b, c].count(3) == 1,
    ),
}


@pytest.mark.parametrize("name", GLOBALS)
def test_global(name):
    build, holds = GLOBALS[name]
    p = Problem()
    xs = p.int_vars(4, 0, 3)
    p.post(build(*xs))
    for x in xs:
        p.shave_domain(x)
    expected = [values for values in itertools.product(range(4), repeat=4) if holds(*values)]
    assert solutions(p, xs) == expected != []
    assert repr(build(*xs)).startswith(f"{name}([_0, _1")


def test_globals_on_nothing_or_one_thing():
    p = Problem()
    x = p.int_var(0, 1)
    p.post(sugar.all_different([]) & sugar.disjunctive([], []) & sugar.circuit([]))
    p.post(sugar.all_different([x]) & sugar.global_cardinality([x], [], []) & sugar.table([], [[]]))
    p.post(sugar.global_cardinality([], [4], [x]) & sugar.cumulative([], [], [], 0))
    assert solutions(p, [x]) == [(0,)]
    for impossible in (lambda x: sugar.table([x], []), lambda x: sugar.circuit([x])):
        p = Problem()
        with pytest.raises(Contradiction):
            p.post(impossible(p.int_var(0, 1)))
            p.propagate()


def test_a_variable_indexes_a_sequence():
    p = Problem()
    xs, i = p.int_vars(4, 0, 9), p.int_var(-9, 9)
    p.post(xs[i + 1] == 7)
    p.post(xs[1:][1] <= 6)
    p.propagate()
    assert i.values() == [-1, 0, 2]
    assert xs[-1] is (xs + [i])[3] and i not in xs


def test_any_depth_of_nesting():
    p = Problem()
    x = deep = p.int_var(0, 5)
    for _ in range(2000):
        deep = maximum([deep - 1, x])
    best = p.maximize(deep)
    assert best[x] == best[deep] == 5
    assert repr(deep).startswith("maximum([maximum([") and "..." in repr(deep)


def test_any_depth_of_logic():
    p = Problem()
    x = p.int_var(0, 9)
    deep = x == 0
    for _ in range(3000):
        deep = (deep & (x <= 7)) | (x == 5)
    assert "..." in repr(deep)
    p.post(~deep)
    assert sorted(it[x] for it in p.solutions()) == [1, 2, 3, 4, 6, 7, 8, 9]


def test_a_shared_condition_is_flattened_once():
    p = Problem()
    x = p.int_var(0, 9)
    shared = (x == 0) | (x >= 6)
    for _ in range(100):
        shared = (shared & (x <= 3)) | (shared & (x >= 8))
    p.post(~~shared)
    assert sorted(it[x] for it in p.solutions()) == [0, 8, 9]


def test_reprs():
    p = Problem()
    x, y, xs = p.int_var(-2, 3, "x"), p.int_var({1, 4, 5}, name="y"), p.int_vars(20, 0, 1, "b")
    assert repr(y) == "y in {1, 4..5}"
    assert repr(2 * (1 - x) * y - abs(y) <= -3) == "(-2 * x + 2) * y - abs(y) <= -3"
    assert repr((x < y) | ~(x == 1)) == "(x < y) | (x != 1)"
    assert repr(xs[:2][x + 1]) == "element([b[0], b[1]], x + 1)"
    assert repr(occur(range(3), xs)) == "occur({0..2}, [b[0], b[1], b[2], b[3], ..., b[18], b[19]])"
    assert repr(p) == "<Problem: 22 variables, 0 constraints>"
    small = Problem()
    best = small.minimize(small.int_var(1, 2, "z"))
    assert repr(best) == "Solution(z=1, objective=1, optimal=True)"


def test_sums_that_share_their_beginning_stay_apart():
    p = Problem()
    xs = p.int_vars(5000, 0, 1, name="x")
    total = sum(xs)
    less, more = total - sum(xs[1:]), total + xs[0]
    assert str(less) == "x[0]"
    p.post((more == 5001) & (total <= 5000))
    assert p.solve()[[total, less, more]] == [5000, 1, 5001]
