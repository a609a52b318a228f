"""How numerals are read, what becomes a table, and what must stay a float."""

import math
import subprocess
from fractions import Fraction

import pytest
from test_exact_random import solutions

from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.floats.exact import make_exact
from fzn_sugar.floats.exact.numerals import Inexact, fraction_of
from fzn_sugar.model.values import Var

HEAD = "var {}: n :: output_var; var float: x; var float: y; constraint int2float(n, x);"


def exact_of(domain, *constraints, items="", solve="satisfy"):
    calls = "".join(f"constraint {it};" for it in constraints)
    return make_exact(parse_model(f"{HEAD.format(domain)} {items} {calls} solve {solve};"))


def listed(exact, **settings):
    assert not exact.model.has_floats()
    return [exact.values(it.values) for it in solutions(exact.model, **settings)]


@pytest.mark.parametrize(
    ("number", "meaning"),
    [
        (0.1, "1/10"),
        (1 / 3, "1/3"),
        (-22 / 7, "-22/7"),
        (0.1 + 0.2, "3/10"),
        (8.199999999999999, "41/5"),
        (100.1 - 100, "1/10"),
        (19.99 * 1.175 * 3, "70.46475"),
        (1234.56 / 7, "30864/175"),
        (0.333333, "0.333333"),
        (1e-20, "1e-20"),
        (2.0**52 + 1, str(2**52 + 1)),
    ],
)
def test_a_numeral_is_read_as_it_was_meant(number, meaning):
    assert fraction_of(number) == Fraction(meaning)


@pytest.mark.parametrize("number", [math.pi, math.sqrt(2), math.log(7), 1.0000000000001, math.inf])
def test_other_numerals_are_not_guessed_at(number):
    with pytest.raises(Inexact):
        fraction_of(number)


@pytest.mark.parametrize(
    ("domain", "constraints", "expected"),
    [
        ("-3..20", ["float_sqrt(x, y)", "float_lt(y, 2.0)"], [0, 1, 2, 3]),
        ("-3..20", ["float_ln(x, y)", "float_le(y, 1.1)"], [1, 2, 3]),
        ("0..40", ["float_log2(x, y)", "float_ceil(y, 3)"], [5, 6, 7, 8]),
        ("0..9", ["float_sin(x, y)", "float_lin_le([-9.0, 1.0], [y, x], 0.0)"], [0, 1, 2, 8]),
        ("0..99", ["float_pow(1.05, x, y)", "float_in(y, 2.0, 2.2)"], [15, 16]),
        ("0..9", ["float_pow(2.0, x, y)", "float_eq(y, 32.0)"], [5]),
        (
            "0..9",
            ["float_lin_eq([3.141592653589793, -1.0], [x, y], 0.0)", "float_round(y, 13)"],
            [4],
        ),
        ("0..9", ["array_float_element(n, [1.4142135623730951, 2.0], y)", "float_lt(y, x)"], None),
        (
            "0..9",
            ["float_lin_eq([0.5, -1.0], [x, y], 0.0)", "float_le(y, 1.4142135623730951)"],
            [0, 1, 2],
        ),
        ("-9999..9999", ["float_div(100.0, x, y)", "float_floor(y, 25)"], [4]),
        ("int", ["float_times(x, x, y)", "float_eq(y, 49.0)"], [-7, 7]),
        ("1..1", ["float_dom(y, [0.5, 0.5, 1.5, 1.5])"], [1]),
    ],
)
def test_functions_of_one_integer(domain, constraints, expected):
    found = listed(exact_of(domain, *constraints), all_solutions=True)
    assert sorted(found) == [[it] for it in expected or []]


@pytest.mark.parametrize(
    ("domain", "constraints"),
    [
        ("0..40", ["float_tanh(x, y)", "float_lt(y, 1.0)"]),  # Doubles cannot tell tanh 40 from 1.
        ("1..9", ["float_ln(x, y)", "float_le(y, 1.0986122886681098)"]),
        ("0..1000000", ["float_sqrt(x, y)"]),
        ("0..4000000000", ["float_pow(x, 3.0, y)"]),
        ("0..9", ["float_le(x, y)"]),
        ("0..9", ["float_times(x, n, y)"]),
        ("0..9", ["float_lin_eq([1.0], [x, y], 0.0)"]),
    ],
)
def test_what_cannot_be_said_exactly_stays(domain, constraints):
    exact = exact_of(domain, *constraints)
    assert exact is None or constraints[-1].partition("(")[0] in {
        it.name for it in exact.model.constraints()
    }


def test_cases_that_need_not_hold_define_nothing():
    calls = "float_eq_reif(y, x, p)", "float_eq_reif(y, 0.5, q)", "bool_clause([p, q], [r])"
    assert exact_of("0..9", *calls, items="var bool: p; var bool: q; var bool: r;") is None


def test_a_table_is_printed_once_a_value_and_optimised_by_rank():
    items, call = "var float: z :: output_var;", "float_cos(x, z)"
    exact = exact_of("-4..4", call, "float_eq(y, z)", items=items, solve="minimize z")
    assert listed(exact)[-1] in ([-3, math.cos(3)], [3, math.cos(3)])
    assert exact.objective(-math.inf) == math.cos(3)


def test_a_sum_with_a_quotient_is_optimised_as_a_table():
    calls = "float_div(1000.0, x, y)", "float_lin_eq([1.0, 3.7, -1.0], [y, x, z], 0.0)"
    exact = exact_of("1..100", *calls, items="var float: z;", solve="minimize z")
    assert listed(exact)[-1] == [16]


def test_decimal_prices_give_the_model_in_cents():
    items = "var 0..9: m; var float: z;"
    calls = "int2float(m, z)", "float_lin_eq([2.5, 19.99, -1.0], [x, z, y], 0.0)"
    exact = exact_of("0..9", *calls, items=items, solve="maximize y")
    [call] = exact.model.constraints()
    assert call[:2] == ("int_lin_eq", [[250, 1999, -1], [Var(0), Var(3), exact.model.objective], 0])
    assert exact.objective(2249) == 22.49


def test_a_float_that_others_need_is_tied_to_its_integer():
    calls = "float_lin_eq([0.1, -1.0], [x, y], -0.5)", "float_le(y, free)", "float_lt(y, 0.8)"
    exact = exact_of("0..9", *calls, items="var float: free;")
    calls = {it.name: it.arguments for it in exact.model.constraints()}
    twin = calls["int2float"][1]
    assert calls["float_lin_eq"] == [[20.0, -2.0], [Var(2), twin], 10.0]
    assert calls.keys() == {"int2float", "float_lin_eq", "float_le", "int_le"}


def test_the_rounded_bound_of_a_quotient_that_stays_cuts_off_nothing():
    model = parse_model("""
        var 3..9999: n; var 3.0..9999.0: x; var 0.0..0.3333333333333333: y;
        constraint int2float(n, x); constraint float_div(1.0, x, y); solve maximize y;""")
    assert solutions(model, verify=True)[-1].objective == pytest.approx(1 / 3)


def test_annotations_follow_the_floats():
    search = "float_search([y], 0.001, input_order, indomain_reverse_split)"
    call = "float_lin_eq([-0.5, -1.0], [x, y], 0.0)"
    assert listed(exact_of("0..9", call, solve=f":: {search} satisfy")) == [[0]]
    search = "float_search([y, x], 0.001, smallest, indomain_split)"
    assert listed(exact_of("0..9", call, solve=f":: seq_search([{search}]) satisfy")) == [[9]]
    assert listed(exact_of("0..9", call, solve=":: warm_start([y], [-3.0]) satisfy")) == [[6]]


@pytest.mark.parametrize(
    ("call", "expected"),
    [("float_le(x, 1234567890123.6)", [122, 123]), ("float_ge(x, 1234567890123.4)", [124, 125])],
)
def test_a_large_bound_keeps_its_fraction(call, expected):
    found = listed(
        exact_of("1234567890122..1234567890125", call, "float_eq(x, y)"), all_solutions=True
    )
    assert sorted(n % 1000 for [n] in found) == expected


@pytest.mark.parametrize(
    ("model", "count"),
    [
        ("var 99..100: n; constraint floor(0.29 * n) >= 28;", 2),
        ("var 100..101: n; constraint ceil(0.07 * n) <= 8;", 2),
        ("var float: u; var 1..9: n; constraint floor(u) = 2 /\\ u = n / 2;", 2),
    ],
)
def test_noise_in_the_bounds_of_a_rounding_loses_nothing(
    run_minizinc, write_model, minizinc_path, model, count
):
    version = subprocess.check_output([minizinc_path, "--version"], text=True).split()[5]
    if tuple(map(int, version.split(".")[:2])) < (2, 8):
        pytest.skip("MiniZinc 2.6 cannot round a variable")
    output = run_minizinc.output("-a", "--verify", write_model(model))
    assert output.count("----------") == count and output.endswith("==========\n")


def test_shaving_a_float_shaves_its_integer():
    text = """var 0..9: n; var float: x; constraint int2float(n, x);
    solve :: sugar_shave([x]) satisfy;"""
    model = make_exact(parse_model(text)).model
    assert not model.has_floats() and model.annotations[0].arguments == ([Var(0)],)
