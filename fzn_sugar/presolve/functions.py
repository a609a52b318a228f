"""The calls that give one argument as a function of the others."""

from collections.abc import Callable
from math import prod

from fzn_sugar.light_typing import Any
from fzn_sugar.model.values import Constraint, Var

# These have a value for any operands, which come as one list.
TOTAL: dict[str, Callable[[list[int]], int]] = {
    **dict.fromkeys(["int_max", "array_int_maximum"], max),
    **dict.fromkeys(["int_min", "array_int_minimum"], min),
    "int_times": prod,
    "int_abs": lambda operands: abs(operands[0]),
}
FIRST = {"array_int_maximum", "array_int_minimum", "fzn_nvalue"}
LAST = {
    *("int_max", "int_min", "int_times", "int_abs", "int_div", "int_mod", "int_pow"),
    *("array_int_element", "array_bool_element", "array_var_int_element", "array_var_bool_element"),
    *("sugar_int_element", "sugar_bool_element", "sugar_matrix_element", "sugar_stage_element"),
    *("sugar_arg_max", "sugar_arg_min", "fzn_count_eq", "set_card"),
}


def split(call: Constraint) -> tuple[Any, list[Any]] | None:
    """The result and the other arguments, if the call is a function."""
    if call.name in FIRST:
        return call.arguments[0], call.arguments[1:]
    if call.name in LAST or call.name.endswith("_reif"):
        return call.arguments[-1], call.arguments[:-1]
    return None


def operands(call: Constraint) -> list[Any]:
    """Of a total function."""
    arguments: list[Any] = call.arguments
    return list(arguments[1]) if call.name in FIRST else arguments[:-1]


def evaluate(call: Constraint, values: list[Any]) -> int:
    return TOTAL[call.name]([values[x.index] if isinstance(x, Var) else x for x in operands(call)])
