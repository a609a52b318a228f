"""Following the model's annotation exactly: its search, its restarts and its neighbourhoods."""

from collections.abc import Iterator

from fzn_sugar.search.annotations import Reconstruction
from fzn_sugar.search.branching.brancher import Hints
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.worker import Worker


class AnnotationSearch:
    def __init__(self, worker: Worker) -> None:
        self.worker = worker
        worker.relax_in_time()

    def run(self) -> Iterator[Solution | None]:
        worker = self.worker
        plan, tree = worker.task.plan, worker.tree
        branchers = worker.annotated()
        tree.use(branchers)
        if plan.restart_limits is None:
            yield from worker.search()
            return
        relaxer = plan.reconstruction and _relaxed(worker, plan.reconstruction)
        for limit in plan.restart_limits():
            if relaxer:
                tree.use([next(relaxer), *branchers])
            # A restart that learns nothing would repeat itself for ever, unless the limit grows.
            yield from worker.search(limit if worker.e.learning else limit + tree.restarts)
            if tree.exhausted:
                return
            worker.restart()


def _relaxed(worker: Worker, reconstruction: Reconstruction) -> Iterator[Hints]:
    """relax_and_reconstruct. Kept values are decisions, so the search stays complete."""
    from random import Random

    random, hints, xs = Random(worker.seed), Hints(), worker.terms(reconstruction.variables)
    while True:
        best = worker.best
        values = reconstruction.initial if best is None else best.snapshot.read(xs)
        kept = [i for i in range(len(values)) if random.randrange(100) < reconstruction.percentage]
        hints.reset([xs[i] for i in kept], [values[i] for i in kept])
        yield hints
