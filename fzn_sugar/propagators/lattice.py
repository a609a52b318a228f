"""when -> sum(weights[i] * views[i]) = right, for several equations on wide domains together.

It narrows nothing, but fails if the equations that are in force have no solution in integers of any
size. Bounds cannot see that x = 2a + 2b clashes with x = 2c + 2d + 1. The test is slow, so it runs
only after a `when` or a narrow variable has been fixed, and within a share of the work.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import SLOWEST, WAKE, Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import Vec, int32s
from cython.cimports.fzn_sugar.engine.terms import Literal, View
from cython.cimports.libc.stdint import int32_t, int64_t

from fzn_sugar.engine import memory
from fzn_sugar.engine.projection import Projection, Row
from fzn_sugar.light_typing import Any

ROW_WORK = cython.declare(int64_t, 400)  # The engine's work for a unit of the budget.
LEAST_BUDGET = cython.declare(int64_t, 200)
RAREST = cython.declare(int64_t, 256)  # The longest pause, in multiples of what a test costs.


@cython.final
@cython.cclass
class Lattice(Propagator):
    equations: list[Any]  # Each has its weights by the positive view, a right side and a `when`.
    switches: Vec[int32_t]  # The narrow variables, and each `when`.
    tested: int64_t  # How many of those were fixed at the last test.
    budget: int64_t
    pause: int64_t
    due: int64_t  # The work before which there is no test.

    def __init__(self, e: Engine, equations: list[Any], wide: set[int]) -> None:
        self.equations, self.tested, self.budget = equations, -1, LEAST_BUDGET
        views = {view for weights, _, when in equations for view in [*weights, when & ~1]}
        self.switches = int32s(sorted(views - wide))
        e.add(self, SLOWEST)
        for view in sorted(views):
            e.on_fix(view, self, WAKE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        if e.work < self.due:
            return True
        fixed: int64_t = 0
        for view in self.switches:
            fixed += e.is_fixed(view)
        if fixed == self.tested:
            return True
        e.save(cython.address(self.tested), fixed)
        with cython.gil:
            try:
                clash: cython.bint = self.clashes(e)
            except MemoryError:
                memory.exhausted()
        return not clash or e.fail(e.seal())

    @cython.cfunc
    def clashes(self, e: Engine) -> bool:
        """If so, the reason has been needed."""
        held = {view for view in self.switches if e.is_fixed(view)}
        active = [it for it in self.equations if e.is_true(it[2])]
        rows = [_row(e, it, held, place) for place, it in enumerate(active)]
        projection = Projection(self.budget)
        premises = projection.clash(rows)
        cost: int64_t = ROW_WORK * (self.budget - projection.budget + 2 * len(self.equations))
        self.budget *= 1 + (projection.budget <= 0)
        self.pause = 0 if premises else min(self.pause + 1, RAREST)
        e.work += cost
        self.due = e.work + cost * (self.pause // 4)
        for (weights, _, when), bit in zip(active, reversed(bin(premises)), strict=False):
            if bit == "1":
                e.need(cython.cast(Literal, when))
                for view in held.intersection(weights):
                    e.need_value(cython.cast(View, view))
        return bool(premises)


def _row(e: Engine, equation: Any, held: set[int], place: Any) -> Any:
    weights, right, _ = equation
    right -= sum([a * e.lb(view) for view, a in weights.items() if view in held])
    return Row({view: a for view, a in weights.items() if view not in held}, right, 1 << place)
