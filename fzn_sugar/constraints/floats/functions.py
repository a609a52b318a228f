"""Products, quotients, powers and the functions of one float.

What is linear, given a constant or each value of a small integer, is posted as rows.
"""

from collections.abc import Iterable
from math import frexp, inf, isfinite, ldexp
from typing import Any, NamedTuple

from fzn_sugar.constraints.builder import TRUE, Builder, Unsatisfiable
from fzn_sugar.constraints.catalogue import constraint
from fzn_sugar.constraints.floats.system import WEIGHTS, Floats, floats_of
from fzn_sugar.engine.reals import cell
from fzn_sugar.intervals import operations
from fzn_sugar.intervals.envelopes import planes
from fzn_sugar.intervals.operations import BINARY, UNARY
from fzn_sugar.model.values import ModelError
from fzn_sugar.propagators.floats.function import Function

FEW = 16  # The most values of an integer factor that each get a row.
MARGIN = 1e-12  # Of a hint's terms: far more than reading its numbers as decimals can change.
EVERYTHING: Any = {"low": -inf, "high": inf}


class Application(NamedTuple):
    """z = x op y. A function of one float has x as y."""

    operation: int
    x: int
    y: int
    z: int


@constraint("float_times", "real real real")
def times(b: Builder, x: int, y: int, z: int) -> None:
    floats = floats_of(b)
    for factor, other in [(x, y), (y, x)]:
        if cases := _cases(floats, factor):
            for value, when in cases:
                floats.equal([(value, other), (-1.0, z)], 0.0, when)
            if len(cases) > 1:
                _propagate(floats, Application(BINARY["times"], x, y, z))
            return
    _apply(floats, Application(UNARY["square"] if x == y else BINARY["times"], x, y, z))


@constraint("float_div", "real real real")
def divide(b: Builder, x: int, y: int, z: int) -> None:
    floats = floats_of(b)
    cases = _cases(floats, y)
    for value, when in cases:
        # Scaled, or a small divisor would widen the tolerance on z.
        scale = ldexp(1.0, max(0, 1 - frexp(value)[1]))
        if value:
            floats.equal([(scale, x), (-scale * value, z)], 0.0, when)
        else:
            b.clause([when ^ 1])
    if len(cases) != 1:
        (_propagate if cases else _apply)(floats, Application(BINARY["div"], x, y, z))


@constraint("float_pow", "real real real")
def power(b: Builder, x: int, y: int, z: int) -> None:
    floats = floats_of(b)
    exponent = floats.declared[y]
    if exponent == (0, 0):
        floats.equal([(1.0, z)], 1.0)
    elif exponent == (1, 1):
        floats.equal([(1.0, x), (-1.0, z)], 0.0)
    elif exponent == (2, 2):
        times(b, x, x, z)
    else:
        _apply(floats, Application(BINARY["pow"], x, y, z))


def _enter(name: str, operation: int) -> None:
    @constraint(f"float_{name}", "real real")
    def post(b: Builder, x: int, z: int) -> None:
        _apply(floats_of(b), Application(operation, x, x, z))


for _name in UNARY.keys() - {"square"}:
    _enter(_name, UNARY[_name])


def _cases(floats: Floats, x: int) -> list[tuple[float, int]]:
    """If a float has only a few values, each with the literal that says so."""
    low, high = floats.declared[x]
    if low == high and (low == 0 or WEIGHTS[0] <= abs(low) <= WEIGHTS[1]):
        return [(low, TRUE)]
    if x in floats.integers and floats.b.size(floats.integers[x]) <= FEW:
        return [(float(value), when) for value, when in floats.b.values(floats.integers[x])]
    return []


def _apply(floats: Floats, call: Application) -> None:
    _propagate(floats, call)
    floats.nonlinear.append(call)


def _propagate(floats: Floats, call: Application) -> None:
    operation, x, y, z = call
    if any(floats.declared[it] in [(inf, inf), (-inf, -inf)] for it in (x, y, z)):
        raise ModelError("an infinity takes no part in arithmetic")
    _confine(floats, x, operations.narrow_first(operation, *_box(floats, [x, y]), EVERYTHING))
    floats.box(x, y, z)
    Function(floats.b.e, operation, x, y, z)
    for plane in planes(operation, *_box(floats, [x, y, z])):
        _hint(floats, plane, call)


def _box(floats: Floats, xs: Iterable[int]) -> list[Any]:
    return [{"low": floats.low(x), "high": floats.high(x)} for x in xs]


def _confine(floats: Floats, x: int, domain: Any) -> None:
    """To the operation's domain at once, as the propagator leaves out a short step."""
    if domain["low"] > domain["high"]:
        raise Unsatisfiable
    for view, bound in [(x, domain["low"]), (x ^ 1, -domain["high"])]:
        if bound in (-1, 0, 1):
            floats.b.set_lb(view, cell(bound))


def _hint(floats: Floats, plane: Any, call: Application) -> None:
    terms = [(plane["x"], call.x), (plane["y"], call.y), (plane["z"], call.z)]
    size = sum(abs(a) * max(-floats.low(x), floats.high(x)) for a, x in terms if a)
    if isfinite(plane["limit"]) and size < 1e9:
        floats.hint(terms, plane["limit"] + MARGIN * (size + abs(plane["limit"])))
