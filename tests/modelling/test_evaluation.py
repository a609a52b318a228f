"""Random expressions and conditions, held to Python's own evaluation of the same text."""

import itertools
import os
import pickle
from contextlib import suppress
from random import Random

import pytest

import fzn_sugar as sugar
from fzn_sugar import Array, Contradiction, Problem
from fzn_sugar.flatzinc.reader import read_model
from fzn_sugar.search.options import Options
from fzn_sugar.search.solver import Solver

ROUNDS = 2 * int(os.environ.get("SUGAR_TEST_ROUNDS", "30"))

# N is a number, C a condition and K a constant. A pair has the API's text, and Python's.
NUMBERS = [
    *("N + N", "N - K * N", "K - N", "N * N", "-N", "abs(N)", "C", "sum([C, C, N])", "C * N"),
    *("N // N", "N % N", "N // 3", "N % -2", "K // N", "K % N", "N ** 2", "K ** (N % 3)"),
    "power(N % 5 - 2, y)",
    *("maximum([N, K, N])", "minimum([N, N])", "arg_max([N, N, K])", "arg_min([N, K, N])"),
    *("nvalue([N, N, K])", "if_then_else(C, N, N)", "if_then_else(C, K, K)"),
    *("at([N, K, N], N)", "at([[1, 5, -2], [0, 3, 3]], C, N)", "at([[N, K], [K, N]], N, C)"),
]
CONDITIONS = [
    *("N == N", "N != N", "N <= N", "N < K", "K >= N", "N > N", "N == K"),
    *("C == C", "C != C", "C <= C", "C & C", "C | C", "C ^ C", "if_then_else(C, C, C)"),
    *("any_of([C, C, C])", "all_of([C, C])", "at([C, C], C)"),
    ("~C", "not C"),
    ("C.implies(C)", "C <= C"),
    ("N.is_in({-1, 0, 2})", "N in {-1, 0, 2}"),
    ("table([N, N], [(0, 1), (1, 1), (2, -1)])", "(N, N) in [(0, 1), (1, 1), (2, -1)]"),
]


def plain_at(rows, *indices):
    for index in indices:
        rows = rows[index if index >= 0 else len(rows)]
    return rows


API = {name: getattr(sugar, name) for name in sugar.__all__}
API |= {"at": lambda rows, *indices: Array(rows)[indices], "power": pow}
PYTHON = {
    "at": plain_at,
    "power": lambda x, y: x**y if y >= 0 else 1 // 0,
    "maximum": max,
    "minimum": min,
    "arg_max": lambda xs: xs.index(max(xs)),
    "arg_min": lambda xs: xs.index(min(xs)),
    "nvalue": lambda xs: len(set(xs)),
    "if_then_else": lambda condition, then, otherwise: then if condition else otherwise,
    "any_of": any,
    "all_of": all,
}


def texts(random, kind, depth):
    """For the API and for Python."""
    if kind == "K":
        return [f"({random.choice([-3, -2, -1, 1, 2, 4])})"] * 2
    if depth == 0 or random.random() < 0.15:
        leaves = ["x", "y", "z", "(x + 1)"] if kind == "N" else ["a", "b", "(x < z)"]
        return [random.choice(leaves)] * 2
    form = random.choice(NUMBERS if kind == "N" else CONDITIONS)
    forms = (form, form) if isinstance(form, str) else form
    parts = [texts(random, it, depth - 1) for it in forms[0] if it in "NCK"]
    sides = [iter(side) for side in zip(*parts, strict=True)]
    return [
        f"({''.join(next(side) if it in 'NCK' else it for it in text)})"
        for text, side in zip(forms, sides, strict=True)
    ]


class Case:
    def __init__(self, seed):
        self.random, self.p = Random(seed), Problem()
        domains = [sorted(self.random.sample(range(-3, 4), 4)) for _ in "xyz"]
        self.xs = [*map(self.p.int_var, domains), self.p.bool_var(), self.p.bool_var()]
        self.points = list(itertools.product(*domains, (False, True), (False, True)))

    def draw(self, kind, depth):
        """An expression, and its value at each point where it has one."""
        while True:
            text, plain = texts(self.random, kind, depth)
            with suppress(IndexError):  # An index that cancels to a constant.
                built = eval(text, API | dict(zip("xyzab", self.xs, strict=True)))
                break
        function, values = eval(f"lambda x, y, z, a, b: {plain}", dict(PYTHON)), {}
        for point in self.points:
            with suppress(ZeroDivisionError, IndexError):
                values[point] = function(*point)
        return built, values


def agree(found, wanted, defined):
    """Where an undefined part has cancelled out, as in e - e, there may be more solutions."""
    return sorted(it for it in found if it in defined) == sorted(wanted)


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_a_condition_has_the_solutions_that_python_says(seed):
    case = Case(seed)
    condition, values = case.draw("C", 3)
    wanted = [point for point, value in values.items() if value]
    with suppress(Contradiction):
        case.p.post(condition)
        if seed % 3 == 0:
            case.p.shave_domain(case.random.choice(case.xs))
    p, xs, condition = pickle.loads(pickle.dumps((case.p, case.xs, condition)))
    solutions = list(p.solutions(verify=True))
    assert agree([tuple(it[xs]) for it in solutions], wanted, values)
    assert all(it[condition] is True for it in solutions)


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_an_expression_has_the_values_that_python_says(seed, tmp_path):
    case = Case(seed)
    expression, values = case.draw("N", 3)
    result = case.p.int_var(-(10**12), 10**12)
    with suppress(Contradiction):
        case.p.post(result == expression if seed % 2 else result - expression == 0)
    solutions = list(case.p.solutions())
    found = {tuple(it[case.xs]): it[result] for it in solutions}
    assert len(found) == len(solutions)
    assert {point: found.get(point) for point in values} == values
    assert all(it[expression] == it[result] for it in solutions)

    case.p.to_flatzinc(tmp_path / "model.fzn", maximize=expression)
    stream = Solver(read_model(str(tmp_path / "model.fzn")), Options()).solutions()
    assert [it.objective for it in stream if it][-1:] == sorted(found.values())[-1:]


@pytest.mark.parametrize("seed", range(ROUNDS // 4))
def test_conflicts_and_cores_are_minimal(seed):
    case = Case(seed)
    holds, left = {}, set(case.points)
    while left:
        condition, values = case.draw("C", 2)
        where = {tuple(it[case.xs]) for it in case.p.solutions(assumptions=[condition])}
        assert agree(where, filter(values.get, values), values)
        if where and condition not in holds:
            holds[condition], left = where, left & where

    def check(conflict):
        sets = [holds[it] for it in conflict]
        assert conflict.minimal and not set.intersection(*sets)
        for i in range(len(sets)):
            assert set(case.points).intersection(*sets[:i], *sets[i + 1 :])

    assert case.p.solve(assumptions=holds) is None
    check(case.p.core())
    assert case.p.explain() is None
    with suppress(Contradiction):
        for condition in holds:
            case.p.post(condition)
            if seed % 2:
                case.p.shave_domain(case.random.choice(case.xs))
    check(case.p.explain())


def test_nothing_recurses_as_deep_as_its_input():
    p = Problem()
    x, b = p.int_var(0, 5), p.bool_var()
    total, parity, either, deep = x, b, b, x
    for _ in range(1500):
        total, parity, either = x + total, parity ^ b, (x == 9) | either
        deep = abs(deep - 1) + b
    p.post([total >= 3002, parity, either, deep == 2])
    assert "..." in repr(parity)
    copied, y = pickle.loads(pickle.dumps((p, x)))
    assert copied.solve()[y] == p.solve()[x] == 2
    for _ in range(50_000):
        deep = abs(deep)
    del deep


def test_a_doubled_sum_stays_short():
    p = Problem()
    total = sum(p.int_vars(2, 0, 1, name="x"))
    for _ in range(100):
        total = total + total
    assert repr(total) == f"{2**100} * x[0] + {2**100} * x[1]"
