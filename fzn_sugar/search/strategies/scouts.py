"""Complete searches for a first solution, as unlike the search by activity as they can be."""

from collections.abc import Iterator

from fzn_sugar.search.annotations import Labelling, luby
from fzn_sugar.search.branching.brancher import Brancher
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.worker import Worker

RESTART_UNIT = 50  # Conflicts, times the Luby sequence.
PATIENCE = 40_000_000  # The work after which a scout's favour is halved.
LEAST_FAVOUR = 0.3


class Scout:
    """It retires at the first solution, whoever finds that."""

    def __init__(self, worker: Worker) -> None:
        self.worker = worker

    def run(self) -> Iterator[Solution | None]:
        worker = self.worker
        for solution in self.search():
            yield solution
            if worker.best is not None:
                return
            worker.favour = max(LEAST_FAVOUR, PATIENCE / (PATIENCE + worker.tree.work()))

    def search(self) -> Iterator[Solution | None]:
        raise NotImplementedError

    def labelling(self, how: str) -> list[Brancher]:
        """Smallest domain first, of the searched variables or else the printed ones."""
        task = self.worker.task
        variables = task.plan.searched() or task.outputs
        discrete = [it for it in variables if task.model.kind(it) in ("int", "bool")]
        return [self.worker.brancher(Labelling(discrete, "first_fail", how))]


class DepthFirst(Scout):
    """The annotation, or else the smallest domain first, with no restarts and no learning."""

    def search(self) -> Iterator[Solution | None]:
        worker = self.worker
        worker.tree.set_learning(False)
        worker.tree.use(worker.annotated() or self.labelling("indomain_min"))
        return worker.search()


class RandomRestarts(Scout):
    """Random values, for the smallest domains first."""

    def search(self) -> Iterator[Solution | None]:
        worker, branchers = self.worker, self.labelling("indomain_random")
        for limit in luby(RESTART_UNIT):
            worker.tree.use(branchers)
            yield from worker.search(limit)
            worker.restart()
            if worker.tree.exhausted:
                return
