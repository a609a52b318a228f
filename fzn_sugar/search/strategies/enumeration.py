"""Each assignment of the output variables exactly once, in bounded memory.

Depth-first search repeats none as long as it decides the output variables before any other. A
search that does not is followed for the first solutions only, which are remembered.
"""

from collections.abc import Callable, Iterator

from fzn_sugar.search.annotations import Labelling
from fzn_sugar.search.branching.brancher import Brancher
from fzn_sugar.search.learning import LearningRace
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.task import Task
from fzn_sugar.search.worker import Search, Worker

REMEMBERED_SOLUTIONS, REMEMBERED_VALUES = 10_000, 2_000_000


def enumerate_solutions(
    worker: Worker, search: Search, spawn: Callable[[], Worker]
) -> Iterator[Solution | None]:
    """The search is set up on the worker. It ends only when every solution has been given."""
    task = worker.task
    worker.relax_in_time()
    seen: set[tuple[object, ...]] = set()
    room = min(REMEMBERED_SOLUTIONS, REMEMBERED_VALUES // (len(task.outputs) + 1))
    for solution in search.run():
        if solution is not None:
            if tuple(solution.values) in seen:
                continue
            seen.add(tuple(solution.values))
        yield solution
        if len(seen) > room:
            break
    else:
        return
    if isinstance(search, LearningRace):
        worker = search.leader().worker
    worker.tree.restart()
    race = listing_race(task, spawn) if worker.e.learning else None
    for solution in OutputsFirst(worker).run():
        if race is not None:
            race.advise(worker)
        if solution is None or tuple(solution.values) not in seen:
            yield solution


def listing_race(task: Task, spawn: Callable[[], Worker]) -> LearningRace | None:
    """With --learning auto, what advises the engines that remember no solutions."""
    return LearningRace(OutputsFirst, spawn) if task.options.learning == "auto" else None


class OutputsFirst:
    def __init__(self, worker: Worker) -> None:
        self.worker = worker

    def run(self) -> Iterator[Solution | None]:
        self.worker.tree.use(outputs_first(self.worker))
        return self.worker.search()


def outputs_first(worker: Worker) -> list[Brancher]:
    """The annotation on the output variables, the other output variables, then the annotation."""
    task = worker.task
    printed = dict.fromkeys(task.outputs)
    steps = [
        step._replace(variables=[it for it in step.variables if it in printed])
        for step in task.plan.steps
        if isinstance(step, Labelling)
    ]
    for sets in (False, True):
        variables = [it for it in printed if (task.model.kind(it) == "set") == sets]
        steps.append(Labelling(variables, "first_fail", "indomain_min"))
    return [*map(worker.brancher, steps), *worker.annotated(warm=False)]
