"""Sets of integers. A constant may hold 10^12 values, so nothing here lists a set's members."""

from collections.abc import Iterator
from itertools import zip_longest

from fzn_sugar.model.values import IntSet
from fzn_sugar.verify.registry import defines


def _memberships(*sets: IntSet) -> Iterator[list[bool]]:
    """Which of the sets hold a value, for one value of each stretch over which that is constant."""
    for ends in (ends for s in sets for ends in s.ranges):
        for value in (ends[0], ends[1] + 1):
            yield [value in s for s in sets]


@defines("set_in")
def member(x: int, s: IntSet) -> bool:
    return x in s


@defines("set_card")
def cardinality(s: IntSet, n: int) -> bool:
    return s.size() == n


@defines("set_eq")
def equal(s: IntSet, t: IntSet) -> bool:
    return s == t


@defines("set_ne")
def different(s: IntSet, t: IntSet) -> bool:
    return s != t


@defines("set_subset")
def subset(s: IntSet, t: IntSet) -> bool:
    return all(in_t for in_s, in_t in _memberships(s, t) if in_s)


@defines("set_superset")
def superset(s: IntSet, t: IntSet) -> bool:
    return subset(t, s)


@defines("set_lt")
def before(s: IntSet, t: IntSet) -> bool:
    """Sets are ordered as their sorted lists are: {} < {1} < {1, 2} < {1, 3} < {2}."""
    for place, (mine, theirs) in enumerate(zip_longest(s.ranges, t.ranges), start=1):
        if mine is None or theirs is None:
            return mine is None
        if mine[0] != theirs[0]:
            return bool(mine[0] < theirs[0])
        # The list whose run ends first either stops there, or goes on with a larger value.
        if mine[1] < theirs[1]:
            return place == len(s.ranges)
        if mine[1] > theirs[1]:
            return place < len(t.ranges)
    return False


@defines("set_le")
def not_after(s: IntSet, t: IntSet) -> bool:
    return not before(t, s)


@defines("set_union")
def union(s: IntSet, t: IntSet, r: IntSet) -> bool:
    return all(in_r == (in_s or in_t) for in_s, in_t, in_r in _memberships(s, t, r))


@defines("set_intersect")
def intersection(s: IntSet, t: IntSet, r: IntSet) -> bool:
    return all(in_r == (in_s and in_t) for in_s, in_t, in_r in _memberships(s, t, r))


@defines("set_diff")
def difference(s: IntSet, t: IntSet, r: IntSet) -> bool:
    return all(in_r == (in_s and not in_t) for in_s, in_t, in_r in _memberships(s, t, r))


@defines("set_symdiff")
def symmetric_difference(s: IntSet, t: IntSet, r: IntSet) -> bool:
    return all(in_r == (in_s != in_t) for in_s, in_t, in_r in _memberships(s, t, r))
