"""Which rows of the table go to one thread, to each of several, and to a cluster's workers."""

from fzn_sugar.search.portfolio import table
from fzn_sugar.search.portfolio.strategy import Strategy
from fzn_sugar.search.task import Task

BACKGROUND = 0.15  # The weight of the main search of a thread that is there for neighbourhoods.


def main_strategy(task: Task) -> Strategy:
    """What the flags and the annotation ask for. An enumeration runs nothing else."""
    if task.is_free():
        return table.named("free")
    return table.named("annotation")._replace(depth_first=task.plan.restart_limits is None)


def joining(task: Task, complete: bool | None = None) -> list[Strategy]:
    """The rows that take turns with a main search: all, the complete ones, or the helpers."""
    rows = [it for it in table.STRATEGIES if task.optimises or not it.needs_solution]
    return [it for it in rows if not it.main and complete in (None, it.complete)]


def for_one_thread(task: Task) -> list[Strategy]:
    return [main_strategy(task), *(joining(task) if task.is_free() else [])]


def for_threads(task: Task) -> list[list[Strategy]]:
    """The first two run every row between them, and an annotation has the first to itself."""
    named, free = table.named, task.is_free()
    complete, helpers = joining(task, complete=True), joining(task, complete=False)
    first = [main_strategy(task), *(complete if free else [])]
    second = [_behind(named("activity")), *([] if free else complete), *helpers]
    annotation = named("annotation")._replace(depth_first=False)
    others = [
        [named("shaving")],
        _improving(named("shuffled")),
        [named("optimistic")],
        _improving(annotation if free and task.plan.searched() else named("shuffled")),
        [named("activity")],
        _improving(named("activity")),
    ]
    return [first, second, *(others[i % len(others)] for i in range(task.options.workers - 2))]


def for_subproblems(task: Task) -> list[Strategy]:
    """A cluster's subproblems are too short for a race of learning."""
    return [main_strategy(task)._replace(depth_first=False), *joining(task, complete=True)]


def _improving(main: Strategy) -> list[Strategy]:
    return [_behind(main._replace(weight=BACKGROUND)), table.named("neighbourhoods")]


def _behind(main: Strategy) -> Strategy:
    """If there is a solution by the time that the first engine is loaded, a helper gets it."""
    return main._replace(delay=1 / main.weight)
