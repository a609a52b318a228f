"""Tasks, and the global constraints on tasks and on rectangles."""

from collections.abc import Iterable
from typing import Any, overload

from fzn_sugar.modelling.algebra import (
    Constraint,
    Expression,
    Operand,
    as_constraint,
    as_expression,
    as_operand,
)
from fzn_sugar.modelling.checks import described, flattened, same_lengths, switch
from fzn_sugar.modelling.conditions import TRUE_C, all_of, any_of
from fzn_sugar.modelling.expressions import as_operands, maximum, minimum
from fzn_sugar.modelling.global_constraints import call
from fzn_sugar.modelling.nodes import grouped
from fzn_sugar.modelling.sums import common_store


class Task:
    """Something that runs from `start` until `end`, if it is `present`."""

    def __init__(self, start: Operand, duration: Operand, present: Constraint = TRUE_C) -> None:
        self._start, self._duration = as_expression(start), as_expression(duration)
        self._present = as_constraint(present)
        common_store([self._start, self._duration, self._present])
        length = self._duration._as_sum()
        if not length.weights() and length.constant < 0:
            raise ValueError(f"a duration must not be negative, and is {duration}")

    @property
    def start(self) -> Expression:
        return self._start

    @property
    def duration(self) -> Expression:
        return self._duration

    @property
    def end(self) -> Expression:
        return self._start + self._duration

    @property
    def present(self) -> Constraint:
        return self._present

    def __repr__(self) -> str:
        condition = "" if self.present is TRUE_C else f", present={grouped(self.present)}"
        return f"Task({self.start}, {self.duration}{condition})"


@overload
def disjunctive(tasks: Iterable[Task], /, *, strict: bool = False) -> Constraint: ...
@overload
def disjunctive(
    starts: Iterable[Operand], durations: Iterable[Operand], *, strict: bool = False
) -> Constraint: ...
def disjunctive(starts: Any, durations: Any = None, *, strict: bool = False) -> Constraint:
    """No two tasks overlap. One of duration 0 may lie anywhere, unless this is strict."""
    starts, durations, present = _columns(starts, durations)
    is_strict = switch(strict, "strict")
    if all(it is TRUE_C for it in present):
        native = "fzn_disjunctive_strict" if is_strict else "fzn_disjunctive"
        return call("disjunctive", native, starts, durations, sizes=durations)
    if not is_strict:
        present = list(map(_takes_time, present, durations))
    native = "sugar_disjunctive_optional"
    return call("disjunctive", native, starts, durations, present, sizes=durations)


def _takes_time(present: Constraint, duration: Expression) -> Constraint:
    length = duration._as_sum()
    return present if length.constant > 0 and not length.weights() else present & (duration > 0)


@overload
def cumulative(
    tasks: Iterable[Task], /, demands: Iterable[Operand], capacity: Operand
) -> Constraint: ...
@overload
def cumulative(
    starts: Iterable[Operand],
    durations: Iterable[Operand],
    demands: Iterable[Operand],
    capacity: Operand,
) -> Constraint: ...
def cumulative(  # type: ignore[misc]
    starts: Any, durations: Any = None, demands: Any = None, capacity: Any = None
) -> Constraint:
    """At no time do the running tasks demand more than the capacity."""
    rest = [it for it in (durations, demands, capacity) if it is not None]
    if len(rest) < 2:
        raise TypeError("cumulative takes tasks, or starts and durations, then demands, capacity")
    starts, durations, present = _columns(starts, rest[0] if len(rest) == 3 else None)
    demands = as_operands(rest[-2], "the demands")
    same_lengths({"tasks": starts, "demands": demands})
    needs = list(map(_if_present, present, demands))
    arguments = starts, durations, needs, as_operand(rest[-1])
    return call("cumulative", "fzn_cumulative", *arguments, sizes=durations + needs)


def alternative(task: Task, options: Iterable[Task]) -> Constraint:
    """If the task is present, just one option is, with its start and duration. Otherwise none."""
    _tasks([task])
    starts, durations, present = _columns(options, None)
    if not starts:
        return ~task.present
    own = task.start, _if_present(task.present, task.duration), task.present
    sizes = [task.duration, *durations]
    return call("alternative", "sugar_alternative", *own, starts, durations, present, sizes=sizes)


def span(task: Task, parts: Iterable[Task]) -> Constraint:
    """The task is present if any part is, and runs from the first of those to the last."""
    _tasks([task])
    tasks = _tasks(parts)
    if tasks and all(it.present is TRUE_C for it in tasks):
        first, last = minimum(it.start for it in tasks), maximum(it.end for it in tasks)
        return all_of([task.present, task.start == first, task.end == last])
    covers = [
        it.present.implies([task.present, task.start <= it.start, it.end <= task.end])
        for it in tasks
    ]
    begins = any_of(it.present & (it.start <= task.start) for it in tasks)
    ends = any_of(it.present & (it.end >= task.end) for it in tasks)
    return all_of([*covers, task.present.implies(begins), task.present.implies(ends)])


def diffn(
    xs: Iterable[Operand],
    ys: Iterable[Operand],
    widths: Iterable[Operand],
    heights: Iterable[Operand],
    *,
    strict: bool = True,
) -> Constraint:
    """No two rectangles overlap. Unless this is strict, one without area may lie anywhere."""
    given = {"xs": xs, "ys": ys, "widths": widths, "heights": heights}
    columns = {name: as_operands(column, f"the {name}") for name, column in given.items()}
    same_lengths({**columns})
    native = "fzn_diffn" if switch(strict, "strict") else "fzn_diffn_nonstrict"
    return call("diffn", native, *columns.values(), sizes=columns["widths"] + columns["heights"])


def _if_present(present: Constraint, amount: Operand) -> Operand:
    return amount if present is TRUE_C else present * amount


def _tasks(tasks: Iterable[Task]) -> list[Task]:
    found = flattened(tasks, "the tasks")
    for it in found:
        if not isinstance(it, Task):
            raise TypeError(f"a Task is wanted, or starts and durations, not {described(it)}")
    return found


def _columns(first: Any, durations: Any) -> tuple[list[Any], list[Any], list[Constraint]]:
    """The starts, durations and presences: of tasks, or of starts with their durations."""
    if durations is None:
        tasks = _tasks(first)
        present = [it.present for it in tasks]
        return [it.start for it in tasks], [it.duration for it in tasks], present
    starts, durations = as_operands(first, "the starts"), as_operands(durations, "the durations")
    same_lengths({"starts": starts, "durations": durations})
    return starts, durations, [TRUE_C] * len(starts)
