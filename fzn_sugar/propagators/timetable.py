"""cumulative: at no time do the running tasks demand more than the capacity.

Time-tabling: the parts that tasks must cover add up to a profile, which bounds the capacity, the
demands, the starts and the ends. A run sorts, and passes over the steps of the profile that each
task meets, so the length of the horizon costs nothing. A reason speaks of one point in time.
"""

from typing import Any

import cython
from cython.cimports.fzn_sugar.engine.engine import SLOW, WAKE, Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE, Term
from cython.cimports.fzn_sugar.propagators.schedule import Schedule
from cython.cimports.libc.stdint import int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.propagators.timetable import Inference

# The rules.
CAPACITY = cython.declare(int32_t, 0)  # It is at least the profile.
DEMAND = cython.declare(int32_t, 1)  # It is at most what the others leave.
START = cython.declare(int32_t, 2)  # A task that ends after a full time starts after it.
END = cython.declare(int32_t, 3)  # end >= start + duration, at once, so that pushing can go on.

FOREVER = cython.declare(int64_t, 1 << 61)
MAX_HOPS = cython.declare(int64_t, 4)  # A step of more task lengths is crossed in one jump.


@cython.final
@cython.cclass
class Timetable(Schedule):
    capacity: Term
    demands: Vec[int64_t]  # By task: what it adds to the profile.
    times: Vec[int64_t]  # Step p of the profile lasts from times[p] until times[p + 1].
    heights: Vec[int64_t]
    inferences: Vec[Inference]  # By payload.
    inference_count: int64_t
    covering: Vec[int32_t]  # While explaining: the tasks to choose from, and by task, their rank.
    ranks: Vec[int64_t]

    def __init__(self, e: Engine, tasks: list[Any], capacity: Term) -> None:
        Schedule.__init__(self, e, tasks, SLOW)
        self.capacity = capacity
        self.demands.grow(2 * self.count)
        self.ranks.grow(2 * self.count)
        e.on_ub(capacity, self, WAKE)
        for i in range(self.count):
            self.watch(e, 2 * i, WAKE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        top = self.build_profile(e)
        peak = self.heights[top]
        if peak == 0:
            return True
        if peak > e.lb(self.capacity):
            middle = self.times[top] + (self.times[top + 1] - self.times[top]) // 2
            if not e.set_lb(self.capacity, peak, self.note(e, CAPACITY, 0, middle)):
                return False
        spare = e.ub(self.capacity) - peak
        for k in range(0, 2 * self.count, 2):
            growth = e.ub(self.tasks[k].demand) - self.demands[k]
            if growth > spare and self.lst(k) < self.ect[k] and not self.limit_demand(e, k):
                return False
        for side in range(2):
            for k in range(side, 2 * self.count, 2):
                if self.demands[k] > spare and self.est[k] < self.lst(k) and not self.push(e, k):
                    return False
            if side == 0:
                self.mirror_profile()
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def build_profile(self, e: Engine) -> int32_t:
        """Returns the highest step."""
        self.read(e)
        self.sort_ends()
        for k in range(0, 2 * self.count, 2):
            self.demands[k] = self.demands[k + 1] = e.lb(self.tasks[k].demand)
        self.times.assign(1, -FOREVER)
        self.heights.assign(1, 0)
        begun: int32_t = 0
        for ending in self.by_ect[0]:
            if self.demands[ending] == 0 or self.lst(ending) >= self.ect[ending]:
                continue
            while begun < self.count and self.lst(self.nth_by_lst(0, begun)) < self.ect[ending]:
                k = self.nth_by_lst(0, begun)
                begun += 1
                if self.demands[k] > 0 and self.lst(k) < self.ect[k]:
                    self.add_step(self.lst(k), self.demands[k])
            self.add_step(self.ect[ending], -self.demands[ending])
        self.times.push(FOREVER)
        top: int32_t = 0
        for step in range(self.heights.size()):
            if self.heights[step] > self.heights[top]:
                top = step
        return top

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def add_step(self, time: int64_t, rise: int64_t) -> cython.void:
        if time > self.times.back():
            self.times.push(time)
            self.heights.push(self.heights.back())
        self.heights[self.heights.size() - 1] += rise

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def mirror_profile(self) -> cython.void:
        times, heights = self.times.data(), self.heights.data()
        steps = self.heights.size()
        for p in range(steps // 2 + 1):
            times[p], times[steps - p] = -times[steps - p], -times[p]
        for p in range(steps // 2):
            heights[p], heights[steps - 1 - p] = heights[steps - 1 - p], heights[p]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def step_at(self, time: int64_t) -> int32_t:
        step: int32_t = 0
        width: int32_t = self.heights.size()
        while width > 1:
            half: int32_t = width >> 1
            step += half if self.times[step + half] <= time else 0
            width -= half
        return step

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def limit_demand(self, e: Engine, k: int32_t) -> cython.bint:
        step = top = self.step_at(self.lst(k))
        while self.times[step] < self.ect[k]:
            if self.heights[step] > self.heights[top]:
                top = step
            step += 1
        left = e.ub(self.capacity) - self.heights[top] + self.demands[k]
        if left >= e.ub(self.tasks[k].demand):
            return True
        time = max(self.times[top], self.lst(k))
        return e.set_ub(self.tasks[k].demand, left, self.note(e, DEMAND, k, time))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def push(self, e: Engine, k: int32_t) -> cython.bint:
        """Move a start past the full steps before its latest value, where the task adds nothing."""
        room = e.ub(self.capacity) - self.demands[k]
        step = self.step_at(self.est[k])
        while self.times[step] < min(e.lb(self.tasks[k].end), self.lst(k)):
            if self.heights[step] > room and not self.cross(e, k, step):
                return False
            step += 1
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def cross(self, e: Engine, k: int32_t, step: int32_t) -> cython.bint:
        """Hop by the task's length, as then a single point in time explains each hop."""
        task, stop = self.tasks[k], self.times[step + 1]
        length = e.lb(task.duration)
        while e.lb(task.start) < min(stop, e.lb(task.end)):
            bound = min(stop, e.lb(task.end))
            if 0 < length < (stop - bound) // MAX_HOPS:
                bound = stop
            if not e.set_lb(task.start, bound, self.note(e, START, k, self.times[step])):
                return False
            end = e.lb(task.start) + length
            if end > e.lb(task.end) and not e.set_lb(task.end, end, self.note(e, END, k, 0)):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def note(self, e: Engine, rule: int32_t, k: int32_t, time: int64_t) -> int32_t:
        """The payload for an inference. One at the root needs no reason."""
        if e.level == 0:
            return e.seal()
        payload: int32_t = cython.cast(int32_t, self.inference_count)
        e.save(cython.address(self.inference_count), payload + 1)
        self.inferences.grow(payload + 1)
        inference = cython.address(self.inferences[payload])
        inference.time, inference.task, inference.rule = time, k, rule
        return payload

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        inference = self.inferences[payload]
        k, task = inference.task, self.tasks[inference.task]
        first = last = inference.time
        if inference.rule == CAPACITY:
            self.need_load(e, 0, NONE, first, last, e.asked_lb(self.capacity))
            return
        if inference.rule == END:
            length = e.lb_then(task.duration)
            e.need_lb(task.duration, length)
            e.need_lb(task.start, e.asked_lb(task.end) - length)
            return
        if inference.rule == DEMAND:
            demand = e.asked_ub(task.demand) + 1
            e.need_ub(task.start, last)
        else:
            demand = e.lb_then(task.demand)
            e.need_lb(task.demand, demand)
            last = max(first, e.asked_lb(task.start) - 1)
            first = min(last, e.lb_then(task.end) - 1)
            if first < last:
                e.need_lb(task.duration, 1)
        e.need_lb(task.end, first + 1)
        capacity = e.ub_then(self.capacity)
        excess = self.need_load(e, k & 1, k, first, last, capacity - demand + 1)
        e.need_ub(self.capacity, capacity + excess)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def need_load(
        self, e: Engine, side: int32_t, but: int32_t, first: int64_t, last: int64_t, load: int64_t
    ) -> int64_t:
        """Need few tasks that cover first..last with this much demand. Returns what is over."""
        self.covering.clear()
        for k in range(side, 2 * self.count, 2):
            task = cython.address(self.tasks[k])
            if k == but or e.ub(task.start) > first or e.lb(task.end) <= last:
                continue
            demand = e.lb_then(task.demand)
            if demand == 0 or e.ub_then(task.start) > first or e.lb_then(task.end) <= last:
                continue
            always: cython.bint = e.root_ub(task.start) <= first and e.root_lb(task.end) > last
            if always and e.root_lb(task.demand) == demand:
                load -= demand
            else:
                self.ranks[k] = -demand
                self.covering.push(k)
        self.covering.sort_by(self.ranks)
        for k in self.covering:
            if load <= 0:
                break
            task = cython.address(self.tasks[k])
            e.need_ub(task.start, first)
            e.need_lb(task.end, last + 1)
            demand = max(min(-self.ranks[k], load), e.root_lb(task.demand))
            e.need_lb(task.demand, demand)
            load -= demand
        return -load
