"""The shapes of arrays, whose cells are kept row by row."""

from collections.abc import Sequence
from math import prod
from numbers import Real
from typing import Any, TypeAlias

from fzn_sugar.modelling.checks import described, integer, is_collection, natural, plain
from fzn_sugar.modelling.nodes import Node

Shape: TypeAlias = tuple[int, ...]

MAX_AXES = 32


def checked_shape(sizes: Any, cells: int | None = None) -> Shape:
    """Given the number of cells, one size may be -1."""
    shape = [integer(it, "a size") for it in (sizes if is_collection(sizes) else [sizes])]
    if not 0 < len(shape) <= MAX_AXES:
        raise ValueError(f"a shape has 1 to {MAX_AXES} sizes, not {len(shape)}")
    if cells is not None and shape.count(-1) == 1 and prod(shape) < 0:
        shape[shape.index(-1)] = cells // -prod(shape)
    found = tuple(natural(it, "the size of an array") for it in shape)
    if cells is not None and prod(found) != cells:
        raise ValueError(f"{cells} cells do not fill the shape {sizes}")
    return found


def checked_axes(given: Any, shape: Shape) -> list[int]:
    """One axis or a tuple of them, counted from the first."""
    axes = [integer(it, "axis") for it in (given if isinstance(given, tuple) else [given])]
    for axis in axes:
        if not -len(shape) <= axis < len(shape):
            raise IndexError(f"an array of shape {shape} has no axis {axis}")
    found = sorted({axis % len(shape) for axis in axes})
    if len(found) < len(axes):
        raise ValueError(f"an axis is repeated in {given}")
    return found


def strides(shape: Shape) -> list[int]:
    return [prod(shape[axis + 1 :]) for axis in range(len(shape))]


def offsets(axes: Sequence[Sequence[int]], start: int = 0) -> list[int]:
    """Every sum of one step from each axis, with the last axis moving fastest."""
    places = [start]
    for axis in axes:
        places = [place + step for place in places for step in axis]
    return places


def broadcast(one: Shape, other: Shape) -> tuple[Shape, list[int], list[int]]:
    """The shape of a result by NumPy's rule, and for each of its cells those of the operands."""
    rank = max(len(one), len(other))
    padded = [(1,) * (rank - len(it)) + it for it in (one, other)]
    if any(m != n and 1 not in (m, n) for m, n in zip(*padded, strict=True)):
        raise ValueError(f"arrays of the shapes {one} and {other} do not match")
    shape = tuple(n if m == 1 else m for m, n in zip(*padded, strict=True))

    def places(own: Shape) -> list[int]:
        steps = [step * (size > 1) for step, size in zip(strides(own), own, strict=True)]
        return offsets([[i * it for i in range(n)] for it, n in zip(steps, shape, strict=True)])

    return shape, places(padded[0]), places(padded[1])


def cells_of(value: Any) -> tuple[list[Any], Shape]:
    """Of sequences in sequences, or of one thing, whose shape is ()."""
    if hasattr(value, "tolist") and hasattr(value, "flatten"):  # It is NumPy's.
        return list(map(_cell, value.flatten().tolist())), tuple(value.shape)
    cells, shape = [value], list[int]()
    while cells and is_collection(cells[0]) and len(shape) < MAX_AXES:
        if any(isinstance(it, set | frozenset | dict) for it in cells):
            raise TypeError("an array is made from sequences, not from sets or dictionaries")
        rows = [list(it) for it in cells if is_collection(it)]
        if len(rows) < len(cells) or len(set(map(len, rows))) > 1:
            raise ValueError("the rows of an array must have the same length")
        cells = [cell for row in rows for cell in row]
        shape.append(len(rows[0]))
    return list(map(_cell, cells)), tuple(shape)


def _cell(value: Any) -> Any:
    if isinstance(value, Node) or type(value) in (int, float):
        return value
    number = plain(value)
    if is_collection(number):
        raise ValueError("the rows of an array must have the same length")
    if not isinstance(number, Real):
        raise TypeError(f"an array holds numbers and expressions, not {described(value)}")
    return int(number) if isinstance(number, int) else float(number)
