"""Floats in the model, as the readers make them and the printer shows them."""

import pickle
from math import inf

import pytest
from readers import by_grammar, by_scanner, calls, meaning, variables

from fzn_sugar.flatzinc import printer
from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.model.values import Var

TEXT = """
array [1..2] of float: c = [1, -2.5e-1];
set of float: gaps = 0.5..1.0 union {3.0};
var float: x :: output_var;
var -infinity..2.5: y;
var 3.0..4.0 union {1.0} union 3.5..infinity: z;
var 0.0..1.0: alias = x;
array [1..2] of var float: xs :: output_array([1..2]) = [x, 2];
constraint float_lin_le(c, [x, y], 0.1);
constraint float_dom(x, gaps);
solve minimize y;
"""
JSON = """{
"variables": {
  "x": {"type": "float"}, "y": {"type": "float", "domain": [[-infinity, 2.5]]},
  "z": {"type": "float", "domain": [[1, 1], [3.0, infinity]]},
  "alias": {"type": "float", "domain": [[0.0, 1.0]], "rhs": "x"}},
"arrays": {"c": {"a": [1.0, -0.25]}, "xs": {"a": ["x", 2.0]}},
"constraints": [
  {"id": "float_lin_le", "args": ["c", ["x", "y"], 0.1]},
  {"id": "float_dom", "args": ["x", {"set": [[0.5, 1.0], [3.0, 3.0]]}]}],
"output": ["x", "xs"], "solve": {"method": "minimize", "objective": "y"}}"""


@pytest.mark.parametrize(
    ("read", "text"), [(by_scanner, TEXT), (by_grammar, TEXT), (parse_model, JSON)]
)
def test_every_reader_takes_floats(read, text):
    model, (x, y, z) = read(text), map(Var, range(3))
    assert [bounds for _, bounds in variables(model)] == [(-inf, inf), (-inf, 2.5), (1.0, inf)]
    expected = [
        ("float_dom", z, [1.0, 1.0, 3.0, inf]),
        ("float_in", x, 0.0, 1.0),
        ("float_lin_le", [1.0, -0.25], [x, y], 0.1),
        ("float_dom", x, [0.5, 1.0, 3.0, 3.0]),
    ]
    assert repr(calls(model)) == repr(expected)
    assert (model.objective, repr(model.outputs[1].value)) == (y, repr([x, 2.0]))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("var float: x; solve satisfy;", True),
        ("constraint float_lin_le([1.0], [1.0], 2); solve satisfy;", True),
        ("solve minimize 0.5;", True),
        ("float: f = 1.5; constraint int_le(1, 2); solve :: g(f, 2.5) satisfy;", False),
    ],
)
def test_only_floats_that_are_to_be_solved_count(text, expected):
    model = parse_model(text)
    assert model.has_floats() is pickle.loads(pickle.dumps(model)).has_floats() is expected


def test_copies_keep_the_floats():
    model = parse_model(TEXT)
    assert meaning(pickle.loads(pickle.dumps(model))) == meaning(model)
    head = model.head(3, 3)
    assert (variables(head), calls(head)) == (variables(model), calls(model)[:3])
    assert not model.head(0, 0).has_floats()


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.1 + 0.2, "0.30000000000000004"), (1e-7, "1e-07"), (-0.0, "0.0"), (3.0, "3.0")],
)
def test_a_float_is_printed_in_full(value, text):
    solution = printer.Printer(parse_model(TEXT)).solution([value, value])
    assert solution == f"x = {text};\nxs = array1d(1..2, [{text}, 2.0]);\n----------\n"
    assert f"objective={text}\n" in printer.statistics({"objective": value})
