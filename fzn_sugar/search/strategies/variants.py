"""Free search in other forms, so that no two threads search alike."""

from collections.abc import Iterator
from random import Random

from fzn_sugar.search.branching.brancher import Hints
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.strategies.activity import FreeSearch
from fzn_sugar.search.worker import Worker

BACKGROUND = 0.3  # The favour of a search whose thread is there for other strategies.


def shuffled_search(worker: Worker) -> FreeSearch:
    diversify(worker)
    return FreeSearch(worker)


def activity_search(worker: Worker) -> FreeSearch:
    diversify(worker)
    return FreeSearch(worker, annotated=False)


def shaving_search(worker: Worker) -> FreeSearch:
    """With --shaving auto, unless the flags or the annotation ask for shaving of their own."""
    if worker.task.options.shaving == "off" and not worker.task.plan.shaves:
        worker.shave("auto")
    return activity_search(worker) if worker.task.is_free() else shuffled_search(worker)


class BackgroundSearch:
    """Beside helpers: it leaves them the thread, unless a proof is within reach."""

    def __init__(self, worker: Worker) -> None:
        self.worker, self.search = worker, activity_search(worker)

    def run(self) -> Iterator[Solution | None]:
        worker = self.worker
        for solution in self.search.run():
            prospect = worker.task.prospect
            worker.favour = BACKGROUND * (prospect.favour() ** 2 if prospect else 1)
            yield solution


class ObjectiveShaving:
    """Asks for nearly the best gain that is possible. Each refusal tightens the bound for all."""

    def __init__(self, worker: Worker) -> None:
        self.worker, self.search, self.hints = worker, activity_search(worker), Hints()
        worker.tree.leading.append(self.hints)

    def run(self) -> Iterator[Solution | None]:
        worker = self.worker
        for solution in self.search.run():
            yield solution
            if worker.best is not None:
                bound = worker.bound()
                self.hints.demand(worker.gain, bound - (bound - worker.best.gain) // 8)


def diversify(worker: Worker) -> None:
    """Start activity-based search from an order and values that depend on the seed."""
    task, random, activity = worker.task, Random(worker.seed), worker.tree.activity
    terms = worker.terms(task.plan.searched() or task.outputs)
    random.shuffle(terms)
    activity.prefer(terms)
    activity.decay = random.uniform(0.88, 0.97)
    if not task.optimises and not task.clipped and random.random() < 0.5:
        for x in terms:
            activity.aim(x, random.randint(worker.builder.lb(x), worker.tree.root_ub(x)))
