"""Rows that are multiplied by a variable."""

from itertools import combinations, product
from random import Random

import pytest

from fzn_sugar.constraints.builder import Unsatisfiable
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Constraint, IntSet
from fzn_sugar.relaxation.products import multiply_rows
from tests.parallel.models import integers, solve
from tests.relaxation.test_strength import linearised


def factor(model, random, x):
    """The variable, or a view of it. With a function from its value to the view's."""
    sign, offset = random.choice([1, -1]), random.randint(-2, 2)
    [view] = integers(model, 1, -20, 20)
    model.add(Constraint("int_lin_eq", [[sign, -1], [x, view], -offset]))
    return view, lambda value: sign * value + offset


def multiplied(seed):
    """Checks the new rows of a random model against its solutions. Returns how many there are."""
    random, model = Random(seed), Model()
    domains = [range(low, low + 4) for low in random.choices(range(-3, 3), k=4)]
    u, *xs = variables = [model.new_int(IntSet([(it[0], it[-1])])) for it in domains]
    weights, equal = random.choices([-3, -2, 2, 3, 5], k=3), random.random() < 0.3
    limit = sum(a * random.choice(it) for a, it in zip(weights, domains[1:], strict=True))
    model.add(Constraint("int_lin_eq" if equal else "int_lin_le", [weights, xs, limit]))
    pairs = [(factor(model, random, u), factor(model, random, x)) for x in xs]
    results = integers(model, 3, -99, 99)
    for ((left, _), (right, _)), result in zip(pairs, results, strict=True):
        model.add(Constraint("int_times", [left, right, result]))
    try:
        loader, r = linearised(model)
    except Unsatisfiable:
        return 0
    known = len(r.sums)
    multiply_rows(r)
    for first, *rest in product(*domains):
        total = sum(a * value for a, value in zip(weights, rest, strict=True))
        if total > limit or (equal and total < limit):
            continue
        given = dict(zip(variables, [first, *rest], strict=True))
        for ((left, f), (right, g)), result, value in zip(pairs, results, rest, strict=True):
            given |= {left: f(first), right: g(value), result: f(first) * g(value)}
        parts = [(r.parts(loader.term(x)), value) for x, value in given.items()]
        values = {x: sign * (value - offset) for (x, sign, offset), value in parts}
        for row in r.sums[known:]:
            total = sum(weight * values[x] for x, weight in row.weights.items())
            assert total == row.limit if row.equal else total <= row.limit, seed
    return len(r.sums) - known


def test_every_solution_keeps_the_new_rows():
    assert sum(map(multiplied, range(150))) > 100


def test_the_new_rows_stay_in_proportion_to_the_model():
    """Each row here could be multiplied by every other variable."""
    model = Model()
    for x, y in combinations(integers(model, 40, 0, 9), 2):
        model.add(Constraint("int_times", [x, y, *integers(model, 1, 0, 81)]))
        model.add(Constraint("int_lin_le", [[2, 3], [x, y], 31]))
    _, r = linearised(model)
    known = len(r.sums)
    multiply_rows(r)
    assert known < len(r.sums) < 3 * known


@pytest.mark.parametrize("workers", [1, 2])
def test_the_size_of_a_pattern_bounds_its_copies(workers):
    """The pieces come to 1,103 in all, so 28 lengths of 40 are needed. Search cannot show that."""
    sizes, demands = [3, 4, 6, 7, 9, 11, 14, 17], [13, 20, 15, 18, 21, 12, 21, 9]
    model = Model()
    copies, patterns = integers(model, 7, 0, 12), [integers(model, 8, 0, 13) for _ in range(7)]
    yields = [integers(model, 8, 0, 160) for _ in patterns]
    for count, pattern, made in zip(copies, patterns, yields, strict=True):
        model.add(Constraint("int_lin_le", [sizes, pattern, 40]))
        for pieces, total in zip(pattern, made, strict=True):
            model.add(Constraint("int_times", [count, pieces, total]))
    for made, demand in zip(zip(*yields, strict=True), demands, strict=True):
        model.add(Constraint("int_lin_le", [[-1] * 7, list(made), -demand]))
    model.goal, [model.objective] = "minimize", integers(model, 1, 0, 84)
    model.add(Constraint("int_lin_eq", [[1] * 7 + [-1], [*copies, model.objective], 0]))
    solver, found = solve(model, workers=workers)
    assert solver.exhausted and found[-1].objective == 28
