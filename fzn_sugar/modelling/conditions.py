"""The two constant constraints, and those that join any number of others."""

from typing import Any

from fzn_sugar.modelling.algebra import Constraint, Constraints, Junction, constraints_in


class Truth(Constraint):
    __slots__ = ("holds",)

    def __init__(self, holds: bool) -> None:
        self.holds, self._store = holds, None

    def _value(self, parts: list[Any]) -> Any:
        return self.holds

    def __invert__(self) -> Constraint:
        return FALSE_C if self.holds else TRUE_C

    def __repr__(self) -> str:
        return "TRUE_C" if self.holds else "FALSE_C"

    def __reduce__(self) -> str:
        return repr(self)


TRUE_C: Constraint = Truth(True)
"""Posting it does nothing."""

FALSE_C: Constraint = Truth(False)
"""Posting it raises Contradiction."""


def any_of(constraints: Constraints) -> Constraint:
    """At least one holds."""
    members = constraints_in(constraints)
    return Junction("|", members) if members else FALSE_C


def all_of(constraints: Constraints) -> Constraint:
    """Each holds."""
    members = constraints_in(constraints)
    return Junction("&", members) if members else TRUE_C
