"""Functions of one real number, on intervals: forwards, backwards, and their derivatives.

The C library is trusted to within ULPS units in the last place. glibc documents errors of 2 at most
for these functions. Arguments outside a function's domain have no image.
"""

import cython
from cython.cimports.fzn_sugar.intervals.interval import (
    Interval,
    add,
    between,
    divide,
    divide_by_positive,
    everything,
    exactly,
    hull,
    is_empty,
    magnitude,
    meet,
    minus,
    nothing,
    scale,
    subtract,
)
from cython.cimports.fzn_sugar.intervals.rounding import above, mul_down, mul_up, sqrt_down, sqrt_up
from cython.cimports.libc import math
from cython.cimports.libc.float import DBL_EPSILON, DBL_MAX, DBL_MIN
from cython.cimports.libc.math import INFINITY, M_PI, ceil, fabs, floor, fmod, isinf
from cython.cimports.libc.stdint import int32_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.intervals.elementary import (
        ACOS,
        ACOSH,
        ASIN,
        ASINH,
        ATAN,
        ATANH,
        COS,
        COSH,
        EXP,
        EXP2,
        EXP10,
        LN,
        LOG2,
        LOG10,
        SIN,
        SINH,
        SQRT,
        SQUARE,
        TAN,
        TANH,
    )

ULPS = cython.declare(cython.double, 8)
FAR = cython.declare(cython.double, 1e15)  # An angle beyond which turns are not counted.


def nearest(function: int32_t, x: float) -> float:
    """What the C library says."""
    if function <= SQRT:
        return x * x if function == SQUARE else math.sqrt(x)
    if function <= ACOSH:
        return math.cosh(x) if function == COSH else math.acosh(x)
    if function <= LN:
        return math.exp(x) if function == EXP else math.log(x)
    if function <= LOG2:
        return math.exp2(x) if function == EXP2 else math.log2(x)
    if function <= LOG10:
        return math.pow(10.0, x) if function == EXP10 else math.log10(x)
    if function <= ASINH:
        return math.sinh(x) if function == SINH else math.asinh(x)
    if function <= ATANH:
        return math.tanh(x) if function == TANH else math.atanh(x)
    if function <= ASIN:
        return math.sin(x) if function == SIN else math.asin(x)
    if function <= ACOS:
        return math.cos(x) if function == COS else math.acos(x)
    return math.tan(x) if function == TAN else math.atan(x)


def widened(number: float) -> Interval:
    """Where the true value lies, of a result of the C library that may have overflowed."""
    number = max(-DBL_MAX, min(number, DBL_MAX))
    error = fabs(number) * (ULPS * DBL_EPSILON) + DBL_MIN
    return between(number - error, number + error)


def image(function: int32_t, x: Interval) -> Interval:
    if function in (SIN, COS, TAN):
        return _periodic(function, x)
    return _monotone(function, magnitude(x) if function in (SQUARE, COSH) else x)


def preimage(function: int32_t, x: Interval, result: Interval) -> Interval:
    """The part of x whose image may lie in the result."""
    if function in (SIN, COS, TAN):
        low = _first_angle(function, x.low, result)
        mirrored = result if function == COS else minus(result)
        return between(low, -_first_angle(function, -x.high, mirrored))
    sources = _monotone(function ^ 1, result)
    if function in (SQUARE, COSH):
        return hull(meet(x, sources), meet(x, minus(sources)))
    return meet(x, sources)


def derivative(function: int32_t, x: Interval) -> Interval:
    """It holds the slope of every chord within x, where the function is defined on all of x."""
    one = exactly(1)
    if function == SQUARE:
        return scale(x, 2)
    if function == EXP:
        return image(EXP, x)
    if function in (SINH, COSH):
        return image(COSH if function == SINH else SINH, x)
    if function in (SIN, COS):
        return image(COS, x) if function == SIN else minus(image(SIN, x))
    if function == TAN:
        tangent = image(TAN, x)
        return everything() if isinf(tangent.high) else add(one, image(SQUARE, tangent))
    if function == TANH:
        return subtract(one, image(SQUARE, image(TANH, x)))
    if function == SQRT:
        return divide_by_positive(exactly(0.5), image(SQRT, x))
    if function in (LN, LOG2, LOG10):
        base = 2.0 if function == LOG2 else 10.0
        return divide_by_positive(one if function == LN else divide(one, _at(LN, base)), x)
    square = image(SQUARE, x)
    if function in (ATAN, ASINH):
        divisor = add(square, one)
    else:
        divisor = subtract(square, one) if function == ACOSH else subtract(one, square)
    slope = divide_by_positive(one, divisor if function in (ATAN, ATANH) else image(SQRT, divisor))
    return minus(slope) if function == ACOS else slope


def bend(function: int32_t, x: Interval) -> int32_t:
    """1 if the function is convex on x, -1 if it is concave, and 0 if neither is known."""
    if function in (SQUARE, COSH, EXP):
        return 1
    if function in (SQRT, ACOSH, LN, LOG2, LOG10):
        return -1
    sign = image(function, x) if function in (SIN, COS, TAN) else x
    if function not in (SINH, ATANH, ASIN, TAN):
        sign = minus(sign)
    return 1 if sign.low >= 0 else -1 if sign.high <= 0 else 0


def _at(function: int32_t, x: float) -> Interval:
    """The value, or the limit, at a number of the domain or its edge."""
    if function == SQUARE:
        return between(mul_down(x, x), mul_up(x, x))
    if function == SQRT:
        return between(sqrt_down(x), sqrt_up(x))
    result = nearest(function, x)
    return exactly(result) if _is_exact(function, x, result) else widened(result)


def _is_exact(function: int32_t, x: float, result: float) -> bool:
    if x == 0 or (fabs(x) == 1 and function == ATANH):
        return function != ACOS
    if function in (EXP2, EXP10):
        return x == floor(x) and 0 <= x <= 22
    if function in (LOG2, LOG10):
        return _is_exact(function ^ 1, result, x) and nearest(function ^ 1, result) == x
    return x == 1 and function in (LN, ACOS, ACOSH)


def _range(function: int32_t) -> Interval:
    """It is also the domain of the inverse."""
    if function in (SQUARE, SQRT, ACOSH, EXP, EXP2, EXP10):
        return between(0, INFINITY)
    if function == COSH:
        return between(1, INFINITY)
    if function in (SIN, COS, TANH):
        return between(-1, 1)
    if function in (ASIN, ATAN):
        return between(-above(M_PI / 2), above(M_PI / 2))
    return between(0, above(M_PI)) if function == ACOS else everything()


def _monotone(function: int32_t, x: Interval) -> Interval:
    """The image under the branch that has an inverse."""
    x = meet(x, _range(function ^ 1))
    if is_empty(x):
        return nothing()
    if function in (SIN, COS):
        return _periodic(function, x)
    if function == ACOS:
        x.low, x.high = x.high, x.low
    result = between(_at(function, x.low).low, _at(function, x.high).high)
    if function == TAN:  # The domain's rounded ends are just beyond the poles.
        result.low = -INFINITY if fabs(x.low) > M_PI / 2 else result.low
        result.high = INFINITY if fabs(x.high) > M_PI / 2 else result.high
    return meet(_range(function), result)


def _periodic(function: int32_t, x: Interval) -> Interval:
    turns = _half_turns(function, x)
    first, last = ceil(turns.low), floor(turns.high)
    if x.low < x.high and first <= last and (function == TAN or first < last):
        return _range(function)
    result = hull(_at(function, x.low), _at(function, x.high))
    if x.low < x.high and first == last:
        result = hull(result, exactly(1 if fmod(first, 2) == 0 else -1))
    return meet(result, _range(function))


def _half_turns(function: int32_t, x: Interval) -> Interval:
    """A measure of angles that is even at crests, odd at troughs, and whole at poles."""
    return subtract(divide(x, _pi()), exactly(0 if function == COS else 0.5))


def _first_angle(function: int32_t, start: float, result: Interval) -> float:
    """No angle from the start up to this one has its image in the result."""
    principal = _monotone(function ^ 1, result)
    if is_empty(principal):
        return INFINITY
    if fabs(start) > FAR:
        return start
    branch = floor(_half_turns(COS, exactly(start)).low) - 1
    while True:
        falls: cython.bint = function != TAN and fmod(branch, 2) != 0
        origin = scale(_pi(), branch + 1 if falls and function == COS else branch)
        angles = subtract(origin, principal) if falls else add(origin, principal)
        if angles.high >= start:
            return max(start, angles.low)
        branch += 1


def _pi() -> Interval:
    return between(M_PI, above(M_PI))
