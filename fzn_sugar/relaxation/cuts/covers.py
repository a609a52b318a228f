"""Lifted cover inequalities of knapsack rows, after Gu, Nemhauser and Savelsbergh.

The items at 1 are held there while a cover is chosen among the fractional ones. Every other item
is then lifted in turn, exactly, from a table of the least weight that reaches each left-hand side.
The right-hand side comes from that table too, so the cut is valid whatever the choice of cover.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec, int128_t, wide
from cython.cimports.fzn_sugar.relaxation.cuts.inequality import TINY, magnitude, rank
from cython.cimports.fzn_sugar.relaxation.cuts.selection import COVER, Separator
from cython.cimports.fzn_sugar.relaxation.rows import LARGEST, NO_SIDE
from cython.cimports.libc.stdint import int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.relaxation.cuts.covers import FREE, HELD, SEED, Item

LONGEST_TABLE = cython.declare(int32_t, 400)


class Covers(Separator):
    if not cython.compiled:
        knapsacks: Vec[int32_t]  # The rows of the model whose weights differ.
        surveyed: int32_t
        turn: int64_t
        items: Vec[Item]
        capacity: int64_t
        order: Vec[int32_t]  # The items that are not at 0.
        zeros: Vec[int32_t]
        keys: Vec[int64_t]
        lightest: Vec[int64_t]  # By left-hand side: the least weight that reaches it, if it fits.
        room: int64_t  # The capacity that the held items leave.
        side: int32_t

    def separate(self) -> None:
        self.survey()
        for _ in range(self.knapsacks.size()):
            if self.point.exhausted():
                break
            self.turn += 1
            index = self.knapsacks[self.turn % self.knapsacks.size()]
            row = self.program.rows.rows[index]
            if row.upper != NO_SIDE and self.load(index, 1, row.upper):
                self.cover()
            if row.lower != -NO_SIDE and self.load(index, -1, -row.lower):
                self.cover()

    def survey(self) -> None:
        for index in range(self.surveyed, self.program.model_rows):
            row = self.program.rows.rows[index]
            heavy: cython.bint = False
            binaries: int32_t = 0
            for k in range(row.first, row.end):
                entry = self.program.rows.entries[k]
                if self.point.width(entry.column) == 1:
                    binaries += 1
                    heavy |= magnitude(entry.weight) > 1
            if heavy and binaries > 1:
                self.knapsacks.push(index)
            self.point.work += 1 + row.end - row.first
        self.surveyed = self.program.model_rows

    def load(self, index: int32_t, sign: int64_t, side: int64_t) -> bool:
        """Take a side of a row as a knapsack, with wider columns at their lightest."""
        row = self.program.rows.rows[index]
        capacity: int128_t = side
        item = cython.declare(Item)
        support = 0.0
        fractional: cython.bint = False
        self.items.clear()
        self.point.work += 3 + row.end - row.first
        for k in range(row.first, row.end):
            column, weight = (
                self.program.rows.entries[k].column,
                self.program.rows.entries[k].weight,
            )
            item.column, item.flipped = column, sign * weight < 0
            bound = self.program.highs[column] if item.flipped else self.program.lows[column]
            capacity -= wide(sign * weight) * bound
            if magnitude(capacity) > wide(1) << 125:
                return False
            if self.point.width(column) == 1:
                item.weight = weight if weight > 0 else -weight
                item.value = self.point.below(column) if item.flipped else self.point.above(column)
                support += item.weight if item.value > TINY else 0
                fractional |= TINY < item.value < 1 - TINY
                self.items.push(item)
        self.capacity = cython.cast(int64_t, capacity)
        return fractional and 0 <= capacity < LARGEST and support > self.capacity

    def cover(self) -> None:
        for by_ratio in range(2):
            self.sort(by_ratio == 1)
            for released in range(3):
                if self.choose_seed(released) and self.lift():
                    self.offer()

    def sort(self, by_ratio: bool) -> None:
        """Put the items at 1 first, and then the nearest to it, outright or by weight."""
        self.order.clear()
        self.zeros.clear()
        self.keys.clear()
        for k in range(self.items.size()):
            item = self.items[k]
            if item.value <= TINY:
                self.zeros.push(k)
            else:
                self.order.push(k)
            if TINY < item.value < 1 - TINY:
                self.keys.push(rank((1 - item.value) / (item.weight if by_ratio else 1)))
            else:
                self.keys.push(-item.weight)
        self.order.sort_by(self.keys)
        self.point.work += self.items.size() + 6 * self.order.size()

    def choose_seed(self, released: int32_t) -> bool:
        """Find a minimal cover, and hold its items at 1 but for some of the lightest."""
        excess: int128_t = -self.capacity
        size: int32_t = 0
        for k in self.order:
            self.items[k].role, self.items[k].lifted = FREE, 0
            if excess <= 0:
                excess += self.items[k].weight
                size += 1
        self.point.work += 2 * self.order.size()
        if excess <= 0:
            return False
        self.room = self.capacity
        seeds: int32_t = 0
        wanted: int32_t = 2 if released == 0 else 4 if released == 1 else size
        for i in range(size - 1, -1, -1):
            item = cython.address(self.items[self.order[i]])
            if item.weight < excess:
                excess -= item.weight
            elif item.value < 1 - TINY or seeds < wanted:
                item.role, seeds = SEED, seeds + 1
            else:
                item.role = HELD
                self.room -= item.weight
                if self.room < 0:
                    return False
        return True

    def lift(self) -> bool:
        """Lift the items of the support, and if the point is then cut off the others."""
        self.lightest.assign(1, 0)
        for k in self.order:
            if self.items[k].role == SEED and not self.enter(k, 1):
                return False
        self.side = self.reach(self.room)
        for k in self.order:
            if self.items[k].role == FREE and not self.lift_up(k):
                return False
        violation: cython.double = -self.side
        for k in self.order:
            if self.items[k].role != HELD:
                violation += self.items[k].lifted * self.items[k].value
        if violation < 1e-3:
            return False
        for k in self.order:
            if self.items[k].role == HELD and not self.lift_down(k):
                return False
        self.zeros.sort_by(self.keys)
        self.point.work += 6 * self.zeros.size()
        for k in self.zeros:
            if not self.lift_up(k):
                return False
        return True

    def lift_up(self, k: int32_t) -> bool:
        left = self.room - self.items[k].weight
        return self.enter(k, max(self.side, 1) if left < 0 else self.side - self.reach(left))

    def lift_down(self, k: int32_t) -> bool:
        self.room += self.items[k].weight
        rise = self.reach(self.room) - self.side
        self.side += rise
        return self.enter(k, rise)

    def reach(self, room: int64_t) -> int32_t:
        """The greatest left-hand side of the items so far, within a weight."""
        low: int32_t = 0
        high: int32_t = self.lightest.size() - 1
        while low < high:
            middle = (low + high + 1) >> 1
            if self.lightest[middle] <= room:
                low = middle
            else:
                high = middle - 1
        self.point.work += 3
        return low

    def enter(self, k: int32_t, lifted: int32_t) -> bool:
        """Give an item its weight in the cut."""
        self.items[k].lifted = lifted
        if lifted == 0:
            return True
        weight, size = self.items[k].weight, self.lightest.size() + lifted
        if size > LONGEST_TABLE:
            return False
        for _ in range(lifted):
            self.lightest.push(LARGEST)
        for reached in range(size - 1, 0, -1):
            heavier = self.lightest[max(reached - lifted, 0)] + weight
            self.lightest[reached] = min(self.lightest[reached], heavier)
        while self.lightest.back() > self.capacity:
            self.lightest.pop()
        self.point.work += 1 + size // 3
        return True

    def offer(self) -> None:
        self.cut.clear()
        self.cut.shift(self.side)
        for item in self.items:
            if item.lifted:
                self.cut.add_measured(item.column, item.flipped, item.lifted)
        self.point.work += self.items.size()
        self.selection.offer(self.cut, COVER)
