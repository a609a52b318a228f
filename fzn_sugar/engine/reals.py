"""The cells of reals.pxd, as Python sees them."""

import cython
from cython.cimports.libc.stdint import int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.engine.reals import ceiling_of, cell_of, floor_of


def cell(number: float) -> int:
    return cell_of(number)


def least(cell: int64_t) -> float:
    return floor_of(cell)


def greatest(cell: int64_t) -> float:
    return ceiling_of(cell)
