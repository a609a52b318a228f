"""Global constraints on sequences. Each means what it does in MiniZinc, with indices from 0."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from fzn_sugar.model.values import IntSet
from fzn_sugar.modelling.algebra import Constraint, Expression, Global, Operand
from fzn_sugar.modelling.checks import (
    in_range,
    integer,
    integer_set,
    integers,
    is_collection,
    listed,
    natural,
    same_lengths,
)
from fzn_sugar.modelling.conditions import FALSE_C, TRUE_C
from fzn_sugar.modelling.expressions import as_operands

Transition = tuple[Hashable, int, Hashable]


def all_different(items: Iterable[Operand], except_values: Iterable[int] = ()) -> Constraint:
    """No two items are equal, unless they take one of the values that are excepted."""
    xs, free = as_operands(items, "the items"), integer_set(except_values, "except_values")
    if free:
        return call("all_different", "fzn_alldifferent_except", xs, free)
    return call("all_different", "fzn_all_different_int", xs)


def inverse(items: Iterable[Operand], places: Iterable[Operand]) -> Constraint:
    """items[i] == j exactly when places[j] == i."""
    xs, ys = as_operands(items, "the items"), as_operands(places, "the places")
    same_lengths({"items": xs, "places": ys})
    return call("inverse", "sugar_inverse", xs, 0, ys, 0)


def circuit(successors: Iterable[Operand]) -> Constraint:
    """Going from i to successors[i] visits every index in one round. None succeeds itself."""
    return call("circuit", "sugar_circuit", as_operands(successors, "the successors"), 0)


def subcircuit(successors: Iterable[Operand]) -> Constraint:
    """The indices that do not succeed themselves form one round. There may be none."""
    return call("subcircuit", "sugar_subcircuit", as_operands(successors, "the successors"), 0)


def table(items: Iterable[Operand], rows: Iterable[Iterable[int]]) -> Constraint:
    """The items take the values of one of the rows."""
    xs = as_operands(items, "the items")
    allowed = [integers(row, "the cells of a row") for row in listed(rows, "the rows")]
    for row in allowed:
        same_lengths({"items": xs, "cells in a row": row})
    if not allowed:
        return FALSE_C
    return call("table", "fzn_table_int", xs, [cell for row in allowed for cell in row])


def regular(
    items: Iterable[Operand],
    transitions: Iterable[Transition],
    start: Hashable,
    accepting: Iterable[Hashable],
) -> Constraint:
    """The items lead from the start to an accepting state, by (state, value, next state)."""
    ends = listed(accepting, "the accepting states")
    return _automaton("regular", items, _transitions(transitions), start, ends)


def mdd(items: Iterable[Operand], edges: Iterable[Transition]) -> Constraint:
    """The items lead from the first edge's node to one with no way on, by (node, value, node)."""
    moves = _transitions(edges)
    if not moves:
        raise ValueError("the edges of mdd must not be empty")
    sources = {source for source, _, _ in moves}
    leaves = [target for _, _, target in moves if target not in sources]
    return _automaton("mdd", items, moves, moves[0][0], leaves)


def _transitions(transitions: Iterable[Transition]) -> list[Transition]:
    moves: list[Any] = [listed(it, "a transition") for it in listed(transitions, "the transitions")]
    if any(len(it) != 3 for it in moves):
        raise ValueError("a transition is a state, a value and the next state")
    return [(a, in_range(integer(value, "the value of a transition")), b) for a, value, b in moves]


def _automaton(
    name: str, items: Iterable[Operand], moves: list[Transition], start: Hashable, ends: list[Any]
) -> Constraint:
    xs = as_operands(items, "the items")
    if not xs or not moves:
        return TRUE_C if not xs and start in ends else FALSE_C
    states = dict.fromkeys([start, *(state for it in moves for state in it[::2])])
    number = {state: i for i, state in enumerate(states, 1)}
    symbols = IntSet.of(value for _, value, _ in moves)
    targets: dict[Any, set[int]] = {(state, it): set() for state in states for it in symbols}
    for state, value, target in moves:
        targets[state, value].add(number[target])
    accepting = IntSet.of(number[it] for it in ends if it in number)
    if all(len(it) <= 1 for it in targets.values()):
        cells = [min(it, default=0) for it in targets.values()]
        return call(name, "sugar_regular", xs, symbols, cells, 1, accepting)
    choices = list(map(IntSet.of, targets.values()))
    return call(name, "sugar_regular_nfa", xs, symbols, choices, 1, accepting)


def global_cardinality(
    items: Iterable[Operand], values: Iterable[int], counts: Iterable[Operand] | Iterable[range]
) -> Constraint:
    """counts[i] of the items take values[i], or the counts are ranges. Other values are free."""
    name, cover = "global_cardinality", integers(values, "the values")
    totals: list[Any] = listed(counts, "the counts")
    same_lengths({"values": cover, "counts": totals})
    if len(set(cover)) < len(cover):
        raise ValueError("the values of global_cardinality must differ")
    xs = as_operands(items, "the items")
    if not any(isinstance(it, range) for it in totals):
        return call(name, "fzn_global_cardinality", xs, cover, as_operands(totals, "the counts"))
    if not all(isinstance(it, range) and it.step == 1 for it in totals):
        raise TypeError("if one count is a range, all must be ranges of step 1")
    lows, highs = [it.start for it in totals], [it.stop - 1 for it in totals]
    return call(name, "fzn_global_cardinality_low_up", xs, cover, lows, highs)


def bin_packing(
    bins: Iterable[Operand], weights: Iterable[int], capacity: int | Iterable[int]
) -> Constraint:
    """Item i goes into bins[i], and no bin is over the capacity, or over its own."""
    xs, sizes = _packed(bins, weights)
    if isinstance(capacity, Expression) or not is_collection(capacity):
        return call("bin_packing", "fzn_bin_packing", natural(capacity, "the capacity"), xs, sizes)
    limits = [natural(it, "a capacity") for it in capacity]  # type: ignore[union-attr]
    return call("bin_packing", "sugar_bin_packing_capa", limits, 0, xs, sizes)


def bin_packing_load(
    bins: Iterable[Operand], weights: Iterable[int], loads: Iterable[Operand]
) -> Constraint:
    """Item i goes into bins[i], and loads[b] is the weight in bin b."""
    totals = as_operands(loads, "the loads")
    return call("bin_packing_load", "sugar_bin_packing_load", totals, 0, *_packed(bins, weights))


def _packed(bins: Iterable[Operand], weights: Iterable[int]) -> tuple[list[Operand], list[int]]:
    xs = as_operands(bins, "the bins")
    sizes = [natural(it, "a weight") for it in listed(weights, "the weights")]
    same_lengths({"bins": xs, "weights": sizes})
    in_range(sum(sizes))
    return xs, sizes


def lex_less(first: Iterable[Operand], second: Iterable[Operand]) -> Constraint:
    """first < second, as Python compares lists."""
    xs, ys = as_operands(first, "the first"), as_operands(second, "the second")
    return call("lex_less", "sugar_lex_less_int", xs, ys) if ys else FALSE_C


def lex_lesseq(first: Iterable[Operand], second: Iterable[Operand]) -> Constraint:
    """first <= second, as Python compares lists."""
    xs, ys = as_operands(first, "the first"), as_operands(second, "the second")
    return call("lex_lesseq", "sugar_lex_lesseq_int", xs, ys)


def value_precede_chain(values: Iterable[int], items: Iterable[Operand]) -> Constraint:
    """Each of the values first occurs among the items after the one before it has."""
    chain = integers(values, "the values, which come first in value_precede_chain,")
    if len(set(chain)) < len(chain):
        raise ValueError("the values of value_precede_chain must differ")
    xs = as_operands(items, "the items")
    return call("value_precede_chain", "sugar_precede_chain", chain, xs) if chain else TRUE_C


def call(name: str, native: str, *arguments: Any, sizes: Sequence[Operand] = ()) -> Constraint:
    """A global on nothing at all holds."""
    if not any(isinstance(it, list) and it for it in arguments):
        return TRUE_C
    return Global(name, native, list(arguments), sizes)
