"""Rectangles that do not overlap: literals for how each pair lies, or a propagator if many."""

from itertools import combinations

from fzn_sugar.constraints.arithmetic import maximum
from fzn_sugar.constraints.builder import TRUE, Builder
from fzn_sugar.constraints.catalogue import constraint
from fzn_sugar.constraints.globals.cumulative import post_profile
from fzn_sugar.constraints.globals.tasks import (
    Task,
    check_lengths,
    claim_pairs,
    end_of,
    fits_propagator,
    is_apart,
    orders,
    rows_of,
)
from fzn_sugar.constraints.linear import shifted
from fzn_sugar.propagators.rectangles import Rectangles

MAX_PLACED = 100  # Up to this many rectangles, each pair has literals for its relative position.


@constraint("fzn_diffn", "var[] var[] var[] var[]")
def diffn(b: Builder, x: list[int], y: list[int], dx: list[int], dy: list[int]) -> None:
    check_lengths(x, y, dx, dy)
    _post(b, list(map(Task, x, dx, dy)), list(map(Task, y, dy, dx)))


@constraint("fzn_diffn_nonstrict", "var[] var[] var[] var[]")
def nonstrict(b: Builder, x: list[int], y: list[int], dx: list[int], dy: list[int]) -> None:
    """A rectangle of no width or no height may lie anywhere."""
    check_lengths(x, y, dx, dy)
    present = [
        b.any_of([b.equals(width, 0), b.equals(height, 0)]) ^ 1
        for width, height in zip(dx, dy, strict=True)
    ]
    _post(b, list(map(Task, x, dx, dy, present)), list(map(Task, y, dy, dx, present)))


def _post(b: Builder, xs: list[Task], ys: list[Task]) -> None:
    """Each rectangle is a task on each axis, whose demand is its size on the other."""
    if len(xs) < 2:
        return
    fits = fits_propagator(b, xs + ys)
    if fits and not (len(xs) <= MAX_PLACED and claim_pairs(b, len(xs))):
        order = sorted(range(len(xs)), key=lambda i: b.lb(xs[i].start))
        Rectangles(b.e, *(rows_of(b, [axis[i] for i in order]) for axis in (xs, ys)))
    else:
        for i, j in combinations(range(len(xs)), 2):
            _separate(b, (xs[i], xs[j]), (ys[i], ys[j]))
    if fits and len(xs) > 2 and all(b.lb(task.duration) >= 0 for task in xs + ys):
        # Postponed, to see whether the model has these constraints already.
        b.postponed.extend([lambda: _project(b, xs, ys), lambda: _project(b, ys, xs)])


def _separate(b: Builder, *axes: tuple[Task, Task]) -> None:
    if any(is_apart(b, one, other) for one, other in axes):
        return
    ways = [task.present ^ 1 for task in axes[0]]
    for one, other in axes:
        ways += orders(b, one, other)
    b.clause(ways)


def _project(b: Builder, along: list[Task], across: list[Task]) -> None:
    """Redundantly: the rectangles that any line crosses fit between the bottom and the top."""
    along = [task._replace(present=TRUE) for task in along]
    if ("cumulative", frozenset(along)) in b.shared:
        return
    bottom = min(b.lb(task.start) for task in across)
    ends = [end_of(b, task) for task in across]
    top = b.new_int(max(map(b.lb, ends)), max(map(b.ub, ends)))
    maximum(b, top, ends)
    post_profile(b, along, shifted(b, top, -bottom))
