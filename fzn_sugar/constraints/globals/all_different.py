"""all_different, with or without values that are exempt, and inverse."""

from collections import Counter, defaultdict
from itertools import accumulate

from fzn_sugar.constraints.builder import FALSE, Builder, Unsatisfiable
from fzn_sugar.constraints.catalogue import constraint
from fzn_sugar.model.values import BOUNDS, DEFAULT, DOMAIN, IntSet
from fzn_sugar.propagators.distinct_bounds import DistinctBounds
from fzn_sugar.propagators.distinct_values import DistinctValues
from fzn_sugar.propagators.exclusive import Exclusive
from fzn_sugar.propagators.hall_intervals import HallIntervals
from fzn_sugar.propagators.hall_sets import HallSets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fzn_sugar.relaxation.linearisation import Linearisation

MAX_LISTED = 1 << 21  # The most literals [x = v] that one constraint makes.
MAX_MATCHED = 20_000  # The most values, over all the variables, to match without being asked.
MAX_SPREAD = 256  # The most values for each variable in a table of the values taken.
NARROW = 10  # Domains of this size are listed however few the variables are.


def is_listable(b: Builder, xs: list[int]) -> bool:
    return sum(map(b.size, xs)) <= MAX_LISTED


def takers(b: Builder, xs: list[int]) -> dict[int, list[int]]:
    """For each value v of any of the xs, the literals [x = v]."""
    found = defaultdict(list)
    for x in xs:
        for value, literal in b.values(x):
            found[value].append(literal)
    return found


def at_most_one_of_each(b: Builder, groups: list[list[int]]) -> None:
    for group in groups:
        if len(set(group)) < len(group):
            for literal, count in Counter(group).items():
                if count > 1:
                    b.clause([literal ^ 1])
    # Each round may make more literals true, which the propagator would not hear of.
    groups = _settle_chosen(b, groups)
    while any(any(map(b.is_true, group)) for group in groups):
        groups = _settle_chosen(b, groups)
    if groups:
        Exclusive(b.e, groups)
        b.record.promise(sum(map(len, groups)), _exclusive_rows, groups, tight=True)


def _settle_chosen(b: Builder, groups: list[list[int]]) -> list[list[int]]:
    """Make the rivals of each true literal false. Returns the groups that still have a choice."""
    for group in groups:
        for chosen in filter(b.is_true, group):
            for literal in group:
                if literal != chosen:
                    b.clause([literal ^ 1])
    left = [[literal for literal in group if not b.is_false(literal)] for group in groups]
    return [group for group in left if len(group) > 1]


def _exclusive_rows(r: "Linearisation", groups: list[list[int]]) -> None:
    for group in groups:
        r.at_most(r.counted(group), 1)


@constraint("fzn_all_different_int", "var[]")
def all_different(b: Builder, xs: list[int]) -> None:
    if len(set(xs)) < len(xs):
        raise Unsatisfiable
    if len(xs) < 2:
        return
    if _is_dense(b, xs):
        groups = list(takers(b, xs).values())
        if len(groups) < len(xs):
            raise Unsatisfiable
        if len(groups) == len(xs):
            for group in groups:
                b.clause(group)
        at_most_one_of_each(b, groups)
    else:
        on_bounds = b.consistency in (DEFAULT, BOUNDS)
        b.postponed.append(lambda: _post_sparse(b, xs, on_bounds))
        b.record.promise(2 * len(xs), _sparse_rows, xs)
    _add_hall_reasoning(b, xs)


def _sparse_rows(r: "Linearisation", xs: list[int]) -> None:
    """A row for each value that has literals, and the sum of the least and the greatest values."""
    groups = defaultdict(list)
    for x in xs:
        for value, literal in r.values(x).items():
            groups[value].append(literal)
    _exclusive_rows(r, list(groups.values()))
    for sign, ends in ((1, map(r.lb, xs)), (-1, (-r.ub(x) for x in xs))):
        least = accumulate(sorted(ends), lambda before, end: max(before + 1, end))
        r.at_least([(sign, x) for x in xs], sum(least))


@constraint("fzn_alldifferent_except", "var[] set")
def all_different_except(b: Builder, xs: list[int], free: IntSet) -> None:
    if not any(b.lb(x) <= high and low <= b.ub(x) for x in xs for low, high in free.ranges):
        all_different(b, xs)
    elif _is_dense(b, xs):
        at_most_one_of_each(b, [it for value, it in takers(b, xs).items() if value not in free])
    else:
        DistinctValues(b.e, xs, list(free.ranges))


@constraint("sugar_inverse", "var[] int var[] int")
def inverse(b: Builder, xs: list[int], x_first: int, ys: list[int], y_first: int) -> None:
    """xs[i] = j exactly when ys[j] = i, where each array's indices count from its `first`."""
    if len(xs) != len(ys):
        raise Unsatisfiable
    confine(b, xs, y_first, len(ys))
    confine(b, ys, x_first, len(xs))
    domains = [list(map(b.values, side)) for side in (xs, ys)]
    sides = (0, x_first, ys, y_first), (1, y_first, xs, x_first)
    with b.record:
        for side, first, others, other_first in sides:
            for index, domain in enumerate(domains[side], first):
                for value, literal in domain:
                    b.imply(literal, b.equals(others[value - other_first], index))
    b.record.promise(
        2 * sum(map(len, domains[0])), _inverse_rows, xs, x_first, ys, y_first, tight=True
    )
    if b.consistency != DEFAULT:
        _add_hall_reasoning(b, xs)


def _inverse_rows(
    r: "Linearisation", xs: list[int], x_first: int, ys: list[int], y_first: int
) -> None:
    """The xs take each value once, and their literals stand for those of the ys."""
    mirrors = list(map(r.encoding, ys))
    groups = defaultdict(list)
    for index, x in enumerate(xs, x_first):
        for value, literal in r.encoding(x).items():
            groups[value].append(literal)
            r.define(r.term(mirrors[value - y_first].get(index, FALSE)), r.counted([literal]))
    for group in groups.values():
        r.equal(r.counted(group), 1)
    for y, mirror in zip(ys, mirrors, strict=True):
        r.define(y, r.chosen(mirror.items()))


def confine(b: Builder, xs: list[int], first: int, count: int) -> None:
    """Make each of the xs one of `count` indices."""
    for x in xs:
        b.set_lb(x, first)
        b.set_ub(x, first + count - 1)


def _is_dense(b: Builder, xs: list[int]) -> bool:
    """Whether to give every value its literal now, and not only those that are ever removed."""
    wanted = b.consistency == DOMAIN or sum(map(b.size, xs)) <= len(xs) * max(NARROW, 2 * len(xs))
    return wanted and is_listable(b, xs)


def _post_sparse(b: Builder, xs: list[int], on_bounds: bool) -> None:
    """Holes are worth making only if other constraints look at single values."""
    least, most = min(map(b.lb, xs)), max(map(b.ub, xs))
    if on_bounds and most - least < MAX_SPREAD * len(xs) and not any(map(b.has_holes, xs)):
        DistinctBounds(b.e, xs, least, most)
    else:
        DistinctValues(b.e, xs, [])


def _add_hall_reasoning(b: Builder, xs: list[int]) -> None:
    if b.consistency == DOMAIN and is_listable(b, xs):
        HallSets(b.e, xs, list(map(b.values, xs)), True)
    elif b.consistency in (BOUNDS, DOMAIN):
        HallIntervals(b.e, xs, True)
    elif b.consistency == DEFAULT and len(xs) > 3:
        # Both back off where they find nothing.
        if _is_dense(b, xs) and sum(map(b.size, xs)) <= MAX_MATCHED:
            HallSets(b.e, xs, list(map(b.values, xs)), False)
        else:
            HallIntervals(b.e, xs, False)
