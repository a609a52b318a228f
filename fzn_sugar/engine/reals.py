"""The cells of reals.pxd, as Python sees them, and the reals that doubles stand for."""

from fractions import Fraction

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


def meant(number: float) -> Fraction:
    """What a double stands for in a model: the shortest decimal that reads back to it."""
    return Fraction(int(number)) if number.is_integer() else Fraction(repr(number))
