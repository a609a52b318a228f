"""The scanner and the grammar give the same model or the same error, whatever the text.

SUGAR_FUZZ sets how many mutants are tried, and SUGAR_FUZZ_SEED which.
"""

import os
import random
import re
from collections import Counter
from functools import partial
from pathlib import Path
from unittest.mock import patch

from hypothesis import given, settings
from hypothesis import strategies as st
from readers import by_grammar, by_json, by_scanner, outcome

from fzn_sugar.flatzinc.json_reader import JsonReader
from fzn_sugar.flatzinc.parser import Parser
from fzn_sugar.flatzinc.reader import read_model
from fzn_sugar.model.values import LIMIT

MUTANTS = int(os.environ.get("SUGAR_FUZZ", "1000"))
SEED = int(os.environ.get("SUGAR_FUZZ_SEED", "1"))
FLATZINC = Path(__file__).with_name("sample.fzn").read_text("utf-8")
JSON = Path(__file__).with_name("sample.json").read_text("utf-8")
USUAL_JSON = """{"constraints": [
  {"id": "p", "args": ["x", [1, -20, "y"], {"set": [[1, 2], [4, 4]]}, true, "a"], "defines": "x"},
  {"args": [0.5, [], "f"], "id": "q",
   "ann": ["bounds", {"id": "g", "args": [{"string": "é"}, [1]]}]}],
"variables": {
  "x": {"type": "int", "domain": [[0, 9]], "introduced": true, "defined": false},
  "y": {"domain": [[1, 2], [4, 4]], "type": "int", "rhs": "x"},
  "f": {"type": "float", "domain": [[-1.5e-3, 2], [3E2, 400.0]], "ann": ["hint"]},
  "s": {"type": "set of int", "domain": [[1, 3]]}, "b": {"type": "bool", "rhs": false}},
"arrays": {"a": {"a": ["x", 3]}}, "output": ["a", "f"], "solve": {"method": "satisfy"}}"""
TOKEN = re.compile(r"\w+|\.\.|::|\s+|.")
ODDITIES = [
    *"\0\x07\x0b\x1c\x7f\r\né\u2028\ufeff\\'\"%-+.eE{}[]()",
    *("/*", "*/", "0x", "0o8", "1e", "1e+5", "2.5", "1..0", "{}", "null", "NaN", "1e999"),
    *(str(LIMIT), str(-LIMIT), str(LIMIT + 1), str(2**64 + 1), "1," * 120, "a(" * 99, "[" * 101),
]


def listed(elements, opening, closing):
    return st.lists(elements, max_size=4).map(lambda items: opening + ",".join(items) + closing)


def joined(*parts):
    strategies = [st.just(part) if isinstance(part, str) else part for part in parts]
    return st.tuples(*strategies).map("".join)


small = st.integers(-3, 9)
spellings = st.sampled_from([str, hex, oct])
integers = st.builds(lambda spell, n: spell(n), spellings, small | st.integers(-LIMIT, LIMIT))
pieces = joined(integers, "..", integers) | listed(integers, "{", "}")
sets = pieces | joined(pieces, " union ", pieces)
int_values = integers | st.sampled_from(["x", "y", "xs[1]", "xs[2]"])
reals = st.floats(allow_nan=False, allow_infinity=False).map(repr) | st.just("0.5")
float_pieces = joined(reals, "..", reals | st.just("infinity")) | joined("{", reals, ",2.0}")
float_sets = float_pieces | joined(float_pieces, " union ", float_pieces)
scalars = int_values | reals | sets | st.sampled_from(["true", "false", "b", "s", "1..infinity"])
values = scalars | float_sets | st.just("xs") | listed(scalars, "[", "]")
terms = st.recursive(
    values | st.sampled_from(["atom", "-2.5e3", r'"a;\"%\\"']),
    lambda inner: listed(inner, "[", "]") | listed(inner, "f(", ")"),
    max_leaves=6,
)
annotation = st.sampled_from(["domain", "bounds", "output_var"]) | listed(terms, "g(", ")")
annotations = st.lists(annotation.map("::{} ".format), max_size=2).map("".join)
domains = st.just("int") | sets
goals = st.just("satisfy") | joined(st.sampled_from(["minimize ", "maximize "]), int_values)
constraints = joined("constraint p", listed(values, "(", ")"), annotations)
required = st.tuples(
    joined("var ", domains, ": x"),
    joined("var ", domains, ": y = ", integers | st.just("x")),
    joined("var ", domains, ": z", annotations, "= ", int_values),
    joined("array [1..2] of var ", domains, ": xs", st.sampled_from(["", "=[y,x]", "=[1,2]"])),
    joined("var ", st.just("float") | float_sets, ": f", st.sampled_from(["", "=1", "=0.5"])),
    joined("var ", float_sets, ": h = f"),
    joined("var bool: b", st.sampled_from(["", "::output_var", "=true"])),
    joined("var set of ", listed(small.map(str), "{", "}"), ": s"),
    joined("solve ", annotations, goals),
)


@st.composite
def models(draw):
    items = draw(st.permutations([*draw(required), *draw(st.lists(constraints, max_size=3))]))
    blank = draw(st.sampled_from(["", "\n", "\r\n\t", "% é;\n", "/* ; */"]))
    return "".join(f"{item}{blank};{blank}" for item in items)


@settings(max_examples=150, deadline=None, derandomize=True, database=None)
@given(models())
def test_the_scanner_alone_reads_valid_models_as_the_grammar_does(text):
    expected = outcome(by_grammar, text)
    assert expected[0] == "model"
    with patch.object(Parser, "read_item", side_effect=AssertionError("handed to Lark")):
        assert outcome(by_scanner, text) == expected


def mutate(text, rng):
    tokens = TOKEN.findall(text)
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        at = rng.randrange(len(tokens))
        new = rng.choice(rng.choice([tokens, tokens, ODDITIES]))
        if rng.random() < 0.4:  # A token of the same sort is the likeliest to keep the syntax.
            alike = [t for t in tokens if t.isidentifier() == tokens[at].isidentifier()]
            tokens[at] = rng.choice([t for t in alike if t.isdigit() == tokens[at].isdigit()])
        else:
            tokens[at] = rng.choice(["", new, new + tokens[at], tokens[at][1:]])
    text = "".join(tokens)
    return text[: rng.randrange(len(text))] if rng.random() < 0.03 else text


def test_mutants_of_flatzinc():
    rng, kinds = random.Random(SEED), Counter()
    for _ in range(MUTANTS):
        items = re.split(r"(?<=;\n)", FLATZINC)
        if rng.random() < 0.3:
            rng.shuffle(items)
        text = mutate("".join(items), rng)
        result = outcome(by_scanner, text)
        assert result == outcome(by_grammar, text), text
        kinds[result[0]] += 1
    print(kinds)
    assert min(kinds["model"], kinds["error"]) > MUTANTS // 20


def test_the_json_scanner_alone_reads_the_usual_entries():
    expected = outcome(partial(by_json, scans=False), USUAL_JSON)
    assert expected[0] == "model"
    readers = dict.fromkeys(["variable", "array", "constraint", "output"])
    with patch.multiple(JsonReader, **readers):
        assert outcome(partial(by_json, scans=True), USUAL_JSON) == expected


def test_mutants_of_json():
    rng, kinds = random.Random(SEED), Counter()
    for _ in range(MUTANTS):
        text = mutate(rng.choice([JSON, USUAL_JSON]), rng)
        result = outcome(partial(by_json, scans=True), text)
        assert result == outcome(partial(by_json, scans=False), text), text
        kinds[result[0]] += 1
    print(kinds)
    assert min(kinds["model"], kinds["error"]) > MUTANTS // 20


def test_damaged_bytes_give_a_model_or_an_error(tmp_path):
    rng, kinds, path = random.Random(SEED), Counter(), tmp_path / "damaged.fzn"
    for _ in range(MUTANTS // 4):
        data = bytearray(rng.choice([FLATZINC, JSON]).encode(rng.choice(["utf-8", "utf-16"])))
        data[rng.randrange(rng.choice([4, len(data)]))] = rng.randrange(256)
        path.write_bytes(data)
        kinds[outcome(read_model, str(path))[0]] += 1
    print(kinds)
    assert kinds.keys() == {"model", "error"}
