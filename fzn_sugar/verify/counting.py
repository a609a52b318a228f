"""How many entries of an array take given values."""

import operator
from collections.abc import Callable

from fzn_sugar.model.values import IntSet
from fzn_sugar.verify.registry import defines

RELATIONS = {
    "eq": operator.eq,
    "neq": operator.ne,
    "geq": operator.ge,
    "gt": operator.gt,
    "leq": operator.le,
    "lt": operator.lt,
}


def _define_count(relation: str, compare: Callable[[int, int], bool]) -> None:
    @defines(f"fzn_count_{relation}", f"fzn_count_{relation}_par")
    def count(xs: list[int], value: int, n: int) -> bool:
        """It is n that stands on the left: count_geq says that n is at least the count."""
        return compare(n, xs.count(value))


for _relation, _compare in RELATIONS.items():
    _define_count(_relation, _compare)


@defines("fzn_among")
def among(n: int, xs: list[int], values: IntSet) -> bool:
    return sum(x in values for x in xs) == n


@defines("fzn_at_least_int")
def at_least(n: int, xs: list[int], value: int) -> bool:
    return xs.count(value) >= n


@defines("fzn_at_most_int")
def at_most(n: int, xs: list[int], value: int) -> bool:
    return xs.count(value) <= n


@defines("fzn_exactly_int")
def exactly(n: int, xs: list[int], value: int) -> bool:
    return xs.count(value) == n
