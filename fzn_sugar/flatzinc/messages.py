"""The wording of errors in the syntax and in the choice of file."""

import re
import shlex

from fzn_sugar.flatzinc import limits

TOO_DEEP = f"brackets are nested too deeply: the limit is {limits.NESTING}"

ONLY_INFINITY = "this range holds nothing but an infinity, which no variable can take"

TERMINALS = {"NAME": "a name", "INTEGER": "an integer", "REAL": "a float", "STRING": "a string"}
VALUE = {"NAME", "INTEGER", "REAL", "TRUE", "FALSE", "LBRACE", "MINUS", "INFINITY"}
DOMAIN = {"BOOL", "INT", "FLOAT", "INTEGER", "REAL", "LBRACE", "MINUS", "INFINITY"}
# A phrase stands for its terminals when all of those in the first set are expected.
GROUPS = (
    ("a value", VALUE, {"STRING", "LSQB"}),
    ("a declaration", DOMAIN | {"CONSTRAINT"}, {"ARRAY", "VAR", "SET"}),
    ("a type", DOMAIN, {"ARRAY", "VAR", "SET"}),
    ("a number", {"INTEGER", "REAL", "MINUS", "INFINITY"}, {"TRUE", "FALSE"}),
)
UNCLOSED = {'"': "string", "'": "quoted name", "/*": "comment"}

MINIZINC_ITEM = re.compile(r"(include|output|enum|function|annotation|test)\b|constraint\s+forall")
DATA_ITEM = re.compile(r"\w+\s*=")


def shorten(text: str) -> str:
    return text if len(text) <= 40 else text[:37] + "..."


def out_of_range(number: str) -> str:
    return f"the number {shorten(number)} is out of range: the limit is ±2^62"


def overflow(number: str) -> str:
    return f"the number {shorten(number)} is too large for a float"


def syntax_error(expected: dict[str, str], found: str, item: str) -> str:
    """The expected terminals come with their patterns. Nothing is found at the end of the file."""
    if MINIZINC_ITEM.match(item):
        return not_flatzinc("model.mzn")
    if DATA_ITEM.match(item):
        return not_flatzinc("data.dzn")
    if found in UNCLOSED:
        return f"this {UNCLOSED[found]} is never closed"
    if not found:
        return f"expected {alternatives(expected)}, but the file ends: it may be cut short"
    return f"expected {alternatives(expected)}, but found {shorten(found)!r}"


def alternatives(expected: dict[str, str]) -> str:
    phrases = []
    rest = set(expected) - {"UNION"}  # It can follow any set, and is never what was forgotten.
    for phrase, required, optional in GROUPS:
        if required <= rest:
            phrases.append(phrase)
            rest -= required | optional
    phrases += sorted(TERMINALS.get(name, f"'{expected[name]}'") for name in rest)
    return " or ".join(filter(None, [", ".join(phrases[:-1]), phrases[-1]]))


def not_flatzinc(path: str) -> str:
    """For the path of a MiniZinc model or data file."""
    if path.lower().endswith(".mzn"):
        what, files = "a MiniZinc model", shlex.quote(path)
    else:
        what, files = "MiniZinc data", f"model.mzn {shlex.quote(path)}"
    return f"this looks like {what}, not FlatZinc. Run: minizinc --solver sugar {files}"
