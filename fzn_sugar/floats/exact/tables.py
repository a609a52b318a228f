"""Any function of one small integer, as a table of its values.

A value that is not rational is an estimate with a bound on its error. Whatever turns on a
difference within that error is Inexact, so no answer rests on rounding.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

from fzn_sugar.floats.exact.forms import Estimate, Form, Quotient, Scaled, Table
from fzn_sugar.floats.exact.integers import Integers, Operand
from fzn_sugar.floats.exact.numerals import (
    ROUNDING,
    Inexact,
    common_unit,
    fraction_of,
    multiples,
)
from fzn_sugar.light_typing import TypeAlias
from fzn_sugar.model.values import IntSet, Var

Function: TypeAlias = Callable[..., Fraction | float]
"""Of fractions. It returns a float if it has rounded, and raises where it is undefined."""

ROWS, ALL_ROWS = 1024, 20_000  # The most in one table, and in those of one model.
COARSEST = 1e-9  # The greatest error of an entry, relative to it or to 1.
BITS = 4096  # A longer fraction is rounded.
INVERSES: dict[str, Function] = {
    "sqrt": lambda y: y * y,
    "log2": lambda y: power(Fraction(2), y),
    "log10": lambda y: power(Fraction(10), y),
}


def elementary(name: str) -> Function:
    """A function of `math`, made exact where its value is plainly rational."""

    def function(x: Fraction) -> Fraction | float:
        y: float = getattr(math, name)(x)
        if x in (0, 1) and y.is_integer():
            return Fraction(y)
        if name in INVERSES:
            near = Fraction(y).limit_denominator(10**6)
            if isinstance(back := INVERSES[name](near), Fraction) and back == x:
                return near
        return y

    return function


def power(x: Fraction, y: Fraction) -> Fraction | float:
    if y.denominator == 1 and abs(y) * _bits(x) <= BITS:
        return x ** int(y)
    return elementary("sqrt")(x) if 2 * y == 1 else math.pow(x, y)


def _bits(x: Fraction) -> int:
    return max(x.numerator.bit_length(), x.denominator.bit_length())


def estimate_of(number: float) -> Estimate:
    try:
        return Estimate(fraction_of(number))
    except Inexact:
        return Estimate(Fraction(number), 4 * ROUNDING * abs(number))


def evaluate(function: Function, operands: Sequence[Estimate]) -> Estimate | None:
    """None where it is undefined. The error is found by moving each operand by its own."""
    values = [it.value for it in operands]
    centre = _attempt(function, values)
    is_rounded = isinstance(centre, float)
    error = 2 * ROUNDING * abs(centre) + math.ulp(0) if isinstance(centre, float) else 0.0
    for i, (value, doubt) in enumerate(operands):
        if is_rounded and value != float(value):
            doubt += math.ulp(value)
        for shift in (-doubt, doubt) if doubt else ():
            moved = _attempt(function, [*values[:i], value + Fraction(shift), *values[i + 1 :]])
            if (moved is None) != (centre is None):
                raise Inexact
            if moved is not None and centre is not None and moved != centre:
                error += float(abs(Fraction(moved) - Fraction(centre))) + math.ulp(0)
    if centre is None:
        return None
    if error > COARSEST and error > COARSEST * abs(Fraction(centre)):
        raise Inexact
    if _bits(Fraction(centre)) > BITS:
        return Estimate(Fraction(float(centre)), error + math.ulp(centre))
    return Estimate(Fraction(centre), error)


def _attempt(function: Function, values: list[Fraction]) -> Fraction | float | None:
    try:
        return function(*values)
    except (ValueError, ZeroDivisionError):
        if any(value and not float(value) for value in values):  # It has underflowed.
            raise Inexact from None
        return None


class Tabulator:
    def __init__(self, z: Integers) -> None:
        self.z, self.room = z, ALL_ROWS

    def variable_of(self, forms: Sequence[Form]) -> int:
        """The one integer on which they all depend."""
        xs = {self.z.zero}
        for form in forms:
            xs |= {form.top.x, form.bottom.x} if isinstance(form, Quotient) else {form.x}
            if len(xs) > 2:
                raise Inexact
        return next(iter(xs - {self.z.zero}), self.z.zero)

    def tabulate(self, function: Function, forms: Sequence[Form]) -> Table:
        """The integer loses the values at which the function is undefined."""
        x, entries = self.variable_of(forms), {}
        for value in self.z.values(x, min(ROWS, self.room)):
            self.room -= x != self.z.zero
            entry = evaluate(function, [self._entry(form, value) for form in forms])
            if entry is not None:
                entries[value] = entry
        return self._table(x, entries)

    def listed(self, x: int, numbers: list[float]) -> Table:
        """The number at an index, from 1."""
        if len(numbers) > min(ROWS, self.room) or x in self.z.model.unbounded:
            raise Inexact
        self.room -= len(numbers)
        return self._table(x, dict(enumerate(map(estimate_of, numbers), 1)))

    def _table(self, x: int, entries: dict[int, Estimate]) -> Table:
        domain = self.z.model.domain(Var(x))
        entries = {value: it for value, it in entries.items() if value in domain}
        self.z.restrict(x, IntSet.of(entries))
        if not entries:  # The model has no solution, so any value will do.
            return Table(self.z.zero, {0: Estimate(Fraction(0))})
        return Table(x, entries)

    def _entry(self, form: Form, value: int) -> Estimate:
        if isinstance(form, Scaled):
            return Estimate(form.unit * value + form.offset)
        if isinstance(form, Quotient):
            top, bottom = (self._entry(part, value).value for part in form)
            return Estimate(top / (bottom or 1))  # No solution has a divisor of zero.
        return form.entries[0 if form.x == self.z.zero else value]

    def simplest(self, table: Table) -> Form:
        """In a common unit if there is one, as only then can it be added to other variables."""
        if any(it.error for it in table.entries.values()):
            return table
        values = [it.value for it in table.entries.values()]
        unit = common_unit(values)
        try:
            counts = dict(zip(table.entries, multiples(values, unit), strict=True))
            return self.z.form(self.z.look_up(table.x, counts), unit)
        except Inexact:
            return table

    def whole_numbers(self, function: Callable[[Fraction], int], form: Form) -> dict[int, int]:
        """A step function of a table, by the values of its integer."""
        entries = self.tabulate(lambda it: Fraction(function(it)), [form]).entries
        if any(it.error for it in entries.values()):
            raise Inexact
        return {value: int(it.value) for value, it in entries.items()}

    def rank(self, form: Form) -> tuple[Operand, list[float]]:
        """The place of its value among all of them, and those in rising order."""
        table = form if isinstance(form, Table) else self.tabulate(lambda it: it, [form])
        doubles = {value: float(it.value) for value, it in table.entries.items()}
        ordered = sorted(set(doubles.values()))
        places = {double: place for place, double in enumerate(ordered)}
        return self.z.look_up(table.x, {x: places[it] for x, it in doubles.items()}), ordered
