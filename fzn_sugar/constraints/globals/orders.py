"""Orders on sequences: lexicographic, by first occurrence, and the place of the greatest entry."""

from fzn_sugar.constraints.builder import FALSE, TRUE, Builder
from fzn_sugar.constraints.catalogue import constraint
from fzn_sugar.constraints.linear import post_linear
from fzn_sugar.constraints.simplify import LE
from fzn_sugar.propagators.arg_maximum import ArgMaximum


def lex(b: Builder, xs: list[int], ys: list[int], strict: bool) -> None:
    """A literal for each position says that the order has still to be settled there."""
    at_end = TRUE if len(xs) + strict <= len(ys) else FALSE  # Whether it may stay unsettled.
    pairs = [(x, y) for x, y in zip(xs, ys, strict=False) if x != y]
    unsettled = TRUE
    for i, (x, y) in enumerate(pairs):
        post_linear(b, [1, -1], [x, y], LE, 0, unsettled)
        if b.ub(x) < b.lb(y) or b.is_false(unsettled):
            return
        if b.lb(x) < b.ub(y):
            later = b.new_bool() if i + 1 < len(pairs) else at_end
            _less_unless(b, x, y, unsettled, later)
            unsettled = later
    b.imply(unsettled, at_end)


def _less_unless(b: Builder, x: int, y: int, when: int, unless: int) -> None:
    """when -> x < y or unless. For an x of two values, that is two clauses."""
    if unless == TRUE:
        return
    if b.size(x) <= 2:
        for value in b.domain(x):
            b.clause([when ^ 1, unless, b.at_most(x, value - 1), b.at_least(y, value + 1)])
    else:
        post_linear(b, [1, -1], [x, y], LE, -1, b.all_of([when, unless ^ 1]))


def _enter_lex(name: str, strict: bool) -> None:
    @constraint(f"sugar_{name}_int", "var[] var[]")
    def integers(b: Builder, xs: list[int], ys: list[int]) -> None:
        lex(b, xs, ys, strict)

    @constraint(f"sugar_{name}_bool", "lit[] lit[]")
    def booleans(b: Builder, ps: list[int], qs: list[int]) -> None:
        lex(b, list(map(b.as_term, ps)), list(map(b.as_term, qs)), strict)


_enter_lex("lex_less", True)
_enter_lex("lex_lesseq", False)


@constraint("sugar_precede_chain", "int[] var[]")
def precede_chain(b: Builder, values: list[int], xs: list[int]) -> None:
    """A literal for each value and position says that the value has occurred by then."""
    seen = [FALSE] * (len(values) - 1)
    for x in xs:
        takes = [b.equals(x, value) for value in values[:1]]
        for value, allowed in zip(values[1:], seen, strict=True):
            takes.append(b.equals(x, value))
            b.imply(takes[-1], allowed)
        before, seen = seen, [b.any_of(pair) for pair in zip(seen, takes, strict=False)]
        for earlier, later in zip(before, seen[1:], strict=False):
            b.imply(later, earlier)


@constraint("sugar_arg_max", "var[] int var")
def arg_max(b: Builder, xs: list[int], first: int, index: int) -> None:
    b.set_lb(index, first)
    b.set_ub(index, first + len(xs) - 1)
    selectors = dict(b.values(index))
    ArgMaximum(b.e, [selectors.get(first + i, FALSE) for i in range(len(xs))], xs)


@constraint("sugar_arg_min", "var[] int var")
def _arg_min(b: Builder, xs: list[int], first: int, index: int) -> None:
    arg_max(b, list(map(b.negated, xs)), first, index)
