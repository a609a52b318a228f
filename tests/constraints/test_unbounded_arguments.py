"""The parts of the arguments about unbounded integers, each against brute force."""

import itertools
import os
from collections import Counter
from random import Random

from fzn_sugar.constraints.unbounded import small_solutions
from fzn_sugar.constraints.unbounded.cone import Cone
from fzn_sugar.constraints.unbounded.intervals import Inference
from fzn_sugar.constraints.unbounded.rays import find_ray
from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.model.values import Var
from tests.constraints.harness import satisfies

ROUNDS = int(os.environ.get("SUGAR_TEST_ROUNDS", 30))
CALLS = [
    *["int_lin_le([{a},{b},{c}],[{x},{y},{z}],{n})", "int_lin_eq([{a},{b}],[{x},{y}],{n})"] * 2,
    *["int_le({n},{x})", "int_ge({n},{x})", "int_ne({x},{y})", "int_plus({x},{y},{z})"],
    *[
        "int_lin_lt_reif([{a},{b}],[{x},{y}],{n},p)",
        "int_eq_reif({x},{n},p)",
        "bool_clause([p],[])",
    ],
    *["int_gt_imp({x},{y},p)", "int_times({x},{y},{z})", "int_times({x},{a},{y})"],
    *["int_times({x},{y},{n})", "int_div({x},{a},{y})", "int_div({x},{y},{z})", "int_abs({x},{y})"],
    *["int_mod({x},{a},{y})", "int_mod({x},{y},{a})", "int_max({x},{y},{z})", "int_pow({x},2,{y})"],
    *["int_min({x},{n},{y})", "fzn_all_different_int([x,y,z])"],
]
POINTS = list(itertools.product(*[range(-5, 6)] * 3, range(2)))


def random_cases(count):
    """Models on three unbounded integers, with their solutions near 0."""
    for random in map(Random, range(count)):
        text = "var int: x; var int: y; var int: z; var bool: p;"
        for call in random.sample(CALLS, random.randint(2, 4)):
            names = dict(zip("xyz", random.sample("xyz", 3), strict=True))
            weights = {it: random.choice([-3, -2, -1, 1, 2, 3]) for it in "abc"}
            text += f"constraint {call.format(**names, **weights, n=random.randint(-4, 4))};"
        model = parse_model(text + f"solve {random.choice(['minimize', 'maximize'])} x;")
        calls = list(model.constraints())
        yield model, calls, [it for it in POINTS if satisfies(calls, it)]


def test_intervals_hold_every_solution():
    for model, _, solutions in random_cases(5 * ROUNDS):
        inference = Inference(model, thorough=True).assuming(Var(1), -2, 4)
        for solution in solutions:
            if -2 <= solution[1] <= 4:
                intervals = map(inference.interval, map(Var, range(4)))
                assert not inference.contradictory
                assert all(a <= it <= b for it, (a, b) in zip(solution, intervals, strict=True))


def test_a_ray_leads_to_better_solutions():
    rays = 0
    for model, calls, solutions in random_cases(5 * ROUNDS):
        inference = Inference(model)
        for point in solutions[:: len(solutions) // 5 + 1]:
            ray = find_ray(
                inference, lambda it, at=point: at[it.index] if isinstance(it, Var) else it
            )
            if ray is not None:
                rays += 1
                assert (ray[Var(0)] > 0) == (model.goal == "maximize")
                for steps in (1, 2, 1000):
                    moved = [value + steps * ray.get(Var(i), 0) for i, value in enumerate(point)]
                    assert satisfies(calls, moved)
    assert rays > ROUNDS


def test_the_bound_on_small_solutions_covers_growth():
    """Each step of a chain multiplies the least solution, which the argument must not miss."""
    steps = {
        "int_lin_le([3,-1],[v{0},v{1}],0)": 3,
        "int_lin_lt_reif([1,-3],[v{1},v{0}],0,false)": 3,
        "int_times(v{0},3,v{1})": 3,
        "int_div(v{1},3,v{0})": 3,
        "int_plus(v{0},v{0},v{1})": 2,
    }
    for (step, factor), length in itertools.product(steps.items(), (10, 40, 63)):
        text = "".join(f"var int: v{i};" for i in range(length + 1)) + "constraint int_ne(v0,0);"
        text += "constraint int_ge_imp(v0,0,p); var bool: p; constraint bool_clause([p],[]);"
        text += "".join(f"constraint {step.format(i, i + 1)};" for i in range(length))
        inference = Inference(parse_model(text + "solve satisfy;"))
        doubted = any(small_solutions.without_small_solutions(inference, {}))
        assert doubted or factor**length <= 2**62
        assert not (doubted and length == 10)


def test_a_cone_gives_a_ray_or_the_sum_that_forbids_one():
    outcomes = Counter()
    for random in map(Random, range(20 * ROUNDS)):
        rows = [
            ({x: random.choice([-5, -2, -1, 1, 3]) for x in random.sample(range(4), 3)}, equal)
            for equal in [random.random() < 0.2 for _ in range(random.randint(2, 7))]
        ]
        cone = Cone(rows, 10**6)
        for x in range(4):
            ray = cone.ray({x: 1})
            outcomes[ray is None] += 1
            if ray is not None:
                changes = [(sum(a * ray.get(y, 0) for y, a in row.items()), eq) for row, eq in rows]
                assert ray[x] > 0 and all(it == 0 or (it < 0 and not eq) for it, eq in changes)
                continue
            total = Counter()
            for i, multiplier in cone.multipliers().items():
                assert multiplier > 0 or rows[i][1]
                total.update({y: multiplier * a for y, a in rows[i][0].items()})
            assert total.pop(x) > 0 and not any(total.values())
    assert min(outcomes[True], outcomes[False]) > 10 * ROUNDS
