"""A model as FlatZinc."""

import re
from collections.abc import Iterator
from math import isfinite
from typing import Any

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Annotation, IntSet, Output, Var

KEYWORDS = frozenset(
    "ann annotation any array bool case constraint default diff div else elseif endif enum false "
    "float function if in include int intersect let list maximize minimize mod not of op opt "
    "output par predicate record satisfy set solve string subset superset symdiff test then true "
    "tuple type union var where xor".split()
)


def flatzinc_lines(model: Model) -> Iterator[str]:
    return _Exporter(model).lines()


def _words(value: Any) -> Iterator[str]:
    """The names in annotations, which a variable of the same name would hide."""
    if isinstance(value, Annotation):
        yield value.name
        yield from _words(list(value.arguments))
    elif isinstance(value, list):
        for item in value:
            yield from _words(item)


class _Exporter:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.taken = {*KEYWORDS, *_words(model.annotations)}
        titles = [it.name and self._identifier(it.name) for it in model.outputs]
        self.titles = [title or self._identifier(f"v{i}") for i, title in enumerate(titles)]
        pairs = zip(model.outputs, self.titles, strict=True)
        self.shown = {it.value.index: title for it, title in pairs if isinstance(it.value, Var)}
        count = model.variable_count()
        self.names = [self.shown.get(i) or self._identifier(f"X_{i}") for i in range(count)]

    def _identifier(self, name: str) -> str:
        """As near to the name as FlatZinc allows, and not yet in use."""
        stem = re.sub(r"\W+", "_", name, flags=re.ASCII).strip("_")
        identifier = stem = stem if stem[:1].isalpha() else f"v{stem}"
        while identifier in self.taken:
            identifier = stem = f"{stem}_{len(self.taken)}"
        self.taken.add(identifier)
        return identifier

    def lines(self) -> Iterator[str]:
        model = self.model
        for index, name in enumerate(self.names):
            note = " :: output_var" if index in self.shown else ""
            yield f"var {self._type(Var(index))}: {name}{note};\n"
        for output, title in zip(model.outputs, self.titles, strict=True):
            if isinstance(output.value, list):
                yield self._array(output, output.value, title)
        for index, (low, high) in model.float_ranges.items():
            if isfinite(low) != isfinite(high):
                pair = [low, Var(index)] if isfinite(low) else [Var(index), high]
                yield f"constraint float_le({self._listed(pair)});\n"
        for call in model.constraints():
            yield f"constraint {call.name}({self._listed(call.arguments)});\n"
        notes = "".join(f" :: {self._text(it)}" for it in model.annotations)
        target = "" if model.objective is None else f" {self._text(model.objective)}"
        yield f"solve{notes} {model.goal}{target};\n"

    def _type(self, x: Var) -> str:
        kind = self.model.kind(x)
        if kind == "float":
            low, high = self.model.float_bounds(x)
            return f"{low!r}..{high!r}" if isfinite(low) and isfinite(high) else "float"
        return "bool" if kind == "bool" else self._text(self.model.domain(x))

    def _array(self, output: Output, cells: list[Any], title: str) -> str:
        kind = self.model.kind(cells[0]) if cells else "int"
        axes = ", ".join(f"{low}..{high}" for low, high in output.dimensions)
        declared = f"array [1..{len(cells)}] of var {kind}: {title}"
        return f"{declared} :: output_array([{axes}]) = {self._text(cells)};\n"

    def _listed(self, values: Any) -> str:
        return ", ".join(map(self._text, values))

    def _text(self, value: Any) -> str:
        if isinstance(value, Var):
            return self.names[value.index]
        if isinstance(value, list):
            return f"[{self._listed(value)}]"
        if isinstance(value, Annotation):
            return value.name + (f"({self._listed(value.arguments)})" if value.arguments else "")
        if isinstance(value, IntSet):
            is_range = len(value.ranges) == 1
            return "{}..{}".format(*value.ranges[0]) if is_range else f"{{{self._listed(value)}}}"
        return str(value).lower()
