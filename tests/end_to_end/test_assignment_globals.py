"""The assignment globals mean what the standard library's decompositions do."""

from random import Random

import pytest

from tests.end_to_end.decompositions import assert_as_decomposed


class Instance:
    """Makes the arguments of a small random call, and their declarations."""

    def __init__(self, seed):
        self.random = Random(seed)
        self.items = []
        self.first, self.other = self.random.sample([-2, 0, 1, 3], 2)

    def var(self, low, high):
        values = range(low, high + 1)
        kept = [value for value in values if self.random.random() < 0.85] or values
        name = f"v{len(self.items)}"
        self.items.append(f"var {set(kept)}: {name}")
        return name

    def array(self, first, entries):
        return f"array1d({first}..{first + len(entries) - 1}, [{', '.join(map(str, entries))}])"

    def vars(self, first, count, low, high):
        return self.array(first, [self.var(low, high) for _ in range(count)])

    def ints(self, first, count, low, high):
        return self.array(first, [self.random.randint(low, high) for _ in range(count)])

    def xs(self):
        return self.vars(self.first, 4, -1, 2)

    def indices(self, first, count, into):
        """One value of each is out of range."""
        return self.vars(first, count, into - 1, into + count - 1)

    def cover(self):
        return self.array(self.other, self.random.sample(range(-1, 3), 3))

    def counts(self):
        return self.vars(self.other, 3, -1, 3)

    def limits(self):
        return f"{self.ints(self.other, 3, 0, 1)}, {self.ints(self.other, 3, 1, 3)}"

    def items_in_bins(self):
        bins = self.vars(self.first, 4, self.other - 1, self.other + 2)
        return f"{bins}, {self.ints(self.first, 4, 0, 3)}"


def model_of(declarations, call, prefix=""):
    """It includes only the file of the global, which is faster to read than globals.mzn."""
    include = f'include "{call.partition("(")[0]}.mzn"'
    return ";\n".join([include, *declarations, f"constraint {prefix}{call}", "solve satisfy;"])


CALLS = {
    "all_different": ("fzn_all_different_int", lambda i: i.xs()),
    "alldifferent_except_0": ("fzn_alldifferent_except", lambda i: i.xs()),
    "alldifferent_except": ("fzn_alldifferent_except", lambda i: f"{i.xs()}, {{-1, 2}}"),
    "inverse": (
        "sugar_inverse",
        lambda i: f"{i.indices(i.first, 4, i.other)}, {i.indices(i.other, 4, i.first)}",
    ),
    "circuit": ("sugar_circuit", lambda i: i.indices(i.first, 5, i.first)),
    "subcircuit": ("sugar_subcircuit", lambda i: i.indices(i.first, 5, i.first)),
    "global_cardinality": (
        "fzn_global_cardinality",
        lambda i: f"{i.xs()}, {i.cover()}, {i.counts()}",
    ),
    "global_cardinality_closed": (
        "fzn_global_cardinality",
        lambda i: f"{i.xs()}, {i.cover()}, {i.counts()}",
    ),
    "global_cardinality_low_up": (
        "fzn_global_cardinality_low_up",
        lambda i: f"{i.xs()}, {i.cover()}, {i.limits()}",
    ),
    "global_cardinality_low_up_closed": (
        "fzn_global_cardinality_low_up",
        lambda i: f"{i.xs()}, {i.cover()}, {i.limits()}",
    ),
    "nvalue": ("fzn_nvalue", lambda i: f"{i.var(0, 3)}, {i.xs()}"),
    "bin_packing": ("fzn_bin_packing", lambda i: f"3, {i.items_in_bins()}"),
    "bin_packing_capa": (
        "sugar_bin_packing_capa",
        lambda i: f"{i.ints(i.other, 3, 2, 4)}, {i.items_in_bins()}",
    ),
    "bin_packing_load": (
        "sugar_bin_packing_load",
        lambda i: f"{i.vars(i.other, 3, -1, 4)}, {i.items_in_bins()}",
    ),
}
# The standard library has no reified circuit or subcircuit.
REIFIED = {
    "all_different": "[x, y, 1]",
    "alldifferent_except_0": "[x, y, 1]",
    "inverse": "[x, y], [y, z]",
    "global_cardinality": "[x, y], [1], [z]",
    "global_cardinality_low_up": "[x, y, z], [1, 2], [0, 1], [1, 2]",
    "nvalue": "z, [x, y]",
    "bin_packing": "2, [x, y, z], [1, 2, 1]",
    "bin_packing_load": "[z, 1], [x, y], [1, 2]",
}
CORNERS = [
    "all_different([x])",
    "all_different([x, y, x])",
    "all_different([x, 2 - x, y + 1000000000000]) :: domain",
    "all_different([x, y, z]) :: bounds",
    "alldifferent_except_0([x, y, x])",
    "inverse([x, y], [x, y])",
    "inverse([x, y], [z])",
    "circuit([x])",
    "subcircuit([x])",
    "global_cardinality([x, y, 1], [1, 1], [z, z])",
    "global_cardinality([x, y, z], [0, 1, 2], [x, y, z])",
    "global_cardinality([x, y, z], [1, 1], [0, 1], [2, 3])",
    "nvalue(x, [x, y, y])",
    "bin_packing_load([x, y], [z, 1, z], [1, 0, 1])",
]
XYZ = ["var 0..2: x", "var 0..2: y", "var 0..2: z"]


@pytest.mark.parametrize("name", CALLS)
def test_on_random_instances(run_minizinc, name):
    native, arguments = CALLS[name]
    solutions = []
    for seed in range(2):
        instance = Instance(f"{name} {seed}")
        call = f"{name}({arguments(instance)})"
        model = model_of(instance.items, call)
        solutions += assert_as_decomposed(run_minizinc, model, None if seed else native)
    assert solutions


@pytest.mark.parametrize("name", REIFIED)
def test_reified(run_minizinc, name):
    model = model_of([*XYZ, "var bool: p"], f"{name}({REIFIED[name]})", "p <-> ")
    assert len(assert_as_decomposed(run_minizinc, model)) == 27


@pytest.mark.parametrize("constraint", CORNERS)
def test_corner_cases(run_minizinc, constraint):
    assert_as_decomposed(run_minizinc, model_of(XYZ, constraint))
