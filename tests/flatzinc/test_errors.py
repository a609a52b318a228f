"""Bad input gets a position and a cause."""

from pathlib import Path

import pytest
from readers import by_grammar, by_scanner, error_of, outcome

from fzn_sugar.flatzinc import limits
from fzn_sugar.flatzinc.reader import parse_model

CASES = {
    "var 1..3 x;": "1:10: expected ':', but found 'x'",
    "var 1..3: x": "2:1: expected '::', ';' or '=', but found 'solve'",
    "var 1..: x;": "1:8: expected a number, but found ':'",
    "var foo: x;": "1:5: expected a type, but found 'foo'",
    "var bool: int;": "1:11: expected a name, but found 'int'",
    "constraint p(1,,2);": "1:16: expected a value or ')', but found ','",
    "constraint p([[1]]);": "1:15: expected a value or ']', but found '['",
    '/* é */ constraint p() :: a("é", §);': "1:34: expected a value or ')', but found '§'",
    "constraint p(\0);": "1:14: expected a value or ')', but found '\\x00'",
    'constraint p() :: a("b);': "1:21: this string is never closed",
    "/* var": "1:1: this comment is never closed",
    "satisfy;": "1:1: expected a declaration, 'predicate' or 'solve', but found 'satisfy'",
    "solve satisfy;": "2:1: a model has only one solve item",
    "\n\tconstraint p(1, y);": "2:18: unknown name 'y'",
    "var bool: b; int: b = 1;": "1:19: 'b' is declared twice",
    "int: b = c; int: b = c; int: c = 1;": "1:18: 'b' is declared twice",
    "int: a = b; int: b = a;": "1:22: 'a' is defined in terms of itself",
    "int: n = 4611686018427387905;": "1:10: the number 4611686018427387905 is out of range",
    "var 4611686018427387905..4611686018427387906: y;": "1:5: the number 4611686018427387905 is",
    "var {1,4611686018427387905}: y;": "1:8: the number 4611686018427387905 is out of range",
    "int: n = -0x10000000000000001;": "1:10: the number -0x10000000000000001 is out of range",
    f"int: n = {'9' * 5000};": f"1:10: the number {'9' * 37}... is out of range",
    "int: n;": "1:6: 'n' is a parameter, and needs a value",
    "var bool: b = 1;": "1:11: 'b' needs a Boolean, but is given an integer",
    "var int: x = 1.5;": "1:10: 'x' needs an integer, but is given a float",
    "var int: x; int: n = x;": "1:18: 'n' is a parameter, but is given a variable",
    "int: n = [1];": "1:6: 'n' needs a single value, not an array",
    "array [1..1] of int: a = 1;": "1:22: 'a' needs an array as value",
    "array [1..3] of int: a = [1];": "1:22: 'a' is declared with 3 elements, but is given 1",
    "array [0..0] of int: a = [1];": "1:1: the index set of an array must be 1..n",
    "array [1..1] of int: a = [1]; int: n = a[2];": "1:40: the index 2 is outside 1..1",
    "array [1..1] of int: a = [1]; constraint p([a]);": "1:45: expected a single value",
    "int: a = 1; int: n = a[1];": "1:22: 'a' is not an array",
    "array [1..2] of var bool: a :: output_array([1..3]);": "1:27: 'a' does not fit the index",
    "var bool: a :: output_array([1..1]);": "1:11: 'a' does not fit the index sets",
    "var set of int: s;": "1:17: 's' needs a finite universe",
    "var set of 1..infinity: s;": "1:25: 's' needs a finite universe",
    "var infinity..infinity: x;": "1:5: this range holds nothing but an infinity",
    "constraint p(-infinity..-infinity);": "1:14: this range holds nothing but an infinity",
    "var set of float: f;": "1:19: 'f' is a variable set of floats",
    "var 1..2: x; var float: f = x;": "1:25: 'f' needs a float, but is given an integer",
    "constraint p([1, 2.0..3.0]);": "1:18: a set of floats cannot stand here",
    "constraint p(1e999);": "1:14: the number 1e999 is too large for a float",
    "var set of 0..1000000: s;": "1:24: 's' has too large a universe",
    "array [1..1000000000000] of var bool: a;": "1:39: 'a' is too long",
    "array [1..60000000] of var bool: a;": "1:34: 'a' passes the limit of 50,000,000 variables",
    "array [1..99] of var set of 1..999999: a;": "1:40: 'a' passes the limit of 50,000,000",
    "solve é": "1:7: expected '::', 'maximize', 'minimize' or 'satisfy', but found 'é'",
    "constraint p() :: " + "a(" * 100_000: "1:220: brackets are nested too deeply",
    'include "globals.mzn";': "1:1: this looks like a MiniZinc model, not FlatZinc",
    "n = 4;": "1:1: this looks like MiniZinc data, not FlatZinc",
}


@pytest.mark.parametrize("start", CASES, ids=lambda start: start[:40].replace("\0", ""))
def test_message(start):
    text = start + "\nsolve satisfy;"
    assert error_of(text).startswith(CASES[start])
    assert outcome(by_scanner, text) == outcome(by_grammar, text)


def test_a_set_is_no_objective():
    assert error_of("solve minimize {1};") == "1:1: the objective must be a number, not a set"


@pytest.mark.parametrize("name", ["sample.fzn", "sample.json"])
def test_a_file_cut_short_anywhere_is_an_error(name):
    text = Path(__file__).with_name(name).read_text("utf-8").rstrip()
    for length in range(len(text)):
        assert outcome(parse_model, text[:length])[0] == "error"


def test_an_error_at_the_end_of_a_huge_item():
    count = 2_000_000
    text = f"array [1..{count}] of int: a = [" + "1,\n" * count + "2 3];"
    assert error_of(text).startswith(f"{count + 1}:3: expected")


@pytest.mark.parametrize("read", [by_scanner, by_grammar])
def test_nesting_up_to_the_limit_is_read(read):
    text = "solve :: " + "a(" * limits.NESTING + ")" * limits.NESTING + " satisfy;"
    term, depth = read(text).annotations[0], 1
    while term.arguments:
        term, depth = term.arguments[0], depth + 1
    assert depth == limits.NESTING
