"""What the user calls each variable, and short ways to write many of them."""

from collections.abc import Iterable
from itertools import product
from math import prod
from typing import NamedTuple

from fzn_sugar.explain.paths import Place, frames
from fzn_sugar.explain.statements import has, text
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import IntSet, Origins, Value, Var

GENERATED = "X_INTRODUCED_"
MOST_LISTED = 40


class Name(NamedTuple):
    stem: str
    indices: tuple[int, ...] = ()

    def __str__(self) -> str:
        return f"{self.stem}[{', '.join(map(str, self.indices))}]" if self.indices else self.stem


class Names:
    """Only a printed array keeps its shape in FlatZinc, and MiniZinc 2.10 drops even its name."""

    def __init__(self, model: Model, origins: Origins) -> None:
        self.names: dict[int, Name] = {}
        self.paths = {
            it.value.index: path
            for it in origins.declarations
            if isinstance(it.value, Var) and (path := text(it.annotations, "mzn_path"))
        }
        for name, value, dimensions in model.outputs:
            is_internal = isinstance(value, list) and not dimensions  # As search/goals adds them.
            if not name.startswith(GENERATED) and not is_internal:
                self._enter(name, value, product(*(range(a, z + 1) for a, z in dimensions)))
        printed = {output.name for output in model.outputs}
        for it in origins.declarations:
            if not it.name.startswith(GENERATED):
                self._enter_flat(it.name, it.value)
            elif isinstance(it.value, Var) and not has(it.annotations, "var_is_introduced"):
                self._enter_from_path(it.value.index)
            elif isinstance(it.value, list) and it.name in printed:
                self._enter(it.name, it.value, ((i + 1,) for i in range(len(it.value))))
        self._made = origins.names

    def _enter(self, stem: str, value: Value, indices: Iterable[tuple[int, ...]]) -> None:
        for item, at in zip(value if isinstance(value, list) else [value], indices, strict=False):
            if isinstance(item, Var):
                self.names.setdefault(item.index, Name(stem, at))

    def _enter_flat(self, stem: str, value: Value) -> None:
        if isinstance(value, list):
            self._enter(f"array1d({stem})", value, ((i + 1,) for i in range(len(value))))
        else:
            self._enter(stem, value, [()])

    def _enter_from_path(self, x: int) -> None:
        match [frame.what.partition("|") for frame in frames(self.paths.get(x, ""))]:
            case [("id", _, stem), ("il", _, offset)] if offset.isdecimal():
                self.names.setdefault(x, Name(f"array1d({stem})", (int(offset) + 1,)))

    def name(self, x: int) -> Name:
        return self.names.get(x) or Name(self._made.get(x, f"variable {x + 1}"))

    def place(self, x: int) -> Place | None:
        """Of its declaration."""
        return next((it.place for it in frames(self.paths.get(x, "")) if it.place.file), None)

    def summary(self, variables: Iterable[int]) -> str:
        """Such as `n, x[1..5, 3]`."""
        by_stem: dict[str, set[tuple[int, ...]]] = {}
        for name in map(self.name, sorted(set(variables))):
            by_stem.setdefault(name.stem, set()).add(name.indices)
        items = [it for stem, cells in by_stem.items() for it in _slices(stem, cells)]
        more = f" and {len(items) - MOST_LISTED} more" if len(items) > MOST_LISTED else ""
        return ", ".join(items[:MOST_LISTED]) + more


def _slices(stem: str, cells: set[tuple[int, ...]]) -> list[str]:
    axes = [IntSet.of(axis) for axis in zip(*cells, strict=False)]
    if axes and prod(axis.size() for axis in axes) == len(cells):
        return [f"{stem}[{', '.join(map(set_text, axes))}]"]
    if len(axes) < 2:
        return [stem]
    rows = ({cell for cell in cells if cell[0] == first} for first in axes[0])
    if axes[0].size() > 1:
        return [it for row in rows for it in _slices(stem, row)]
    return [str(Name(stem, cell)) for cell in sorted(cells)]


def set_text(values: IntSet) -> str:
    """A single value stands alone, as an index does."""
    runs = [str(a) if a == z else f"{a}..{z}" for a, z in values.ranges]
    if len(runs) > MOST_LISTED:
        runs[MOST_LISTED - 1 : -1] = ["..."]
    return runs[0] if len(runs) == 1 else f"{{{', '.join(runs)}}}"
