"""Linear inequalities that every real solution of z = x op y in a box satisfies.

A convex or concave function has tangents and a secant. Any other has planes through the corners,
with the extreme slopes, which for a product are McCormick's. The weights are plain doubles, and the
limit is rounded outwards to suit them.
"""

import cython
from cython.cimports.fzn_sugar.intervals.interval import (
    Interval,
    add,
    everything,
    exactly,
    hull,
    is_empty,
    multiply,
    scale,
    subtract,
)
from cython.cimports.fzn_sugar.intervals.operations import (
    DIVIDE,
    TIMES,
    curvature,
    evaluate,
    narrow_result,
    slope,
)
from cython.cimports.libc.math import INFINITY, fabs, isfinite
from cython.cimports.libc.stdint import int32_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.intervals.envelopes import PLANES, Plane


def planes(operation: int32_t, x: Interval, y: Interval, z: Interval) -> list[Plane]:
    return [envelope(operation, x, y, z, index) for index in range(PLANES)]


def envelope(operation: int32_t, x: Interval, y: Interval, z: Interval, index: int32_t) -> Plane:
    if operation == DIVIDE:
        plane = _corner(TIMES, z, y, index)
        plane.x, plane.z = plane.z, plane.x
        return plane
    side = _bend(operation, x, y)
    if side == 0:
        return _corner(operation, x, y, index)
    if index == 0:
        return _secant(operation, x, y, -side)
    place = x.low if index == 1 else x.high if index == 2 else x.low / 2 + x.high / 2
    return tangent(operation, x, y, place)


def tangent(operation: int32_t, x: Interval, y: Interval, place: float) -> Plane:
    side = _bend(operation, x, y)
    place = max(x.low, min(place, x.high))
    if side == 0 or not isfinite(place):
        return _plane(1, 0, 0, everything())
    rates = slope(operation, exactly(place), y, False)
    rate = rates.low / 2 + rates.high / 2
    if not isfinite(rate):
        return _plane(1, 0, 0, everything())
    offset = add(_offset(operation, place, y, rate), _drift(rates, rate, x, place))
    return _plane(side, rate, 0, offset)


def _secant(operation: int32_t, x: Interval, y: Interval, side: float) -> Plane:
    rise = evaluate(operation, x.high, y.low) - evaluate(operation, x.low, y.low)
    rate = rise / (x.high - x.low)
    if not (isfinite(rate) and isfinite(x.high - x.low)):
        return _plane(1, 0, 0, everything())
    ends = hull(_offset(operation, x.low, y, rate), _offset(operation, x.high, y, rate))
    return _plane(side, rate, 0, ends)


def _corner(operation: int32_t, x: Interval, y: Interval, index: int32_t) -> Plane:
    """From below at the least and the greatest corner, and from above at the other two."""
    x_is_high: cython.bint = index & 1 == 1
    from_above: cython.bint = index >= 2
    x_rates, y_rates = slope(operation, x, y, False), slope(operation, x, y, True)
    x_place, y_place = x.high if x_is_high else x.low, y.low if x_is_high == from_above else y.high
    x_rate = x_rates.low if x_is_high == from_above else x_rates.high
    y_rate = y_rates.high if x_is_high else y_rates.low
    if not (isfinite(x_place) and isfinite(x_rate)):
        return _plane(1, 0, 0, everything())
    drift = _drift(x_rates, x_rate, x, x_place)
    if operation < TIMES or _is_narrow(y):
        y_rate = 0
    elif isfinite(y_place) and isfinite(y_rate):
        drift = add(drift, _drift(y_rates, y_rate, y, y_place))
        y = exactly(y_place)
        drift = subtract(drift, scale(y, y_rate))
    else:
        return _plane(1, 0, 0, everything())
    offset = add(_offset(operation, x_place, y, x_rate), drift)
    return _plane(-1 if from_above else 1, x_rate, y_rate, offset)


def _offset(operation: int32_t, place: float, y: Interval, rate: float) -> Interval:
    """The result less rate * x, at a place of x. Nothing is known if it is undefined there."""
    result = narrow_result(operation, exactly(place), y, everything())
    return everything() if is_empty(result) else subtract(result, scale(exactly(place), rate))


def _drift(rates: Interval, rate: float, x: Interval, place: float) -> Interval:
    """How far a function with these slopes strays from a line through the same place."""
    return multiply(subtract(rates, exactly(rate)), subtract(x, exactly(place)))


def _plane(side: float, x_rate: float, y_rate: float, offset: Interval) -> Plane:
    """z - x_rate * x - y_rate * y is in the offset. Side 1 is the lower bound, and -1 the upper."""
    plane = cython.declare(Plane)
    plane.x, plane.y, plane.z = side * x_rate, side * y_rate, -side
    plane.limit = -offset.low if side > 0 else offset.high
    if is_empty(offset):
        plane.limit = INFINITY
    return plane


def _bend(operation: int32_t, x: Interval, y: Interval) -> int32_t:
    """The curvature in x, if it is the same for every y."""
    bend = curvature(operation, x, exactly(y.low))
    if operation < TIMES or (_is_narrow(y) and bend == curvature(operation, x, exactly(y.high))):
        return bend
    return 0


def _is_narrow(x: Interval) -> bool:
    """As a constant is."""
    return isfinite(x.low) and x.high - x.low <= 1e-14 * fabs(x.low)
