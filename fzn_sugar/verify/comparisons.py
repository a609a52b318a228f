"""Comparisons of two values, and of a weighted sum with a value."""

import operator
from collections.abc import Callable

from fzn_sugar.verify.registry import defines


def _define(relation: str, compare: Callable[[int, int], bool]) -> None:
    defines(f"int_{relation}", f"bool_{relation}")(compare)

    @defines(f"int_lin_{relation}", f"bool_lin_{relation}")
    def linear(coefficients: list[int], xs: list[int], right: int) -> bool:
        return compare(sum(a * x for a, x in zip(coefficients, xs, strict=True)), right)


for _relation in ("eq", "ne", "le", "lt", "ge", "gt"):
    _define(_relation, getattr(operator, _relation))
