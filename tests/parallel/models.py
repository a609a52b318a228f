"""Random models, large enough for a search to be divided and small enough for one thread.

SUGAR_TEST_ROUNDS sets their number.
"""

import os
from itertools import combinations

from fzn_sugar.cluster.coordinator import Coordinator
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Annotation, Constraint, IntSet, Output
from fzn_sugar.search.options import Options
from fzn_sugar.search.solver import Solver
from fzn_sugar.search.task import Task
from fzn_sugar.search.worker import Worker

SEEDS = range(int(os.environ.get("SUGAR_TEST_ROUNDS", "8")))
VALUE_CHOICES = ["indomain_min", "indomain_median", "indomain_split", "outdomain_random"]


def options(**settings):
    made = Options()
    for name, value in settings.items():
        setattr(made, name, value)
    return made


def loaded(model, **settings):
    worker = Worker(Task(model, options(**settings)), 0)
    worker.load()
    return worker


def solve(model, **settings):
    """The solver, and every solution that it gives with -a."""
    pool = Coordinator if "cluster" in settings else None
    solver = Solver(model, options(**{"all_solutions": True} | settings), pool)
    return solver, [solution for solution in solver.solutions() if solution is not None]


def answer(model, **settings):
    solver, found = solve(model, **settings)
    assert solver.exhausted
    return summary(model, found)


def summary(model, found):
    """The sorted solutions, or the optimum."""
    if model.goal == "satisfy":
        return sorted(repr(solution.values) for solution in found)
    gains = [solution.gain for solution in found]
    assert gains == sorted(set(gains))
    return gains[-1:]


def integers(model, count, low, high):
    return [model.new_int(IntSet([(low, high)])) for _ in range(count)]


def label(model, xs, which="first_fail", how="indomain_min"):
    model.annotations.append(Annotation("int_search", (xs, Annotation(which), Annotation(how))))


def tangle(random, size):
    model = Model()
    xs = [model.new_int(IntSet.of(random.sample(range(-1, 6), 5))) for _ in range(size)]
    for _ in range(random.randint(2 * size, 4 * size)):
        x, y, z = random.sample(xs, 3)
        weights = [random.choice([-3, -2, -1, 1, 2, 3]) for _ in range(3)]
        calls = [
            ("int_ne", [x, y]),
            ("int_lin_ne", [weights, [x, y, z], random.randint(-3, 3)]),
            ("int_lin_le", [weights, [x, y, z], random.randint(5, 16)]),
        ]
        model.add(Constraint(*random.choices(calls, [4, 4, 1])[0]))
    if random.random() < 0.7:
        label(model, random.sample(xs, size - 2), how=random.choice(VALUE_CHOICES))
    return model, xs


def enumeration(random):
    """Some variables are not printed, and some outputs are Booleans or sets."""
    model, xs = tangle(random, 7)
    printed = random.sample(xs, random.randint(4, 7))
    if random.random() < 0.5:
        flag, members = model.new_bool(), model.new_set(IntSet([(1, 2)]))
        model.add(Constraint("int_le_reif", [random.choice(xs), 2, flag]))
        model.add(Constraint("set_card", [members, 1]))
        printed[:1] = [members, flag]
    model.outputs.extend(Output(f"x{i}", x) for i, x in enumerate(printed))
    return model


def optimisation(random):
    model, xs = tangle(random, 18)
    [total] = integers(model, 1, -2000, 2000)
    weights = [random.randint(-9, 9) for _ in xs]
    model.add(Constraint("int_lin_eq", [[*weights, -1], [*xs, total], 0]))
    model.goal, model.objective = random.choice(["minimize", "maximize"]), total
    model.outputs.append(Output("xs", xs, ((1, len(xs)),)))
    return model


def queens(n):
    model = Model()
    xs = integers(model, n, 1, n)
    for i, j in combinations(range(n), 2):
        for gap in (0, i - j, j - i):
            model.add(Constraint("int_lin_ne", [[1, -1], [xs[i], xs[j]], gap]))
    label(model, xs)
    model.outputs.append(Output("xs", xs, ((1, n),)))
    return model


def pigeons(n):
    """One more than there are holes."""
    model = Model()
    xs = integers(model, n, 1, n - 1)
    for x, y in combinations(xs, 2):
        model.add(Constraint("int_lin_ne", [[2, -2], [x, y], 0]))
    model.outputs.append(Output("xs", xs, ((1, n),)))
    return model


def endless():
    model = Model()
    model.outputs.append(Output("xs", integers(model, 40, 1, 9), ((1, 40),)))
    return model


def settings(random):
    return {
        "learning": random.choice(["auto", "on", "off"]),
        "free_search": random.random() < 0.5,
        "shaving": random.choice(["off", "off", "bounds", "domain"]),
        "shaving_depth": random.choice([0, 2]),
        "seed": random.randrange(100),
    }
