"""Constraints as values: logical combinations, and calls of globals."""

from __future__ import annotations

from collections.abc import Container, Iterable
from itertools import count
from typing import Any, NoReturn, Protocol

from fzn_sugar.model.values import IntSet
from fzn_sugar.modelling.checks import abridged, described
from fzn_sugar.modelling.store import Store


class Stored(Protocol):
    """An expression or a constraint."""

    @property
    def _store(self) -> Store | None: ...


class Constraint:
    """Something to post. Comparisons combine with & (and), | (or) and ~ (not)."""

    _store: Store | None = None  # That of its variables.

    def __and__(self, other: Constraint) -> Constraint:
        return Junction("&", [self, as_constraint(other)])

    def __or__(self, other: Constraint) -> Constraint:
        return Junction("|", [self, as_constraint(other)])

    def __invert__(self) -> Constraint:
        raise TypeError(f"{self!r} cannot be negated: ~ and | take comparisons only")

    def __bool__(self) -> NoReturn:
        raise TypeError(
            f"the constraint {self!r} has no truth value: pass it to post(). "
            "For 0 <= x <= 5 write (0 <= x) & (x <= 5); for and, or, not write &, |, ~; "
            "for max(xs), min(xs) write maximum(xs), minimum(xs); "
            "to test a value write solution[x] == 3"
        )


class Truth(Constraint):
    def __init__(self, holds: bool) -> None:
        self.holds = holds

    def __invert__(self) -> Constraint:
        return FALSE_C if self.holds else TRUE_C

    def __repr__(self) -> str:
        return "TRUE_C" if self.holds else "FALSE_C"


TRUE_C: Constraint = Truth(True)
"""Posting it does nothing."""

FALSE_C: Constraint = Truth(False)
"""Posting it raises Contradiction."""


class Junction(Constraint):
    _serials = count()

    def __init__(self, operator: str, parts: list[Constraint]) -> None:
        self.operator, self._store = operator, common_store(parts)
        self.serial = next(self._serials)  # Greater than those of the junctions inside it.
        self.parts: list[Constraint] = []
        for part in parts:
            if isinstance(part, Junction) and part.operator == operator:
                self.parts += part.parts
            else:
                self.parts.append(part)

    def __invert__(self) -> Constraint:
        opposites: dict[Constraint, Constraint] = {}
        for junction in junctions_in([self], opposites):
            parts = [opposites[it] if it in opposites else ~it for it in junction.parts]
            opposites[junction] = Junction("|" if junction.operator == "&" else "&", parts)
        return opposites[self]

    def __repr__(self) -> str:
        return f" {self.operator} ".join(f"({abridged(part)})" for part in self.parts)


class Global(Constraint):
    """A call of a native constraint. An argument is an integer, an expression or a list of them."""

    def __init__(self, name: str, native: str, arguments: list[Any], store: Store | None) -> None:
        self.name, self.native, self.arguments, self._store = name, native, arguments, store

    def __repr__(self) -> str:
        return f"{self.name}({', '.join(map(shown, self.arguments))})"


def junctions_in(constraints: list[Constraint], known: Container[Constraint]) -> list[Junction]:
    """Those not yet known, the inner ones first. It does not recurse, so any depth will do."""
    found: set[Junction] = set()
    pending = list(constraints)
    while pending:
        item = pending.pop()
        if isinstance(item, Junction) and item not in found and item not in known:
            found.add(item)
            pending += item.parts
    return sorted(found, key=lambda junction: junction.serial)


def as_constraint(value: object) -> Constraint:
    if not isinstance(value, Constraint):
        hint = ": write TRUE_C or FALSE_C" if isinstance(value, bool) else ", such as x <= y"
        raise TypeError(f"{described(value)} is not a constraint{hint}")
    return value


def common_store(items: Iterable[Stored]) -> Store | None:
    stores = {item._store for item in items} - {None}
    if len(stores) > 1:
        raise ValueError("variables of two different problems cannot be used together")
    return stores.pop() if stores else None


def shown(argument: object) -> str:
    """An argument as text, with a long list or set cut short."""
    if isinstance(argument, IntSet):
        runs = [low if low == high else f"{low}..{high}" for low, high in argument.ranges]
        return f"{{{shown(runs)[1:-1]}}}"
    if not isinstance(argument, list):
        return str(argument)
    items = argument if len(argument) <= 8 else [*argument[:4], "...", *argument[-2:]]
    return f"[{', '.join(map(str, items))}]"
