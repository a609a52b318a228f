"""The checker's rule for floats: a tolerance on equations, and none on strictness."""

from math import inf, nan

import pytest

from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.verify import complete_results, holds, violations

TRUE = [
    ("float_eq", 1.0, 1.0000009),
    ("float_le", 1e9 + 900, 1e9),
    ("float_lt", 1.0, 1.0000000000000002),
    ("float_lin_eq", [1e6, -1e6], [1.0, 1.0000001], 0.0),
    ("float_lin_le", [1e308, 1e308], [-1.0, -1.0], 0.0),
    ("float_le_reif", 1.0000001, 1.0, True),
    ("float_le_reif", 1.0000001, 1.0, False),
    ("float_lt_reif", 0.9999999, 1.0, False),
    ("float_ne_imp", 1.0, 1.0, False),
    ("float_in", 5.0, -inf, inf),
    ("float_dom", 3.0, [0.0, 1.0, 3.0, 3.0]),
    ("float_in_reif", 2.0, 0.0, 1.0, False),
    ("float_pow", -2.0, 3.0, -8.0),
    ("float_ln", 2.718281828, 1.0),
    ("float_round", -2.5, -3),
    ("float_round", 2.5, 3),
    ("float_ceil", -0.5, 0),
    ("array_float_minimum", 0.5, [1.0, 0.5]),
    ("array_var_float_element", 2, [1.0, 0.5], 0.5),
]
FALSE = [
    ("float_eq", 1.0, 1.000002),
    ("float_eq", nan, nan),
    ("float_ne", nan, 1.0),
    ("float_lt", 1.0, 1.0),
    ("float_ne", 1.0, 1.0),
    ("float_le_reif", 1.0, 1.0, False),
    ("float_eq_reif", 1.0, 1.0, False),
    ("float_dom", 2.0, [0.0, 1.0, 3.0, 3.0]),
    ("float_in_reif", 1.0, 0.0, 1.0, False),
    ("float_div", 0.0, 0.0, 0.0),
    ("float_sqrt", -1.0, 0.0),
    ("float_pow", -8.0, 0.5, 0.0),
    ("float_exp", 1000.0, 1e308),
    ("float_times", 1e200, 1e200, 1e308),
    ("float_round", 2.5, 2),
    ("float_floor", 3.0, 2),
    ("array_float_maximum", 0.0, []),
    ("array_float_element", 0, [1.0], 1.0),
]


@pytest.mark.parametrize("call", TRUE + FALSE, ids=str)
def test_definition(call):
    assert holds(call[0], call[1:]) is (call in TRUE)


def test_the_tolerance_reaches_bounds_and_loose_results():
    model = parse_model(
        "var 0.0..1.0: x; var bool: b; constraint float_le_reif(x, 1.0, b); solve satisfy;"
    )
    assert [it.name for it in violations(model, [1.001, False])] == ["float_in"]
    assert not violations(model, [1.001, True], 0.01)
    for x, given, completed in (1.001, False, False), (1.001, True, True), (0.5, False, True):
        values = [x, given]
        complete_results(model, values, [0], 0.01)
        assert values == [x, completed]
