"""How the rarer calls are scored. A global is many nodes, so that its parts get their own weights.

A scorer gets the translation and the call's arguments. It raises Unscored to leave the rest of the
call to the engine, so whatever it has posted by then must follow from the call.
"""

from collections.abc import Callable
from functools import partial
from itertools import combinations

from fzn_sugar.light_typing import Any
from fzn_sugar.model.values import IntSet, Var
from fzn_sugar.search.strategies.violations.calls import RELATIONS
from fzn_sugar.search.strategies.violations.network import FAR, Unscored
from fzn_sugar.search.strategies.violations.translation import Condition, Scorer, Translation

SCORERS: dict[str, Scorer] = {}
CONDITIONS: dict[str, Scorer] = {}
Items = list[Any]


def scores(names: str, *settings: object, condition: bool = False) -> Callable[[Scorer], Scorer]:
    """The settings are the scorer's first arguments."""

    def enter(scorer: Scorer) -> Scorer:
        for table in (SCORERS, CONDITIONS) if condition else (SCORERS,):
            table.update(dict.fromkeys(names.split(), partial(scorer, *settings)))
        return scorer

    return enter


# Arithmetic and logic.


@scores("int_plus", [1, 1])
@scores("int_minus", [1, -1])
@scores("int_negate", [-1])
def _sum(factors: list[int], t: Translation, *items: Any) -> None:
    t.n.define(t.node(items[-1]), t.n.sum(factors, t.nodes([*items[:-1]])))


@scores("int_abs")
def _absolute(t: Translation, x: Any, y: Any) -> None:
    t.n.define(t.node(y), t.n.absolute(t.node(x)))


@scores("int_times")
def _product(t: Translation, x: Any, y: Any, z: Any) -> None:
    t.n.define(t.node(z), t.n.product(t.node(x), t.node(y)))


@scores("int_div", False)
@scores("int_mod", True)
def _division(remainder: bool, t: Translation, x: Any, y: Any, z: Any) -> None:
    t.n.define(t.node(z), t.n.division(t.node(x), t.node(y), remainder))


@scores("array_int_maximum", 1)
@scores("array_int_minimum", -1)
def _extreme(sign: int, t: Translation, m: Any, xs: Items) -> None:
    t.n.define(t.node(m), t.n.extreme(sign, t.nodes(xs)))


@scores("int_max", 1)
@scores("int_min", -1)
def _extreme_of_two(sign: int, t: Translation, x: Any, y: Any, z: Any) -> None:
    _extreme(sign, t, z, [x, y])


@scores("sugar_arg_max", 1)
@scores("sugar_arg_min", -1)
def _place_of_extreme(sign: int, t: Translation, items: Items, first: int, index: Any) -> None:
    xs = t.nodes(items)
    best, beyond = t.n.extreme(sign, xs), len(xs)
    hits = [t.equals(t.difference(x, best), 0) for x in xs]
    places = [t.n.sum([k - beyond], [hit], first + beyond) for k, hit in enumerate(hits)]
    t.n.define(t.node(index), t.n.extreme(-1, places))


@scores("bool_and", 2)
@scores("bool_or", 1)
def _connective(least: int, t: Translation, x: Any, y: Any, result: Any = True) -> None:
    t.reader.relate(t.total(t.nodes([x, y])), least, 2, False, t.node(result), False)


@scores("array_bool_xor")
def _parity(t: Translation, xs: Items, result: Any = True) -> None:
    t.n.define(t.node(result), t.n.division(t.total(t.nodes(xs)), t.node(2), True))


# Counting.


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
    t.n.restrict(t.n.subtours(xs, first, loops), 0, -(len(xs) == 1 and not loops))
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
def _values(t: Translation, total: Any, xs: Items) -> None:
    used = [t.n.within(count, 1, FAR) for count in t.counts(t.nodes(xs)).values()]
    t.n.define(t.node(total), t.total(used))


def _count(relation: str, t: Translation, xs: Items, value: Any, total: Any) -> Condition:
    if isinstance(value, Var):
        hits = [t.equals(t.difference(x, t.node(value)), 0) for x in t.nodes(xs)]
    else:
        hits = [t.equals(x, value) for x in t.nodes(xs)]
    return Condition(t.n.sum([1] + [-1] * len(hits), [t.node(total), *hits]), *RELATIONS[relation])


def _count_as(relation: str, t: Translation, total: Any, xs: Items, value: Any) -> Condition:
    return _count(relation, t, xs, value, total)


for _name, _relation in zip(("eq", "neq", "leq", "lt", "geq", "gt"), RELATIONS, strict=True):
    scores(f"fzn_count_{_name} fzn_count_{_name}_par", _relation, condition=True)(_count)
for _name, _relation in (("at_least", "le"), ("at_most", "ge"), ("exactly", "eq")):
    scores(f"fzn_{_name}_int", _relation, condition=True)(_count_as)


@scores("fzn_count_eq")
def _count_result(t: Translation, xs: Items, value: Any, total: Any) -> None:
    count = _count("eq", t, xs, value, 0).node
    t.n.define(t.node(total), t.n.sum([-1], [count]))


@scores("fzn_among")
def _among(t: Translation, total: Any, xs: Items, values: IntSet) -> None:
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
def _capacities(t: Translation, limits: Items, first: int, bins: Items, weights: Items) -> None:
    for load, limit in zip(_loads(t, bins, weights, first, len(limits)), limits, strict=True):
        t.n.restrict(load, -FAR, max(0, limit))


@scores("sugar_bin_packing_load")
def _packing_loads(t: Translation, totals: Items, first: int, bins: Items, weights: Items) -> None:
    for load, total in zip(_loads(t, bins, weights, first, len(totals)), totals, strict=True):
        t.n.define(t.node(total), load)


# Sequences.


@scores("fzn_table_int fzn_table_bool", condition=True)
def _table(t: Translation, items: Items, cells: Items) -> Condition:
    """The most entries in which a row agrees."""
    xs, width = t.nodes(items), len(items)
    if not xs or not cells:
        raise Unscored
    t.afford(len(cells) + 4 * len(cells) // width)
    hits = [{v: t.equals(x, v) for v in set(cells[k::width])} for k, x in enumerate(xs)]
    rows = zip(*(map(it.get, cells[k::width]) for k, it in enumerate(hits)), strict=True)
    return Condition(t.n.extreme(1, [t.total([*row]) for row in rows]), width)


@scores("sugar_matrix_element")
def _matrix(t: Translation, i: Any, j: Any, rows: IntSet, columns: IntSet, *rest: Any) -> None:
    cells, result = rest
    if len(rows.ranges) != 1 or len(columns.ranges) != 1:
        raise Unscored
    t.afford(len(cells))
    (top, _), (left, right) = rows.ranges[0], columns.ranges[0]
    table = t.n.table(t.nodes(cells))
    t.n.define(
        t.node(result), t.n.element(table, t.node(i), top, t.node(j), range(left, right + 1))
    )


@scores("sugar_regular")
def _regular(
    t: Translation, xs: Items, symbols: IntSet, moves: list[int], start: int, final: IntSet
) -> None:
    """A symbol that leads to no final state is violated, and is read as the first that does."""
    if len(symbols.ranges) != 1:
        raise Unscored
    n, width = t.n, symbols.size()
    alphabet = range(symbols.ranges[0][0], symbols.ranges[0][1] + 1)
    rows = [moves[k : k + width] for k in range(0, len(moves), width)]
    live = frozenset(state for state in range(1, len(rows) + 1) if state in final)
    layers: dict[frozenset[int], tuple[int, int, frozenset[int]]] = {}
    steps = []
    for _ in xs:
        if live not in layers:
            t.afford(2 * len(moves))
            ways = [next((to for to in row if to in live), 0) for row in rows]
            targets = [to if to in live else ways[k // width] or 1 for k, to in enumerate(moves)]
            tables = (n.table(t.nodes(it)) for it in (targets, [to in live for to in moves]))
            layers[live] = (
                next(tables),
                next(tables),
                frozenset(k + 1 for k, to in enumerate(ways) if to),
            )
        steps.append(layers[live][:2])
        live = layers[live][2]
    n.restrict(t.node(int(start in live)), 1, 1)
    state = t.node(start)
    for x, (following, allowed) in zip(t.nodes(xs), reversed(steps), strict=True):
        n.restrict(n.element(allowed, state, 1, x, alphabet), 1, 1)
        state = n.element(following, state, 1, x, alphabet)


@scores("sugar_lex_less_int sugar_lex_less_bool", True, condition=True)
@scores("sugar_lex_lesseq_int sugar_lex_lesseq_bool", False, condition=True)
def _lexical(strict: bool, t: Translation, xs: Items, ys: Items) -> Condition:
    """From the end: x is less than y, or at most y if what follows is in order."""
    ordered = t.node(len(xs) + strict <= len(ys))
    for x, y in reversed(list(zip(t.nodes(xs), t.nodes(ys), strict=False))):
        ordered = t.n.within(t.n.sum([1, -1, -1], [x, y, ordered]), -FAR, -1)
    return Condition(ordered, 1)


@scores("sugar_precede_chain")
def _precedence(t: Translation, values: list[int], items: Items) -> None:
    """No rank is more than one above all those before it."""
    if len(set(values)) < len(values):
        raise Unscored
    xs, ranks = t.nodes(items), {value: rank for rank, value in enumerate(values, 1)}
    low, high = t.span(xs)
    t.afford(high - low)
    span, highest = range(low, high + 1), t.node(0)
    table = t.n.table([t.node(ranks.get(value, 0)) for value in span])
    for x in xs:
        rank = t.n.element(table, t.node(0), 0, x, span)
        t.n.restrict(t.difference(rank, highest), -FAR, 1)
        highest = t.n.extreme(1, [highest, rank])


# Schedules, by pairs.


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
def _cumulative(t: Translation, starts: Items, sizes: Items, demands: Items, limit: Any) -> None:
    """The load at the start of each task."""
    n = t.n
    t.afford(12 * len(starts) ** 2)
    for x in t.nodes(sizes + demands):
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


# Sets, by their members.


@scores("set_in", condition=True)
def _member(t: Translation, item: Any, s: Any) -> Condition:
    x = t.node(item)
    if isinstance(s, IntSet):
        return Condition(x, *s.ranges[0]) if len(s.ranges) == 1 else Condition(t.member(x, s), 1)
    members, (low, high) = t.members(s), t.n.bounds(x)
    t.afford(high - low)
    span = range(low, high + 1)
    table = t.n.table([members.get(value, t.node(0)) for value in span])
    return Condition(t.n.element(table, t.node(0), 0, x, span), 1)


@scores("set_card")
def _size(t: Translation, s: Any, size: Any) -> None:
    t.n.define(t.node(size), t.total(list(t.members(s).values())))


@scores("set_eq", (0, 0), False, condition=True)
@scores("set_ne", (0, 0), True, condition=True)
@scores("set_subset", (-1, 0), False, condition=True)
@scores("set_superset", (0, 1), False, condition=True)
def _compare_sets(gaps: tuple[int, int], negated: bool, t: Translation, *sets: Any) -> Condition:
    wrong = [t.n.within(t.difference(x, y), *gaps, True) for x, y in t.columns(*sets)]
    return Condition(t.total(wrong), 1) if negated else Condition(t.total(wrong), 0, 0)


@scores("set_lt", True, condition=True)
@scores("set_le", False, condition=True)
def _order_sets(strict: bool, t: Translation, *sets: Any) -> Condition:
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
def _combine_sets(sign: int, sums: tuple[int, int], t: Translation, *sets: Any) -> None:
    for x, y, result in t.columns(*sets):
        t.n.define(result, t.n.within(t.n.sum([1, sign], [x, y]), *sums))
