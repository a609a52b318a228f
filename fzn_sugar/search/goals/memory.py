"""What the functions of `on_restart` remember, and the values that they take at each restart."""

from collections.abc import Mapping
from math import isfinite
from random import Random
from typing import Any

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import ON_RESTART, Constraint, Var, variables_in
from fzn_sugar.search.goals.extraction import kind_of, wrong_arguments

START, UNKNOWN, UNSAT, SAT = range(1, 5)

Settings = list[tuple[Any, Any]]  # Variables, or constants in their places, each with a value.


class Memory:
    """Raises ModelError for a call with the wrong arguments."""

    def __init__(self, model: Model, calls: list[Constraint], seed: int) -> None:
        self.statuses: list[Any] = []
        self.markers: list[Any] = []  # Of complete().
        self.uniforms: list[list[Any]] = []  # Two bounds and a result.
        self.last_vals: list[list[Any]] = []  # An argument and a result,
        self.sols: list[list[Any]] = []  # and the same.
        for call in calls:
            self._read(call, [kind_of(model, argument) for argument in call.arguments])
        self.variables = list(map(Var, dict.fromkeys(variables_in([it.arguments for it in calls]))))
        self.in_solution: dict[Var, Any] = {}  # The last one.
        self.assigned: dict[Var, Any] = {}  # Each variable's latest value, in a solution or not.
        self._random = Random(seed)

    def _read(self, call: Constraint, kinds: list[str]) -> None:
        arguments: list[Any] = call.arguments
        function, _, kind = call.name.removeprefix(ON_RESTART).rpartition("_")
        if (function, kind, kinds) == ("", "status", ["int"]):
            self.statuses += arguments
        elif (function, kind, kinds) == ("", "complete", ["bool"]):
            self.markers += arguments
        elif function in ("sol", "last_val") and kinds == [kind] * 2:
            (self.sols if function == "sol" else self.last_vals).append(arguments)
        elif function == "uniform" and kinds == [kind] * 3 and _is_range(*arguments[:2]):
            self.uniforms.append(arguments)
        else:
            raise wrong_arguments(call)

    def results(self) -> list[Any]:
        """Those that a restart may fix, but for the status."""
        return [it[-1] for it in self.uniforms + self.last_vals + self.sols]

    def settings(self, status: int) -> Settings:
        """A result whose argument has had no value yet is left free."""
        return [
            *((x, status) for x in self.statuses),
            *_recalled(self.last_vals, self.assigned),
            *((x, self._draw(low, high)) for low, high, x in self.uniforms),
            *_recalled(self.sols, self.in_solution),
        ]

    def _draw(self, low: Any, high: Any) -> Any:
        if isinstance(low, int):
            return self._random.randint(low, high)
        share = self._random.random()
        return min(max(low * (1 - share) + high * share, low), high)

    def is_complete(self, values: Mapping[Var, Any]) -> bool:
        return any(values.get(it, it) is True for it in self.markers)


def _recalled(pairs: list[list[Any]], values: Mapping[Var, Any]) -> Settings:
    known = (pair for pair in pairs if pair[0] in values or not isinstance(pair[0], Var))
    return [(result, values.get(argument, argument)) for argument, result in known]


def _is_range(low: Any, high: Any) -> bool:
    return all(type(it) in (int, float) and isfinite(it) for it in (low, high)) and low <= high
