"""Comparisons and linear constraints on integers and Booleans, by all their names."""

from fzn_sugar.constraints.builder import Builder
from fzn_sugar.constraints.catalogue import constraint, relation
from fzn_sugar.constraints.linear import post_linear
from fzn_sugar.constraints.simplify import EQ, LE, NE
from fzn_sugar.model.values import ModelError

OPPOSITES = {"eq": "ne", "ne": "eq", "le": "gt", "gt": "le", "lt": "ge", "ge": "lt"}


def compare(
    b: Builder,
    coefficients: list[int],
    xs: list[int],
    name: str,
    right: int,
    when: int,
    holds: bool,
) -> None:
    """when -> whether sum(coefficients[i] * xs[i]) is `name` (eq, le, ...) to right is `holds`."""
    if len(coefficients) != len(xs):
        raise ModelError(f"there are {len(coefficients)} coefficients for {len(xs)} variables")
    if not holds:
        name = OPPOSITES[name]
    if name in ("le", "lt"):
        post_linear(b, coefficients, xs, LE, right - (name == "lt"), when)
    elif name in ("ge", "gt"):
        post_linear(b, [-a for a in coefficients], xs, LE, -right - (name == "gt"), when)
    else:
        post_linear(b, coefficients, xs, EQ if name == "eq" else NE, right, when)


def _enter(name: str) -> None:
    @relation(f"int_{name}", "var var")
    def pair(b: Builder, x: int, y: int, when: int, holds: bool) -> None:
        compare(b, [1, -1], [x, y], name, 0, when, holds)

    @relation(f"int_lin_{name}", "int[] var[] int")
    def weighted(b: Builder, a: list[int], xs: list[int], c: int, when: int, holds: bool) -> None:
        compare(b, a, xs, name, c, when, holds)

    @relation(f"bool_lin_{name}", "int[] lit[] var")
    def boolean(b: Builder, a: list[int], ps: list[int], y: int, when: int, holds: bool) -> None:
        compare(b, [*a, -1], [*map(b.as_term, ps), y], name, 0, when, holds)


for _name in OPPOSITES:
    _enter(_name)


@constraint("int_plus", "var var var")
def plus(b: Builder, x: int, y: int, z: int) -> None:
    post_linear(b, [1, 1, -1], [x, y, z], EQ, 0)


@constraint("int_minus", "var var var")
def minus(b: Builder, x: int, y: int, z: int) -> None:
    plus(b, z, y, x)


@constraint("int_negate", "var var")
def negate(b: Builder, x: int, y: int) -> None:
    post_linear(b, [1, 1], [x, y], EQ, 0)
