"""From a violated node down to a change of a free variable that should help it.

A node is asked for a value in a range. It picks an input, at random among those that can help,
and asks that for a range in turn. Each of those steps returns the input, or NONE to give up.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE, negated
from cython.cimports.fzn_sugar.search.strategies.violations.network import (
    BUCKET,
    ELEMENT,
    EXTREME,
    FREE,
    SUBTOURS,
    SUM,
    WITHIN,
)
from cython.cimports.fzn_sugar.search.strategies.violations.scores import (
    Change,
    Scores,
    arithmetic,
    distance,
    make_change,
    nearest,
)
from cython.cimports.libc.stdint import INT64_MAX, INT64_MIN, int32_t, int64_t, uint64_t

PROBES = cython.declare(int32_t, 4)  # Inputs or values to try at random, before or for a scan.
SCAN = cython.declare(int64_t, 256)  # The most cells of a table to look at.


class Repairs(Scores):
    if not cython.compiled:
        e: Engine  # At its root, for the holes of domains.
        random: uint64_t
        steps: int64_t
        chain: Vec[Change]  # The changes of the trial.
        low: int64_t  # The range that is asked for.
        high: int64_t

        def below(self, count: int) -> int: ...
        def between(self, low: int, high: int) -> int: ...
        def one_in(self, count: int) -> bool: ...

    def repair(self, x: int32_t) -> Change:
        """Its node is NONE if this descent has found nothing."""
        self.low, self.high = self.nodes[x].low, self.nodes[x].high
        while x != NONE and self.nodes[x].kind != FREE:
            node = self.at(x)
            self.work += 8
            if node.kind == SUM:
                x = self.through_sum(x)
            elif node.kind == WITHIN:
                x = self.through_within(x)
            elif node.kind == BUCKET:
                x = self.into_bucket(x) if node.raw < self.low else self.out_of_bucket(x)
            elif node.kind == EXTREME:
                x = self.through_extreme(x)
            elif node.kind == ELEMENT:
                x = self.through_element(x)
            elif node.kind == SUBTOURS:
                x = self.ask_other(self.inputs[node.first + self.below(node.count)])
            else:
                x = self.through_arithmetic(x)
        if x == NONE or self.nodes[x].logged or self.nodes[x].b > self.steps:
            return make_change(NONE, 0)
        value = self.choose_value(x)
        return make_change(NONE if value == self.nodes[x].value else x, value)

    def choose_value(self, x: int32_t) -> int64_t:
        """Mostly the nearest that will do."""
        now: int64_t = self.nodes[x].value
        value = nearest(now, self.low, self.high)
        if self.low < self.high and self.one_in(4):
            value = self.between(self.low, self.high)
        self.work += 8
        return self.allowed(x, value, value > now)

    def allowed(self, x: int32_t, value: int64_t, upwards: bool) -> int64_t:
        """The next value that a free node has in the engine, or else its present one."""
        node = self.at(x)
        if node.a == NONE:
            return value
        if upwards:
            value = self.e.next_value(node.a, min(value, self.e.ub(node.a)))
        else:
            value = -self.e.next_value(negated(node.a), -max(value, self.e.lb(node.a)))
        return value if node.low <= value <= node.high else node.value

    def ask(self, x: int32_t, low: int64_t, high: int64_t) -> int32_t:
        """For as near to a range as its bounds allow."""
        node = self.at(x)
        self.low, self.high = nearest(low, node.low, node.high), nearest(high, node.low, node.high)
        return NONE if self.low <= node.value <= self.high else x

    def ask_other(self, x: int32_t) -> int32_t:
        """For any other value."""
        node = self.at(x)
        if node.low == node.high:
            return NONE
        value: int64_t = self.between(node.low, node.high - 1)
        value += value >= node.value
        return self.ask(x, value, value)

    def can_move(self, x: int32_t, upwards: bool) -> bool:
        node = self.at(x)
        if node.value == (node.high if upwards else node.low):
            return False
        return not node.logged and (node.kind != FREE or node.b <= self.steps)

    def through_sum(self, x: int32_t) -> int32_t:
        node = self.at(x)
        rises: cython.bint = node.raw < self.low
        k: int32_t = 0
        for attempt in range(node.count + PROBES if node.count else 0):
            k = self.below(node.count) if attempt < PROBES else k + 1 if k + 1 < node.count else 0
            factor: int64_t = self.factors[node.first + k]
            y: int32_t = self.inputs[node.first + k]
            upwards: cython.bint = rises == (factor > 0)
            if not self.can_move(y, upwards):
                continue
            self.work += attempt >> 1
            factor = max(factor, -factor)
            least: int64_t = (distance(node.raw, self.low, self.high) + factor - 1) // factor
            most: int64_t = max(
                least, (self.high - node.raw if rises else node.raw - self.low) // factor
            )
            if least > 1 and self.one_in(4):
                least = most = self.between(1, least)
            now: int64_t = self.nodes[y].value
            if upwards:
                return self.ask(y, now + least, now + most)
            return self.ask(y, now - most, now - least)
        self.work += node.count >> 1
        return NONE

    def through_within(self, x: int32_t) -> int32_t:
        node = self.at(x)
        y: int32_t = self.inputs[node.first]
        source = self.at(y)
        if not node.a <= source.value <= node.b:
            return self.ask(y, node.a, node.b)
        if node.a == node.b and not self.one_in(4):
            return self.ask_other(y)
        if node.a > source.low and (node.b >= source.high or self.one_in(2)):
            return self.ask(y, source.low, node.a - 1)
        return self.ask(y, node.b + 1, source.high)

    def into_bucket(self, x: int32_t) -> int32_t:
        """An input whose own bucket can spare it is best."""
        value: int64_t = self.nodes[x].a
        tally: int32_t = self.inputs[self.nodes[x].first]
        node = self.at(tally)
        found: int32_t = NONE
        for _ in range(min(node.count, 4 * PROBES)):
            y: int32_t = self.inputs[node.first + self.below(node.count)]
            source = self.at(y)
            self.work += 3
            if source.logged or source.value == value or not source.low <= value <= source.high:
                continue
            found, left = y, self.bucket_for(tally, source.value)
            if left == NONE or self.nodes[left].raw > self.nodes[left].low or self.one_in(PROBES):
                break
        return NONE if found == NONE else self.ask(found, value, value)

    def out_of_bucket(self, x: int32_t) -> int32_t:
        node = self.at(x)
        count = self.holders[node.b].size()
        if count == 0:
            return NONE
        k: int32_t = self.holders[node.b][self.below(count)]
        tally: int32_t = self.inputs[node.first]
        if self.input_value(k) != node.a:
            return NONE
        if self.nodes[tally].tour and self.chain.size() == 1:
            # Skip the node that has been taken, so that the chain moves it along the tour.
            value = self.input_value(self.nodes[tally].first + x - tally - 1)
            return self.ask(self.inputs[k], value, value)
        if self.nodes[tally].count == 1 or (self.chain.empty() and self.one_in(2)):
            return self.ask_other(self.inputs[k])
        bucket = self.bucket_with_room(tally, k)
        if bucket == NONE:
            return self.ask_other(self.inputs[k])
        return self.ask(self.inputs[k], self.nodes[bucket].a, self.nodes[bucket].a)

    def bucket_with_room(self, tally: int32_t, k: int32_t) -> int32_t:
        """For an input. One that the trial has drawn on comes first, which makes a swap."""
        node, source = self.at(tally), self.at(self.inputs[k])
        self.work += self.log.size() >> 1
        for old in self.log:
            if tally < old.node <= tally + node.b and self.nodes[old.node].raw < old.value:
                return old.node
        first: int64_t = tally + 1 + max(0, source.low - node.a)
        last: int64_t = tally + min(node.b, source.high - node.a + 1)
        bucket: int64_t = self.between(first, last)
        for _ in range(last - first + 1):
            self.work += 1
            if self.nodes[bucket].raw + self.factors[k] <= self.nodes[bucket].high:
                return bucket
            bucket = first if bucket == last else bucket + 1
        return NONE

    def through_extreme(self, x: int32_t) -> int32_t:
        """In the terms of a maximum: lower one that is too high, or raise one that is near."""
        node = self.at(x)
        low = min(node.a * self.low, node.a * self.high)
        high = max(node.a * self.low, node.a * self.high)
        rises: cython.bint = node.a * node.raw < low
        anyone: cython.bint = rises and self.one_in(4)
        best: int64_t = INT64_MIN
        found: int32_t = NONE
        k: int32_t = node.first + self.below(node.count)
        self.work += node.count
        for _ in range(node.count):
            k = k + 1 if k + 1 < node.first + node.count else node.first
            value = self.factors[k] * self.input_value(k)
            if value > best and self.can_move(self.inputs[k], rises == (self.factors[k] > 0)):
                best, found = value, k
                if anyone or value > high:
                    break
        if found == NONE:
            return NONE
        if self.factors[found] > 0:
            return self.ask(self.inputs[found], low, high)
        return self.ask(self.inputs[found], -high, -low)

    def through_element(self, x: int32_t) -> int32_t:
        """Change the cell, or move along its row or column to one that does better."""
        node = self.at(x)
        cell = self.cell_of(node)
        side: int32_t = self.below(2)
        y: int32_t = self.inputs[node.first + side]
        if self.nodes[y].logged or self.is_constant(y):
            side = 1 - side
            y = self.inputs[node.first + side]
        index, stride = self.at(y), 1 if side else node.b
        if not self.is_constant(self.cells[cell]) and (index.logged or self.one_in(2)):
            return self.ask(self.cells[cell], self.low, self.high)
        value: int64_t = self.between(index.low, index.high)
        gap = distance(node.raw, self.low, self.high)
        best: int64_t = gap
        found: int64_t = NONE
        for _ in range(min(index.high - index.low + 1, SCAN)):
            self.work += 1
            there: int32_t = self.cells[cell + stride * (value - index.value)]
            gap = distance(self.nodes[there].value, self.low, self.high)
            if gap < best:
                best, found = gap, value - index.low
                if gap == 0 or self.one_in(2):
                    break
            value = index.low if value == index.high else value + 1
        if found == NONE:
            return self.ask_other(y)
        return self.ask(y, index.low + found, index.low + found)

    def through_arithmetic(self, x: int32_t) -> int32_t:
        """The best of an operand's neighbours and a few of its values."""
        node = self.at(x)
        side: int32_t = self.below(2)
        if self.is_constant(self.inputs[node.first + side]):
            side = 1 - side
        y: int32_t = self.inputs[node.first + side]
        source, other = self.at(y), self.input_value(node.first + 1 - side)
        best: int64_t = INT64_MAX
        found = source.value
        for attempt in range(PROBES + 2):
            value = nearest(source.value + 2 * (attempt - PROBES) - 1, source.low, source.high)
            if attempt < PROBES:
                value = self.between(source.low, source.high)
            result = arithmetic(node.kind, other if side else value, value if side else other)
            if value != source.value and distance(result, self.low, self.high) < best:
                best, found = distance(result, self.low, self.high), value
        self.work += 4 * PROBES
        return self.ask(y, found, found)
