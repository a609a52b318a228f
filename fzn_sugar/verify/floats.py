"""Constraints on floats, which hold within a tolerance.

An equation or a weak inequality may be out by the tolerance times its greatest term, or times 1 if
that is more. Strict inequalities and disequalities hold as they stand. A reified call holds if the
side that its Boolean names does, so near the border either value may be right. Where a function is
undefined, its constraint is false.
"""

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

from fzn_sugar.verify.registry import TOLERANCE, defines

OPPOSITES = {"eq": "ne", "ne": "eq", "le": "gt", "gt": "le", "lt": "ge", "ge": "lt"}
UNARY = (
    *("sqrt", "exp", "log2", "log10", "sin", "cos", "tan", "asin", "acos", "atan"),
    *("sinh", "cosh", "tanh", "asinh", "acosh", "atanh"),
)
FUNCTIONS: dict[str, Callable[..., float]] = {
    **{f"float_{name}": getattr(math, name) for name in UNARY},
    "int2float": float,
    "float_ln": math.log,
    "float_abs": abs,
    "float_times": operator.mul,
    "float_div": operator.truediv,
    "float_pow": math.pow,
    "float_max": max,
    "float_min": min,
}


def compares(terms: Sequence[float], relation: str, tolerance: float) -> bool:
    """Whether the sum of the terms stands in the relation to zero."""
    if all(map(math.isfinite, terms)):
        size = max([1.0, *map(abs, terms)])
        exponent = math.frexp(size)[1] if size > 1e300 else 0  # Lest the sum overflow.
        total = math.fsum(math.ldexp(term, -exponent) for term in terms)
        slack = math.ldexp(size, -exponent) * tolerance
    else:
        total, slack = sum(terms), 0.0
    if relation in ("eq", "le", "ge") and abs(total) <= slack:
        return True
    return total == total and bool(getattr(operator, relation)(total, 0.0))


def _define_condition(name: str, is_so: Callable[..., bool]) -> None:
    """`is_so(truth, tolerance, *arguments)` says whether the condition may have that truth."""

    @defines(name)
    def plain(*arguments: Any, tolerance: float = TOLERANCE) -> bool:
        return is_so(True, tolerance, *arguments)

    @defines(f"{name}_reif")
    def reified(*arguments: Any, tolerance: float = TOLERANCE) -> bool:
        return is_so(arguments[-1], tolerance, *arguments[:-1])

    @defines(f"{name}_imp")
    def implied(*arguments: Any, tolerance: float = TOLERANCE) -> bool:
        return not arguments[-1] or is_so(True, tolerance, *arguments[:-1])


def _define_relation(relation: str) -> None:
    def linear(
        truth: bool, tolerance: float, weights: list[float], xs: list[float], right: float
    ) -> bool:
        terms = [a * x for a, x in zip(weights, xs, strict=True)]
        return compares([*terms, -right], relation if truth else OPPOSITES[relation], tolerance)

    def binary(truth: bool, tolerance: float, x: float, y: float) -> bool:
        return linear(truth, tolerance, [1.0], [x], y)

    _define_condition(f"float_lin_{relation}", linear)
    _define_condition(f"float_{relation}", binary)


def _between(truth: bool, tolerance: float, x: float, low: float, high: float) -> bool:
    if not truth:
        return x < low or x > high
    return compares([low, -x], "le", tolerance) and compares([x, -high], "le", tolerance)


def _in_ranges(truth: bool, tolerance: float, x: float, bounds: list[float]) -> bool:
    ranges = zip(bounds[::2], bounds[1::2], strict=True)
    return (any if truth else all)(_between(truth, tolerance, x, *pair) for pair in ranges)


def _is_result(function: Callable[..., float], operands: Any, y: float, tolerance: float) -> bool:
    try:
        return compares([function(*operands), -y], "eq", tolerance)
    except (ArithmeticError, ValueError):
        return False


def _define_function(name: str, function: Callable[..., float]) -> None:
    @defines(name)
    def definition(*arguments: float, tolerance: float = TOLERANCE) -> bool:
        return _is_result(function, arguments[:-1], arguments[-1], tolerance)


for _relation in OPPOSITES:
    _define_relation(_relation)
for _name, _function in FUNCTIONS.items():
    _define_function(_name, _function)
_define_condition("float_in", _between)
_define_condition("float_dom", _in_ranges)


@defines("float_plus")
def plus(x: float, y: float, z: float, tolerance: float = TOLERANCE) -> bool:
    return compares([x, y, -z], "eq", tolerance)


@defines("float_minus")
def minus(x: float, y: float, z: float, tolerance: float = TOLERANCE) -> bool:
    return compares([x, -y, -z], "eq", tolerance)


@defines("float_negate")
def negate(x: float, y: float, tolerance: float = TOLERANCE) -> bool:
    return compares([x, y], "eq", tolerance)


@defines("array_float_maximum")
def maximum(m: float, xs: list[float], tolerance: float = TOLERANCE) -> bool:
    return _is_result(max, [xs], m, tolerance)


@defines("array_float_minimum")
def minimum(m: float, xs: list[float], tolerance: float = TOLERANCE) -> bool:
    return _is_result(min, [xs], m, tolerance)


@defines("array_float_element", "array_var_float_element", "array_var_float_element_nonshifted")
def element(index: int, xs: list[float], y: float, tolerance: float = TOLERANCE) -> bool:
    return 1 <= index <= len(xs) and compares([xs[index - 1], -y], "eq", tolerance)


@defines("float_floor")
def floor(x: float, y: int, tolerance: float = TOLERANCE) -> bool:
    return compares([y, -x], "le", tolerance) and x < y + 1


@defines("float_ceil")
def ceiling(x: float, y: int, tolerance: float = TOLERANCE) -> bool:
    return floor(-x, -y, tolerance)


@defines("float_round")
def nearest(x: float, y: int, tolerance: float = TOLERANCE) -> bool:
    """Halves go away from zero."""
    x, y = (x, y) if x >= 0 else (-x, -y)
    return compares([y, -0.5, -x], "le", tolerance) and compares([x, -y, -0.5], "lt", tolerance)
