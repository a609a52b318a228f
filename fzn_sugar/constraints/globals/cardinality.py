"""global_cardinality and nvalue, as counts of the literals [x = v].

The closed forms of global_cardinality arrive as these, with the domains cut to the cover.
"""

from fzn_sugar.constraints.builder import TRUE, Builder, Unsatisfiable
from fzn_sugar.constraints.catalogue import constraint
from fzn_sugar.constraints.counting import count, same
from fzn_sugar.constraints.globals.all_different import at_most_one_of_each, is_listable, takers
from fzn_sugar.constraints.linear import post_linear
from fzn_sugar.constraints.simplify import EQ, LE
from fzn_sugar.model.values import ModelError


@constraint("fzn_global_cardinality", "var[] int[] var[]")
def global_cardinality(b: Builder, xs: list[int], cover: list[int], counts: list[int]) -> None:
    if len(cover) != len(counts):
        raise ModelError(f"there are {len(counts)} counts for {len(cover)} values")
    covered = _covered(b, xs, cover)
    for value, n in zip(cover, counts, strict=True):
        b.set_lb(n, 0)
        b.set_ub(n, len(xs))
        count(b, [b.equals(x, value) for x in xs], "eq", n, TRUE, True)
    # As in the standard library, the upper limit holds even if the cover repeats a value.
    post_linear(b, [1] * len(counts), counts, EQ if covered == len(xs) else LE, len(xs))
    if 0 < covered < len(xs):
        post_linear(b, [-1] * len(counts), counts, LE, -covered)


@constraint("fzn_global_cardinality_low_up", "var[] int[] int[] int[]")
def global_cardinality_low_up(
    b: Builder, xs: list[int], cover: list[int], lows: list[int], highs: list[int]
) -> None:
    if not len(cover) == len(lows) == len(highs):
        raise ModelError(f"there are {len(lows)} and {len(highs)} limits for {len(cover)} values")
    groups = {value: [b.equals(x, value) for x in xs if b.contains(x, value)] for value in cover}
    least = dict.fromkeys(cover, 0)
    most = {value: len(group) for value, group in groups.items()}
    for value, low, high in zip(cover, lows, highs, strict=True):
        least[value], most[value] = max(least[value], low), min(most[value], high)
    # What one value has too few, the others must have too many, and the other way round.
    spare = len(xs) - sum(least.values())
    unused = sum(most.values()) - _covered(b, xs, cover)
    single = []
    for value, group in groups.items():
        low, high = max(least[value], most[value] - unused), min(most[value], least[value] + spare)
        if low > high:
            raise Unsatisfiable
        count(b, group, "ge", b.constant(low), TRUE, True)
        if high == 1:
            single.append(group)
        else:
            count(b, group, "le", b.constant(high), TRUE, True)
    at_most_one_of_each(b, single)


@constraint("fzn_nvalue", "var var[]")
def nvalue(b: Builder, n: int, xs: list[int]) -> None:
    xs = list(dict.fromkeys(xs))
    b.set_lb(n, min(1, len(xs)))
    b.set_ub(n, len(xs))
    if is_worth_listing(b, xs):
        counted = list(map(b.any_of, takers(b, xs).values()))
    else:
        counted = [b.any_of([same(b, x, y) for y in xs[:i]]) ^ 1 for i, x in enumerate(xs)]
    count(b, counted, "eq", n, TRUE, True)


def is_worth_listing(b: Builder, xs: list[int]) -> bool:
    """Whether to go by the values of the xs, which prunes more, and not by their pairs."""
    return is_listable(b, xs) and sum(map(b.size, xs)) <= 16 * len(xs) ** 2


def _covered(b: Builder, xs: list[int], cover: list[int]) -> int:
    """How many of the xs have no value outside the cover."""
    values = set(cover)
    return sum(b.size(x) <= len(values) and values.issuperset(b.domain(x)) for x in xs)
