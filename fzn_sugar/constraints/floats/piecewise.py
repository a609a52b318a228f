"""Floats that are linear once a choice is made: extremes, absolute values, elements and rounding.

Each piece is a row under a literal. The order of cells is that of the reals, so the integer
propagators give the hull of the pieces while the choice is open.
"""

from fzn_sugar.constraints.builder import Builder
from fzn_sugar.constraints.catalogue import constraint
from fzn_sugar.constraints.floats.system import floats_of
from fzn_sugar.propagators.absolute import Absolute
from fzn_sugar.propagators.element import Element
from fzn_sugar.propagators.maximum import Maximum


@constraint("array_float_maximum", "real real[]")
def maximum(b: Builder, result: int, xs: list[int]) -> None:
    xs = list(dict.fromkeys(xs))
    _reach_greatest(b, result, xs)
    Maximum(b.e, xs, result)


@constraint("array_float_minimum", "real real[]")
def minimum(b: Builder, result: int, xs: list[int]) -> None:
    maximum(b, result ^ 1, [x ^ 1 for x in xs])


constraint("float_max", "real real real")(lambda b, x, y, z: maximum(b, z, [x, y]))
constraint("float_min", "real real real")(lambda b, x, y, z: minimum(b, z, [x, y]))


@constraint("float_abs", "real real")
def absolute(b: Builder, x: int, result: int) -> None:
    _reach_greatest(b, result, [x, x ^ 1])
    b.set_lb(result, 0)
    Absolute(b.e, x, result)


def _reach_greatest(b: Builder, result: int, xs: list[int]) -> None:
    floats = floats_of(b)
    floats.box(result, *xs)
    if len(xs) == 2:
        first = b.new_bool()
        choices = [first, first ^ 1]
    else:
        choices = [b.new_bool() for _ in xs]
        b.clause(choices)
    for x, chosen in zip(xs, choices, strict=True):
        floats.at_most([(1.0, x), (-1.0, result)], 0.0)
        floats.at_most([(1.0, result), (-1.0, x)], 0.0, chosen)


@constraint("array_var_float_element array_var_float_element_nonshifted", "var real[] real")
@constraint("array_float_element", "var real[] real")
def element(b: Builder, index: int, xs: list[int], value: int) -> None:
    floats = floats_of(b)
    b.set_lb(index, 1)
    b.set_ub(index, len(xs))
    entries = b.values(index)
    chosen, selectors = [xs[place - 1] for place, _ in entries], [it for _, it in entries]
    for x, selector in zip(chosen, selectors, strict=True):
        floats.equal([(1.0, value), (-1.0, x)], 0.0, selector)
    floats.box(value, *chosen)
    Element(b.e, selectors, chosen, value)


@constraint("float_floor", "real var")
def floor(b: Builder, x: int, whole: int) -> None:
    floats = floats_of(b)
    y = floats.of_integer(whole)
    floats.at_most([(1.0, y), (-1.0, x)], 0.0)
    floats.at_most([(1.0, x), (-1.0, y)], 1.0, strict=True)


@constraint("float_ceil", "real var")
def ceiling(b: Builder, x: int, whole: int) -> None:
    floor(b, x ^ 1, b.negated(whole))


@constraint("float_round", "real var")
def nearest(b: Builder, x: int, whole: int) -> None:
    """Halves go away from zero."""
    floats = floats_of(b)
    y = floats.of_integer(whole)
    for sign, away in [(1.0, b.at_least(whole, 1)), (-1.0, b.at_most(whole, -1))]:
        floats.at_most([(sign, y), (-sign, x)], 0.5)
        floats.at_most([(sign, y), (-sign, x)], 0.5, away ^ 1, strict=True)
