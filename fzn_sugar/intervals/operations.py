"""z = x op y on intervals, for every operation. A function of one number ignores y.

Each `narrow` function gives the part of one interval that may take part in a real solution. A
quotient needs a divisor other than 0. A power is C's: a negative base needs a whole exponent, 0
needs one that is not negative, and 0 to the 0 is 1.
"""

import cython
from cython.cimports.fzn_sugar.intervals import elementary
from cython.cimports.fzn_sugar.intervals.elementary import LN, SQUARE, image, preimage
from cython.cimports.fzn_sugar.intervals.interval import (
    Interval,
    between,
    divide,
    divide_within,
    everything,
    exactly,
    hull,
    includes,
    is_empty,
    meet,
    minus,
    multiply,
    nothing,
    positive_part,
    scale,
    subtract,
)
from cython.cimports.libc.math import INFINITY, NAN, ceil, floor, fmod, isinf, pow
from cython.cimports.libc.stdint import int32_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.intervals.operations import DIVIDE, POWER, TIMES

BINARY = {"times": TIMES, "div": DIVIDE, "pow": POWER}
UNARY = {
    "square": SQUARE,
    "sqrt": elementary.SQRT,
    "exp": elementary.EXP,
    "ln": LN,
    "log2": elementary.LOG2,
    "log10": elementary.LOG10,
    "sin": elementary.SIN,
    "cos": elementary.COS,
    "tan": elementary.TAN,
    "asin": elementary.ASIN,
    "acos": elementary.ACOS,
    "atan": elementary.ATAN,
    "sinh": elementary.SINH,
    "cosh": elementary.COSH,
    "tanh": elementary.TANH,
    "asinh": elementary.ASINH,
    "acosh": elementary.ACOSH,
    "atanh": elementary.ATANH,
}

MULTIPLIED = cython.declare(cython.double, 32)  # Whole powers up to this are exact if they can be.


def evaluate(operation: int32_t, x: float, y: float) -> float:
    """In plain floating point. It is not finite where the operation is undefined or overflows."""
    if operation < TIMES:
        return elementary.nearest(operation, x)
    if operation == TIMES:
        return x * y
    if operation == DIVIDE:
        return x / y if y != 0 else NAN
    return pow(x, y)


def narrow_result(operation: int32_t, x: Interval, y: Interval, z: Interval) -> Interval:
    if operation < TIMES:
        return meet(z, image(operation, x))
    if operation == TIMES:
        return meet(z, multiply(x, y))
    if operation == DIVIDE:
        return divide_within(x, y, z)
    return meet(z, _power(x, y))


def narrow_first(operation: int32_t, x: Interval, y: Interval, z: Interval) -> Interval:
    if operation < TIMES:
        return preimage(operation, x, z)
    if operation == TIMES:
        return _factor(x, y, z)
    if operation == DIVIDE:
        return meet(x, multiply(y, z))
    return _base(x, y, z)


def narrow_second(operation: int32_t, x: Interval, y: Interval, z: Interval) -> Interval:
    if operation < TIMES:
        return y
    if operation == DIVIDE:
        return _factor(y, z, x)
    if operation == TIMES:
        return _factor(y, x, z)
    if x.low <= 0:
        return meet(y, _integers(y)) if x.high < 0 else y
    return _factor(y, image(LN, x), image(LN, z)) if z.high > 0 else nothing()


def slope(operation: int32_t, x: Interval, y: Interval, second: bool) -> Interval:
    """It holds the slope of every chord in the box along one argument, between defined points."""
    if operation < TIMES:
        result = exactly(0) if second else elementary.derivative(operation, x)
    elif operation == TIMES:
        result = x if second else y
    elif operation == DIVIDE:
        result = minus(divide(x, image(SQUARE, y))) if second else divide(exactly(1), y)
        if y.low < 0 < y.high:
            result = everything()
    elif x.low <= 0 and (second or y.low < y.high or (y.low < 0 and x.high > 0 > x.low)):
        result = everything()
    elif second:
        result = multiply(_power(x, y), image(LN, x))
    else:
        result = _power(x, subtract(y, exactly(1)))
        result = result if is_empty(result) else multiply(y, result)
    return everything() if is_empty(result) else result


def curvature(operation: int32_t, x: Interval, y: Interval) -> int32_t:
    """1 if the result is convex in x for a fixed y, -1 if it is concave, and else 0."""
    if operation < TIMES:
        return elementary.bend(operation, x)
    if operation != POWER or y.low < y.high:
        return 0
    if x.low >= 0:
        return -1 if 0 < y.low < 1 else 1
    if y.low != floor(y.low) or (y.low < 0 and x.high > 0):
        return 0
    return 1 if fmod(y.low, 2) == 0 else -1 if x.high <= 0 else 0


def _factor(x: Interval, y: Interval, product: Interval) -> Interval:
    return x if includes(y, 0) and includes(product, 0) else divide_within(product, y, x)


def _power(x: Interval, y: Interval) -> Interval:
    result, whole = _positive_power(positive_part(x), y), _integers(y)
    if x.low >= 0 or is_empty(whole):
        return result
    return hull(result, _signed(_positive_power(positive_part(minus(x)), whole), whole))


def _base(x: Interval, y: Interval, power: Interval) -> Interval:
    result, whole = meet(x, _roots(power, y)), _integers(y)
    if x.low >= 0 or is_empty(whole):
        return result
    return hull(result, meet(x, minus(_roots(_signed(power, whole), whole))))


def _roots(power: Interval, y: Interval) -> Interval:
    """The bases that are not negative."""
    if includes(y, 0):
        return between(0, INFINITY)
    return _positive_power(positive_part(power), divide(exactly(1), y))


def _positive_power(x: Interval, y: Interval) -> Interval:
    """It is monotone in each argument, so the extremes are at the corners."""
    if is_empty(x):
        return nothing()
    result = nothing()
    for corner in range(2 if y.low == y.high else 4):
        value = _power_at(x.high if corner & 1 else x.low, y.high if corner & 2 else y.low)
        result = between(min(result.low, value.low), max(result.high, value.high))
    return result


def _power_at(x: float, y: float) -> Interval:
    if x == 0 or x == 1 or y == 0 or isinf(x) or isinf(y):
        return exactly(pow(x, y))
    result = positive_part(elementary.widened(pow(x, y)))
    if y != floor(y) or not 0 < y <= MULTIPLIED:
        return result
    product = exactly(x)
    for _ in range(1, cython.cast(int32_t, y)):
        product = scale(product, x)
    return meet(result, product)


def _signed(x: Interval, exponents: Interval) -> Interval:
    """x times the powers of -1."""
    if exponents.low < exponents.high:
        return hull(x, minus(x))
    return x if fmod(exponents.low, 2) == 0 else minus(x)


def _integers(x: Interval) -> Interval:
    return between(ceil(x.low), floor(x.high))
