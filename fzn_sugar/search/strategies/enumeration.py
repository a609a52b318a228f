"""Each assignment of the output variables exactly once, in bounded memory.

Depth-first search repeats none as long as it decides the output variables before any other. A
search that does not is followed for the first solutions only, which are remembered.
"""

from collections.abc import Callable, Iterator

from fzn_sugar.search.annotations import Labelling
from fzn_sugar.search.branching.brancher import Brancher
from fzn_sugar.search.governor import Governor
from fzn_sugar.search.worker import Solution, Task, Worker

REMEMBERED_SOLUTIONS, REMEMBERED_VALUES = 10_000, 2_000_000


def enumerate_solutions(
    task: Task, search: Iterator[Solution | None], leader: Callable[[], Worker]
) -> Iterator[Solution | None]:
    """The leader is the worker that goes on, once no more solutions can be remembered."""
    seen: set[tuple[object, ...]] = set()
    room = min(REMEMBERED_SOLUTIONS, REMEMBERED_VALUES // (len(task.outputs) + 1))
    for solution in search:
        if solution is not None:
            if tuple(solution.values) in seen:
                continue
            seen.add(tuple(solution.values))
        yield solution
        if len(seen) > room:
            break
    else:
        return
    worker = leader()
    worker.tree.restart()
    worker.tree.use(outputs_first(worker))
    undecided = task.options.learning == "auto" and worker.e.learning
    governor = Governor(worker.tree) if undecided else None
    for solution in worker.search():
        if governor is not None:
            governor.note(solution is not None)
        if solution is None or tuple(solution.values) not in seen:
            yield solution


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
