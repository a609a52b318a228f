"""Which rows of the table go to one thread, to each of several, and to a cluster's workers."""

from itertools import chain, cycle, islice

from fzn_sugar.search.portfolio import table
from fzn_sugar.search.portfolio.strategy import Strategy
from fzn_sugar.search.task import Task

SHORT_PROOF = 15_000_000  # The first thread's work before neighbourhoods join it: about a second.

# The threads after the second: a main search, and the rows that the thread is there for.
SPECIALISTS = [
    ["background", "neighbourhoods"],
    ["shaving", "branch and cut", "mixed branch and cut"],
    ["shuffled", "violations"],
    ["activity", "cores", "random restarts"],
    ["objective shaving"],
    ["annotation", "diving", "relaxed neighbourhoods"],
]
# Those after them, over and over, each with its own seed.
FURTHER = [
    ["background", "neighbourhoods"],
    ["shuffled"],
    ["background", "neighbourhoods"],
    ["activity", "violations"],
    ["background", "neighbourhoods", "random restarts"],
    ["activity", "diving", "relaxed neighbourhoods"],
]


def main_strategy(task: Task) -> Strategy:
    """What the flags and the annotation ask for. An enumeration runs nothing else."""
    if task.is_free():
        return table.named("free")
    return table.named("annotation")._replace(depth_first=task.plan.restart_limits is None)


def joining(task: Task, complete: bool | None = None) -> list[Strategy]:
    """The rows that take turns with a main search: all, the complete ones, or the helpers."""
    rows = [it for it in table.STRATEGIES if task.optimises or not it.needs_solution]
    rows = [it for it in rows if task.model.has_floats() or not it.needs_floats]
    return [it for it in rows if not it.main and complete in (None, it.complete)]


def for_one_thread(task: Task) -> list[Strategy]:
    return [main_strategy(task), *(joining(task) if task.is_free() else [])]


def for_threads(task: Task) -> list[list[Strategy]]:
    """The first two share the rows that no other has. An annotation has the first to itself."""
    lists = list(islice(chain(SPECIALISTS, cycle(FURTHER)), task.options.workers - 2))
    rows = [it for it in joining(task) if not any(it.name in names for names in lists)]
    proving = [it for it in rows if it.complete and not it.scouts and task.is_free()]
    first = [main_strategy(task), *proving]
    second = _thread(task, "background", [it for it in rows if it not in proving])
    if task.is_free() and task.optimises:
        first.append(table.named("neighbourhoods")._replace(after=SHORT_PROOF))
    others = [
        _thread(task, main, [it for it in joining(task) if it.name in names])
        for main, *names in lists
    ]
    return [first, second, *others]


def for_subproblems(task: Task) -> list[Strategy]:
    """A cluster's subproblems are too short for a race of learning, or for scouts."""
    others = [it for it in joining(task, complete=True) if not it.scouts]
    return [main_strategy(task)._replace(depth_first=False), *others]


def _thread(task: Task, name: str, rows: list[Strategy]) -> list[Strategy]:
    """If there is a solution by the time that the first engine is loaded, a helper gets it."""
    if name == "annotation" and not (task.is_free() and task.plan.searched()):
        name = "shuffled"
    main = table.named(name)._replace(depth_first=False)
    return [main._replace(delay=1 / main.weight), *rows] if rows else [main]
