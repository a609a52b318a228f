"""Confining an engine to the values of one restart, and reading what follows from them."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from fzn_sugar.constraints.catalogue import result_place
from fzn_sugar.engine.reals import cell, greatest, least
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Constraint, Var, variables_in
from fzn_sugar.search.branching.subtree import AT_LEAST, Subtree
from fzn_sugar.search.goals.memory import Settings
from fzn_sugar.search.projection import Projection
from fzn_sugar.search.worker import Worker

NARROW = 1e-9  # A float counts as fixed within this share of its size.


class Confinement:
    """The values are conditions, so that all that the engine learns holds in later restarts."""

    def __init__(self, worker: Worker) -> None:
        self.worker, self.model, self.b = worker, worker.task.model, worker.builder
        self.subtree = Subtree(worker.tree, None)

    def enter(self, settings: Settings) -> bool:
        """Returns False if propagation refutes them."""
        path = []
        for x, value in settings:
            for term, number in self._numbers(x, value):
                path.append((term, AT_LEAST, number, False))
                path.append((self.b.negated(term), AT_LEAST, -number, False))
        self.subtree.enter(path)
        return not self.worker.tree.exhausted

    def _numbers(self, x: Any, value: Any) -> Iterator[tuple[int, int]]:
        """The terms of the engine, and their values, that say that x has this value."""
        if not isinstance(x, Var):
            yield self.b.constant(1), x == value
        elif self.model.kind(x) == "set":
            universe = self.model.domain(x)
            yield self.b.constant(1), value & universe == value
            yield from zip(self.worker.terms([x]), (it in value for it in universe), strict=True)
        else:
            yield self.worker.loader.term(x), cell(value) if isinstance(value, float) else value

    def fixed(self, variables: list[Any]) -> dict[Var, Any]:
        """The values of those that have one."""
        values = {x: self._value(x) for x in variables if isinstance(x, Var)}
        return {x: value for x, value in values.items() if value is not None}

    def _value(self, x: Var) -> Any:
        if self.model.kind(x) == "float":
            term = self.worker.loader.term(x)
            low, high = least(self.b.lb(term)), greatest(self.b.ub(term))
            is_narrow = high - low < NARROW * max(1, min(abs(low), abs(high)))
            return (low + high) / 2 if is_narrow else None
        projection = Projection(self.worker.loader, [x])
        return projection.read()[0] if all(map(self.b.is_fixed, projection.terms)) else None


def deciding(model: Model, markers: list[Any]) -> Model:
    """Only the calls that say when a marker is true: its clauses, and their conditions."""
    calls = list(model.constraints())
    booleans = [
        [x for x in variables_in(call.arguments) if model.kind(Var(x)) == "bool"] for call in calls
    ]
    results, mentions = _results(calls), defaultdict(list)
    for index, scope in enumerate(booleans):
        for x in scope:
            mentions[x].append(index)
    kept, consequences = set(), list(variables_in(markers))
    for x in consequences:
        for index in mentions.pop(x, ()):
            kept.add(index)
            consequences += [results[index]] if index in results else []
    definitions = {x: index for index, x in results.items()}
    conditions = [x for index in kept for x in booleans[index]]
    for x in conditions:
        if x in definitions and definitions[x] not in kept:
            kept.add(definitions[x])
            conditions += booleans[definitions[x]]
    return model.without(set(range(len(calls))) - kept)


def _results(calls: list[Constraint]) -> dict[int, int]:
    """By reified call: the Boolean that says whether it holds. Those that only imply come first."""
    implying, equivalent = {}, {}
    places = {name: result_place(name) for name in {call.name for call in calls}} | {"bool_not": 1}
    for index, (name, arguments, *_) in enumerate(calls):
        if arguments and isinstance(result := arguments[-1], Var):
            if name.endswith("_imp"):
                implying[index] = result.index
            elif places[name] == len(arguments) - 1:
                equivalent[index] = result.index
    return implying | equivalent
