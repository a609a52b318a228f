"""The calls of a FlatZinc file, gathered into the constraints that the user wrote.

A statement is one instance of a constraint. It has the calls that state it, and those that define
the values that MiniZinc introduced for it. Statements may share such definitions.
"""

from collections import Counter
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

from fzn_sugar.explain.parts import is_total, with_definitions
from fzn_sugar.explain.paths import Frame, statement_frames
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Annotation, Origins, Var, variables_in


class Statement(NamedTuple):
    calls: list[int]  # Without the definitions.
    path: tuple[Frame, ...]  # Empty without --keep-paths.
    name: str  # Of the constraint item,
    label: str  # and of the expression, which may differ from one instance to the next.


class Statements:
    def __init__(self, model: Model, origins: Origins) -> None:
        self.model, self.origins = model, origins
        self.calls = list(model.constraints())
        self.scopes = [list(variables_in(call.arguments)) for call in self.calls]
        self.introduced = {
            it.value.index
            for it in origins.declarations
            if isinstance(it.value, Var)
            and origins.names.get(it.value.index) == it.name
            and has(it.annotations, "var_is_introduced")
        }
        self.definitions = self._definitions()
        # These restrict nothing, so they belong to no statement and always hold.
        self._total = {i for i in self.definitions.values() if is_total(model, self.calls[i])}
        self._stated = self._stating_calls()
        self.all = self._gather()

    def groups(self) -> list[list[int]]:
        return [[i for i in self.reach(it.calls) if i not in self._total] for it in self.all]

    def reach(self, calls: Iterable[int]) -> list[int]:
        return with_definitions(calls, self.scopes, self.definitions)

    def domains(self) -> list[Var]:
        """Those that may be named, the user's own last, as the later are the likelier to stay."""
        unnamed = self._total | set(self._stated)  # The domain of such a result is its statement.
        offered = [
            Var(x)
            for x in range(self.model.variable_count())
            if self.model.kind(Var(x)) in ("int", "float")
            and x not in self.model.unbounded
            and self.definitions.get(x) not in unnamed
        ]
        return sorted(offered, key=lambda x: x.index not in self.introduced)

    def mentions(self, name: str) -> bool:
        """Whether some call has this annotation."""
        return any(has(it, name) for it in self.origins.annotations.values())

    def _definitions(self) -> dict[int, int]:
        found: dict[int, int] = {}
        for index, annotations in self.origins.annotations.items():
            x = argument(annotations, "defines_var")
            if isinstance(x, Var) and x.index in self.introduced and x.index in self.scopes[index]:
                found.setdefault(x.index, index)
        return found

    def _stating_calls(self) -> list[int]:
        """A definition that nothing uses states something too: the domain of its result."""
        uses = Counter(x for scope in self.scopes for x in scope)
        defining = {index for x, index in self.definitions.items() if uses[x] > 1}
        candidates = [i for i in range(len(self.calls)) if i not in self._total]
        reached = set(self.reach(i for i in candidates if i not in defining))
        return [i for i in candidates if i not in defining or i not in reached]

    def _gather(self) -> list[Statement]:
        found: dict[Hashable, Statement] = {}
        for index in self._stated:
            annotations = self.origins.annotations.get(index, [])
            path = statement_frames(text(annotations, "mzn_path"))
            name = text(annotations, "mzn_constraint_name")
            label = text(annotations, "mzn_expression_name")
            if index in self.origins.domains:
                path, name, label = (), "", ""
            key = path or ((name, label) if label else index)
            known = found.setdefault(key, Statement([], path, name, label))
            known.calls.append(index)
            found[key] = known._replace(name=known.name or name, label=known.label or label)
        return list(found.values())


def has(annotations: list[Annotation], name: str) -> bool:
    return any(it.name == name for it in annotations)


def argument(annotations: list[Annotation], name: str) -> Any:
    return next((it.arguments[0] for it in annotations if it.name == name and it.arguments), None)


def text(annotations: list[Annotation], name: str) -> str:
    found = argument(annotations, name)
    return found if isinstance(found, str) else ""
