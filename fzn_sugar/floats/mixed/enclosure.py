"""How far the multipliers of rows are from ones under which some basic columns cancel exactly.

The tableau's row for such a column has about 1 on it, and about 0 on the others. If each of these
rows misses that by less than 1 in all, some combination of them removes the residuals, and its size
is bounded by a geometric series.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.floats.mixed.pool import ULP, MixedPool
from cython.cimports.libc.math import fabs
from cython.cimports.libc.stdint import int8_t, int32_t


class Enclosure:
    if not cython.compiled:
        pool: MixedPool
        columns: Vec[int32_t]  # Those to cancel,
        residuals: Vec[float]  # and a bound on the size of each one's weight.
        movable: Vec[int8_t]  # By row of the simplex: whether its multiplier may change,
        radii: Vec[float]  # and at most how far it must.
        inverse: Vec[float]  # The multipliers of one row of the tableau,
        products: Vec[float]  # and its weights.

    def __init__(self, pool: MixedPool) -> None:
        self.pool = pool

    def find(self) -> bool:
        """Set the radii. False if the movable rows do not suffice."""
        rows = self.movable.size()
        sizes = cython.declare(Vec[cython.double])
        sizes.grow(rows)
        self.radii.assign(rows, 0)
        self.inverse.grow(rows)
        worst, total = 0.0, 0.0
        for i in range(self.columns.size()):
            self.pool.simplex.tableau_multipliers(self.columns[i], self.inverse.data())
            defect = self.defect(self.columns[i])
            if not defect < 0.25:
                return False
            worst, total = max(worst, defect), total + self.residuals[i]
            for row in range(rows):
                size: cython.double = fabs(self.inverse[row]) * self.movable[row]
                self.radii[row] += size * self.residuals[i]
                sizes[row] += size
        for row in range(rows):
            self.radii[row] = 1.01 * self.radii[row] + 2 * worst * total * sizes[row]
        return True

    def defect(self, column: int32_t) -> float:
        """By how much the movable rows, times `inverse`, miss 1 on a column and 0 on the others."""
        self.products.assign(self.pool.views.size(), 0)
        self.products[column], error = -1, 0.0
        for row in range(self.movable.size()):
            if self.inverse[row] != 0 and self.movable[row]:
                line = cython.address(self.pool.lines[self.pool.active[row]])
                for k in range(line.first, line.end):
                    term: cython.double = self.inverse[row] * self.pool.weights[k]
                    self.products[self.pool.columns[k]] += term
                    error += 2 * fabs(term) + fabs(self.products[self.pool.columns[k]])
                self.pool.work += line.end - line.first
        error *= ULP
        for other in self.columns:
            error += fabs(self.products[other])
        self.pool.work += self.products.size() // 4 + self.movable.size()
        return error
