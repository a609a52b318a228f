"""Presolve for a task: which passes it allows, and the shaving that probes for them."""

from functools import partial

from fzn_sugar.constraints.builder import Unsatisfiable
from fzn_sugar.constraints.loader import Loader
from fzn_sugar.light_typing import Any
from fzn_sugar.model.values import ModelError
from fzn_sugar.presolve.draft import Draft
from fzn_sugar.presolve.stage import Presolved, finish, passes, reduce
from fzn_sugar.search.annotations import WarmStart
from fzn_sugar.search.branching.tree import Tree
from fzn_sugar.search.interrupt import Interrupt
from fzn_sugar.search.shaving.dilemmas import Dilemmas
from fzn_sugar.search.shaving.probes import Prober
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.task import Task, WayBack
from fzn_sugar.search.worker import Worker

# Presolve counts its work in units of about a microsecond.
MAX_BUDGET, BUDGET_BY_MILLISECOND = 3_000_000, 90
OVERHEAD = 3  # Reading, writing and posting, for each unit of the model's size.
LEAST_GAIN = 0.05  # Reductions for each constraint. Fewer are not worth a new start.
ENGINE_WORK = 10  # An engine's work in one unit.
MAX_POPS = 2000  # In one probe.
WORK_ON_INTEGER = 20_000


def presolved_worker(
    task: Task, best: Solution | None, statistics: dict[str, int | float]
) -> Worker | None:
    """A loaded worker with a new task, unless there is nothing to gain. Raises Unsatisfiable."""
    try:
        presolved = presolve(task, statistics)
        if presolved is None or task.interrupt.triggered:
            return None
        successor = Task(
            presolved.model, task.options, _chained(presolved.postsolve, task.postsolve)
        )
        worker = Worker(successor, task.options.seed)
        task.interrupt.cover(worker.e)  # Until the caller has the new task to interrupt.
        worker.load()
        task.interrupt.release(worker.e)
    except ModelError:  # A number has grown beyond a limit, which the model itself keeps to.
        return None
    if best is not None:
        successor.incumbent = WarmStart(task.outputs, best.values)
    return None if task.interrupt.triggered else worker


class _Chain:
    def __init__(self, first: WayBack, then: WayBack) -> None:
        self.first, self.then, self.original = first, then, then.original

    def restore(self, values: list[Any]) -> list[Any]:
        return self.then.restore(self.first.restore(values))


def _chained(first: WayBack, then: WayBack | None) -> WayBack:
    return first if then is None else _Chain(first, then)


def presolve(task: Task, statistics: dict[str, int | float]) -> Presolved | None:
    limit = task.options.time_limit
    budget = MAX_BUDGET if limit is None else min(MAX_BUDGET, BUDGET_BY_MILLISECOND * limit)
    budget -= OVERHEAD * task.model.size()
    if budget < task.model.size():
        return None
    draft = Draft(task.model, budget, lambda: task.interrupt.triggered)
    try:
        reduce(draft, task.bounds, passes(partial(shave, task.interrupt), task.enumerates))
    finally:
        statistics.update({f"presolve{name}": count for name, count in (+draft.counts).items()})
    pays = draft.counts.total() >= LEAST_GAIN * task.model.constraint_count()
    return finish(draft) if pays else None


def shave(
    interrupt: Interrupt, loader: Loader, literals: list[int], integers: list[int], budget: int
) -> tuple[list[tuple[int, int]], int]:
    """The literals get most of the budget. Returns those that are equivalent, and the work."""
    interrupt.cover(loader.builder.e)
    tree = Tree(loader.builder.e)
    prober, start = Prober(tree), tree.work()
    prober.limit(MAX_POPS, None)
    dilemmas, pairs = Dilemmas(prober), []
    for literal in literals:
        if tree.work() - start < budget * ENGINE_WORK * 0.7:
            pairs += [(literal, it) for it in dilemmas.equivalents(literal)[:8]]
    for x in integers:
        if tree.work() - start < budget * ENGINE_WORK and not tree.exhausted:
            prober.shave(x, "bounds", work=WORK_ON_INTEGER)
    interrupt.release(tree.e)
    if tree.exhausted and not interrupt.triggered:
        raise Unsatisfiable
    return pairs, (tree.work() - start) // ENGINE_WORK
