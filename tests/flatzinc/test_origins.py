"""What the reader keeps, when asked, of where variables and constraints came from."""

import pytest
from readers import meaning, unplaced

from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.model.values import Var

TEXT = """
var 1..9: x :: mzn_path("a.mzn|1") :: hint(x, atom);
var bool: b :: var_is_introduced :: is_defined_var;
var 1..5: y = x;
constraint int_le_reif(x, 3, b) :: mzn_constraint_name("small") :: defines_var(b);
solve satisfy;
"""
JSON = """{"variables": {
  "x": {"type": "int", "domain": [[1, 9]], "ann": [
    {"id": "mzn_path", "args": [{"string": "a.mzn|1"}]}, {"id": "hint", "args": ["x", "atom"]}]},
  "b": {"type": "bool", "introduced": true, "defined": true},
  "y": {"type": "int", "domain": [[1, 5]], "rhs": "x"}},
"constraints": [{"id": "int_le_reif", "args": ["x", 3, "b"], "defines": "b",
  "ann": [{"id": "mzn_constraint_name", "args": [{"string": "small"}]}]}],
"solve": {"method": "satisfy"}}"""


@pytest.mark.parametrize("text", [TEXT, JSON], ids=["text", "json"])
def test_origins_are_kept_on_request_and_change_nothing(text):
    plain, model = parse_model(text), parse_model(text, keep_origins=True)
    assert plain.origins is None
    assert meaning(model) == meaning(plain)
    origins = model.origins
    assert [(it.name, it.value, unplaced(it.annotations)) for it in origins.declarations] == [
        ("x", Var(0), [("mzn_path", "a.mzn|1"), ("hint", ("x",), ("atom",))]),
        ("b", Var(1), [("var_is_introduced",), ("is_defined_var",)]),
        ("y", Var(0), []),
    ]
    assert (origins.names, origins.domains) == ({0: "x", 1: "b"}, {0: "y"})
    notes = [("mzn_constraint_name", "small"), ("defines_var", Var(1))]
    assert unplaced(origins.annotations[1]) == notes


def test_assumptions_keep_the_names_that_a_core_prints():
    model = parse_model("var bool: p; var bool: q; constraint fzn_assume([q]); solve satisfy;")
    assert model.origins.names == {0: "p", 1: "q"}
