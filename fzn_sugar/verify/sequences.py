"""Constraints on a sequence as a whole: rows, automata and orders."""

from fzn_sugar.flatzinc.values import IntSet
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
