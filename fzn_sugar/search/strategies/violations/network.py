"""A model as a network of nodes, each a free variable or a function of other nodes.

Every node has bounds, and that is all that a constraint is: `x + y <= 5` is a sum with the upper
bound 5. A node is violated by as much as its function exceeds them. What reads it sees the nearest
value within them, so an index is always in range.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE
from cython.cimports.libc.math import fabs
from cython.cimports.libc.stdint import int8_t, int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.search.strategies.violations.network import (
        BUCKET,
        COPY,
        ELEMENT,
        EXTREME,
        FREE,
        PRODUCT,
        QUOTIENT,
        REMAINDER,
        SUBTOURS,
        SUM,
        TALLY,
        WITHIN,
        Node,
        Table,
    )

GREATEST = 1 << 59  # Of the values of nodes, so that no difference overflows.
FAR = 1 << 61  # As a bound, none.
SPARSENESS = cython.declare(int64_t, 16)  # The values of a variable for each that is asked about.


class Unscored(Exception):
    """A call is unknown or too large, and is left to the engine."""


class Network:
    if not cython.compiled:
        nodes: Vec[Node]
        inputs: Vec[int32_t]
        factors: Vec[int64_t]  # By input.
        cells: Vec[int32_t]  # The nodes of all the tables.
        tables: Vec[Table]
        comparisons: Vec[int32_t]  # By node: how often it has been asked whether it equals a value,
        tallies: Vec[int32_t]  # and the tally that answers, or 0.
        constants: dict[int, int]
        drafted: int32_t  # The inputs from here on are those of the next node.
        offset: int64_t  # The constant of the next sum,
        magnitude: float  # and how far from zero it may get.
        bucket_count: int32_t
        contradictory: bool  # Some node has no value left, so nothing may be computed.
        work: int64_t  # In ticks, of which `search.py` makes the tree's units.

        def at(self, x: int) -> Node: ...
        def is_constant(self, x: int) -> bool: ...

    def __init__(self) -> None:
        self.constants = {}

    def size(self) -> int:
        return 4 * self.nodes.size() + self.inputs.size() + self.cells.size()

    def bounds(self, x: int32_t) -> tuple[int, int]:
        return self.nodes[x].low, self.nodes[x].high

    # Variables and constraints.

    def free(self, term: int64_t, low: int64_t, high: int64_t) -> int32_t:
        x: int32_t = self.nodes.size()
        self.nodes.grow(x + 1)
        node = self.at(x)
        node.a, node.low, node.high, node.place = term, low, high, NONE
        node.raw = node.value = low
        return x

    def constant(self, value: int64_t) -> int32_t:
        if value not in self.constants:
            self.constants[value] = self.free(NONE, value, value)
        return self.constants[value]

    def restrict(self, x: int32_t, low: int64_t, high: int64_t) -> None:
        node = self.at(x)
        if max(low, node.low) > min(high, node.high):
            self.contradictory = True
        else:
            node.low, node.high = max(low, node.low), min(high, node.high)

    def define(self, x: int32_t, source: int32_t) -> None:
        """x equals the source: by definition if x is still free, and else as a constraint."""
        if self.is_constant(x):
            self.restrict(source, self.nodes[x].low, self.nodes[x].low)
        elif self.nodes[x].kind == FREE:
            node = self.at(x)
            node.kind, node.first, node.count = COPY, self.inputs.size(), 1
            self.push(source, 1)
            self.drafted += 1
        else:
            self.equate(x, source)

    def equate(self, x: int32_t, y: int32_t) -> None:
        self.push(x, 1)
        self.push(y, -1)
        self.gate(SUM, 0, 0, 0, 0)

    # The draft of the next node.

    def push(self, x: int32_t, factor: int64_t) -> None:
        self.inputs.push(x)
        self.factors.push(factor)

    def add_term(self, factor: int64_t, x: int32_t) -> None:
        node = self.at(x)
        self.magnitude += fabs(factor) * max(fabs(node.low), fabs(node.high))
        if self.is_constant(x):
            self.offset += factor * node.low
        elif factor != 0:
            self.push(x, factor)

    def discard(self) -> None:
        self.inputs.truncate(self.drafted)
        self.factors.truncate(self.drafted)
        self.offset, self.magnitude = 0, 0

    def gate(self, kind: int8_t, a: int64_t, b: int64_t, low: int64_t, high: int64_t) -> int32_t:
        x = self.free(a, low, high)
        node = self.at(x)
        node.kind, node.b = kind, b
        node.first, node.count = self.drafted, self.inputs.size() - self.drafted
        self.drafted = self.inputs.size()
        self.discard()
        self.work += 30 + 3 * node.count
        return x

    def close_sum(self) -> int32_t:
        if self.magnitude > GREATEST:
            raise Unscored
        low = high = self.offset
        for k in range(self.drafted, self.inputs.size()):
            node = self.at(self.inputs[k])
            factor: int64_t = self.factors[k]
            low += min(factor * node.low, factor * node.high)
            high += max(factor * node.low, factor * node.high)
        return self.gate(SUM, self.offset, 0, low, high)

    # Functions. Each returns its node.

    def sum(self, factors: list[int], xs: list[int], offset: int = 0) -> int:
        for factor, x in zip(factors, xs, strict=True):
            self.add_term(factor, x)
        self.add_term(offset, self.constant(1))
        return self.close_sum()

    def within(
        self, x: int32_t, low: int64_t, high: int64_t, negated: cython.bint = False
    ) -> int32_t:
        least: int64_t = self.nodes[x].low
        most: int64_t = self.nodes[x].high
        low, high = max(low, least), min(high, most)
        if low > high or (low == least and high == most):
            return self.constant((low <= high) != negated)
        bucket: int32_t = self.bucket_of(x, low) if low == high else NONE
        if bucket == NONE:
            self.push(x, not negated)
            return self.gate(WITHIN, low, high, 0, 1)
        if not negated:
            return bucket
        self.push(bucket, -1)
        return self.gate(SUM, 1, 0, 0, 1)

    def bucket_of(self, x: int32_t, value: int64_t) -> int32_t:
        """Whether x has a value, or NONE. With a tally, a change of x wakes two nodes, not all."""
        self.comparisons.grow(x + 1)
        self.tallies.grow(x + 1)
        self.comparisons[x] += 1
        low: int64_t = self.nodes[x].low
        high: int64_t = self.nodes[x].high
        if self.tallies[x] == 0:
            if self.comparisons[x] < 2 + (high - low) // SPARSENESS:
                return NONE
            tally: int32_t = self.tally([x], [1], low, high, False) - 1
            self.tallies[x] = tally
        return self.tallies[x] + 1 + value - self.nodes[self.tallies[x]].a

    def tally(
        self, xs: list[int], weights: list[int], low: int64_t, high: int64_t, tour: cython.bint
    ) -> int32_t:
        """The first of the nodes, one for each of low..high, that weigh the xs with that value."""
        if sum(map(abs, weights)) > GREATEST:
            raise Unscored
        least: int64_t = sum([weight for weight in weights if weight < 0])
        most: int64_t = sum(weights) - least
        for x, weight in zip(xs, weights, strict=True):
            self.push(x, weight)
        tally = self.gate(TALLY, low, high - low + 1, 0, 0)
        self.at(tally).tour = tour
        for value in range(low, high + 1):
            self.push(tally, 0)
            self.gate(BUCKET, value, self.bucket_count, least, most)
            self.bucket_count += 1
        return tally + 1

    def extreme(self, sign: int64_t, xs: list[int]) -> int:
        """The maximum, or with the sign -1 the minimum, of one node or more."""
        pick = max if sign > 0 else min
        lows, highs = zip(*map(self.bounds, xs), strict=True)
        for x in xs:
            self.push(x, sign)
        return self.gate(EXTREME, sign, 0, pick(lows), pick(highs))

    def absolute(self, x: int32_t) -> int:
        self.push(x, 1)
        self.push(x, -1)
        return self.gate(EXTREME, 1, 0, 0, max(self.nodes[x].high, -self.nodes[x].low))

    def product(self, x: int32_t, y: int32_t) -> int:
        corners = [a * b for a in self.bounds(x) for b in self.bounds(y)]
        if max(map(abs, corners)) > GREATEST:
            raise Unscored
        self.push(x, 1)
        self.push(y, 1)
        return self.gate(PRODUCT, 0, 0, min(corners), max(corners))

    def division(self, x: int32_t, y: int32_t, remainder: bool) -> int:
        self.restrict(self.within(y, 0, 0), 0, 0)
        most: int64_t = max(self.nodes[x].high, -self.nodes[x].low)
        self.push(x, 1)
        self.push(y, 1)
        return self.gate(REMAINDER if remainder else QUOTIENT, 0, 0, -most, most)

    def table(self, cells: list[int]) -> int:
        """Not a node, but what any number of elements can look into."""
        table = cython.declare(Table)
        table.first, table.count = self.cells.size(), len(cells)
        table.low, table.high, table.varies = FAR, -FAR, False
        x: int32_t
        for x in cells:
            self.cells.push(x)
            table.low = min(table.low, self.nodes[x].low)
            table.high = max(table.high, self.nodes[x].high)
            table.varies |= not self.is_constant(x)
        self.tables.push(table)
        self.work += 4 * table.count
        return self.tables.size() - 1

    def element(
        self, number: int32_t, row: int32_t, top: int64_t, column: int32_t, columns: range
    ) -> int:
        """The cell of a table whose rows count from the top one."""
        table = cython.declare(Table, self.tables[number])
        if table.count == 0:
            raise Unscored
        left: int64_t = columns.start
        width: int64_t = len(columns)
        self.restrict(row, top, top + table.count // width - 1)
        self.restrict(column, left, left + width - 1)
        self.push(row, NONE)
        self.push(column, NONE)
        end: int32_t = table.first + table.count if table.varies else table.first
        for cell in range(table.first, end):
            if not self.is_constant(self.cells[cell]):
                self.push(self.cells[cell], cell)
        return self.gate(ELEMENT, table.first - top * width - left, width, table.low, table.high)

    def subtours(self, xs: list[int], first: int64_t, loops: bool) -> int:
        for x in xs:
            self.restrict(x, first, first + len(xs) - 1)
            self.push(x, 1)
        return self.gate(SUBTOURS, first, loops, 0, len(xs))
