"""Linear constraints and comparisons on floats, and the domains that are unions of ranges."""

from collections.abc import Callable
from math import inf

from fzn_sugar.constraints.builder import TRUE, Builder
from fzn_sugar.constraints.catalogue import constraint, relation
from fzn_sugar.constraints.floats.system import floats_of
from fzn_sugar.model.values import ModelError

Sum = list[tuple[float, int]]
Comparison = Callable[[Builder, Sum, float, int, bool], None]


def _mirrored(terms: Sum) -> Sum:
    return [(-weight, x) for weight, x in terms]


def _at_most(b: Builder, terms: Sum, limit: float, when: int, holds: bool) -> None:
    if holds:
        floats_of(b).at_most(terms, limit, when)
    else:
        floats_of(b).at_most(_mirrored(terms), -limit, when, strict=True)


def _below(b: Builder, terms: Sum, limit: float, when: int, holds: bool) -> None:
    _at_most(b, _mirrored(terms), -limit, when, not holds)


def _equal(b: Builder, terms: Sum, total: float, when: int, holds: bool) -> None:
    if holds:
        floats_of(b).equal(terms, total, when)
    elif not b.is_false(when):
        below, above = _cases(b, 2, when)
        _below(b, terms, total, below, True)
        _at_most(b, terms, total, above, False)


def _different(b: Builder, terms: Sum, total: float, when: int, holds: bool) -> None:
    _equal(b, terms, total, when, not holds)


def _cases(b: Builder, count: int, when: int) -> list[int]:
    """New literals of which one is true if `when` is, and none otherwise."""
    cases = [b.new_bool() for _ in range(count)]
    b.tie(when, cases)
    return cases


def _enter(name: str, compare: Comparison) -> None:
    @relation(f"float_{name}", "real real")
    def pair(b: Builder, x: int, y: int, when: int, holds: bool) -> None:
        compare(b, [(1.0, x), (-1.0, y)], 0.0, when, holds)

    @relation(f"float_lin_{name}", "float[] real[] float")
    def linear(
        b: Builder, weights: list[float], xs: list[int], right: float, when: int, holds: bool
    ) -> None:
        if len(weights) != len(xs):
            raise ModelError(f"has {len(weights)} coefficients for {len(xs)} variables")
        compare(b, list(zip(weights, xs, strict=True)), right, when, holds)


_enter("le", _at_most)
_enter("lt", _below)
_enter("eq", _equal)
_enter("ne", _different)


@constraint("int2float", "var real")
def int2float(b: Builder, x: int, result: int) -> None:
    floats_of(b).repeat(x, result)


@constraint("float_plus", "real real real")
def plus(b: Builder, x: int, y: int, result: int) -> None:
    floats_of(b).equal([(1.0, x), (1.0, y), (-1.0, result)], 0.0)


@constraint("float_minus", "real real real")
def minus(b: Builder, x: int, y: int, result: int) -> None:
    plus(b, result, y, x)


@constraint("float_negate", "real real")
def negate(b: Builder, x: int, result: int) -> None:
    floats_of(b).equal([(1.0, x), (1.0, result)], 0.0)


@relation("float_in", "real float float")
def within(b: Builder, x: int, low: float, high: float, when: int, holds: bool) -> None:
    conditions = [when, when] if holds else _cases(b, 2, when)
    _at_most(b, [(-1.0, x)], -low, conditions[0], holds)
    _at_most(b, [(1.0, x)], high, conditions[1], holds)


@constraint("float_dom", "real float[]")
def domain(b: Builder, x: int, bounds: list[float]) -> None:
    """The bounds are those of one range after another."""
    if len(bounds) % 2:
        raise ModelError("takes two bounds for each range")
    within(b, x, min(bounds, default=inf), max(bounds, default=-inf), TRUE, True)
    for i, case in enumerate(_cases(b, len(bounds) // 2, TRUE)):
        within(b, x, bounds[2 * i], bounds[2 * i + 1], case, True)
