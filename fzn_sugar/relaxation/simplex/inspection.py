"""The simplex as Python sees it, for tests and measurements."""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec, int32s
from cython.cimports.fzn_sugar.relaxation.simplex.simplex import Simplex
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.stdint import INT64_MAX, int8_t, int32_t, int64_t

STATUSES = "optimal", "infeasible", "unbounded", "cutoff", "unfinished"


@cython.final
@cython.cclass
class InspectedSimplex:
    simplex = cython.declare(Simplex, visibility="readonly")

    def __init__(self) -> None:
        self.simplex = Simplex()

    def add_column(self, cost: float, lower: float, upper: float) -> int:
        return self.simplex.add_column(cost, lower, upper)

    def add_row(self, entries: dict[int, float], lower: float, upper: float) -> int:
        columns = int32s(entries)
        values = cython.declare(Vec[cython.double])
        for value in entries.values():
            values.push(cython.cast(cython.double, value))
        return self.simplex.add_row(columns.size(), columns.data(), values.data(), lower, upper)

    def remove_rows(self, rows: set[int]) -> None:
        doomed = cython.declare(Vec[int8_t])
        for row in range(self.simplex.row_count()):
            doomed.push(row in rows)
        self.simplex.remove_rows(doomed.data())

    def set_bounds(self, column: int32_t, lower: float, upper: float) -> None:
        self.simplex.set_bounds(column, lower, upper)

    def set_cost(self, column: int32_t, cost: float) -> None:
        self.simplex.set_cost(column, cost)

    def solve(self, max_work: int64_t = INT64_MAX, cutoff: float = INFINITY) -> str:
        return STATUSES[self.simplex.solve(max_work, cutoff)]

    def checkpoint(self) -> None:
        self.simplex.checkpoint()

    def rollback(self) -> None:
        self.simplex.rollback()

    def objective(self) -> float:
        return self.simplex.objective()

    def values(self) -> list[float]:
        return [self.simplex.value(column) for column in range(self.simplex.column_count())]

    def reduced_costs(self) -> list[float]:
        return [self.simplex.reduced_cost(column) for column in range(self.simplex.column_count())]

    def activities(self) -> list[float]:
        return [self.simplex.activity(row) for row in range(self.simplex.row_count())]

    def duals(self) -> list[float]:
        return [self.simplex.dual(row) for row in range(self.simplex.row_count())]

    def ray(self) -> list[float]:
        return [self.simplex.ray(row) for row in range(self.simplex.row_count())]

    def basic_columns(self) -> list[int]:
        return [it for it in range(self.simplex.column_count()) if self.simplex.is_basic(it)]

    def basic_slacks(self) -> list[int]:
        return [it for it in range(self.simplex.row_count()) if self.simplex.is_slack_basic(it)]

    def tableau_multipliers(self, column: int32_t) -> list[float]:
        multipliers = cython.declare(Vec[cython.double])
        multipliers.grow(self.simplex.row_count())
        self.simplex.tableau_multipliers(column, multipliers.data())
        return [multipliers[row] for row in range(multipliers.size())]
