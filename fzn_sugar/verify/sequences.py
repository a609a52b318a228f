"""Constraints on a sequence as a whole: rows, automata and orders."""

from itertools import pairwise

from fzn_sugar.model.values import IntSet
from fzn_sugar.verify.registry import defines


@defines("fzn_table_int", "fzn_table_bool")
def table(xs: list[int], cells: list[int]) -> bool:
    return bool(xs) and any(cells[i : i + len(xs)] == xs for i in range(0, len(cells), len(xs)))


@defines("sugar_regular")
def regular(xs: list[int], symbols: IntSet, table: list[int], state: int, final: IntSet) -> bool:
    """State 0 is the failing one."""
    for x in xs:
        if x not in symbols:
            return False
        state = table[(state - 1) * symbols.size() + list(symbols).index(x)]
        if state == 0:
            return False
    return state in final


@defines("sugar_regular_nfa")
def nfa(xs: list[int], symbols: IntSet, table: list[IntSet], start: int, final: IntSet) -> bool:
    states = {start}
    for x in xs:
        if x not in symbols:
            return False
        column = table[list(symbols).index(x) :: symbols.size()]
        states = {target for state in states for target in column[state - 1]}
    return any(state in final for state in states)


@defines("sugar_mdd")
def mdd(xs: list[int], sources: list[int], labels: list[IntSet], targets: list[int]) -> bool:
    edges = list(zip(sources, labels, targets, strict=True))
    nodes = {1}
    for x in xs:
        nodes = {target for source, label, target in edges if source in nodes and x in label}
    return 0 in nodes


@defines("sugar_matrix_element")
def matrix_element(i: int, j: int, rows: IntSet, columns: IntSet, cells: list[int], y: int) -> bool:
    if i not in rows or j not in columns:
        return False
    return cells[list(rows).index(i) * columns.size() + list(columns).index(j)] == y


@defines("sugar_lex_less_int", "sugar_lex_less_bool")
def lex_less(xs: list[int], ys: list[int]) -> bool:
    return xs < ys


@defines("sugar_lex_lesseq_int", "sugar_lex_lesseq_bool")
def lex_lesseq(xs: list[int], ys: list[int]) -> bool:
    return xs <= ys


@defines("sugar_precede_chain")
def precede_chain(values: list[int], xs: list[int]) -> bool:
    return all(
        later not in xs or value in xs[: xs.index(later)] for value, later in pairwise(values)
    )


@defines("sugar_arg_max")
def arg_max(xs: list[int], first: int, index: int) -> bool:
    return bool(xs) and index == first + xs.index(max(xs))


@defines("sugar_arg_min")
def arg_min(xs: list[int], first: int, index: int) -> bool:
    return bool(xs) and index == first + xs.index(min(xs))
