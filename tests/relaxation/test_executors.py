"""The cluster's executors in one process, with orders that last for a few turns."""

from collections import Counter
from itertools import count
from random import Random

from fzn_sugar.cluster.executors import Helping, Listing, Proving
from fzn_sugar.cluster.messages import Order, pack
from fzn_sugar.constraints.builder import Unsatisfiable
from fzn_sugar.search.task import Task
from fzn_sugar.search.worker import Worker
from tests.differential.test_small_models import check_answer
from tests.parallel.models import options
from tests.relaxation.programs import random_program
from tests.relaxation.running import best_gain, haste, reported, some_seeds

MOST_ORDERS = 5000


def coordinate(case, task, random):
    """Hand out subproblems at random, as a coordinator might. Returns the solutions."""

    def load():
        worker = Worker(task, random.randrange(100))
        worker.load()
        return worker

    kinds = [Listing] * 2 if task.enumerates else [Proving, Proving, Helping]
    executors, paths, found = [kind(load) for kind in kinds], [[]], []
    best = best_gain(case) if task.optimises else None
    for _ in range(MOST_ORDERS):
        if not paths or (found and not task.optimises and not task.enumerates):
            return found
        executor = random.choice(executors)
        path = None if isinstance(executor, Helping) else paths.pop(random.randrange(len(paths)))
        known = found[-1] if found and task.optimises else None
        order = Order(path, random.choice([2, 5, 20]), known and known.gain, pack(known))
        report = executor.carry_out(order)
        found += report.solutions
        paths += report.rest or []
        if best is not None:
            assert max([report.bound, *(it.gain for it in found)]) >= best, "the bound is beaten"
    raise AssertionError("the search makes no progress")


def test_executors_agree_with_brute_force():
    visits, seeds = Counter(), some_seeds(200)
    for seed in seeds:
        random = Random(f"executors {seed}")
        case = random_program(random)
        settings = {
            "relaxation": random.choice(["on", "auto"]),
            "learning": random.choice(["on", "off", "auto"]),
            "free_search": random.random() < 0.5,
            "all_solutions": random.random() < 0.6,
        }
        with reported(seed, case, settings), haste(visits) as patch:
            patch.setattr("fzn_sugar.cluster.executors.perf_counter", count().__next__)
            try:
                found = coordinate(case, Task(case.model, options(**settings)), random)
            except Unsatisfiable:
                found = []
            check_answer(case, found, settings["all_solutions"])
    print(dict(visits))
    if len(seeds) >= 200:
        assert visits["annotation"] and visits["branch and cut"] and visits["diving"]
