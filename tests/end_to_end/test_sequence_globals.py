"""The globals on sequences mean what their standard decompositions do, on random instances."""

import re
from random import Random

import pytest
from decompositions import COMPLETE, assert_as_decomposed


def with_includes(model):
    """Reading globals.mzn would take most of the time of a test."""
    names = re.findall(r"\b((?:table|regular|mdd|lex|value|arg|member)\w*)\(", model)
    if "arg_min" in names:
        names.append("arg_max")  # MiniZinc 2.6's arg_min.mzn forgets to include it.
    return "".join(f'include "{name}.mzn";\n' for name in names) + model


class Instance(Random):
    """Writes the parts of a model."""

    def numbers(self, count, low, high):
        return [self.randint(low, high) for _ in range(count)]

    def subset(self, low, high):
        return set(
            self.sample(range(low, high + 1), self.randint(max(1, high - low - 1), high - low + 1))
        )

    def model(self, constraint, length=4):
        """On v0, v1 and so on. Their array xs starts at 0, and now and then repeats one."""
        names = [f"v{i}" for i in range(length)]
        lines = [*(f"var {self.subset(0, 3)}: {it};" for it in names)]
        if self.random() < 0.3:
            names[-1] = names[0]
        lines.append(f"any: xs = array1d(0..{length - 1}, [{', '.join(names)}]);")
        return with_includes("\n".join([*lines, constraint]))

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


def matrix(cells):
    return f"array2d(0..1, 1..3, {cells})[v0, v1]"


NATIVES = {
    "table": (table, "fzn_table_int"),
    "binary table": (pairs, "fzn_table_int"),
    "Boolean table": (boolean_table, "fzn_table_bool"),
    "reified table": (lambda r: f"(v2 > 1) <-> {pairs(r)}", "fzn_table_int_reif"),
    "implied table": (lambda r: f"(v2 > 1) -> {pairs(r)}", "fzn_table_int_reif"),
    "regular": (regular(3), "sugar_regular"),
    "regular from 0": (regular("0..2"), "sugar_regular"),
    "regular_nfa": (regular_nfa(3), "sugar_regular_nfa"),
    "regular_nfa from 0": (regular_nfa("0..2"), "sugar_regular_nfa"),
    "mdd": (lambda r: f"mdd(array1d(xs), {r.diagram()})", "sugar_mdd"),
    "mdd_nondet": (lambda r: f"mdd_nondet(array1d(xs), {r.diagram()})", "sugar_mdd"),
    "matrix": (lambda r: f"v2 = {matrix(r.numbers(6, 0, 3))}", "sugar_matrix_element"),
    "reified matrix": (
        lambda r: f"v3 > 1 \\/ v2 < {matrix(r.numbers(6, 0, 3))}",
        "sugar_matrix_element",
    ),
    "matrix of variables": (
        lambda r: f"v2 <= {matrix('[v0, v1, v2, v3, 2, 3]')}",
        "sugar_int_element",
    ),
    "matrix of Booleans": (
        lambda r: matrix("[x > 1 | x in xs] ++ [true, true]"),
        "sugar_bool_element",
    ),
    "matrix of sets": (lambda r: f"v2 in {matrix([r.subset(0, 3) for _ in range(6)])}", None),
    "lex_less": (lambda r: "lex_less(xs[0..1], [v2, v3])", "sugar_lex_less_int"),
    "lex_less, shorter": (lambda r: "lex_less([v0, v1], [v2, v3, v0])", "sugar_lex_less_int"),
    "lex_lesseq, longer": (lambda r: "lex_lesseq(xs, [v2, v3])", "sugar_lex_lesseq_int"),
    "Boolean lex_less": (
        lambda r: "lex_less([v0 > 1, v1 > 1], [v2 > 1, v3 > 1])",
        "sugar_lex_less_bool",
    ),
    "Boolean lex_lesseq": (lambda r: "lex_lesseq([v0 > 1, v1 > 1], [v2 > 1, v3 > 1])", None),
    "value_precede": (lambda r: "value_precede(2, 1, xs)", "sugar_precede_chain"),
    "value_precede itself": (lambda r: "value_precede(2, 2, xs)", "sugar_precede_chain"),
    "chain": (lambda r: "value_precede_chain([3, 0, 2], xs)", "sugar_precede_chain"),
    "chain with a repeat": (lambda r: "value_precede_chain([2, 1, 2, 0], xs)", None),
    "arg_max": (lambda r: "arg_max(xs) = v1", "sugar_arg_max"),
    "arg_min": (lambda r: "arg_min(xs) != v1", "sugar_arg_min"),
    "Boolean arg_max": (lambda r: "arg_max([x > 1 | x in xs]) >= v1", "sugar_arg_max"),
    "Boolean arg_min": (lambda r: "arg_min([x > 1 | x in xs]) >= v1", "sugar_arg_min"),
    "reified orders": (
        lambda r: "lex_less([v0, v1], [v2, v3]) xor member(xs, 3) xor arg_max(xs) = 1",
        None,
    ),
}


@pytest.mark.parametrize("name", NATIVES)
def test_a_global_means_what_its_decomposition_does(run_minizinc, name):
    constraint, native = NATIVES[name]
    r = Instance(name)
    assert assert_as_decomposed(run_minizinc, r.model(f"constraint {constraint(r)};"), native)


def count_solutions(run_minizinc, model):
    found = run_minizinc.output("-a", "--verify", "--input-from-stdin", input=with_includes(model))
    assert found.endswith(COMPLETE)
    return found.count("----------")


# The standard library of MiniZinc 2.6 has no answer, or no quick one, for these.
WORD = "array[1..3] of var 0..2: xs; constraint"
EVEN = "2, {}, array2d(1..2, 1..2, [{}]), 1, {{1}}"
COUNTS = {
    f"{WORD} not regular(xs, {EVEN.format(2, '1, 2, 2, 1')});": 27 - 4,
    f"{WORD} xs[1] = 0 \\/ regular(xs, {EVEN.format('1..2', '1, 2, 2, 1')});": 9 + 4,
    f"{WORD} not regular_nfa(xs, {EVEN.format(2, '{1}, 1..2, {2}, {}')});": 27 - 8,
    f"{WORD} not table([x > 0 | x in xs], [| true, true, true |]);": 27 - 8,
    f"{WORD} regular(xs[1..0], {EVEN.format(2, '1, 2, 2, 1')});": 27,
    f"array[1..3] of var int: xs; constraint regular(xs, {EVEN.format(2, '1, 2, 2, 1')});": 4,
    "var 0..10^12: x; var 0..10^12: y; var bool: b; constraint b <-> table([x, y], [| 5, 10^11 |]);"
    "constraint x + y = 10^11 + 5 /\\ x in 4..6;": 3,
    "var 0..10^12: x; var 0..10^12: y; constraint arg_max([x, y, x]) = 3;": 0,
    "var 0..10^12: x; var 0..10^12: y; constraint arg_max([x, y]) = 2 /\\ y <= x;": 0,
    "var 0..10^12: x; var 0..10^12: y; constraint lex_less([x, y], [y, x]) /\\ y <= x;": 0,
}


@pytest.mark.parametrize(("model", "count"), COUNTS.items(), ids=range(len(COUNTS)))
def test_reified_empty_and_wide(run_minizinc, model, count):
    assert count_solutions(run_minizinc, model) == count
