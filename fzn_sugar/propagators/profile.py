"""How much of each resource is taken at each time, as tasks come and go.

A profile is a sorted list of steps, kept in blocks so that a new step moves few others.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.libc.stdint import INT64_MIN, int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.propagators.profile import Step

BLOCK = cython.declare(int32_t, 128)  # A block of twice as many steps is halved.


class Profiles:
    if not cython.compiled:
        blocks: Vec[Vec[Vec[Step]]]  # By resource.
        block: int32_t  # With the next, the step that was last sought.
        place: int32_t
        visits: int64_t  # To steps, as a measure of work.

    def reset(self, resources: int32_t) -> None:
        step = cython.declare(Step)
        step.time, step.height = INT64_MIN, 0
        self.blocks.clear()
        self.blocks.grow(resources)
        for resource in range(resources):
            self.blocks[resource].grow(1)
            self.blocks[resource][0].push(step)

    def seek(self, resource: int32_t, time: int64_t) -> None:
        """Find the step that covers a time."""
        blocks = self.blocks[resource].data()
        self.block = self.place = 0
        width: int32_t = self.blocks[resource].size()
        while width > 1:
            half: int32_t = width >> 1
            self.block += half if blocks[self.block + half][0].time <= time else 0
            width -= half
        steps, width = blocks[self.block].data(), blocks[self.block].size()
        while width > 1:
            half = width >> 1
            self.place += half if steps[self.place + half].time <= time else 0
            width -= half
        self.visits += 32

    def cut(self, resource: int32_t, time: int64_t) -> None:
        """Have a step begin at a time."""
        self.seek(resource, time)
        steps = cython.address(self.blocks[resource][self.block])
        step: Step = steps.data()[self.place]
        if step.time < time:
            step.time = time
            steps.insert(self.place + 1, step)
        if steps.size() == 2 * BLOCK:
            later = cython.declare(Vec[Step])
            for place in range(BLOCK, 2 * BLOCK):
                later.push(steps.data()[place])
            steps.truncate(BLOCK)
            self.blocks[resource].insert(self.block + 1, later)

    def mend(self, resource: int32_t, time: int64_t) -> None:
        """Drop the step at a time if it goes on at the height before, and opens no block."""
        self.seek(resource, time)
        steps = self.blocks[resource][self.block].data()
        if self.place > 0 and steps[self.place].height == steps[self.place - 1].height:
            for place in range(self.place + 1, self.blocks[resource][self.block].size()):
                steps[place - 1] = steps[place]
            self.blocks[resource][self.block].pop()

    def add(self, resource: int32_t, begin: int64_t, end: int64_t, rise: int64_t) -> int64_t:
        """Returns the greatest height in the span."""
        peak: int64_t = 0
        self.cut(resource, begin)
        self.cut(resource, end)
        self.seek(resource, begin)
        blocks = self.blocks[resource].data()
        while blocks[self.block][self.place].time < end:
            blocks[self.block][self.place].height += rise
            peak = max(peak, blocks[self.block][self.place].height)
            self.visits += 1
            self.place += 1
            if self.place == blocks[self.block].size():
                self.block, self.place = self.block + 1, 0
        self.mend(resource, begin)
        self.mend(resource, end)
        return peak

    def first_fit(
        self, resource: int32_t, time: int64_t, length: int64_t, room: int64_t
    ) -> int64_t:
        """The first time from this one on after which the height is within the room for so long.

        The length is positive, and the room is not negative.
        """
        self.seek(resource, time)
        blocks, first = self.blocks[resource].data(), self.place
        full: cython.bint = False
        for block in range(self.block, self.blocks[resource].size()):
            steps = blocks[block].data()
            for place in range(first, blocks[block].size()):
                time = steps[place].time if full else time
                if steps[place].time >= time + length:
                    self.visits += place - first
                    return time
                full = steps[place].height > room
            self.visits += blocks[block].size() - first
            first = 0
        return time
