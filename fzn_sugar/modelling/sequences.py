"""Integer variables that are made by a count: an array that also behaves as a list."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, overload

from fzn_sugar.modelling.algebra import Expression
from fzn_sugar.modelling.arrays import Array, zipped
from fzn_sugar.modelling.checks import is_collection
from fzn_sugar.modelling.variables import IntVar


class IntVars(Array, Sequence[IntVar]):
    """What `Problem.int_vars` makes of a count. As with lists, + joins it to another sequence."""

    def __init__(self, variables: Iterable[IntVar], joined: bool = False) -> None:
        self._cells, self._joined = list(variables), joined
        self._shape = (len(self._cells),)

    @overload
    def __getitem__(self, index: int) -> IntVar: ...
    @overload
    def __getitem__(self, index: slice) -> IntVars: ...
    @overload
    def __getitem__(self, index: Expression) -> Expression: ...

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return IntVars(self._cells[index], self._joined)
        return super().__getitem__(index)

    def __iter__(self) -> Iterator[IntVar]:
        return iter(self._cells)

    def __add__(self, other: Any) -> Any:
        if _joins(other):
            return IntVars([*self, *other], joined=True)
        return zipped(operator.add, self, other)

    def __radd__(self, other: Any) -> Any:
        if _joins(other):
            return IntVars([*other, *self], joined=True)
        return zipped(operator.add, other, self)

    def __eq__(self, other: Any) -> Array:  # type: ignore[override]
        if isinstance(other, IntVars):
            return Likeness(operator.eq, self, other)
        return super().__eq__(other)

    def __ne__(self, other: Any) -> Array:  # type: ignore[override]
        if isinstance(other, IntVars):
            return Likeness(operator.ne, self, other)
        return super().__ne__(other)

    __hash__ = object.__hash__

    def __bool__(self) -> bool:
        return bool(self._cells)

    def __repr__(self) -> str:
        return repr(self._cells)

    __str__ = __repr__


class Likeness(Array):
    """xs == ys, or xs != ys. For `xs in rows`, its truth is whether they are the same object."""

    def __init__(self, operate: Any, left: IntVars, right: IntVars) -> None:
        self._operate, self._sides, self._was_tested = operate, (left, right), False

    def __bool__(self) -> bool:
        self._was_tested = True
        return bool(self._operate(*map(id, self._sides)))

    @cached_property
    def _array(self) -> Array:
        if self._was_tested:
            raise TypeError("xs == ys cannot be chained or joined by and: post each comparison")
        return zipped(self._operate, *self._sides)

    _cells = property(lambda self: self._array._cells)
    _shape = property(lambda self: self._array._shape)


def _joins(other: object) -> bool:
    return isinstance(other, IntVars) or (is_collection(other) and not hasattr(other, "shape"))
