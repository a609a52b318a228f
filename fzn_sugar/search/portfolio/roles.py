"""How the threads of a race differ."""

from collections.abc import Callable, Iterator
from copy import copy
from random import Random
from typing import NamedTuple

from fzn_sugar.search.branching.brancher import Hints
from fzn_sugar.search.portfolio.players import COMPLETE
from fzn_sugar.search.strategies.activity import free_search
from fzn_sugar.search.strategies.annotation import guided_search
from fzn_sugar.search.worker import Solution, Task, Worker


class Role(NamedTuple):
    """A complete search, and what else its thread does once there is a solution to improve on."""

    search: Callable[[Worker], Iterator[Solution | None]]
    annotated: bool = True
    shaves: bool = False
    proof_weight: float = 0.0  # Its weight beside a neighbourhood search, if there is to be one.
    bounds: bool = False  # Whether a core-guided search joins those two.

    def adapt(self, task: Task) -> Task:
        """The task as this role sees it. Its engine has the same variables as any other."""
        task = copy(task)
        if not self.annotated:
            task.plan = copy(task.plan)
            task.plan.steps = []
        if self.shaves and task.options.shaving == "off":
            task.options = copy(task.options)
            task.options.shaving = "auto"
        return task


def cast(task: Task) -> list[Role]:
    """A role for each thread. The first searches as a single thread would."""
    free = task.is_free()
    first = Role(free_search if free else guided_search)
    second = Role(free_search, annotated=False, proof_weight=COMPLETE, bounds=True)
    others = [
        Role(free_search, annotated=not free, shaves=True),
        Role(free_search, proof_weight=0.15),
        Role(optimistic_search, annotated=False),
        Role(guided_search if free and task.plan.searched() else free_search, proof_weight=0.15),
        Role(free_search, annotated=False),
        Role(free_search, annotated=False, proof_weight=0.15),
    ]
    count = task.options.workers
    return [first, second, *(others[i % len(others)] for i in range(count - 2))][:count]


def diversify(worker: Worker, task: Task) -> None:
    """Start activity-based search from an order and values that depend on the seed."""
    random, activity = Random(worker.seed), worker.tree.activity
    terms = worker.terms(task.plan.searched() or task.outputs)
    random.shuffle(terms)
    activity.prefer(terms)
    activity.decay = random.uniform(0.88, 0.97)
    if not task.optimises and not task.clipped and random.random() < 0.5:
        for x in terms:
            activity.aim(x, random.randint(worker.builder.lb(x), worker.tree.root_ub(x)))


def optimistic_search(worker: Worker) -> Iterator[Solution | None]:
    """Asks for nearly the best gain that is possible. Each refusal tightens the bound for all."""
    hints = Hints()
    worker.tree.leading.append(hints)
    for solution in free_search(worker):
        yield solution
        if worker.best is not None:
            bound = worker.bound()
            hints.demand(worker.gain, bound - (bound - worker.best.gain) // 8)
