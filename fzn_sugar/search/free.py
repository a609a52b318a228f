"""Free search: restarts that alternate between activity and the annotation."""

from collections.abc import Iterator

from fzn_sugar.search.annotations import luby
from fzn_sugar.search.worker import Solution, Worker


def free_search(worker: Worker) -> Iterator[Solution | None]:
    tree = worker.tree
    tree.activity.awake = True
    annotated = worker.annotated()
    for turn, limit in enumerate(luby(100)):
        tree.use([] if turn % 2 else annotated)
        tree.activity.saves_phases = worker.best is None
        yield from worker.search(limit)
        if tree.exhausted:
            return
        worker.restart()
