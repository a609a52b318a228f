"""Parts of a model as models of their own, with only the variables and definitions they use."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from math import inf
from typing import Any, NamedTuple

from fzn_sugar.constraints.catalogue import result_place
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import LIMIT, Constraint, IntSet, Var, variables_in

CONNECTIVES = ("bool_", "array_bool_")  # How their names start.


class Relaxed(NamedTuple):
    """Variables that lose their domains."""

    variables: Collection[int]
    slightly: bool = False  # If so, an integer only gets a few times as many values.


NOTHING = Relaxed(())


class Parts:
    """Groups hold indices of calls, and may overlap. A call in no group is in every part."""

    def __init__(self, model: Model, groups: Sequence[Sequence[int]]) -> None:
        self.model, self.groups = model, groups
        self.calls = list(model.constraints())
        self.scopes = [list(variables_in(call.arguments)) for call in self.calls]
        grouped = {index for group in groups for index in group}
        background = [i for i in range(len(self.calls)) if i not in grouped]
        self._definitions = self._total_definitions(background)
        self._always = set(background) - set(self._definitions.values())
        self._empty = [x for x in range(model.variable_count()) if _is_empty(model, Var(x))]

    def calls_of(self, subset: Iterable[int]) -> list[int]:
        calls = self._always.union(*(self.groups[group] for group in subset))
        return with_definitions(calls, self.scopes, self._definitions)

    def variables_of(self, subset: Iterable[int]) -> set[int]:
        return set(self._empty).union(*(self.scopes[i] for i in self.calls_of(subset)))

    def start(self, relaxed: Relaxed = NOTHING) -> "Copy":
        """A part with no calls yet."""
        copy = Copy(self.model, relaxed)
        copy.value(list(map(Var, self._empty)))
        return copy

    def part(self, subset: Iterable[int], relaxed: Relaxed = NOTHING) -> Model:
        copy = self.start(relaxed)
        for index in self.calls_of(subset):
            copy.model.add(copy.call(self.calls[index]))
        return copy.model

    def _total_definitions(self, background: list[int]) -> dict[int, int]:
        """By variable. Any solution extends to these calls, since no circle is among them."""
        found: dict[int, int] = {}
        for index in background:
            if is_total(self.model, self.calls[index]):
                found.setdefault(self.scopes[index][-1], index)
        uses = Counter(x for index in found.values() for x in self.scopes[index][:-1])
        unused = [x for x in found if not uses[x]]
        for result in unused:
            for x in self.scopes[found[result]][:-1]:
                uses[x] -= 1
                if not uses[x] and x in found:
                    unused.append(x)
        return {x: found[x] for x in unused}


class Copy:
    """A new model, which gets each variable of the old one when it is first mentioned."""

    def __init__(self, source: Model, relaxed: Relaxed = NOTHING) -> None:
        self.source, self.relaxed, self.model = source, relaxed, Model()
        self._images: dict[int, Var] = {}

    def call(self, call: Constraint) -> Constraint:
        return call._replace(arguments=self.value(call.arguments))

    def value(self, value: Any) -> Any:
        if isinstance(value, list):
            return [self.value(item) for item in value]
        if not isinstance(value, Var):
            return value
        if value.index not in self._images:
            self._images[value.index] = self.twin(value)
        return self._images[value.index]

    def twin(self, x: Var) -> Var:
        """A new variable with the domain of an old one."""
        source, model, kind = self.source, self.model, self.source.kind(x)
        relaxed = x.index in self.relaxed.variables
        if kind == "float":
            return model.new_float(*((-inf, inf) if relaxed else source.float_bounds(x)))
        if kind == "set":
            return model.new_set(source.domain(x))
        if kind == "int" and relaxed and self.relaxed.slightly and x.index not in source.unbounded:
            return model.new_int(_widened(source.domain(x)))
        if kind == "int" and (relaxed or x.index in source.unbounded):
            return model.new_unbounded_int(source.unbounded.get(x.index, "a relaxed variable"))
        if kind == "int":
            return model.new_int(source.domain(x))
        twin = model.new_bool()
        model.set_domain(twin, source.domain(x))
        return twin


def is_total(model: Model, call: Constraint) -> bool:
    """Whether its last argument is a variable that has a value whatever the others are."""
    name, count = call.name, len(call.arguments)
    result = call.arguments[-1] if count else None
    if not isinstance(result, Var) or model.kind(result) not in ("bool", "int"):
        return False
    decides = name.endswith(("_reif", "_imp")) or name in ("bool2int", "bool_not")
    if not decides and not (name.startswith(CONNECTIVES) and result_place(name) == count - 1):
        return False
    domain = model.domain(result)
    return 0 in domain and 1 in domain


def with_definitions(
    calls: Iterable[int], scopes: Sequence[Sequence[int]], definitions: Mapping[int, int]
) -> list[int]:
    """These calls, the definitions of their variables, and so on, in the model's order."""
    reached = set(calls)
    pending = list(reached)
    while pending:
        for x in scopes[pending.pop()]:
            if x in definitions and definitions[x] not in reached:
                reached.add(definitions[x])
                pending.append(definitions[x])
    return sorted(reached)


def _widened(domain: IntSet) -> IntSet:
    low, high = (domain.ranges[0][0], domain.ranges[-1][1]) if domain else (0, 0)
    margin = high - low + 2
    return IntSet([(max(low - margin, -LIMIT), min(high + margin, LIMIT))])


def _is_empty(model: Model, x: Var) -> bool:
    if model.kind(x) == "float":
        low, high = model.float_bounds(x)
        return low > high
    return model.kind(x) != "set" and not model.domain(x)
