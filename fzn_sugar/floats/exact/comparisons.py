"""Comparisons, domains and rounding, on floats whose forms are known."""

import operator
from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor, inf, isinf

from fzn_sugar.floats.exact import arithmetic
from fzn_sugar.floats.exact.forms import Form, Quotient, Scaled, Table
from fzn_sugar.floats.exact.integers import Bound, Integers, Operand, Terms, checked, gather
from fzn_sugar.floats.exact.numerals import (
    NOISE,
    ONE,
    ROUNDING,
    ZERO,
    Inexact,
    common_unit,
    fraction_of,
    is_short,
    steps_to,
)
from fzn_sugar.floats.exact.tables import Tabulator, estimate_of
from fzn_sugar.light_typing import NamedTuple
from fzn_sugar.model.values import LIMIT, IntSet, Var

HALF = Fraction(1, 2)
ROUNDINGS = {
    "floor": floor,
    "ceil": ceil,
    "round": lambda x: floor(x + HALF) if x >= 0 else ceil(x - HALF),
}


class Switch(NamedTuple):
    """How a condition is tied to a Boolean."""

    suffix: str = ""  # "_reif", "_imp" or none.
    literal: Var | bool = True


ALWAYS = Switch()


def _post(z: Integers, switch: Switch, name: str, *arguments: object) -> None:
    z.post(name + switch.suffix, *arguments, *([switch.literal] if switch.suffix else []))


def compare(
    z: Integers,
    terms: Sequence[tuple[Fraction, Form]],
    relation: str,
    right: float,
    switch: Switch = ALWAYS,
) -> None:
    """The sum of the terms is eq, ne, le, lt, ge or gt to the right side."""
    if any(isinstance(form, Table) for _, form in terms):
        raise Inexact
    if any(isinstance(form, Quotient) for _, form in terms):
        difference = arithmetic.linear(z, [*terms, (-ONE, z.constant(fraction_of(right)))])
        assert isinstance(difference, Quotient)
        terms, right = [(ONE, difference.top)], 0.0
    _compare_sum(z, terms, relation, right, switch)  # type: ignore[arg-type]


def _compare_sum(z: Integers, terms: Terms, relation: str, right: float, switch: Switch) -> None:
    weights, xs, unit, offset = gather(terms)
    steps = steps_to(right, unit, offset)
    if relation in ("ge", "gt"):
        weights, steps = [-it for it in weights], -steps
    low, high = z.span(weights, xs)
    if relation in ("eq", "ne"):
        if steps.denominator != 1 or not low <= steps <= high or not xs:
            return _decide(z, (relation == "eq") == (steps == 0 and not xs), switch)
        count = int(steps)
    else:
        count = floor(steps) if relation in ("le", "ge") else ceil(steps) - 1
        if not low <= count < high or isinf(right):
            return _decide(z, count > 0 if isinf(right) else count >= high, switch)
        relation = "le"
    if weights in ([1], [-1]):
        sides = (Var(xs[0]), checked(count)) if weights == [1] else (-checked(count), Var(xs[0]))
        return _post(z, switch, f"int_{relation}", *sides)
    return _post(z, switch, f"int_lin_{relation}", weights, list(map(Var, xs)), checked(count))


def _decide(z: Integers, truth: bool, switch: Switch) -> None:
    if switch.suffix or not truth:
        _post(z, switch, "int_le", 0, 0 if truth else -1)


def compare_by_table(
    tables: Tabulator,
    weights: Sequence[float],
    forms: Sequence[Form],
    relation: str,
    switch: Switch,
) -> None:
    """With zero."""
    difference, holds = weighted_table(tables, weights, forms), getattr(operator, relation)
    signs = tables.whole_numbers(lambda it: (it > 0) - (it < 0), difference)
    values = IntSet.of(value for value, sign in signs.items() if holds(sign, 0))
    _post(tables.z, switch, "set_in", Var(difference.x), values)


def weighted_table(tables: Tabulator, weights: Sequence[float], forms: Sequence[Form]) -> Table:
    tables.variable_of(forms)
    factors = [Table(tables.z.zero, {0: estimate_of(it)}) for it in weights]
    return tables.tabulate(
        lambda *it: sum(map(operator.mul, it, it[len(forms) :]), ZERO), [*factors, *forms]
    )


def counts_between(form: Scaled, low: float, high: float) -> tuple[Bound, Bound]:
    """The values of its integer for which a form that is not constant lies in a range."""
    if form.unit is ONE and form.offset is ZERO and low % 1 == high % 1 == 0:
        if max(-low, high) < 2**53:
            return int(low), int(high)
    least = ceil(steps_to(low, form.unit, form.offset))
    most = floor(steps_to(high, form.unit, form.offset))
    return (
        -inf if low == -inf else least - _blur(low, form),
        inf if high == inf else most + _blur(high, form),
    )


def _blur(bound: float, form: Scaled) -> int:
    """The units that rounding may have taken off a bound, where they are finer than doubles."""
    return 0 if is_short(bound) else int(16 * ROUNDING * abs(bound) / form.unit)


def confine(tables: Tabulator, form: Form, low: float, high: float) -> None:
    """To the declared bounds of a variable, which MiniZinc has often computed and rounded."""
    z = tables.z
    if isinstance(form, Scaled) and form.unit:
        return z.narrow(form.x, *counts_between(form, low, high))
    if isinstance(form, Table):
        least, most = _widened(low, -1), _widened(high, 1)
        entries = form.entries.items()
        kept = [x for x, (it, error) in entries if max(least - it, it - most) <= error]
        return z.restrict(form.x, IntSet.of(kept))
    least, most = _range_of(z, form) if isinstance(form, Quotient) else (-inf, inf)
    if least < _widened(low, -1):
        compare(z, [(ONE, form)], "ge", low)
    if most > _widened(high, 1):
        compare(z, [(ONE, form)], "le", high)
    return None


def _widened(bound: float, sign: int) -> Fraction | float:
    if isinf(bound):
        return bound
    return fraction_of(bound) if is_short(bound) else bound + sign * NOISE * max(1, abs(bound))


def _range_of(z: Integers, quotient: Quotient) -> tuple[Bound, Bound]:
    tops, bottoms = z.range_of(quotient.top), z.range_of(quotient.bottom)
    if inf in map(abs, tops):
        return -inf, inf
    least = common_unit([quotient.bottom.unit, quotient.bottom.offset])
    corners = [top / max(bottom, least) for top in tops for bottom in bottoms]
    return min(corners), max(corners)


def member(tables: Tabulator, form: Form, bounds: Sequence[float], switch: Switch) -> None:
    """Of the union of ranges, each given by its low and its high."""
    z, ranges = tables.z, list(zip(bounds[::2], bounds[1::2], strict=True))
    if isinstance(form, Scaled) and form.unit:
        counts = [counts_between(form, *pair) for pair in ranges]
        if form.x in z.model.unbounded:
            for count in [it for pair in counts for it in pair if abs(it) < inf]:
                checked(count)
        values = IntSet((max(low, -LIMIT), min(high, LIMIT)) for low, high in counts)
        return _post(z, switch, "set_in", Var(form.x), values)
    x = tables.variable_of([form])
    inside: set[int] = set()
    for low, high in ranges:
        inside |= _side(tables, form, low, 1) & _side(tables, form, high, -1)
    return _post(z, switch, "set_in", Var(x), IntSet.of(inside))


def _side(tables: Tabulator, form: Form, bound: float, sign: int) -> set[int]:
    """The values of its integer at which sign * (form - bound) >= 0."""
    if isinf(bound):
        return set(tables.whole_numbers(lambda _: 0, form)) if sign * bound < 0 else set()
    difference = weighted_table(tables, [sign, -sign * bound], [form, tables.z.constant(ONE)])
    return {x for x, it in tables.whole_numbers(lambda it: it >= 0, difference).items() if it}


def round_to(tables: Tabulator, way: str, form: Form, result: Operand) -> None:
    z = tables.z
    if isinstance(form, Table):
        return z.post(
            "int_eq", z.look_up(form.x, tables.whole_numbers(ROUNDINGS[way], form)), result
        )
    excess: list[tuple[Fraction, Form]] = [(ONE, form), (-ONE, z.form(result))]
    if way == "round":
        return _round_to_nearest(z, form, excess)
    compare(z, excess, "ge" if way == "floor" else "le", 0.0)
    return compare(z, excess, *(("lt", 1.0) if way == "floor" else ("gt", -1.0)))


def _round_to_nearest(z: Integers, form: Form, excess: list[tuple[Fraction, Form]]) -> None:
    """Halves go away from zero."""
    compare(z, excess, "le", 0.5)
    compare(z, excess, "ge", -0.5)
    for side, relation, half in ("ge", "lt", 0.5), ("le", "gt", -0.5):
        literal = z.new_bool()
        compare(z, [(ONE, form)], side, 0.0, Switch("_reif", literal))
        compare(z, excess, relation, half, Switch("_imp", literal))
