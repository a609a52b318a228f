"""Tasks that do not overlap: order literals for each pair, and a propagator over all of them."""

from itertools import combinations

from fzn_sugar.constraints.builder import TRUE, Builder
from fzn_sugar.constraints.catalogue import constraint
from fzn_sugar.constraints.globals.tasks import (
    Resource,
    Task,
    check_lengths,
    claim_pairs,
    energy_rows,
    fits_propagator,
    keep_apart,
    post_lazy_timetable,
    resources,
    rows_of,
    with_stand_in,
)
from fzn_sugar.propagators.disjunctive import Disjunctive

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fzn_sugar.relaxation.linearisation import Linearisation

MAX_ORDERED = 100  # Up to this many tasks, each pair has order literals.
MAX_EAGER = 500  # Beyond this many, a task is moved only when it is about to be placed.


@constraint("fzn_disjunctive", "var[] var[]")
def disjunctive(b: Builder, starts: list[int], durations: list[int]) -> None:
    """A task of no length may lie anywhere."""
    optional(b, starts, durations, [b.at_least(duration, 1) for duration in durations])


@constraint("fzn_disjunctive_strict", "var[] var[]")
def strict(b: Builder, starts: list[int], durations: list[int]) -> None:
    optional(b, starts, durations, [TRUE] * len(starts))


@constraint("sugar_disjunctive_optional", "var[] var[] lit[]")
def optional(b: Builder, starts: list[int], durations: list[int], present: list[int]) -> None:
    check_lengths(starts, durations)
    check_lengths(starts, present)
    for duration in durations:
        b.set_lb(duration, 0)
    units = [b.constant(1)] * len(starts)
    post_disjunctive(b, list(map(Task, starts, durations, units, present)))


def post_disjunctive(b: Builder, tasks: list[Task]) -> None:
    """Of any two tasks that are present, one precedes the other."""
    tasks = [task for task in tasks if not b.is_false(task.present)]
    if all(b.is_true(task.present) for task in tasks):
        _post(b, tasks)
    else:
        # A pair that another constraint holds apart for certain needs only one literal.
        b.postponed.append(lambda: _post(b, [with_stand_in(b, task) for task in tasks]))


def _post(b: Builder, tasks: list[Task]) -> None:
    b.record.promise(2 * len(tasks), _unit_energy_rows, tasks, b.constant(1))
    propagated = len(tasks) > 2 and fits_propagator(b, tasks)
    ordered = not propagated or (len(tasks) <= MAX_ORDERED and claim_pairs(b, len(tasks)))
    if ordered:
        for one, other in combinations(tasks, 2):
            keep_apart(b, one, other)
    if propagated:
        unit = b.constant(1)
        units = [Task(it.start, it.duration, unit, it.present) for it in tasks]
        resources(b).append(Resource(units, unit, strict=True))
        rows = rows_of(b, units)
        lazy = len(tasks) > MAX_EAGER and all(_takes_time(b, task) for task in tasks)
        Disjunctive(b.e, rows, ordered, lazy)
        if lazy:
            post_lazy_timetable(b, rows, unit)


def _takes_time(b: Builder, task: Task) -> bool:
    """If it is present."""
    return b.lb(task.duration) > 0 or task.present == b.at_least(task.duration, 1)


def _unit_energy_rows(r: "Linearisation", tasks: list[Task], unit: int) -> None:
    energy_rows(r, [it._replace(demand=unit) for it in tasks], unit)
