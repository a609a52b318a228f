"""FlatZinc-JSON gives the same model as the FlatZinc that it stands for."""

import json
from pathlib import Path

import pytest
from readers import calls, error_of, meaning

from fzn_sugar.flatzinc.reader import parse_model

TEXT = Path(__file__).with_name("sample.json").read_text("utf-8")
EQUIVALENT = """
    var {1,2,3,7}: x; var 2..9: alias = x; var int: 'é'; var bool: b; var bool: yes = true;
    var set of 1..4: t;
    array [1..2] of var bool: grid :: output_array([0..0,1..2]) = [b,yes];
    var set of int: s :: output_var = t;
    array [1..2] of var int: xs :: output_array([1..2]) = [x,4];
    constraint int_lin_le([2,-7],[x,'é'],4) :: domain;
    constraint set_in_reif('é',3..infinity,b);
    solve :: int_search(xs,first_fail,1.5,"why") maximize alias;
"""


def test_the_sample():
    model = parse_model(TEXT)
    assert meaning(model) == meaning(parse_model(EQUIVALENT))
    assert [(call.line, call.column) for call in model.constraints()] == [(4, 5), (16, 5), (17, 5)]


def test_sections_in_any_order():
    fields = json.loads(TEXT.replace("infinity", "Infinity"))
    model, expected = parse_model(json.dumps(dict(sorted(fields.items())))), parse_model(TEXT)
    assert (calls(model), model.outputs) == (calls(expected), expected.outputs)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"rhs": "x"', '"rhs": "z"', "4:5: unknown name 'z'"),
        ('"alias":', '"x":', "4:5: 'x' is declared twice"),
        ('"grid", "s"', '"grid", "t"', "19:22: unknown name 't'"),
        ('"set of int"', '"real"', "8:5: expected bool, int, float or set of int"),
        ("[[1, 4]]", "[1, 4]", "8:5: expected a range such as [1, 9], but found 1"),
        ("[[true, true]]", "[]", "7:5: the domain of this Boolean conflicts"),
        ('], 4], "ann"', '], NaN], "ann"', "16:5: expected a value, but found NaN"),
        ("[3, infinity]", "[infinity, infinity]", "17:5: this range holds nothing but"),
        ("-7", "1e999", "11:16: the number here is too large for a float"),
        ("-7", "null", "11:5: expected a value, but found null"),
        ("-7", "9" * 19, "11:5: the number 9999999999999999999 is out of range"),
        ("-7", "9" * 5000, "11:16: the number here is out of range"),
        ("1.5", "[" * 200 + "]" * 200, "20:12: brackets are nested too deeply"),
        ("1.5", "[" * 200_000, "20:12: brackets are nested too deeply"),
        ('"id": "int_lin_le",', "", '16:5: this object needs the field "id"'),
        ('"maximize"', '"best"', "20:12: expected satisfy, minimize or maximize"),
        ('"solve"', '"other"', "23:1: there is no solve item"),
        ("2, -7", "2 -7", "11:26: malformed JSON: expecting ',' delimiter"),
        ('"1.0"\n}', '"1.0"\n}}', "22:2: malformed JSON: text after the closing brace"),
    ],
    ids=lambda parameter: parameter[:20],
)
def test_errors(old, new, message):
    assert error_of(TEXT.replace(old, new, 1)).startswith(message)


def test_minizinc_data_in_json():
    assert "minizinc --solver sugar model.mzn data.json" in error_of('{"n": 8}')


def test_a_bound_beyond_the_limit_counts_as_absent():
    variables = {"x": {"type": "int", "domain": [[0, 9 * 10**18]]}}
    model = parse_model(json.dumps({"variables": variables, "solve": {"method": "satisfy"}}))
    assert model.unbounded == {0: "x"} and model.constraint(0).arguments[1].ranges == ((0, 2**62),)
