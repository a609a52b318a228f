"""Sets, member by member."""

from fzn_sugar.model.values import IntSet, Scalar
from fzn_sugar.search.strategies.violations.scorers.registry import scores
from fzn_sugar.search.strategies.violations.translation import Condition, Item, Translation


@scores("set_in", condition=True)
def _member(t: Translation, item: Item, s: Scalar) -> Condition:
    x = t.node(item)
    if isinstance(s, IntSet):
        return Condition(x, *s.ranges[0]) if len(s.ranges) == 1 else Condition(t.member(x, s), 1)
    members, (low, high) = t.members(s), t.n.bounds(x)
    t.afford(high - low)
    span = range(low, high + 1)
    table = t.n.table([members.get(value, t.node(0)) for value in span])
    return Condition(t.n.element(table, t.node(0), 0, x, span), 1)


@scores("set_card")
def _size(t: Translation, s: Scalar, size: Item) -> None:
    t.n.define(t.node(size), t.total(list(t.members(s).values())))


@scores("set_eq", (0, 0), False, condition=True)
@scores("set_ne", (0, 0), True, condition=True)
@scores("set_subset", (-1, 0), False, condition=True)
@scores("set_superset", (0, 1), False, condition=True)
def _compare_sets(gaps: tuple[int, int], negated: bool, t: Translation, *sets: Scalar) -> Condition:
    wrong = [t.n.within(t.difference(x, y), *gaps, True) for x, y in t.columns(*sets)]
    return Condition(t.total(wrong), 1) if negated else Condition(t.total(wrong), 0, 0)


@scores("set_lt", True, condition=True)
@scores("set_le", False, condition=True)
def _order_sets(strict: bool, t: Translation, *sets: Scalar) -> Condition:
    """At the first difference, the set with the value is less, unless the other has no more."""
    n = t.n
    ordered, x_goes_on, y_goes_on = t.node(not strict), t.node(0), t.node(0)
    for x, y in reversed(t.columns(*sets)):
        cases = n.table([ordered, t.equals(x_goes_on, 0), y_goes_on, ordered])
        ordered = n.element(cases, x, 0, y, range(2))
        x_goes_on, y_goes_on = n.extreme(1, [x, x_goes_on]), n.extreme(1, [y, y_goes_on])
    return Condition(ordered, 1)


@scores("set_union", 1, (1, 2))
@scores("set_intersect", 1, (2, 2))
@scores("set_diff", -1, (1, 1))
@scores("set_symdiff", 1, (1, 1))
def _combine_sets(sign: int, sums: tuple[int, int], t: Translation, *sets: Scalar) -> None:
    for x, y, result in t.columns(*sets):
        t.n.define(result, t.n.within(t.n.sum([1, sign], [x, y]), *sums))


@scores("array_set_element array_var_set_element array_var_set_element_nonshifted")
def _element(t: Translation, item: Item, sets: list[Scalar], result: Scalar) -> None:
    n, index, places = t.n, t.node(item), range(1, len(sets) + 1)
    t.afford(len(sets) * len(set().union(*map(t.members, sets))))
    n.restrict(index, 1, len(sets))
    for *cells, member in t.columns(*sets, result):
        n.define(member, n.element(n.table(cells), t.node(0), 0, index, places))
