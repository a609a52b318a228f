"""disjunctive: of any two tasks that are present, one ends before the other starts.

Overload checking, detectable precedences and edge finding, by Vilím's algorithms, in O(n log n).
A task that may be absent moves no other, and is made absent if it would be pushed too far.
"""

from typing import Any

import cython
from cython.cimports.fzn_sugar.engine.engine import SLOW, Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE
from cython.cimports.fzn_sugar.propagators.schedule import Schedule
from cython.cimports.fzn_sugar.propagators.theta_tree import ThetaTree
from cython.cimports.libc.stdint import INT64_MIN, int8_t, int32_t, int64_t

FAR = cython.declare(int64_t, 1 << 61)  # Beyond every time.
CHARGED = cython.declare(int32_t, 100)  # The engine counts the work of only so many tasks.


@cython.final
@cython.cclass
class Disjunctive(Schedule):
    redundant: cython.bint  # Whether order literals hold the tasks apart anyway.
    only_at_root: cython.bint
    optional: cython.bint  # Whether any task may be absent.
    busy_from: int64_t  # In the last run, those present could all start from this time on,
    busy_until: int64_t  # and could all be done by this one.
    tree: ThetaTree
    side: int32_t
    leaves: Vec[int32_t]  # By task, as are the next three.
    lengths: Vec[int64_t]
    white: Vec[int8_t]
    wanted: Vec[int8_t]

    def __init__(self, e: Engine, tasks: list[Any], redundant: bool, only_at_root: bool) -> None:
        Schedule.__init__(self, e, tasks, SLOW)
        self.redundant, self.only_at_root, self.tree = redundant, only_at_root, ThetaTree()
        self.leaves.grow(2 * self.count)
        self.lengths.grow(2 * self.count)
        self.white.grow(2 * self.count)
        self.wanted.grow(2 * self.count)
        for i in range(self.count):
            self.optional |= not e.is_true(self.tasks[2 * i].present)
            self.watch(e, 2 * i, 2 * i)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def notify(self, e: Engine, tag: int32_t) -> cython.bint:
        if not (self.only_at_root and e.level > 0) and self.matters(e, tag):
            e.schedule(self)
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def matters(self, e: Engine, k: int32_t) -> cython.bint:
        """Whether a task is present, or might not fit either before or after those that are."""
        task = cython.address(self.tasks[k])
        if not e.is_open(task.present):
            return e.is_true(task.present)
        return e.ub(task.start) < self.busy_until and e.lb(task.end) > self.busy_from

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def leave_out_bystanders(self, e: Engine) -> cython.void:
        """Where each task is offered to many machines, most do not matter to this one."""
        length: int64_t = 0
        last_start: int64_t = -FAR
        first_end: int64_t = FAR
        for k in range(0, self.tasks.size(), 2):
            if e.is_true(self.tasks[k].present):
                length += e.lb(self.tasks[k].duration)
                last_start, first_end = max(last_start, self.est[k]), min(first_end, self.lct(k))
        self.busy_from, self.busy_until = first_end - length, last_start + length
        for k in range(0, self.tasks.size(), 2):
            self.wanted[k] = self.wanted[k + 1] = self.matters(e, k)
        self.focus(self.wanted.data())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        if self.redundant and self.rests(e):
            return True
        events = e.events.size()
        self.read(e)
        if self.optional:
            self.leave_out_bystanders(e)
        e.work += 100 * max(0, self.count - CHARGED)
        self.sort_starts()
        self.sort_ends()
        for side in range(2):
            for leaf in range(self.count):
                k = self.by_est[side][leaf]
                self.leaves[k], self.lengths[k] = leaf, e.lb(self.tasks[k].duration)
        consistent: cython.bint = True
        for side in range(2):
            self.side = side
            consistent = consistent and self.find_edges(e) and self.detect_precedences(e)
        self.note_run(not consistent or e.events.size() > events)
        return consistent

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def detect_precedences(self, e: Engine) -> cython.bint:
        """A task follows all those that must start before it can end."""
        self.tree.clear(self.count)
        for leaf in range(self.count):
            self.white[self.by_est[self.side][leaf]] = False
        entered: int32_t = 0
        for n in range(self.count):
            k = self.by_ect[self.side][n]
            while entered < self.count:
                other = self.nth_by_lst(self.side, entered)
                if self.lst(other) >= self.ect[k]:
                    break
                entered += 1
                if e.is_true(self.tasks[other].present):
                    self.whiten(other, True)
            if not self.moves(e, k, self.tree.nodes[1].end):
                continue
            inside: cython.bint = self.white[k] != 0
            if inside:
                self.whiten(k, False)
            bound = self.tree.nodes[1].end
            if self.moves(e, k, bound):
                bound = min(bound, e.ub(self.tasks[k].start) + 1)
                if e.learning and e.level > 0:
                    self.need_predecessors(e, k, bound)
                if not self.push(e, k, bound):
                    return False
            if inside:
                self.whiten(k, True)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def find_edges(self, e: Engine) -> cython.bint:
        """A task follows the white ones, if with it they could not be done by their deadline."""
        self.tree.clear(self.count)
        for leaf in range(self.count):
            k = self.by_est[self.side][leaf]
            self.white[k] = e.is_true(self.tasks[k].present)
            self.put(k)
        self.tree.update_all()
        root = cython.address(self.tree.nodes[1])
        for n in range(self.count - 1, -1, -1):
            last = self.nth_by_lct(self.side, n)
            if not self.white[last]:
                continue
            deadline = self.lct(last)
            if root.end > deadline:
                self.need_due_block(e, NONE, deadline + 1, deadline)
                return e.fail(e.seal())
            while root.grey_end > deadline:
                k = root.delayer
                if not self.put_last(e, k, deadline):
                    return False
                self.tree.erase(self.leaves[k])
                self.tree.update(self.leaves[k])
            self.white[last] = False
            self.put(last)
            self.tree.update(self.leaves[last])
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def put_last(self, e: Engine, k: int32_t, deadline: int64_t) -> cython.bint:
        task, bound = self.tasks[k], self.tree.nodes[1].end
        if self.lct(k) <= deadline:
            self.need_due_block(e, k, deadline + 1, deadline)
            e.need_ub(task.end, deadline)
            return e.set_false(task.present, e.seal())
        if not self.moves(e, k, bound):
            return True
        bound = min(bound, e.ub(task.start) + 1)
        self.need_due_block(e, k, deadline + 1, deadline)
        self.need_due_block(e, NONE, bound, deadline)
        return self.push(e, k, bound)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def put(self, k: int32_t) -> cython.void:
        self.tree.put(self.leaves[k], self.est[k], self.lengths[k], NONE if self.white[k] else k)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def whiten(self, k: int32_t, white: cython.bint) -> cython.void:
        self.white[k] = white
        if white:
            self.put(k)
        else:
            self.tree.erase(self.leaves[k])
        self.tree.update_ends(self.leaves[k])

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def moves(self, e: Engine, k: int32_t, bound: int64_t) -> cython.bint:
        """Whether it would prune to know that a task, if present, starts no earlier than this."""
        task = cython.address(self.tasks[k])
        if e.is_true(task.present):
            return bound > e.lb(task.start)
        return bound > e.ub(task.start) and e.is_open(task.present)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def push(self, e: Engine, k: int32_t, bound: int64_t) -> cython.bint:
        task = self.tasks[k]
        if e.is_true(task.present):
            e.need(task.present)
            return e.set_lb(task.start, bound, e.seal())
        e.need_ub(task.start, bound - 1)
        return e.set_false(task.present, e.seal())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def need_block(self, e: Engine, grey: int32_t, end: int64_t) -> int32_t:
        """Need the last few white tasks, and one grey, that cannot all be done before `end`.

        Returns the first leaf of the block.
        """
        order = self.by_est[self.side].data()
        first: int32_t = self.count
        e.work += max(0, self.count - CHARGED)
        length: int64_t = 0
        while True:
            first -= 1
            k = order[first]
            if self.white[k] or k == grey:
                length += self.lengths[k]
                if self.est[k] + length >= end:
                    break
        for leaf in range(first, self.count):
            k = order[leaf]
            if self.white[k]:
                e.need(self.tasks[k].present)
            if self.white[k] or k == grey:
                e.need_lb(self.tasks[k].start, end - length)
                e.need_lb(self.tasks[k].duration, self.lengths[k])
        return first

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def need_due_block(self, e: Engine, grey: int32_t, end: int64_t, due: int64_t) -> cython.void:
        """Need such a block, whose white tasks all end by the time that is due."""
        if e.learning and e.level > 0:
            for leaf in range(self.need_block(e, grey, end), self.count):
                k = self.by_est[self.side][leaf]
                if self.white[k]:
                    e.need_ub(self.tasks[k].end, due)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def need_predecessors(self, e: Engine, k: int32_t, bound: int64_t) -> cython.void:
        first = self.need_block(e, NONE, bound)
        latest: int64_t = INT64_MIN
        for leaf in range(first, self.count):
            other = self.by_est[self.side][leaf]
            if self.white[other]:
                latest = max(latest, self.lst(other))
        for leaf in range(first, self.count):
            other = self.by_est[self.side][leaf]
            if self.white[other]:
                e.need_ub(self.tasks[other].start, latest)
        e.need_lb(self.tasks[k].end, latest + 1)
