"""cumulative, redundantly: the work that must fall in a window of time fits the capacity.

Time-table edge finding (Vilím; explained as by Schutt, Feydy and Stuckey), in O(n²). The windows
run from an earliest start to a latest end. The capacity times the horizon, and the work of all
tasks together, are below 2^60.
"""

from typing import Any

import cython
from cython.cimports.fzn_sugar.engine.engine import SLOWEST, WAKE, Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE, Term
from cython.cimports.fzn_sugar.propagators.schedule import Schedule
from cython.cimports.libc.stdint import INT64_MAX, int32_t, int64_t


@cython.final
@cython.cclass
class Energy(Schedule):
    capacity: Term
    side: int32_t
    lengths: Vec[int64_t]  # By task, as are the next two.
    demands: Vec[int64_t]
    tabled: Vec[int64_t]  # The work in compulsory parts from its earliest start on.
    anchored: Vec[int32_t]  # The tasks that have a compulsory part,
    loose: Vec[int32_t]  # and those that have another, by earliest start.

    def __init__(self, e: Engine, tasks: list[Any], capacity: Term) -> None:
        Schedule.__init__(self, e, tasks, SLOWEST)
        self.capacity = capacity
        self.lengths.grow(2 * self.count)
        self.demands.grow(2 * self.count)
        self.tabled.grow(2 * self.count)
        e.on_ub(capacity, self, WAKE)
        for i in range(self.count):
            self.watch(e, 2 * i, WAKE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        if self.rests(e):
            return True
        events = e.events.size()
        self.read(e)
        self.sort_starts()
        consistent: cython.bint = self.scan(e, 0) and self.scan(e, 1)
        self.note_run(not consistent or e.events.size() > events)
        return consistent

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def scan(self, e: Engine, side: int32_t) -> cython.bint:
        self.side = side
        self.anchored.clear()
        self.loose.clear()
        for k in self.by_est[side]:
            self.lengths[k] = e.lb(self.tasks[k].duration)
            self.demands[k] = e.lb(self.tasks[k].demand)
            if self.demands[k] > 0 and self.lst(k) < self.ect[k]:
                self.anchored.push(k)
            if self.demands[k] > 0 and self.lengths[k] > 0 and self.est[k] < self.lst(k):
                self.loose.push(k)
        for k in self.loose:
            self.tabled[k] = self.tabled_from(self.est[k])
        end: int64_t = INT64_MAX
        for n in range(self.count):
            k = self.nth_by_lct(side, n)
            if self.lct(k) != end and self.demands[k] > 0 and self.est[k] < self.lst(k):
                end = self.lct(k)
                if not self.scan_until(e, end):
                    return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def tabled_from(self, time: int64_t) -> int64_t:
        work: int64_t = 0
        for k in self.anchored:
            work += self.demands[k] * max(0, self.ect[k] - max(time, self.lst(k)))
        return work

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def scan_until(self, e: Engine, end: int64_t) -> cython.bint:
        """Widen a window leftwards. The greediest task would add most by starting early."""
        capacity = e.ub(self.capacity)
        work: int64_t = -self.tabled_from(end)
        greediest: int32_t = NONE
        greed: int64_t = 0
        for i in range(self.loose.size() - 1, -1, -1):
            k = self.loose[i]
            begin = self.est[k]
            if begin >= end:
                continue
            least = max(0, min(self.lengths[k], end - self.lst(k)))
            work += self.demands[k] * (least - max(0, min(end, self.ect[k]) - self.lst(k)))
            extra = self.demands[k] * (min(self.lengths[k], end - begin) - least)
            if extra > greed:
                greediest, greed = k, extra
            room = capacity * (end - begin) - work - self.tabled[k]
            if room < greed:
                if not self.squeeze(e, greediest if room >= 0 else NONE, begin, end):
                    return False
                greediest, greed = NONE, 0
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def overlap(self, k: int32_t, begin: int64_t, end: int64_t) -> int64_t:
        """For how long a task must run in a window."""
        return max(0, min(self.lengths[k], end - begin, self.ect[k] - begin, end - self.lst(k)))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def squeeze(self, e: Engine, pushed: int32_t, begin: int64_t, end: int64_t) -> cython.bint:
        """Fail if the other tasks overfill a window, or else push out what does not fit."""
        room: int64_t = e.ub(self.capacity) * (end - begin)
        for k in self.by_est[self.side]:
            if k != pushed:
                room -= self.demands[k] * self.overlap(k, begin, end)
        if room < 0:
            self.need_work(e, pushed, begin, end, -room - 1)
            return e.fail(e.seal())
        if pushed == NONE:
            return True
        task, demand = self.tasks[pushed], self.demands[pushed]
        inside: int64_t = room // demand
        if end - inside <= e.lb(task.start):
            return True
        if inside >= min(self.lengths[pushed], end - begin, self.ect[pushed] - begin):
            return True
        self.need_work(e, pushed, begin, end, (inside + 1) * demand - room - 1)
        e.need_lb(task.end, begin + inside + 1)
        e.need_lb(task.duration, inside + 1)
        e.need_lb(task.demand, demand)
        return e.set_lb(task.start, end - inside, e.seal())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def need_work(
        self, e: Engine, but: int32_t, begin: int64_t, end: int64_t, slack: int64_t
    ) -> cython.void:
        """Need the capacity, and the work of the other tasks in a window, less the slack."""
        if not e.learning:
            return
        e.need_ub(self.capacity, e.ub(self.capacity))
        for k in self.by_est[self.side]:
            task, demand = self.tasks[k], self.demands[k]
            inside = self.overlap(k, begin, end)
            if k == but or inside == 0 or demand == 0:
                continue
            always: cython.bint = (
                e.root_lb(task.end) >= begin + inside and e.root_ub(task.start) <= end - inside
            )
            if not always:
                spared: int64_t = min(inside, slack // demand)
                inside, slack = inside - spared, slack - spared * demand
            if inside > 0:
                e.need_lb(task.end, begin + inside)
                e.need_ub(task.start, end - inside)
                e.need_lb(task.duration, inside)
                e.need_lb(task.demand, demand)
