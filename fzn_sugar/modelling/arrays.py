"""Arrays of expressions, constraints or numbers, which behave as NumPy's do."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product
from math import prod
from numbers import Integral
from typing import Any, overload

from fzn_sugar.modelling.algebra import Expression, as_expression
from fzn_sugar.modelling.checks import integer, shown
from fzn_sugar.modelling.conditions import FALSE_C, TRUE_C
from fzn_sugar.modelling.expressions import looked_up
from fzn_sugar.modelling.nodes import Node
from fzn_sugar.modelling.reals import FloatExpression, FloatOperand, as_float_expression
from fzn_sugar.modelling.shapes import (
    Shape,
    broadcast,
    cells_of,
    checked_axes,
    checked_shape,
    offsets,
    strides,
)


def _elementwise(operate: Any, swap: bool = False) -> Callable[[Array, Any], Array]:
    def method(self: Array, other: Any) -> Array:
        if operate in (operator.eq, operator.ne) and (other is None or isinstance(other, str)):
            return NotImplemented  # type: ignore[no-any-return]
        return zipped(operate, other, self) if swap else zipped(operate, self, other)

    return method


class Array(Sequence[Any]):
    """Made by `Problem`, or from sequences in sequences. Its operators act on each cell."""

    __array_priority__ = 300
    _joined = False  # Whether + has made it of two sequences of variables.

    def __init__(self, rows: Iterable[Any]) -> None:
        self._cells, self._shape = _cells(rows)
        if not self._shape:
            raise TypeError(f"an array is made from a sequence, not from {rows}")

    @property
    def shape(self) -> tuple[int, ...]:
        return self._shape

    def flatten(self) -> Array:
        """The cells in one row."""
        return array_of(self._cells, (len(self._cells),))

    def reshape(self, *shape: int | tuple[int, ...]) -> Array:
        """The same cells. One size may be -1, for whatever is left."""
        sizes = shape[0] if len(shape) == 1 else shape
        return array_of(self._cells, checked_shape(sizes, len(self._cells)))

    @property
    def T(self) -> Array:
        """With the axes in reverse."""
        places = offsets(self._axes()[::-1])
        return array_of([self._cells[it] for it in places], self._shape[::-1])

    def _axes(self) -> list[range]:
        """How far each place on each axis is into the cells."""
        steps = [max(step, 1) for step in strides(self._shape)]
        return [range(0, n * step, step) for n, step in zip(self._shape, steps, strict=True)]

    def sum(self, axis: int | tuple[int, ...] | None = None, out: None = None) -> Any:
        """Of all the cells, or an array of the sums along some axes. NumPy passes `out`."""
        if out is not None:
            raise TypeError("the sum of an array cannot be written to another")
        if axis is None:
            return _total(self._cells)
        axes, summed = self._axes(), checked_axes(axis, self._shape)
        along = offsets([axes[i] for i in summed])
        kept = [it for i, it in enumerate(axes) if i not in summed]
        sums = [_total([self._cells[at + step] for step in along]) for at in offsets(kept)]
        return _result(sums, tuple(map(len, kept)))

    def __getitem__(self, index: Any) -> Any:
        """For each axis an integer, a slice or an expression."""
        if type(index) is int and len(self._shape) == 1:
            return self._cells[index]
        indices = index if isinstance(index, tuple) else (index,)
        if len(indices) > len(self._shape):
            raise IndexError(f"an array of shape {self._shape} cannot take {len(indices)} indices")
        start, kept, varied, variables = 0, [], [], []
        axes = self._axes()
        for axis, it in zip(axes, indices, strict=False):
            if isinstance(it, slice):
                kept.append(axis[it])
            elif isinstance(it, Expression) and it._as_sum().weights():
                varied.append(axis)
                variables.append(it)
            else:
                start += axis[_place(it, len(axis))]
        kept += axes[len(indices) :]
        places = offsets(kept, start)
        if not variables:
            return _result([self._cells[at] for at in places], tuple(map(len, kept)))
        steps, sizes = offsets(varied), list(map(len, varied))
        if not steps:
            raise IndexError("an axis without places cannot be indexed")
        entries = ([self._cells[at + step] for step in steps] for at in places)
        return _result([looked_up(it, sizes, variables) for it in entries], tuple(map(len, kept)))

    def __len__(self) -> int:
        return self._shape[0]

    def __iter__(self) -> Iterator[Any]:
        if len(self._shape) == 1:
            return iter(self._cells)
        return map(self.__getitem__, range(len(self)))

    def __contains__(self, item: object) -> bool:
        """Whether a cell is that very expression, or that number."""
        return any(_is_same(item, cell) for cell in self._cells)

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        for place in range(len(self))[start:stop]:
            if _is_same(value, self[place]):
                return place
        raise ValueError(f"{value} is not in the array")

    def count(self, value: Any) -> int:
        return sum(_is_same(value, it) for it in self)

    def __bool__(self) -> bool:
        raise TypeError(
            "an array has no truth value: pass it to post(), any_of() or all_of(), or take len()"
        )

    def __repr__(self) -> str:
        return f"Array({self})"

    def __str__(self) -> str:
        return shown(list(self))

    __hash__ = object.__hash__
    __eq__, __ne__ = _elementwise(operator.eq), _elementwise(operator.ne)  # type: ignore[assignment]
    __le__, __lt__ = _elementwise(operator.le), _elementwise(operator.lt)
    __ge__, __gt__ = _elementwise(operator.ge), _elementwise(operator.gt)
    __add__, __radd__ = _elementwise(operator.add), _elementwise(operator.add, True)
    __sub__, __rsub__ = _elementwise(operator.sub), _elementwise(operator.sub, True)
    __mul__, __rmul__ = _elementwise(operator.mul), _elementwise(operator.mul, True)
    __mod__, __rmod__ = _elementwise(operator.mod), _elementwise(operator.mod, True)
    __pow__, __rpow__ = _elementwise(operator.pow), _elementwise(operator.pow, True)
    __and__, __rand__ = _elementwise(operator.and_), _elementwise(operator.and_, True)
    __or__, __ror__ = _elementwise(operator.or_), _elementwise(operator.or_, True)
    __xor__, __rxor__ = _elementwise(operator.xor), _elementwise(operator.xor, True)
    __truediv__ = _elementwise(operator.truediv)
    __rtruediv__ = _elementwise(operator.truediv, True)
    __floordiv__ = _elementwise(operator.floordiv)
    __rfloordiv__ = _elementwise(operator.floordiv, True)

    def _each(self, function: Callable[[Any], Any]) -> Array:
        return array_of(list(map(function, _cells(self)[0])), self._shape)

    def __neg__(self) -> Array:
        return self._each(operator.neg)

    def __abs__(self) -> Array:
        return self._each(abs)

    def __invert__(self) -> Array:
        return self._each(operator.invert)

    def __matmul__(self, other: Iterable[Any]) -> Any:
        return _matrix_product(self, other)

    def __rmatmul__(self, other: Iterable[Any]) -> Any:
        return _matrix_product(other, self)


@overload
def to_float(value: FloatOperand) -> FloatExpression: ...
@overload
def to_float(value: Iterable[Any]) -> Array: ...
def to_float(value: Any) -> Any:
    """An integer expression as a float one, which may meet float constants. Also of an array."""
    cells, shape = _cells(value)
    return _result(list(map(as_float_expression, cells)), shape)


def array_of(cells: list[Any], shape: Shape) -> Array:
    array = Array.__new__(Array)
    array._cells, array._shape = cells, shape
    return array


def _result(cells: list[Any], shape: Shape) -> Any:
    return array_of(cells, shape) if shape else cells[0]


def _cells(value: Any) -> tuple[list[Any], Shape]:
    return (value._cells, value._shape) if isinstance(value, Array) else cells_of(value)


def _is_same(one: object, other: object) -> bool:
    if isinstance(one, Node) or isinstance(other, Node):
        return one is other
    return bool(one == other)


def _place(index: Any, size: int) -> int:
    """A constant expression does not count from the end."""
    counts_back = not isinstance(index, Expression)
    place = integer(index, "an index") if counts_back else index.constant
    if not -size * counts_back <= place < size:
        raise IndexError(f"the index {place} is outside 0..{size - 1}")
    return int(place)


def _total(cells: list[Any]) -> Any:
    total = sum(cells)
    return as_expression(total) if isinstance(total, Integral) else total


def zipped(operate: Any, left: Any, right: Any) -> Array:
    if any(isinstance(it, Array) and it._joined for it in (left, right)):
        raise TypeError(
            "+ has joined two sequences of variables: write Array(xs) + ys to add them cell by "
            "cell, or Array(xs + ys) to go on with the joined one"
        )
    (xs, one), (ys, other) = _cells(left), _cells(right)
    shape, firsts, seconds = broadcast(one, other)
    cells = [operate(xs[i], ys[j]) for i, j in zip(firsts, seconds, strict=True)]
    return array_of([(FALSE_C, TRUE_C)[it] if type(it) is bool else it for it in cells], shape)


def _matrix_product(left: Any, right: Any) -> Any:
    (xs, one), (ys, other) = _cells(left), _cells(right)
    if not (0 < len(one) <= 2 and 0 < len(other) <= 2 and one[-1] == other[0]):
        raise ValueError(f"@ cannot multiply arrays of the shapes {one} and {other}")
    length, width = other[0], prod(other[1:])
    rows = [xs[i * length : (i + 1) * length] for i in range(prod(one[:-1]))]
    columns = [ys[j::width] for j in range(width)]
    cells = [_total(list(map(operator.mul, *pair))) for pair in product(rows, columns)]
    return _result(cells, one[:-1] + other[1:])
