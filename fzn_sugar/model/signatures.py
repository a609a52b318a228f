"""Whether the arguments of a call fit a signature, in the words of `constraints/catalogue.py`."""

from fzn_sugar.light_typing import Any
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import IntSet, Var

# For each word: its type in FlatZinc, the kind of its variables, and the types of its constants.
WORDS: dict[str, tuple[str, str | None, tuple[type, ...]]] = {
    "int": ("int", None, (int,)),
    "var": ("var int", "int", (int,)),
    "bool": ("bool", None, (bool,)),
    "lit": ("var bool", "bool", (bool,)),
    "set": ("set of int", None, (IntSet,)),
    "setvar": ("var set of int", "set", (IntSet,)),
    "float": ("float", None, (float, int)),
    "real": ("var float", "float", (float, int)),
}


def fits(model: Model, argument: Any, word: str) -> bool:
    is_array = word.endswith("[]")
    if isinstance(argument, list) != is_array:
        return False
    _, kind, constants = WORDS[word.removesuffix("[]")]
    for item in argument if is_array else [argument]:
        if not (model.kind(item) == kind if type(item) is Var else type(item) in constants):
            return False
    return True


def type_name(word: str) -> str:
    return "array of " * word.endswith("[]") + WORDS[word.removesuffix("[]")][0]
