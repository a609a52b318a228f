"""What the scheduling constraints share: tasks, and the literals that put two of them in order."""

from collections.abc import Sized

from fzn_sugar.constraints.builder import FALSE, TRUE, Builder
from fzn_sugar.constraints.linear import post_linear, shifted, sum_of
from fzn_sugar.constraints.simplify import LE
from fzn_sugar.light_typing import NamedTuple
from fzn_sugar.model.values import ModelError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fzn_sugar.relaxation.linearisation import Linearisation

MAX_MAGNITUDE = 2**60  # Of times and sums, in a propagator. Beyond it a constraint is decomposed.
MAX_PAIRS = 100_000  # The pairs of tasks that may get order literals, in a whole model.


class Task(NamedTuple):
    start: int
    duration: int
    demand: int
    present: int = TRUE


class Resource(NamedTuple):
    tasks: list[Task]
    capacity: int
    strict: bool  # Whether a task of no length needs it too.


def resources(b: Builder) -> list[Resource]:
    """Those that have been posted, for searches that build schedules."""
    found: list[Resource] = b.shared.setdefault("resources", [])
    return found


def note_stand_in(b: Builder, start: int, present: int, stand_in: int) -> None:
    """While an optional task is present, its start equals another."""
    b.shared["stand-in", start, present] = stand_in


def with_stand_in(b: Builder, task: Task) -> Task:
    """An optional start says nothing until the task is present, but its stand-in does."""
    stand_in = b.shared.get(("stand-in", task.start, task.present))
    return task if stand_in is None else task._replace(start=stand_in)


def check_lengths(*arrays: Sized) -> None:
    if len(set(map(len, arrays))) > 1:
        lengths = ", ".join(str(len(array)) for array in arrays)
        raise ModelError(f"the arrays must have the same length, not {lengths}")


def fits_propagator(b: Builder, tasks: list[Task]) -> bool:
    def magnitude(x: int) -> int:
        return max(b.ub(x), -b.lb(x))

    farthest = max(magnitude(task.start) for task in tasks)
    total = sum(magnitude(task.duration) + magnitude(task.demand) for task in tasks)
    return farthest + total < MAX_MAGNITUDE


def end_of(b: Builder, task: Task) -> int:
    """start + duration, of a task that fits a propagator."""
    start, duration = task.start, task.duration
    key = "end", start, duration
    if key not in b.shared:
        if b.is_fixed(duration):
            b.shared[key] = shifted(b, start, b.lb(duration))
        elif b.is_fixed(start):
            b.shared[key] = shifted(b, duration, b.lb(start))
        else:
            b.shared[key] = sum_of(b, [1, 1], [start, duration])
    end: int = b.shared[key]
    return end


def rows_of(b: Builder, tasks: list[Task]) -> list[tuple[int, ...]]:
    """The tasks as a propagator takes them."""
    return [(it.start, end_of(b, it), it.duration, it.demand, it.present) for it in tasks]


def post_lazy_timetable(b: Builder, rows: list[tuple[int, ...]], capacity: int) -> None:
    from fzn_sugar.propagators.lazy_timetable import LazyTimetable

    LazyTimetable(b.e, rows, capacity)


def energy_rows(r: "Linearisation", tasks: list[Task], capacity: int) -> None:
    """The tasks fit in the area between the first start and the last end."""
    if not tasks:
        return
    span = max(r.ub(it.start) + r.ub(it.duration) for it in tasks)
    span -= min(r.lb(it.start) for it in tasks)
    area, surplus, certain = [(-span, capacity)], 0, []
    for start, duration, demand, present in tasks:
        length, height = r.lb(duration), r.lb(demand)
        if r.lb(r.term(present)):
            area += [(height, duration), (length, demand)]
            surplus += length * height
            certain += [(start, length, height)] if length and height else []
        else:
            area.append((length * height, r.term(present)))
    r.at_most(area, surplus)
    r.resource(certain, r.ub(capacity))


def claim_pairs(b: Builder, count: int) -> bool:
    """Take literals for each pair of so many tasks from the model's allowance, if it lasts."""
    claimed: int = b.shared.get("pairs", 0) + count * (count - 1) // 2
    if claimed <= MAX_PAIRS:
        b.shared["pairs"] = claimed
    return claimed <= MAX_PAIRS


def precedes(b: Builder, one: Task, other: Task) -> int:
    """The literal that says that one task ends by the time that the other starts."""
    literal = _known_order(b, one, other)
    if literal is None:
        literal = b.shared[_key(one, other)] = b.new_bool()
        _post_order(b, one, other, literal, True)
        _post_order(b, one, other, literal ^ 1, False)
    return literal


def orders(b: Builder, one: Task, other: Task) -> list[int]:
    """The literals for each of two tasks preceding the other."""
    forward, backward = precedes(b, one, other), precedes(b, other, one)
    if _exclusive(b, one, other):
        b.imply(forward, backward ^ 1)
    return [forward, backward]


def is_apart(b: Builder, one: Task, other: Task) -> bool:
    """Whether it is already known that one of two tasks precedes the other."""
    forward, backward = _known_order(b, one, other), _known_order(b, other, one)
    return TRUE in (forward, backward) or (forward is not None and backward == forward ^ 1)


def keep_apart(b: Builder, one: Task, other: Task) -> None:
    """If both tasks are present, one of them precedes the other."""
    if is_apart(b, one, other):
        return
    certain = b.is_true(one.present) and b.is_true(other.present)
    fresh = _known_order(b, one, other) is None and _known_order(b, other, one) is None
    if certain and fresh and _exclusive(b, one, other):
        literal = b.shared[_key(one, other)] = b.new_bool()
        b.shared[_key(other, one)] = literal ^ 1
        _post_order(b, one, other, literal, True)
        _post_order(b, other, one, literal ^ 1, True)
    else:
        b.clause([one.present ^ 1, other.present ^ 1, *orders(b, one, other)])


def _exclusive(b: Builder, one: Task, other: Task) -> bool:
    """Whether the tasks cannot each precede the other, as two of no length can."""
    return b.lb(one.duration) + b.lb(other.duration) > 0


def _key(one: Task, other: Task) -> tuple[str, int, int, int]:
    return "precedes", one.start, one.duration, other.start


def _known_order(b: Builder, one: Task, other: Task) -> int | None:
    if b.ub(one.start) + b.ub(one.duration) <= b.lb(other.start):
        return TRUE
    if b.lb(one.start) + b.lb(one.duration) > b.ub(other.start):
        return FALSE
    return b.shared.get(_key(one, other))


def _post_order(b: Builder, one: Task, other: Task, when: int, holds: bool) -> None:
    if b.is_fixed(one.duration) or not fits_propagator(b, [one]):
        ends = [one.start, one.duration]
    else:
        ends = [end_of(b, one)]
    sign = 1 if holds else -1
    post_linear(b, [sign] * len(ends) + [-sign], [*ends, other.start], LE, holds - 1, when)
