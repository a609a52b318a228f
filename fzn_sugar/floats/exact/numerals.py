"""The number that a double stands for: 0.1 is a tenth, and 0.3333333333333333 a third.

A short numeral means what it says. A long one is taken for a result of MiniZinc's arithmetic, which
may have left noise in its last digits.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from math import gcd, isinf, lcm

ZERO, ONE = Fraction(0), Fraction(1)
BEYOND = Fraction(2**200)  # Further out than any sum of integers.

SHORT, LONG = 12, 15  # Significant digits: at most, and at least.
ROUNDING, NOISE = 2**-51, 1e-12  # Relative errors: of an operation or two, and of thousands.
CANCELLATION = 1e-8  # The absolute error of a difference of large numbers.
CHANCE = 1e-3  # The greatest chance that an arbitrary number lies as near to so simple a one.


class Inexact(Exception):
    """Integers cannot say this exactly, or not within their limit."""


def has_digits(number: float, digits: int) -> bool:
    return float(f"{number:.{digits}g}") == number


def is_short(number: float) -> bool:
    return has_digits(number, SHORT) or (abs(number) < 2**53 and number % 1 == 0)


@lru_cache(maxsize=1 << 16)
def fraction_of(number: float) -> Fraction:
    """Raises Inexact unless the number is short, or a simple one with some noise."""
    if isinf(number):
        raise Inexact
    if is_short(number):
        return ONE if number == 1 else Fraction(repr(number))
    allowed = ROUNDING if has_digits(number, LONG - 1) else NOISE
    double, chances = Fraction(number), {}
    for simple, complexity in _simple_numbers(number):
        error = max(float(abs(simple / double - 1)), ROUNDING / 4)
        if error <= allowed and error * complexity <= CHANCE:
            chances[simple] = error * complexity
    if not chances:
        raise Inexact
    return min(chances, key=chances.__getitem__)


def _simple_numbers(number: float) -> Iterator[tuple[Fraction, int]]:
    """A decimal and the convergents near it, each with about how many numbers are as simple."""
    decimal = f"{abs(number):.{SHORT - 1}e}"
    digits = decimal.partition("e")[0].replace(".", "").rstrip("0")
    yield Fraction(decimal) * (1 if number > 0 else -1), int(digits)
    top, bottom = number.as_integer_ratio()
    p, q, earlier_p, earlier_q = 1, 0, 0, 1
    while bottom and abs(p) * q < 1 / ROUNDING:
        whole, top, bottom = top // bottom, bottom, top % bottom
        p, q, earlier_p, earlier_q = whole * p + earlier_p, whole * q + earlier_q, p, q
        if abs(p / q - number) <= 2 * NOISE * abs(number):
            yield Fraction(p, q), abs(p) * q


def steps_to(number: float, unit: Fraction, offset: Fraction) -> Fraction:
    """How many units lead from the offset to the number: a whole count, if only noise is over."""
    if isinf(number):
        return BEYOND if number > 0 else -BEYOND
    short = is_short(number)
    steps = ((fraction_of(number) if short else Fraction(number)) - offset) / unit
    if steps.denominator == 1:
        return steps
    if short:
        noise = 0.0 if number % 1 == 0 else 4 * ROUNDING * abs(number)
    else:
        relative = min(NOISE * abs(number), max(float(unit) / 100, 4 * ROUNDING * abs(number)))
        noise = max(relative, min(CANCELLATION, float(min(unit, ONE)) / 1000))
    return Fraction(round(steps)) if abs(steps - round(steps)) * unit <= noise else steps


def common_unit(numbers: Iterable[Fraction]) -> Fraction:
    """The greatest number of which they are all multiples, or 1 if they are all zero."""
    listed = list(numbers)
    top, bottom = gcd(*[it.numerator for it in listed]), lcm(*[it.denominator for it in listed])
    return ONE if top == 0 or top == bottom else Fraction(top, bottom)


def multiples(numbers: Iterable[Fraction], unit: Fraction) -> list[int]:
    top, bottom = unit.numerator, unit.denominator
    return [it.numerator * bottom // (it.denominator * top) for it in numbers]
