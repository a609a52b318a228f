"""Rows, lookups, automata and orders."""

from itertools import pairwise

from fzn_sugar.model.values import IntSet
from fzn_sugar.search.strategies.violations.network import FAR, GREATEST, Unscored
from fzn_sugar.search.strategies.violations.scorers.registry import scores
from fzn_sugar.search.strategies.violations.translation import Condition, Item, Items, Translation


@scores("fzn_table_int fzn_table_bool", condition=True)
def _table(t: Translation, items: Items, cells: list[int]) -> Condition:
    """The most entries in which a row agrees."""
    xs, width = t.nodes(items), len(items)
    if not xs or not cells:
        raise Unscored
    t.afford(len(cells) + 4 * len(cells) // width)
    hits = [{v: t.equals(x, v) for v in set(cells[k::width])} for k, x in enumerate(xs)]
    rows = zip(*([it[v] for v in cells[k::width]] for k, it in enumerate(hits)), strict=True)
    return Condition(t.n.extreme(1, [t.total([*row]) for row in rows]), width)


@scores("sugar_matrix_element")
def _matrix(
    t: Translation, i: Item, j: Item, rows: IntSet, columns: IntSet, cells: Items, result: Item
) -> None:
    if len(rows.ranges) != 1 or len(columns.ranges) != 1:
        raise Unscored
    t.afford(len(cells))
    (top, _), (left, right) = rows.ranges[0], columns.ranges[0]
    table = t.n.table(t.nodes(cells))
    t.n.define(
        t.node(result), t.n.element(table, t.node(i), top, t.node(j), range(left, right + 1))
    )


@scores("sugar_stage_element")
def _stages(t: Translation, values: list[int], stages: list[int], index: Item, value: Item) -> None:
    rises = [later - earlier for earlier, later in pairwise(values)]
    if max(map(abs, values)) > GREATEST:
        raise Unscored
    reached = [t.n.within(t.node(index), start, FAR) for start in stages]
    t.n.define(t.node(value), t.n.sum(rises, reached, values[0]))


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
            following = n.table(t.nodes(targets))
            allowed = n.table(t.nodes([to in live for to in moves]))
            layers[live] = following, allowed, frozenset(k + 1 for k, to in enumerate(ways) if to)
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
