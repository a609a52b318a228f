"""Constraints that count values, with a node, and so a weight, for each value."""

from fzn_sugar.model.values import IntSet, Var
from fzn_sugar.search.strategies.violations.calls import RELATIONS
from fzn_sugar.search.strategies.violations.network import FAR, Unscored
from fzn_sugar.search.strategies.violations.scorers.registry import scores
from fzn_sugar.search.strategies.violations.translation import Condition, Item, Items, Translation


@scores("fzn_all_different_int")
@scores("fzn_alldifferent_except")
def _all_different(t: Translation, xs: Items, free: IntSet | tuple[()] = ()) -> None:
    for value, count in t.counts(t.nodes(xs)).items():
        if value not in free:
            t.n.restrict(count, 0, 1)


@scores("sugar_circuit", False)
@scores("sugar_subcircuit", True)
def _circuit(loops: bool, t: Translation, items: Items, first: int) -> None:
    xs = t.nodes(items)
    most = -1 if len(xs) == 1 and not loops else 0  # One node alone has no circuit.
    t.n.restrict(t.n.subtours(xs, first, loops), 0, most)
    for count in t.counts(xs, tour=True).values():
        t.n.restrict(count, 0, 1)


@scores("sugar_inverse")
def _inverse(t: Translation, items: Items, x_first: int, others: Items, y_first: int) -> None:
    """Each y is defined as the place of the x that points to it."""
    if len(items) != len(others):
        raise Unscored
    xs = t.nodes(items)
    for x in xs:
        t.n.restrict(x, y_first, y_first + len(xs) - 1)
    _all_different(t, items)
    places = t.counts(xs, list(range(1, len(xs) + 1)))
    for value, y in enumerate(t.nodes(others), y_first):
        t.n.define(y, t.n.sum([1], [places.get(value, t.node(0))], x_first - 1))


@scores("fzn_global_cardinality")
def _cardinality(t: Translation, xs: Items, cover: list[int], totals: Items) -> None:
    counts = t.counts(t.nodes(xs))
    if len(set(cover)) < len(cover):
        t.n.restrict(t.total(t.nodes(totals)), -FAR, len(xs))
    for value, total in zip(cover, t.nodes(totals), strict=True):
        t.n.define(total, counts.get(value, t.node(0)))


@scores("fzn_global_cardinality_low_up")
def _cardinality_bounds(t: Translation, xs: Items, *columns: list[int]) -> None:
    counts = t.counts(t.nodes(xs))
    for value, low, high in zip(*columns, strict=True):
        t.n.restrict(counts.get(value, t.node(0)), low, high)


@scores("fzn_nvalue")
def _values(t: Translation, total: Item, xs: Items) -> None:
    used = [t.n.within(count, 1, FAR) for count in t.counts(t.nodes(xs)).values()]
    t.n.define(t.node(total), t.total(used))


def _count(relation: str, t: Translation, xs: Items, value: Item, total: Item) -> Condition:
    if isinstance(value, Var):
        hits = [t.equals(t.difference(x, t.node(value)), 0) for x in t.nodes(xs)]
    else:
        hits = [t.equals(x, value) for x in t.nodes(xs)]
    return Condition(t.n.sum([1] + [-1] * len(hits), [t.node(total), *hits]), *RELATIONS[relation])


def _count_as(relation: str, t: Translation, total: Item, xs: Items, value: Item) -> Condition:
    return _count(relation, t, xs, value, total)


for _name in ("eq", "neq", "leq", "lt", "geq", "gt"):
    _relation = {"neq": "ne", "leq": "le", "geq": "ge"}.get(_name, _name)
    scores(f"fzn_count_{_name} fzn_count_{_name}_par", _relation, condition=True)(_count)
for _name, _relation in (("at_least", "le"), ("at_most", "ge"), ("exactly", "eq")):
    scores(f"fzn_{_name}_int", _relation, condition=True)(_count_as)


@scores("fzn_count_eq")
def _count_result(t: Translation, xs: Items, value: Item, total: Item) -> None:
    count = _count("eq", t, xs, value, 0).node
    t.n.define(t.node(total), t.n.sum([-1], [count]))


@scores("fzn_among")
def _among(t: Translation, total: Item, xs: Items, values: IntSet) -> None:
    t.n.define(t.node(total), t.total([t.member(x, values) for x in t.nodes(xs)]))


def _loads(t: Translation, bins: Items, weights: list[int], first: int, count: int) -> list[int]:
    for x in t.nodes(bins):
        t.n.restrict(x, first, first + count - 1)
    loads = t.counts(t.nodes(bins), weights)
    return [loads.get(value, t.node(0)) for value in range(first, first + count)]


@scores("fzn_bin_packing")
def _packing(t: Translation, capacity: int, bins: Items, weights: list[int]) -> None:
    for load in t.counts(t.nodes(bins), weights).values():
        t.n.restrict(load, -FAR, max(0, capacity))


@scores("sugar_bin_packing_capa")
def _capacities(
    t: Translation, limits: list[int], first: int, bins: Items, weights: list[int]
) -> None:
    for load, limit in zip(_loads(t, bins, weights, first, len(limits)), limits, strict=True):
        t.n.restrict(load, -FAR, max(0, limit))


@scores("sugar_bin_packing_load")
def _packing_loads(
    t: Translation, totals: Items, first: int, bins: Items, weights: list[int]
) -> None:
    for load, total in zip(_loads(t, bins, weights, first, len(totals)), totals, strict=True):
        t.n.define(t.node(total), load)
