"""Completion-time cuts for a resource, after Queyranne.

Tasks that start no earlier than r, with energies e = duration * demand that add up to E, do their
work no sooner than if it filled the capacity from r on:
sum(e * (start + duration / 2)) >= r * E + E * E / (2 * capacity). The same holds backwards in time.
For each r, the sets that are tried are the prefixes in the order of the midpoints at the point.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec, ceil_div, clamp, int128_t, wide
from cython.cimports.fzn_sugar.relaxation.cuts.inequality import magnitude, rank
from cython.cimports.fzn_sugar.relaxation.cuts.selection import ENERGY, Separator
from cython.cimports.fzn_sugar.relaxation.rows import LARGEST
from cython.cimports.libc.math import sqrt
from cython.cimports.libc.stdint import int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.relaxation.cuts.energy import Resource, Task

MOST_ENERGY = 1 << 60  # Of a resource. Tasks beyond it are left out.
MOST_RELEASES = cython.declare(int32_t, 30)


class Energy(Separator):
    if not cython.compiled:
        tasks: Vec[Task]
        resources: Vec[Resource]
        turn: int64_t
        order: Vec[int32_t]
        keys: Vec[int64_t]
        releases: Vec[int64_t]

    def add(self, tasks: list[tuple[int, int, int, int, int]], capacity: int) -> None:
        """Keep a resource twice: as it is, and backwards in time."""
        if not 0 < capacity <= LARGEST:
            return
        resource, task = cython.declare(Resource), cython.declare(Task)
        for backwards in (False, True):
            resource.first, resource.capacity = self.tasks.size(), capacity
            room = MOST_ENERGY
            for column, sign, offset, duration, demand in tasks:
                if backwards:
                    sign, offset = -sign, -offset - duration
                if (
                    min(duration, demand) > 0
                    and duration * demand <= room
                    and abs(offset) <= LARGEST
                ):
                    room -= duration * demand
                    task.column, task.sign, task.offset = column, sign, offset
                    task.duration, task.energy = duration, duration * demand
                    self.tasks.push(task)
            resource.end = self.tasks.size()
            self.resources.push(resource)

    def separate(self) -> None:
        self.keys.grow(self.tasks.size())
        for _ in range(self.resources.size()):
            if self.point.exhausted():
                break
            self.turn += 1
            resource = self.resources[self.turn % self.resources.size()]
            self.read_tasks(resource)
            step = 1 + self.releases.size() // MOST_RELEASES
            i: int32_t = 0
            while i < self.releases.size():
                if i == 0 or self.releases[i] > self.releases[i - step]:
                    self.cut_from(self.releases[i], resource.capacity)
                i += step

    def read_tasks(self, resource: Resource) -> None:
        self.order.clear()
        self.releases.clear()
        for k in range(resource.first, resource.end):
            task = cython.address(self.tasks[k])
            release = wide(task.offset)
            task.middle = task.offset + task.duration / 2.0
            if task.column >= 0:
                low, high = self.program.lows[task.column], self.program.highs[task.column]
                release += wide(task.sign) * (low if task.sign > 0 else high)
                task.middle += task.sign * self.point.values[task.column]
            if magnitude(release) <= LARGEST:
                task.release = clamp(release)
                self.keys[k] = rank(task.middle)
                self.order.push(k)
                self.releases.push(task.release)
        self.order.sort_by(self.keys)
        self.releases.sort()
        self.point.work += 5 + 20 * (resource.end - resource.first)

    def cut_from(self, release: int64_t, capacity: int64_t) -> None:
        energy, moment, squares, best = 0.0, 0.0, 0.0, 0.0
        count: int32_t = 0
        room = self.selection.longest
        for i in range(self.order.size()):
            task = self.tasks[self.order[i]]
            if task.release >= release and room:
                room -= 1
                energy += task.energy
                moment += task.energy * (task.middle - release)
                squares += cython.cast(cython.double, task.energy) * task.energy
                efficacy = (energy * energy / (2.0 * capacity) - moment) / sqrt(squares)
                if efficacy > best:
                    best, count = efficacy, i + 1
        self.point.work += 2 * self.order.size()
        if count:
            self.offer(count, release, capacity)

    def offer(self, count: int32_t, release: int64_t, capacity: int64_t) -> None:
        """The inequality is doubled and negated."""
        energy: int128_t = 0
        self.cut.clear()
        for i in range(count):
            task = self.tasks[self.order[i]]
            if task.release >= release:
                energy += task.energy
                self.cut.shift(task.energy * (2 * wide(task.offset) + task.duration))
                if task.column >= 0:
                    self.cut.add(task.column, -2 * wide(task.energy) * task.sign)
        self.cut.shift(-2 * energy * release - ceil_div(energy * energy, capacity))
        self.selection.offer(self.cut, ENERGY)
