"""The three ways in which integers determine a float. An integer variable is its index."""

from collections.abc import Sequence
from fractions import Fraction

from fzn_sugar.floats.exact.numerals import Inexact
from fzn_sugar.light_typing import NamedTuple, TypeAlias


class Scaled(NamedTuple):
    """unit * x + offset. The unit is positive, or zero for a constant."""

    x: int
    unit: Fraction
    offset: Fraction


class Estimate(NamedTuple):
    value: Fraction
    error: float = 0.0  # How far from the value the truth may lie.


class Table(NamedTuple):
    """A function of one small integer, whose values have no common unit."""

    x: int
    entries: dict[int, Estimate]


class Quotient(NamedTuple):
    """One whose divisor has too many values for a common unit. The divisor is positive."""

    top: Scaled
    bottom: Scaled


Form: TypeAlias = Scaled | Table | Quotient


def scaled(form: Form) -> Scaled:
    if not isinstance(form, Scaled):
        raise Inexact
    return form


def value_of(form: Form, values: Sequence[int]) -> Fraction:
    """Given those of all the variables."""
    if isinstance(form, Scaled):
        return form.unit * values[form.x] + form.offset
    if isinstance(form, Table):
        return form.entries[values[form.x]].value
    return value_of(form.top, values) / value_of(form.bottom, values)
