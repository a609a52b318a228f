"""Checks on what a user hands over, so that nothing unfit reaches compiled code."""

import operator
from collections.abc import Iterable, Sized
from math import isfinite
from numbers import Real
from typing import Any, TypeVar

from fzn_sugar.model.values import LIMIT, IntSet

Item = TypeVar("Item")


def plain(value: Any) -> Any:
    """A scalar of NumPy as Python's own, and anything else as it is."""
    return value.item() if getattr(value, "shape", None) == () else value


def integer(value: Any, what: str) -> int:
    number = plain(value)
    if not hasattr(number, "__index__") or hasattr(number, "_store") or hasattr(number, "shape"):
        raise TypeError(f"{what} must be an integer, not {described(value)}")
    return int(operator.index(number))


def in_range(number: int) -> int:
    if abs(number) > LIMIT:
        raise OverflowError(f"{number} is out of range: the limit on integers is ±2^62")
    return number


def natural(value: Any, what: str) -> int:
    number = integer(value, what)
    if number < 0:
        raise ValueError(f"{what} must not be negative, and is {number}")
    return number


def real(value: Any, what: str) -> float:
    if not isinstance(plain(value), Real):
        raise TypeError(f"{what} must be a number, not {described(value)}")
    return float(value)


def finite(value: Any, what: str) -> float:
    number = real(value, what)
    if not isfinite(number):
        raise ValueError(f"{what} must be finite, not {number}")
    return number


def switch(value: Any, what: str) -> bool:
    if not isinstance(plain(value), bool):
        raise TypeError(f"{what} must be True or False, not {described(value)}")
    return bool(value)


def checked_name(name: object) -> str:
    if name is not None and not isinstance(name, str):
        raise TypeError(f"a name must be a string, not {described(name)}")
    return name or ""


def is_collection(value: Any) -> bool:
    return isinstance(plain(value), Iterable) and not isinstance(value, str | bytes)


def listed(items: Iterable[Item], what: str) -> list[Item]:
    if not is_collection(items):
        raise TypeError(f"{what} must be a sequence, not {described(items)}")
    return list(items)


def flattened(items: Any, what: str) -> list[Any]:
    """The same, but an array of any shape gives its cells, row by row."""
    return listed(items.flatten() if hasattr(items, "flatten") and items.shape else items, what)


def integers(values: Iterable[int], what: str) -> list[int]:
    each = f"each of {what}"
    return [in_range(it if type(it) is int else integer(it, each)) for it in listed(values, what)]


def integer_set(values: Iterable[int], what: str) -> IntSet:
    """A range is not listed, so it may have any length."""
    if isinstance(values, range) and values and abs(values.step) == 1:
        low, high = sorted((in_range(values[0]), in_range(values[-1])))
        return IntSet([(low, high)])
    return IntSet.of(integers(values, what))


def same_lengths(columns: dict[str, Sized]) -> None:
    if len(set(map(len, columns.values()))) > 1:
        found = " and ".join(f"{len(column)} {name}" for name, column in columns.items())
        raise ValueError(f"the lengths must agree, but there are {found}")


def described(value: object) -> str:
    text = repr(value) if isinstance(value, str) else shown(value)
    return f"the {type(value).__name__} {text}"


def shown(argument: object) -> str:
    """An argument as text, with a long list or set cut short."""
    if isinstance(argument, IntSet):
        runs = [low if low == high else f"{low}..{high}" for low, high in argument.ranges]
        return f"{{{shown(runs)[1:-1]}}}"
    if not isinstance(argument, list):
        return str(argument)
    items = argument if len(argument) <= 8 else [*argument[:4], "...", *argument[-2:]]
    return f"[{', '.join(shown(it) if isinstance(it, IntSet) else str(it) for it in items)}]"
