"""Products, quotients, powers and the functions of one float.

What is linear, given a constant or each value of a small integer, is posted as rows.
"""

from collections.abc import Callable, Iterable
from math import frexp, inf, isfinite, ldexp
from typing import Any, NamedTuple

from fzn_sugar.constraints.builder import TRUE, Builder, Unsatisfiable
from fzn_sugar.constraints.catalogue import Poster, constraint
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


def arithmetic(name: str, signature: str = "real real real") -> Callable[[Poster], Poster]:
    """Enter `post(floats, *operands)`, to be called once it is known which floats are integers."""

    def enter(post: Poster) -> Poster:
        @constraint(name, signature)
        def postpone(b: Builder, *xs: int) -> None:
            floats = floats_of(b)
            if any(floats.declared[x] in [(inf, inf), (-inf, -inf)] for x in xs):
                raise ModelError("an infinity takes no part in arithmetic")
            b.postponed.append(lambda: post(floats, *xs))

        return post

    return enter


@arithmetic("float_times")
def times(floats: Floats, x: int, y: int, z: int) -> None:
    for factor, other in [(x, y), (y, x)]:
        if cases := _cases(floats, factor):
            for value, when in cases:
                floats.equal([(value, other), (-1.0, z)], 0.0, when)
            if len(cases) > 1:
                _propagate(floats, Application(BINARY["times"], x, y, z))
            return
    for base, other in [(x, y), (y, x)]:
        if ratio := _ratios(floats).get((other, base)):
            size = max(-floats.low(base), floats.high(base))
            square = floats.new(0.0, max(1.0, 2 * size * size))
            floats.equal([(ratio, square), (-1.0, z)], 0.0)
            _apply(floats, Application(UNARY["square"], base, base, square))
            return
    _apply(floats, Application(UNARY["square"] if x == y else BINARY["times"], x, y, z))


@arithmetic("float_div")
def divide(floats: Floats, x: int, y: int, z: int) -> None:
    cases = _cases(floats, y)
    for value, when in cases:
        # Scaled, or a small divisor would widen the tolerance on z.
        scale = ldexp(1.0, max(0, 1 - frexp(value)[1]))
        if value:
            floats.equal([(scale, x), (-scale * value, z)], 0.0, when)
        else:
            floats.b.clause([when ^ 1])
    if len(cases) != 1:
        (_propagate if cases else _apply)(floats, Application(BINARY["div"], x, y, z))


@arithmetic("float_pow")
def power(floats: Floats, x: int, y: int, z: int) -> None:
    exponent = floats.declared[y]
    if exponent == (0, 0):
        floats.equal([(1.0, z)], 1.0)
    elif exponent == (1, 1):
        floats.equal([(1.0, x), (-1.0, z)], 0.0)
    elif exponent == (2, 2):
        times(floats, x, x, z)
    else:
        _apply(floats, Application(BINARY["pow"], x, y, z))


def _enter(name: str, operation: int) -> None:
    @arithmetic(f"float_{name}", "real real")
    def post(floats: Floats, x: int, z: int) -> None:
        _apply(floats, Application(operation, x, x, z))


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


def _ratios(floats: Floats) -> dict[tuple[int, int], float]:
    """Of y and x, where a row says that y = ratio * x. MiniZinc flattens 3 * x * x to y * x."""
    if "ratios" not in floats.b.shared:
        floats.b.shared["ratios"] = {
            (y, x): -a * b
            for terms, row in floats.drafted()
            if len(terms) == 2 and row.lower == row.upper == 0 and row.when == TRUE
            for (a, x), (b, y) in (terms, terms[::-1])
            if abs(b) == 1 and x != y
        }
    ratios: dict[tuple[int, int], float] = floats.b.shared["ratios"]
    return ratios


def _apply(floats: Floats, call: Application) -> None:
    _propagate(floats, call)
    floats.nonlinear.append(call)


def _propagate(floats: Floats, call: Application) -> None:
    operation, x, y, z = call
    first, second = _box(floats, [x, y])
    _confine(floats, x, operations.narrow_first(operation, first, second, EVERYTHING))
    floats.box(x, y, z)
    for argument in floats.integers.keys() & {x, y}:
        _share_sign(floats.b, floats.integers[argument], argument)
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


def _share_sign(b: Builder, integer: int, x: int) -> None:
    """The row that ties them leaves a little room round 0, where quotients and powers jump."""
    b.imply(b.at_least(integer, 0), b.at_least(x, 0))
    b.imply(b.at_most(integer, 0), b.at_most(x, 0))


def _hint(floats: Floats, plane: Any, call: Application) -> None:
    terms = [(plane["x"], call.x), (plane["y"], call.y), (plane["z"], call.z)]
    size = sum(abs(a) * max(-floats.low(x), floats.high(x)) for a, x in terms if a)
    if isfinite(plane["limit"]) and size < 1e9:
        floats.hint(terms, plane["limit"] + MARGIN * (size + abs(plane["limit"])))
