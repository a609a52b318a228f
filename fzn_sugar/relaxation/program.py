"""The integer program that is relaxed, and the point that the simplex last gave for it.

Every column is an integer. A row has each column once at most, and no weight of zero.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.relaxation.rows import Rows
from cython.cimports.libc.stdint import int32_t, int64_t


class Program:
    if not cython.compiled:
        lows: Vec[int64_t]  # By column: the bounds at the root, which only ever tighten,
        highs: Vec[int64_t]
        values: Vec[float]  # and the point.
        rows: Rows  # Those of the model, which never change, and then the cuts.
        model_rows: int32_t
        active: Vec[int32_t]  # By row of the simplex: which of the rows it is.

    def __init__(self) -> None:
        self.rows = Rows()

    def add_column(self, low: int64_t, high: int64_t) -> int32_t:
        self.lows.push(low)
        self.highs.push(high)
        self.values.push(low)
        return self.lows.size() - 1
