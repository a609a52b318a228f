"""Adding the rows up in exact integers: sum(weights * columns) >= scale * score + side.

The multipliers come from floating point, and are rounded. The sum holds whatever they are, since
each row is taken on the side that its multiplier's sign calls for. The scale keeps the sizes of
all the weights together below 2^62, so that no sum of them times bounds passes 128 bits.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec, int64s, int128_t, wide
from cython.cimports.fzn_sugar.relaxation.pool import Pool
from cython.cimports.fzn_sugar.relaxation.rows import NO_SIDE
from cython.cimports.libc.math import fabs, floor, ldexp, llrint, log2
from cython.cimports.libc.stdint import int32_t, int64_t

ROOM = cython.declare(cython.double, 2.0**60)  # Rounding at most doubles a multiplier.
COARSE = cython.declare(cython.double, 2.0**36)  # At this size the simplex's noise rounds away,
DENOMINATORS = cython.declare(cython.double, 720720)  # and with this simple fractions are exact.


class Certificate:
    if not cython.compiled:
        pool: Pool
        costs: Vec[int64_t]  # By column: its weight in the score.
        total_cost: float
        multipliers: Vec[float]  # By active row. A positive one takes the lower side.
        weights: Vec[int64_t]
        side: int128_t
        scale: int64_t  # 0 if the score has no part in it.

    def __init__(self, pool: Pool, costs: list[int]) -> None:
        self.pool, self.costs, self.total_cost = pool, int64s(costs), sum(map(abs, costs))
        self.weights.grow(len(costs))

    def add_up(self, with_score: bool, coarsely: bool) -> bool:
        """False if the multipliers are too large for it, or no numbers.

        A coarse sum is likelier to cancel a column exactly, as one without bounds has to be.
        """
        scale = self.choose_scale(with_score, coarsely)
        if not scale > 0 or (with_score and scale < 1):
            return False
        self.scale, self.side = llrint(scale) if with_score else 0, 0
        for column in range(self.costs.size()):
            self.weights[column] = self.scale * self.costs[column]
        for place in range(self.multipliers.size()):
            self.add_row(self.pool.program.active[place], llrint(scale * self.multipliers[place]))
        self.pool.work += (self.costs.size() + self.multipliers.size()) // 2
        return True

    def choose_scale(self, with_score: bool, coarsely: bool) -> float:
        total: cython.double = self.total_cost + 1 if with_score else 0
        largest: cython.double = 0
        for place in range(self.multipliers.size()):
            size = fabs(self.multipliers[place])
            total += size * self.pool.uses[self.pool.program.active[place]].total
            largest = max(largest, size)
        if not 1e-100 < total < 1e100:
            return 0
        most: cython.double = min(ROOM / total, COARSE / largest) if coarsely else ROOM / total
        unit: cython.double = DENOMINATORS if coarsely and most >= DENOMINATORS else 1
        return ldexp(unit, cython.cast(int32_t, floor(log2(most / unit))))

    def add_row(self, index: int32_t, times: int64_t) -> None:
        row = self.pool.rows.rows[index]
        side: int64_t = row.lower if times > 0 else row.upper
        if times == 0 or side == NO_SIDE or side == -NO_SIDE:
            return
        self.side += wide(times) * side
        entries, weights = self.pool.rows.entries.data(), self.weights.data()
        for k in range(row.first, row.end):
            weights[entries[k].column] += times * entries[k].weight
        self.pool.work += (row.end - row.first) // 4
