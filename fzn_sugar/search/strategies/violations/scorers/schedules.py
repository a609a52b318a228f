"""Tasks and rectangles, pair by pair."""

from itertools import combinations

from fzn_sugar.search.strategies.violations.network import FAR
from fzn_sugar.search.strategies.violations.scorers.registry import scores
from fzn_sugar.search.strategies.violations.translation import Item, Items, Translation


def _keep_apart(t: Translation, axes: list[tuple[Items, Items]], solid: list[Items]) -> None:
    """A pair overlaps by its least depth on an axis, unless either has a `solid` entry of 0."""
    n, count = t.n, len(axes[0][0])
    t.afford(8 * len(axes) * count * count)
    sides = [(t.nodes(starts), t.nodes(sizes)) for starts, sizes in axes]
    sizes = [[t.node(it[k]) for it in solid] for k in range(count)]
    flat = [[n.absolute(x) for x in xs if n.bounds(x)[0] <= 0] for xs in sizes]
    for i, j in combinations(range(count), 2):
        orders = (i, j), (j, i)
        depths = [n.sum([1, 1, -1], [s[a], d[a], s[b]]) for s, d in sides for a, b in orders]
        n.restrict(n.extreme(-1, depths + flat[i] + flat[j]), -FAR, 0)


@scores("fzn_disjunctive", False)
@scores("fzn_disjunctive_strict", True)
@scores("sugar_disjunctive_optional", True)
def _disjunctive(
    strict: bool, t: Translation, starts: Items, sizes: Items, *present: Items
) -> None:
    for size in t.nodes(sizes):
        t.n.restrict(size, 0, FAR)
    _keep_apart(t, [(starts, sizes)], [*present] if strict else [sizes])


@scores("fzn_diffn", True)
@scores("fzn_diffn_nonstrict", False)
def _rectangles(strict: bool, t: Translation, x: Items, y: Items, dx: Items, dy: Items) -> None:
    _keep_apart(t, [(x, dx), (y, dy)], [] if strict else [dx, dy])


@scores("fzn_cumulative")
def _cumulative(t: Translation, starts: Items, sizes: Items, demands: Items, limit: Item) -> None:
    """The load at the start of each task."""
    n = t.n
    t.afford(12 * len(starts) ** 2)
    for x in t.nodes([*sizes, *demands]):
        n.restrict(x, 0, FAR)
    tasks = list(zip(t.nodes(starts), t.nodes(sizes), t.nodes(demands), strict=True))
    for time, _, _ in tasks:
        factors, terms = [-1], [t.node(limit)]
        for start, size, demand in tasks:
            (shortest, longest), (least, most) = n.bounds(size), n.bounds(demand)
            runs = n.within(t.difference(time, start), 0, longest - 1)
            if shortest < longest:
                unfinished = n.within(n.sum([1, 1, -1], [start, size, time]), 1, FAR)
                runs = n.extreme(-1, [runs, unfinished])
            factors.append(least if least == most else 1)
            terms.append(runs if least == most else n.product(runs, demand))
        n.restrict(n.sum(factors, terms), -FAR, 0)
