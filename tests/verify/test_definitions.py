"""The checker's definitions, against examples worked from MiniZinc's specification."""

import operator
from itertools import combinations, product

import pytest

from fzn_sugar.model.values import IntSet
from fzn_sugar.verify import holds
from fzn_sugar.verify.registry import defines

T, F = True, False
WIDE = IntSet([(1, 10**12)])


def s(*values):
    return IntSet.of(values)


# A name, arguments of which it is true, and arguments of which it is false.
EXAMPLES = [
    ("int_eq", [2, 2], [2, 3]),
    ("int_ne", [2, 3], [2, 2]),
    ("int_le", [2, 2], [3, 2]),
    ("int_lt", [1, 2], [2, 2]),
    ("int_ge", [2, 2], [1, 2]),
    ("int_gt", [3, 2], [2, 2]),
    ("bool_lt", [F, T], [T, T]),
    ("bool_ge", [T, F], [F, T]),
    ("int_lin_eq", [[2, -1], [3, 4], 2], [[2, -1], [3, 4], 3]),
    ("int_lin_le", [[], [], 0], [[2**62, 2**62], [2**62, 1], 2**62]),
    ("int_lin_gt", [[1], [3], 2], [[1], [2], 2]),
    ("bool_lin_ne", [[2, 3], [T, F], 3], [[2, 3], [T, T], 5]),
    ("int_plus", [2, 3, 5], [2, 3, 6]),
    ("int_minus", [2, 3, -1], [2, 3, 1]),
    ("int_negate", [2, -2], [2, 2]),
    ("int_abs", [-2, 2], [-2, -2]),
    ("int_times", [-2, 3, -6], [-2, 3, 6]),
    ("int_div", [-7, 2, -3], [-7, 2, -4]),
    ("int_div", [-7, -2, 3], [0, 0, 0]),
    ("int_mod", [-7, 2, -1], [-7, 2, 1]),
    ("int_mod", [7, -2, 1], [7, 0, 7]),
    ("int_pow", [0, 0, 1], [0, -1, 0]),
    ("int_pow", [-2, 3, -8], [-2, 3, 8]),
    ("int_pow", [-1, -3, -1], [-1, -2, -1]),
    ("int_pow", [2, -1, 0], [2, -1, 1]),
    ("int_pow", [3, -(2**62), 0], [3, 2**62, 0]),
    ("int_pow", [-1, 2**62, 1], [0, 2**62, 1]),
    ("int_pow_fixed", [2, 62, 2**62], [2, 63, 2**62]),
    ("int_max", [2, 3, 3], [2, 3, 2]),
    ("int_min", [2, 3, 2], [2, 3, 3]),
    ("array_int_maximum", [3, [1, 3]], [0, []]),
    ("array_int_minimum", [1, [1, 3]], [0, [1, 3]]),
    ("bool2int", [T, 1], [T, 2]),
    ("bool_not", [T, F], [F, F]),
    ("bool_and", [T, F, F], [T, F, T]),
    ("bool_or", [T, F, T], [F, F, T]),
    ("bool_xor", [T, F], [T, T]),
    ("bool_xor", [T, T, F], [T, T, T]),
    ("array_bool_and", [[], T], [[T, F], T]),
    ("array_bool_or", [[], F], [[T, F], F]),
    ("array_bool_xor", [[T, T, T]], [[]]),
    ("bool_clause", [[F], [T, F]], [[F], [T]]),
    ("bool_and_imp", [T, T, F], [T, F, T]),
    ("bool_xor_imp", [T, F, F], [T, T, T]),
    ("bool_xor_reif", [T, F, T], [T, F, F]),
    ("array_bool_or_imp", [[T], F], [[F], T]),
    ("array_int_element", [1, [7, 8], 7], [0, [7, 8], 8]),
    ("array_var_set_element", [2, [s(), s(1)], s(1)], [3, [s(), s(1)], s(1)]),
    ("sugar_int_element", [-1, -2, [7, 8], 8], [-3, -2, [7, 8], 8]),
    ("sugar_stage_element", [[8, 5, 6], [2, 5], 1, 8], [[8, 5, 6], [2, 5], 2, 8]),
    ("sugar_stage_element", [[8, 5, 6], [2, 5], 5, 6], [[8, 5, 6], [2, 5], 5, 5]),
    ("fzn_count_eq", [[4, 4, 1], 4, 2], [[4, 4, 1], 4, 1]),
    ("fzn_count_neq_par", [[4, 4, 1], 4, 1], [[4, 4, 1], 4, 2]),
    ("fzn_count_geq", [[4, 4, 1], 4, 2], [[4, 4, 1], 4, 1]),
    ("fzn_count_gt", [[4, 4, 1], 4, 3], [[4, 4, 1], 4, 2]),
    ("fzn_count_leq", [[4, 4, 1], 4, 2], [[4, 4, 1], 4, 3]),
    ("fzn_count_lt", [[4, 4, 1], 4, 1], [[4, 4, 1], 4, 2]),
    ("fzn_among", [2, [4, 3, 1], s(3, 4)], [1, [4, 3, 1], s(3, 4)]),
    ("fzn_at_least_int", [1, [4, 4], 4], [3, [4, 4], 4]),
    ("fzn_at_most_int", [3, [4, 4], 4], [1, [4, 4], 4]),
    ("fzn_exactly_int", [2, [4, 4], 4], [1, [4, 4], 4]),
    ("set_in", [10**11, WIDE], [0, WIDE]),
    ("set_card", [WIDE, 10**12], [s(1, 3), 3]),
    ("set_intersect", [WIDE, s(0, 5), s(5)], [WIDE, WIDE, s(5)]),
    ("set_lt", [s(1, 2), WIDE], [s(1, 3), WIDE]),
]


@pytest.mark.parametrize(("name", "true", "false"), EXAMPLES)
def test_example(name, true, false):
    assert holds(name, true) is True
    assert holds(name, false) is False


@pytest.mark.parametrize(("truth", "control"), list(product([T, F], repeat=2)))
def test_reified_forms(truth, control):
    arguments = [1, 2 if truth else 0, control]
    assert holds("int_le_reif", arguments) == (truth == control)
    assert holds("int_le_imp", arguments) == (truth or not control)


def subsets(size):
    return [set(c) for n in range(size + 1) for c in combinations(range(size), n)]


@pytest.mark.parametrize(
    ("name", "meaning"),
    [
        ("set_eq", operator.eq),
        ("set_ne", operator.ne),
        ("set_subset", operator.le),
        ("set_superset", operator.ge),
        ("set_le", lambda a, b: sorted(a) <= sorted(b)),
        ("set_lt", lambda a, b: sorted(a) < sorted(b)),
    ],
)
def test_set_relations_agree_with_listed_sets(name, meaning):
    for a, b in product(subsets(5), repeat=2):
        assert holds(name, [s(*a), s(*b)]) == meaning(a, b), (a, b)


@pytest.mark.parametrize(
    ("name", "meaning"),
    [
        ("set_union", operator.or_),
        ("set_intersect", operator.and_),
        ("set_diff", operator.sub),
        ("set_symdiff", operator.xor),
    ],
)
def test_set_operations_agree_with_listed_sets(name, meaning):
    for a, b, c in product(subsets(4), repeat=3):
        assert holds(name, [s(*a), s(*b), s(*c)]) == (meaning(a, b) == c), (a, b, c)


@pytest.mark.parametrize("name", ["no_such", "no_such_reif", "int_eq_maybe", "int_eq_reif_reif"])
def test_an_unknown_constraint_never_passes(name):
    with pytest.raises(LookupError, match=name):
        holds(name, [1, 1, True])


def test_a_name_has_one_definition():
    assert holds("int_abs", [-1, 1])
    with pytest.raises(ValueError, match="int_abs is defined twice"):
        defines("int_abs")(operator.eq)
    assert holds("int_abs", [-1, 1])
