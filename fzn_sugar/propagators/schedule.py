"""The base of the propagators over tasks: their bounds, sorted, in both directions of time.

Task 2i is the i-th task, and 2i + 1 its mirror image, which runs from -end to -start. So a rule
that raises starts, applied to each side in turn, also lowers ends. As in the literature, est and
lst are the earliest and latest start, and ect and lct the earliest and latest completion.

Another constraint keeps start + duration = end. Times, and the sums of all durations and of all
demands, lie within ±2^60.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import Vec, int32s
from cython.cimports.fzn_sugar.engine.terms import negated, view_of
from cython.cimports.libc.stdint import INT64_MAX, int8_t, int32_t, int64_t

from fzn_sugar.light_typing import Any

if not cython.compiled:
    from cython.cimports.fzn_sugar.propagators.schedule import Task

MAX_MISSES = cython.declare(int32_t, 512)  # A redundant propagator skips a run for every 8 of them.
CHARGED = cython.declare(int32_t, 200)  # The engine counts the work of so many tasks and mirrors.


class Schedule(Propagator):
    if not cython.compiled:
        tasks: Vec[Task]
        count: int32_t  # The tasks in focus, on one side. They come first in each order.
        est: Vec[int64_t]  # By task, as `read` found them.
        ect: Vec[int64_t]
        by_est: Vec[Vec[int32_t]]  # By side: its tasks, as they were last sorted.
        by_ect: Vec[Vec[int32_t]]
        misses: int32_t  # Of late, the runs that pruned nothing.
        pause: int32_t  # The runs still to be skipped.

        def lst(self, k: int32_t) -> int: ...
        def lct(self, k: int32_t) -> int: ...
        def nth_by_lst(self, side: int32_t, n: int32_t) -> int: ...
        def nth_by_lct(self, side: int32_t, n: int32_t) -> int: ...

    def __init__(self, e: Engine, tasks: list[Any], queue: int32_t) -> None:
        task = cython.declare(Task)
        for task.start, task.end, task.duration, task.demand, task.present in tasks:
            self.tasks.push(task)
            task.start, task.end = negated(task.end), negated(task.start)
            self.tasks.push(task)
        self.count = len(tasks)
        self.est.grow(2 * self.count)
        self.ect.grow(2 * self.count)
        for side in range(2):
            self.by_est.push(int32s(range(side, 2 * self.count, 2)))
            self.by_ect.push(self.by_est[side])
        e.add(self, queue)

    def watch(self, e: Engine, k: int32_t, tag: int32_t) -> None:
        """Subscribe to whatever leaves a task less room."""
        task = self.tasks[k]
        e.on_bounds(task.start, self, tag)
        if view_of(task.end) != view_of(task.start):  # This may be so for a fixed duration too.
            e.on_bounds(task.end, self, tag)
        e.on_lb(task.duration, self, tag)
        e.on_lb(task.demand, self, tag)
        e.on_true(task.present, self, tag)

    def read(self, e: Engine) -> None:
        e.work += 6 * max(0, self.tasks.size() - CHARGED)
        for k in range(self.tasks.size()):
            self.est[k], self.ect[k] = e.lb(self.tasks[k].start), e.lb(self.tasks[k].end)

    def focus(self, wanted: cython.pointer[int8_t]) -> None:
        """Sort and walk through only the tasks that are wanted, on both sides alike."""
        for side in range(2):
            self.count = _bring_forward(self.by_est[side].data(), self.by_est[side].size(), wanted)
            _bring_forward(self.by_ect[side].data(), self.by_ect[side].size(), wanted)

    def sort_starts(self) -> None:
        for side in range(2):
            _sort(self.by_est[side].data(), self.count, self.est.data())

    def sort_ends(self) -> None:
        for side in range(2):
            _sort(self.by_ect[side].data(), self.count, self.ect.data())

    def rests(self, e: Engine) -> bool:
        """Whether a redundant propagator should skip this run, as it has pruned little of late."""
        if self.pause == 0 or e.level == 0:
            return False
        self.pause -= 1
        return True

    def note_run(self, pruned: bool) -> None:
        self.misses = self.misses // 2 if pruned else min(self.misses + 1, MAX_MISSES)
        self.pause = self.misses // 8


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _bring_forward(
    items: cython.pointer[int32_t], count: int32_t, wanted: cython.pointer[int8_t]
) -> int32_t:
    """Move the wanted items to the front, in their order. Returns their number."""
    kept: int32_t = 0
    for i in range(count):
        if wanted[items[i]]:
            items[kept], items[i] = items[i], items[kept]
            kept += 1
    return kept


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _sort(
    items: cython.pointer[int32_t], count: int32_t, keys: cython.pointer[int64_t]
) -> cython.void:
    """By insertion, as little moves between runs. If much has, by Shell's method."""
    if not _insert(items, count, keys, 1, 16 * count):
        gap: int32_t = count
        while gap > 1:
            gap = gap // 3 | 1
            _insert(items, count, keys, gap, INT64_MAX)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _insert(
    items: cython.pointer[int32_t],
    count: int32_t,
    keys: cython.pointer[int64_t],
    gap: int32_t,
    moves_left: int64_t,
) -> cython.bint:
    """Sort the items that are a gap apart. False if the moves ran out first."""
    for i in range(gap, count):
        item = items[i]
        place: int32_t = i
        while place >= gap and keys[items[place - gap]] > keys[item]:
            items[place] = items[place - gap]
            place -= gap
        items[place] = item
        moves_left -= i - place
        if moves_left < 0:
            return False
    return True
