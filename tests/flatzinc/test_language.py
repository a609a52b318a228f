"""What each part of FlatZinc becomes in the model, by the scanner and by the grammar alike."""

import subprocess
import sys
from pathlib import Path

import pytest
from readers import by_grammar, by_scanner, calls, unplaced, variables

from fzn_sugar.model.values import BOUNDS, DEFAULT, DOMAIN, LIMIT, VALUE, IntSet, Output, Var

SAMPLE = Path(__file__).with_name("sample.fzn")
X, Y, Z = Var(0), Var(1), Var(2)


@pytest.fixture(params=[by_scanner, by_grammar])
def read(request):
    return request.param


def span(low, high):
    return IntSet([(low, high)])


def test_the_sample(read):
    model = read(SAMPLE.read_text("utf-8"))
    b, s, grid = Var(3), Var(4), [X, Y, 4, Var(6)]
    assert variables(model) == [
        ("int", span(1, 9)),
        ("int", IntSet.of([1, 2, 3, 7])),
        ("int", span(-LIMIT, LIMIT)),
        ("bool", span(0, 1)),
        ("set", span(1, 5)),
        ("int", span(0, 1)),
        ("int", span(0, 1)),
    ]
    assert model.unbounded == {2: "free"}
    assert calls(model) == [
        ("set_in", X, span(2, 5)),
        ("int_lin_le", [2, -7, 3], [X, Y, Z], -4),
        ("set_in_reif", Z, IntSet([(-LIMIT, -3), (0, 0), (3, LIMIT)]), b),
        ("array_var_set_element", X, [span(1, 2), IntSet.of([1, 3, 5])], s),
        ("bool_clause", [b, True], []),
    ]
    assert [(call.line, call.column) for call in model.constraints()][:2] == [(14, 11), (17, 12)]
    assert model.outputs == [
        Output("x", X),
        Output("'the y'", Y),
        Output("s", s),
        Output("grid", grid, ((0, 1), (1, 2))),
    ]
    assert (model.goal, model.objective) == ("minimize", X)
    searches = [
        ("int_search", grid, ("first_fail",), ("indomain_min",), ("complete",)),
        ("set_search", [s], ("input_order",), ("indomain_max",)),
    ]
    assert unplaced(model.annotations) == [
        ("seq_search", searches),
        ("restart_geometric", 1.5, 10),
        ("note", "a\tb"),
    ]


def test_ordinary_input_imports_nothing_slow():
    program = (
        "import sys; before = set(sys.modules)\n"
        "from fzn_sugar.flatzinc.reader import read_model\n"
        f"read_model({str(SAMPLE)!r})\n"
        "print(sorted({'lark', 'json', 'zlib', 'pathlib'} & set(sys.modules) - before))"
    )
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert result.stdout == "[]\n", result.stderr


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("010", 10),
        ("-0xfF", -255),
        ("0o17", 15),
        ("0" * 5000 + "7", 7),
        (str(LIMIT), LIMIT),
        (f"-{hex(LIMIT)}", -LIMIT),
        ("false", False),
        ("{}", IntSet()),
        ("5..1", IntSet()),
        ("{3,1,2,2,9,}", IntSet([(1, 3), (9, 9)])),
        ("1..2 union 3..1 union 4..5", IntSet([(1, 2), (4, 5)])),
        ("{true}", span(1, 1)),
        ("true..false", IntSet()),
        ("[1,true,1..2,]", [1, True, span(1, 2)]),
    ],
    ids=lambda parameter: str(parameter)[:20],
)
def test_literals(read, text, value):
    assert repr(calls(read(f"constraint p({text}); solve satisfy;"))) == repr([("p", value)])


@pytest.mark.parametrize(
    ("declaration", "added"),
    [
        ("var int: a = x", []),
        ("var 1..5: a = x", []),
        ("var {1,2,5,8}: a = x", []),
        ("var {1,5}: a = x", [("set_in", X, IntSet.of([1, 5]))]),
        ("var 1..4: a = x", [("set_in", X, span(1, 4))]),
        ("var 1..4: a = 4", []),
        ("var 1..4: a = 7", [("set_in", 7, span(1, 4))]),
        ("var {1,4}: a = 2", [("set_in", 2, IntSet.of([1, 4]))]),
        ("var set of 0..3: a = s", []),
        ("var set of 1..2: a = s", [("set_subset", Y, span(1, 2))]),
        ("var set of 1..2: a = {3}", [("set_subset", span(3, 3), span(1, 2))]),
        ("array [1..2] of var 2..5: a = [3,x]", [("set_in", X, span(2, 5))]),
        ("array [1..1] of var set of 1..2: a = [s]", [("set_subset", Y, span(1, 2))]),
    ],
)
def test_a_right_hand_side_is_held_to_the_declared_domain(read, declaration, added):
    model = read(f"var {{1,2,5}}: x; var set of 1..3: s; {declaration}; solve satisfy;")
    assert (model.variable_count(), calls(model)) == (2, added)


def test_a_bound_beyond_the_limit_counts_as_absent(read):
    model = read(f"var 0..{2**63 - 1}: x; var {-LIMIT - 1}..{LIMIT + 1}: y; solve satisfy;")
    assert model.unbounded == {0: "x", 1: "y"}
    assert calls(model) == [("set_in", X, span(0, LIMIT)), ("set_in", Y, span(-LIMIT, LIMIT))]


def test_a_domain_that_reaches_infinity_is_unbounded(read):
    model = read("array [1..2] of var 0..infinity: a; constraint p(a); solve satisfy;")
    assert model.unbounded == {0: "a[1]", 1: "a[2]"}
    assert calls(model) == [*(("set_in", v, span(0, LIMIT)) for v in (X, Y)), ("p", [X, Y])]


@pytest.mark.parametrize(
    ("annotations", "consistency"),
    [
        (":: other(domain, [1.5..2.0, undeclared])", DEFAULT),
        (":: domain", DOMAIN),
        (":: domain_propagation :: other", DOMAIN),
        (":: other :: bounds", BOUNDS),
        (":: bounds_propagation", BOUNDS),
        (":: value_propagation", VALUE),
    ],
)
def test_consistency(read, annotations, consistency):
    model = read(f"constraint p() {annotations}; solve satisfy;")
    assert model.constraint(0).consistency == consistency


def test_an_empty_output_array_keeps_its_dimensions(read):
    model = read("array [1..0] of var int: a :: output_array([1..0,1..3]) = []; solve satisfy;")
    assert model.outputs == [Output("a", [], ((1, 0), (1, 3)))]


def test_items_in_any_order(read):
    model = read("""
        solve :: int_search(xs, input_order) maximize xs[2];
        constraint int_lt(xs[1], last);
        array [1..2] of var int: xs :: output_array([indices]) = [first, last];
        var int: last :: output_var = y;
        var 1..3: first :: output_var;
        var 1..4: y;
        set of int: indices = 3..4;
    """)
    assert calls(model) == [("int_lt", X, Y)]
    assert model.outputs == [Output("xs", [X, Y], ((3, 4),)), Output("last", Y), Output("first", X)]
    assert model.objective == Y
    assert unplaced(model.annotations) == [("int_search", [X, Y], ("input_order",))]


def test_a_long_chain_of_forward_references():
    count = 100_000
    names = ",".join(f"v{i}" for i in range(count))
    aliases = "".join(f"var int: v{i} = v{i + 1};" for i in range(count))
    model = by_scanner(
        f"constraint p(vs); array [1..{count}] of var int: vs = [{names}];"
        f"{aliases} var 1..2: v{count}; solve satisfy;"
    )
    assert calls(model) == [("p", [X] * count)]
