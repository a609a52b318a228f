"""Tasks that share a resource: two propagators, and a disjunctive for those that cannot overlap."""

from fzn_sugar.constraints.builder import Builder
from fzn_sugar.constraints.catalogue import constraint
from fzn_sugar.constraints.globals.disjunctive import post_disjunctive
from fzn_sugar.constraints.globals.tasks import (
    MAX_MAGNITUDE,
    Resource,
    Task,
    check_lengths,
    energy_rows,
    fits_propagator,
    post_lazy_timetable,
    precedes,
    resources,
    rows_of,
)
from fzn_sugar.constraints.linear import post_linear
from fzn_sugar.constraints.simplify import EQ, LE
from fzn_sugar.propagators.energy import Energy
from fzn_sugar.propagators.timetable import Timetable

MAX_ENERGETIC = 200  # Up to this many tasks, a quadratic propagator is worth its cost.
MAX_EAGER = 2000  # Beyond this many, a task is moved only when it is about to be placed.


@constraint("fzn_cumulative", "var[] var[] var[] var")
def cumulative(
    b: Builder, starts: list[int], durations: list[int], demands: list[int], capacity: int
) -> None:
    check_lengths(starts, durations, demands)
    if starts:
        for x in (*durations, *demands, capacity):
            b.set_lb(x, 0)
    tasks = list(map(Task, starts, durations, demands))
    b.shared["cumulative", frozenset(tasks)] = True
    tasks = [task for task in tasks if b.ub(task.duration) > 0 and b.ub(task.demand) > 0]
    for task in tasks:
        if b.ub(task.demand) > b.lb(capacity):
            post_linear(b, [1, -1], [task.demand, capacity], LE, 0, b.at_least(task.duration, 1))
    if len(tasks) < 2 or sum(b.ub(task.demand) for task in tasks) <= b.lb(capacity):
        return
    rivals = _rivals(b, tasks, b.ub(capacity))
    post_disjunctive(b, [task._replace(present=_uses_resource(b, task)) for task in rivals])
    if len(rivals) == len(tasks):
        return
    b.record.promise(2 * len(tasks), energy_rows, tasks, capacity)
    if fits_propagator(b, tasks):
        resources(b).append(Resource(tasks, capacity, strict=False))
        post_profile(b, tasks, capacity)
    else:
        _decompose(b, tasks, capacity)


def post_profile(b: Builder, tasks: list[Task], capacity: int) -> None:
    """The propagators alone, for tasks that fit them and a capacity that is not negative."""
    rows = rows_of(b, tasks)
    if len(tasks) > MAX_EAGER:
        post_lazy_timetable(b, rows, capacity)
        return
    Timetable(b.e, rows, capacity)
    horizon = max(b.ub(it.start) + b.ub(it.duration) for it in tasks)
    horizon -= min(b.lb(it.start) for it in tasks)
    height = max(b.ub(capacity), sum(b.ub(it.demand) for it in tasks))
    if 2 < len(tasks) <= MAX_ENERGETIC and height * horizon < MAX_MAGNITUDE:
        Energy(b.e, rows, capacity)


def _rivals(b: Builder, tasks: list[Task], capacity: int) -> list[Task]:
    """The most tasks of which no two can use the resource at once, or none."""

    def least_use(task: Task) -> int:
        if b.lb(task.demand) > 0:
            return b.lb(task.demand)
        return next((max(low, 1) for low, high in b.domain(task.demand).ranges if high > 0), 0)

    uses = list(map(least_use, tasks))
    order = sorted(range(len(tasks)), key=uses.__getitem__, reverse=True)
    count = 1
    while count < len(order) and uses[order[count - 1]] + uses[order[count]] > capacity:
        count += 1
    return [tasks[i] for i in sorted(order[:count])] if count > 1 else []


def _uses_resource(b: Builder, task: Task) -> int:
    return b.all_of([b.at_least(task.duration, 1), b.at_least(task.demand, 1)])


def _decompose(b: Builder, tasks: list[Task], capacity: int) -> None:
    """The resource suffices whenever a task starts. This is for numbers of any size."""
    for task in tasks:
        loads = []
        for other in tasks:
            started = precedes(b, other._replace(duration=b.constant(0)), task)
            running = b.all_of([started, precedes(b, other, task) ^ 1])
            loads.append(b.new_int(0, b.ub(other.demand)))
            post_linear(b, [1, -1], [loads[-1], other.demand], EQ, 0, running)
            b.clause([running, b.at_most(loads[-1], 0)])
        post_linear(b, [1] * len(loads) + [-1], [*loads, capacity], LE, 0)
