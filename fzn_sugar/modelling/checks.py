"""Checks on what a user hands over, so that nothing unfit reaches compiled code."""

import operator
from collections.abc import Iterable
from contextvars import ContextVar
from typing import Any, TypeVar

from fzn_sugar.model.values import LIMIT, IntSet

Item = TypeVar("Item")

SHOWN_DEPTH = 12
_depth = ContextVar("depth", default=0)


def integer(value: Any, what: str) -> int:
    if not hasattr(value, "__index__") or hasattr(value, "_store"):
        raise TypeError(f"{what} must be an integer, not {described(value)}")
    return int(operator.index(value))


def in_range(number: int) -> int:
    if abs(number) > LIMIT:
        raise OverflowError(f"{number} is out of range: the limit on integers is ±2^62")
    return number


def natural(value: Any, what: str) -> int:
    number = integer(value, what)
    if number < 0:
        raise ValueError(f"{what} must not be negative, and is {number}")
    return number


def listed(items: Iterable[Item], what: str) -> list[Item]:
    if not isinstance(items, Iterable) or isinstance(items, str):
        raise TypeError(f"{what} must be a sequence, not {described(items)}")
    return list(items)


def integers(values: Iterable[int], what: str) -> list[int]:
    return [in_range(integer(value, f"each of {what}")) for value in listed(values, what)]


def integer_set(values: Iterable[int], what: str) -> IntSet:
    """A range is not listed, so it may have any length."""
    if isinstance(values, range) and values and abs(values.step) == 1:
        low, high = sorted((in_range(values[0]), in_range(values[-1])))
        return IntSet([(low, high)])
    return IntSet.of(integers(values, what))


def described(value: object) -> str:
    return f"the {type(value).__name__} {value!r}"


def abridged(part: object) -> str:
    """The repr of a part of something, or dots if it is nested too deeply to be read."""
    if _depth.get() >= SHOWN_DEPTH:
        return "..."
    token = _depth.set(_depth.get() + 1)
    try:
        return repr(part)
    finally:
        _depth.reset(token)
