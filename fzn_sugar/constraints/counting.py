"""Occurrence: how many variables take a value, or one of a set of values."""

from fzn_sugar.constraints.builder import FALSE, Builder
from fzn_sugar.constraints.catalogue import relation
from fzn_sugar.constraints.relations import compare
from fzn_sugar.model.values import IntSet


def same(b: Builder, x: int, y: int) -> int:
    """The literal [x = y]."""
    if b.is_fixed(x) or b.is_fixed(y):
        return b.equals(x, b.lb(y)) if b.is_fixed(y) else b.equals(y, b.lb(x))
    if b.lb(x) > b.ub(y) or b.lb(y) > b.ub(x):
        return FALSE
    key = "same", min(x, y), max(x, y)
    if key not in b.shared:
        b.shared[key] = b.new_bool()
        for holds in (True, False):
            compare(b, [1, -1], [x, y], "eq", 0, b.shared[key] ^ (not holds), holds)
    literal: int = b.shared[key]
    return literal


def count(b: Builder, literals: list[int], name: str, n: int, when: int, holds: bool) -> None:
    """Compare the number of true literals with the term n, as `relations.compare` does."""
    compare(b, [1] * len(literals) + [-1], [*map(b.as_term, literals), n], name, 0, when, holds)


def _enter_count(suffix: str, name: str) -> None:
    @relation(f"fzn_count_{suffix} fzn_count_{suffix}_par", "var[] var var")
    def post(b: Builder, xs: list[int], value: int, n: int, when: int, holds: bool) -> None:
        count(b, [same(b, x, value) for x in xs], name, n, when, holds)


# In MiniZinc's names, n is on the left: count_geq says that n is at least the count.
for _names in ("eq eq", "neq ne", "geq le", "gt lt", "leq ge", "lt gt"):
    _enter_count(*_names.split())


def _enter_quota(quota: str, name: str) -> None:
    @relation(f"fzn_{quota}_int", "var var[] int")
    def post(b: Builder, n: int, xs: list[int], value: int, when: int, holds: bool) -> None:
        count(b, [b.equals(x, value) for x in xs], name, n, when, holds)


for _names in ("at_least ge", "at_most le", "exactly eq"):
    _enter_quota(*_names.split())


@relation("fzn_among", "var var[] set")
def among(b: Builder, n: int, xs: list[int], values: IntSet, when: int, holds: bool) -> None:
    count(b, [b.member(x, values) for x in xs], "eq", n, when, holds)
