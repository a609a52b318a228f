"""A round of cuts: each kind offers some within its share of work, and the best are selected.

A kind that keeps offering nothing sits out ever more rounds.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec, int32s, int64s
from cython.cimports.fzn_sugar.relaxation.cuts.aggregation import Aggregation, Gomory
from cython.cimports.fzn_sugar.relaxation.cuts.cliques import Cliques
from cython.cimports.fzn_sugar.relaxation.cuts.covers import Covers
from cython.cimports.fzn_sugar.relaxation.cuts.energy import Energy
from cython.cimports.fzn_sugar.relaxation.cuts.inequality import Point
from cython.cimports.fzn_sugar.relaxation.cuts.selection import (
    CLIQUE,
    COVER,
    ENERGY,
    GOMORY,
    KINDS,
    ROUNDING,
    SUBTOUR,
    ZERO_HALF,
    Selection,
)
from cython.cimports.fzn_sugar.relaxation.cuts.subtours import Subtours
from cython.cimports.fzn_sugar.relaxation.cuts.zero_half import ZeroHalf
from cython.cimports.fzn_sugar.relaxation.program import Program
from cython.cimports.fzn_sugar.relaxation.rows import Rows
from cython.cimports.fzn_sugar.relaxation.simplex.simplex import Simplex
from cython.cimports.libc.stdint import int32_t, int64_t

NAMES = "subtour", "energy", "clique", "cover", "rounding", "gomory", "zero-half"
LEAST_SHARE = cython.declare(int64_t, 50_000)
MOST_SHARE = cython.declare(int64_t, 10_000_000)
MOST_MISSES = cython.declare(int32_t, 7)


class Separation:
    if not cython.compiled:
        work: int64_t
        point: Point
        selection: Selection
        subtours: Subtours
        energy: Energy
        cliques: Cliques
        covers: Covers
        aggregation: Aggregation
        gomory: Gomory
        zero_half: ZeroHalf
        misses: Vec[int32_t]  # By kind, and then again for cheap rounds: fruitless tries in a row,
        pauses: Vec[int32_t]  # and the rounds left to sit out.

    def __init__(self, program: Program, simplex: Simplex) -> None:
        self.point = Point(program)
        self.selection = selection = Selection(self.point)
        self.subtours, self.energy = Subtours(selection), Energy(selection)
        self.cliques, self.covers = Cliques(selection), Covers(selection)
        self.aggregation, self.gomory = Aggregation(selection), Gomory(selection, simplex)
        self.zero_half = ZeroHalf(selection)
        self.misses.grow(2 * KINDS)
        self.pauses.grow(2 * KINDS)

    def add_circuit(self, nodes: int, arcs: list[tuple[int, int, int, int, int]]) -> None:
        """An arc is (tail, head, column, sign, offset).

        offset + sign * column is 1 if it is taken and 0 if not; column -1 leaves the offset alone.
        A loop leaves its node out.
        """
        self.subtours.add(nodes, arcs)

    def add_resource(self, tasks: list[tuple[int, int, int, int, int]], capacity: int) -> None:
        """A task (column, sign, offset, duration, demand) starts at offset + sign * column."""
        self.energy.add(tasks, capacity)

    def counts(self) -> dict[str, int]:
        """How many cuts of each kind have been selected."""
        return {NAMES[kind]: self.selection.counts[kind] for kind in range(KINDS)}

    def separate(self, found: Rows, cheap: bool) -> None:
        """Append cuts that the program's point violates. Cheap rounds add no rows together."""
        self.selection.start_round()
        self.point.read_values()
        if not cheap:
            self.point.measure_rows()
        for kind in range(ROUNDING if cheap else KINDS):
            self.take_turn(kind, cheap)
        if not self.selection.offers.empty():
            self.selection.choose(found)
        self.work = self.point.work

    def take_turn(self, kind: int32_t, cheap: bool) -> None:
        slot = kind + KINDS * cheap
        if self.pauses[slot]:
            self.pauses[slot] -= 1
            return
        entries: int64_t = self.point.program.rows.entries.size()
        share = min(LEAST_SHARE + 10 * entries, MOST_SHARE)
        if kind == SUBTOUR:
            share *= 8
        self.point.deadline = self.point.work + (share // 4 if cheap else share)
        before = self.selection.offers.size()
        self.run(kind)
        if self.selection.offers.size() > before or kind == SUBTOUR:
            self.misses[slot] = 0
        else:
            self.misses[slot] = min(self.misses[slot] + 1, MOST_MISSES)
            self.pauses[slot] = 1 << self.misses[slot] >> 2

    def run(self, kind: int32_t) -> None:
        if kind == SUBTOUR:
            self.subtours.separate()
        elif kind == ENERGY:
            self.energy.separate()
        elif kind == CLIQUE:
            self.cliques.separate()
        elif kind == COVER:
            self.covers.separate()
        elif kind == ROUNDING:
            self.aggregation.separate()
        elif kind == GOMORY:
            self.gomory.separate()
        elif kind == ZERO_HALF:
            self.zero_half.separate()

    # For tests and measurements.

    def separate_at(self, values: list[float], active: list[int], cheap: bool = False) -> Rows:
        for column, value in enumerate(values):
            self.point.program.values[column] = value
        self.point.program.active = int32s(active)
        found = Rows()
        self.separate(found, cheap)
        return found

    def set_bounds(self, lows: list[int], highs: list[int]) -> None:
        self.point.program.lows, self.point.program.highs = int64s(lows), int64s(highs)

    def offered(self) -> list[tuple[str, tuple[dict[int, int], int | None, int | None]]]:
        """The cuts of the last round, selected or not, with their kinds."""
        cuts = self.selection.cuts.listed()
        return [(NAMES[self.selection.offers[k].kind], cut) for k, cut in enumerate(cuts)]
