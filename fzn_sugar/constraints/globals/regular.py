"""Constraints given by an automaton: regular, deterministic or not, and decision diagrams."""

from collections.abc import Iterable, Sequence

from fzn_sugar.constraints.builder import TRUE, Builder
from fzn_sugar.constraints.catalogue import constraint, relation
from fzn_sugar.constraints.diagrams import Moves, post_automaton
from fzn_sugar.model.values import IntSet, ModelError


@relation("sugar_regular", "var[] set int[] int set")
def regular(
    b: Builder,
    xs: list[int],
    symbols: IntSet,
    table: list[int],
    start: int,
    accepting: IntSet,
    when: int,
    holds: bool,
) -> None:
    moves = _moves(symbols, [(target,) if target else () for target in table], start)
    post_automaton(b, xs, moves, start, accepting, when, holds)


@relation("sugar_regular_nfa", "var[] set set[] int set")
def _regular_nfa(
    b: Builder,
    xs: list[int],
    symbols: IntSet,
    table: list[IntSet],
    start: int,
    accepting: IntSet,
    when: int,
    holds: bool,
) -> None:
    post_automaton(b, xs, _moves(symbols, table, start), start, accepting, when, holds)


def _moves(symbols: IntSet, table: Sequence[Iterable[int]], start: int) -> Moves:
    """The table has a row for each state from 1 on, and a column for each symbol."""
    width = symbols.size()
    if not width or len(table) % width:
        raise ModelError(f"{len(table)} transitions do not make rows for {width} symbols")
    states = range(1, len(table) // width + 1)
    if start not in states or any(it not in states for targets in table for it in targets):
        raise ModelError(f"the states must be in 1..{len(states)}")
    moves: Moves = [[]]
    for first in range(0, len(table), width):
        row = zip(symbols, table[first : first + width], strict=True)
        moves.append([(symbol, target) for symbol, targets in row for target in targets])
    return moves


@constraint("sugar_mdd", "var[] int[] set[] int[]")
def _mdd(
    b: Builder, xs: list[int], sources: list[int], labels: list[IntSet], targets: list[int]
) -> None:
    """The edges lead from node 1 to node 0."""
    if not len(sources) == len(labels) == len(targets):
        raise ModelError("each edge needs a source, a label and a target")
    state_of = {node: i for i, node in enumerate(dict.fromkeys([0, 1, *sources, *targets]))}
    moves: Moves = [[] for _ in state_of]
    possible = IntSet([it for x in xs for it in b.domain(x).ranges])
    for source, label, target in zip(sources, labels, targets, strict=True):
        moves[state_of[source]] += [(value, state_of[target]) for value in label & possible]
    post_automaton(b, xs, list(map(sorted, moves)), 1, IntSet.of([0]), TRUE, True)
