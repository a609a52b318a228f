"""Clauses that have been shortened between restarts rule out no solution."""

import itertools
import os
from random import Random

from fzn_sugar.constraints.builder import Unsatisfiable
from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.search.branching.vivification import Vivifier
from fzn_sugar.search.options import Options
from fzn_sugar.search.task import Task
from fzn_sugar.search.worker import Worker
from tests.constraints.harness import satisfies

ROUNDS = int(os.environ.get("SUGAR_TEST_ROUNDS", 30))
SIZE = 7


def random_model(random):
    """A permutation with sums, whose clauses have literals for bounds and for values."""
    text = "".join(f"var 1..{SIZE}: x{i} :: output_var;" for i in range(SIZE))
    for i, j in itertools.combinations(range(SIZE), 2):
        text += f"constraint int_ne(x{i},x{j});"
    for relation in ("eq", "le", "ne"):
        xs = ",".join(f"x{i}" for i in random.sample(range(SIZE), 5))
        weights = [random.choice([-3, -2, -1, 1, 2, 3]) for _ in range(5)]
        right = 4 * sum(weights) + random.randint(-9, 9)
        text += f"constraint int_lin_{relation}({weights},[{xs}],{right});"
    return parse_model(text + "solve satisfy;")


def test_every_solution_is_left():
    removed = 0
    for random in map(Random, range(ROUNDS)):
        model, options = random_model(random), Options()
        options.all_solutions, options.learning = True, "on"
        worker = Worker(Task(model, options), 0)
        try:
            worker.load()
        except Unsatisfiable:
            continue
        vivifier, tree = Vivifier(worker.tree), worker.tree
        for _ in range(60):
            for x in worker.outputs.terms:
                tree.activity.aim(x, random.randint(1, SIZE))
            tree.run(20, 10**6)
            tree.restart()
            vivifier.run()
        sums = list(model.constraints())[-3:]
        expected = [it for it in itertools.permutations(range(1, SIZE + 1)) if satisfies(sums, it)]
        assert sorted(tuple(it.values) for it in worker.search() if it) == expected
        removed += vivifier.removed
    assert removed > 5 * ROUNDS
