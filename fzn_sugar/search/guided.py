"""Following the model's search annotation exactly."""

from collections.abc import Iterator

from fzn_sugar.search.worker import Solution, Worker


def guided_search(worker: Worker) -> Iterator[Solution | None]:
    plan, tree = worker.task.plan, worker.tree
    branchers = worker.annotated()
    tree.use(branchers)
    if plan.restart_limits is None:
        yield from worker.search()
        return
    for limit in plan.restart_limits():
        # A restart that learns nothing would repeat itself for ever, unless the limit grows.
        yield from worker.search(limit if worker.e.learning else limit + tree.restarts)
        if tree.exhausted:
            return
        worker.restart()
