"""The globals on sequences mean what their standard decompositions do, on random instances."""

from random import Random

import pytest
from decompositions import assert_as_decomposed


class Instance(Random):
    """Writes the parts of a model."""

    def numbers(self, count, low, high):
        return [self.randint(low, high) for _ in range(count)]

    def subset(self, low, high):
        return set(
            self.sample(range(low, high + 1), self.randint(max(1, high - low - 1), high - low + 1))
        )

    def model(self, constraint, length=4):
        """On x, y and the rest. xs does not start at 1, and repeats a variable now and then."""
        names = [f"v{i}" for i in range(length)]
        lines = ['include "globals.mzn";', *(f"var {self.subset(0, 3)}: {it};" for it in names)]
        if self.random() < 0.3:
            names[-1] = names[0]
        lines.append(f"any: xs = array1d(0..{length - 1}, [{', '.join(names)}]);")
        return "\n".join([*lines, constraint, "solve satisfy;"])

    def transitions(self, symbols, target):
        cells = ", ".join(str(target()) for _ in range(9))
        columns = "1..3" if symbols == 3 else symbols
        return f"3, {symbols}, array2d(1..3, {columns}, [{cells}]), 1, {{1, 3}}"

    def diagram(self):
        edges = [(1, 2), (1, 3), (2, 4), (2, 5), (3, 4), (3, 5), (4, 6), (5, 6), (6, 0)]
        evens, odds = "{0, 2}", f"{{1, {self.choice([3, 7])}}}"
        labels = ", ".join([evens, odds, odds, evens, "1..2", "{3}", "0..1", "1..9", "0..2"])
        sources, targets = map(list, zip(*edges, strict=True))
        return f"6, [1, 2, 2, 3, 3, 4], 9, {sources}, [{labels}], {targets}"


def table(r):
    return f"table(xs, array2d(1..60, 0..3, {r.numbers(240, 0, 3)}))"


def pairs(r):
    return f"table([v0, v1], array2d(1..9, 1..2, {r.numbers(18, -1, 3)}))"


def boolean_table(r):
    cells = str([it == 1 for it in r.numbers(15, 0, 1)]).lower()
    return f"table([v0 > 1, v1 = 2, v2 < v3], array2d(1..5, 1..3, {cells}))"


def regular(symbols):
    return lambda r: f"regular(xs, {r.transitions(symbols, lambda: r.choice([0, 1, 1, 2, 3, 3]))})"


def regular_nfa(symbols):
    return lambda r: f"regular_nfa(xs, {r.transitions(symbols, lambda: r.subset(1, 3))})"


NATIVES = {
    "table": (table, "fzn_table_int"),
    "binary table": (pairs, "fzn_table_int"),
    "Boolean table": (boolean_table, "fzn_table_bool"),
    "reified table": (lambda r: f"(v2 > 1) <-> {pairs(r)}", "fzn_table_int_reif"),
    "half reified table": (lambda r: f"(v2 > 1) -> {pairs(r)}", "fzn_table_int_imp"),
    "regular": (regular(3), "sugar_regular"),
    "regular from 0": (regular("0..2"), "sugar_regular"),
    "regular expression": (lambda r: 'regular(array1d(xs), "1* (2 | 3 1)+ .?")', "sugar_regular"),
    "regular_nfa": (regular_nfa(3), "sugar_regular_nfa"),
    "regular_nfa from 0": (regular_nfa("0..2"), "sugar_regular_nfa"),
    "mdd": (lambda r: f"mdd(array1d(xs), {r.diagram()})", "sugar_mdd"),
    "mdd_nondet": (lambda r: f"mdd_nondet(array1d(xs), {r.diagram()})", "sugar_mdd"),
}


@pytest.mark.parametrize("name", NATIVES)
def test_a_global_means_what_its_decomposition_does(run_minizinc, name):
    constraint, native = NATIVES[name]
    r = Instance(name)
    assert assert_as_decomposed(run_minizinc, r.model(f"constraint {constraint(r)};"), native)
