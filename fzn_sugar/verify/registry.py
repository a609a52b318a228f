"""The definitions by name. Every module of this package is loaded to fill the table."""

import importlib
import pkgutil
from collections.abc import Callable, Sequence
from functools import cache
from typing import TypeAlias, TypeVar

Definition: TypeAlias = Callable[..., bool]
AnyDefinition = TypeVar("AnyDefinition", bound=Definition)

TOLERANCE = 1e-6
"""For floats, unless another is given."""

_DEFINITIONS: dict[str, Definition] = {}


def defines(*names: str) -> Callable[[AnyDefinition], AnyDefinition]:
    """Make a function of ground arguments the meaning of the constraints with these names."""

    def enter(definition: AnyDefinition) -> AnyDefinition:
        for name in names:
            if _DEFINITIONS.setdefault(name, definition) is not definition:
                raise ValueError(f"{name} is defined twice")
        return definition

    return enter


def holds(name: str, arguments: Sequence[object], tolerance: float = TOLERANCE) -> bool:
    """Whether a constraint is true of numbers, Booleans, `IntSet`s and lists of them."""
    if "float" in name:
        return bool(definition_of(name)(*arguments, tolerance=tolerance))
    return bool(definition_of(name)(*arguments))


@cache
def definition_of(name: str) -> Definition:
    """The meaning of a constraint. That of p_reif and p_imp follows from that of p."""
    _load_definitions()
    if name in _DEFINITIONS:
        return _DEFINITIONS[name]
    base, _, form = name.rpartition("_")
    if base not in _DEFINITIONS or form not in ("reif", "imp"):
        raise LookupError(f"the checker has no definition of the constraint {name}")
    plain = _DEFINITIONS[base]
    if form == "reif":
        return lambda *arguments: bool(arguments[-1]) == bool(plain(*arguments[:-1]))
    return lambda *arguments: not arguments[-1] or plain(*arguments[:-1])


@cache
def _load_definitions() -> None:
    package = importlib.import_module("fzn_sugar.verify")
    for module in pkgutil.iter_modules(package.__path__, "fzn_sugar.verify."):
        importlib.import_module(module.name)
