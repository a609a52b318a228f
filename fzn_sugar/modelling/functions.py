"""SUGAR's functions: maximum, minimum, element, staged element and occurrence."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, overload

from fzn_sugar.constraints.elements import check_stages
from fzn_sugar.model.values import Constraint as Call
from fzn_sugar.model.values import IntSet, ModelError, Scalar
from fzn_sugar.modelling.checks import in_range, integer, integer_set, integers
from fzn_sugar.modelling.conditions import shown
from fzn_sugar.modelling.expressions import (
    Bounds,
    Expression,
    Function,
    IntVar,
    Operand,
    as_expression,
    as_expressions,
)


def maximum(items: Iterable[Operand]) -> Expression:
    """The greatest of some expressions."""
    return Extreme("maximum", _some(items, "the items of maximum"))


def minimum(items: Iterable[Operand]) -> Expression:
    """The least of some expressions."""
    return Extreme("minimum", _some(items, "the items of minimum"))


def element(items: Iterable[Operand], index: Operand, offset: int = 0) -> Expression:
    """items[index + offset], counted from 0. Posting it keeps the index within the items."""
    if isinstance(items, set | frozenset | dict):
        raise TypeError(f"the items of element must be a sequence, not a {type(items).__name__}")
    entries = _some(items, "the items of element")
    place = as_expression(index)._as_sum().plus(integer(offset, "offset"), as_expression(1))
    if not place.weights:
        if not 0 <= place.constant < len(entries):
            raise IndexError(f"the index {place.constant} is outside 0..{len(entries) - 1}")
        return entries[place.constant]
    # The constant goes into the call, so that holes reach the index variable itself.
    return Element(place - place.constant, in_range(-place.constant), entries)


def stage_element(values: Iterable[int], stages: Iterable[int], index: Operand) -> Expression:
    """values[0] below stages[0], values[1] from there up to stages[1] - 1, and so on."""
    values, stages = integers(values, "the values"), integers(stages, "the stages")
    if not values:
        raise ValueError("the values of stage_element must not be empty")
    try:
        check_stages(values, stages)
    except ModelError as error:
        raise ValueError(f"stage_element: {error.cause}") from None
    return StageElement(values, stages, as_expression(index))


def occur(values: Iterable[int], variables: Iterable[Operand]) -> Expression:
    """How many of the variables take one of the values."""
    wanted = integer_set(values, "the values, which come first in occur(values, variables),")
    return Occurrence(wanted, as_expressions(variables, "the variables of occur"))


def _some(items: Iterable[Operand], what: str) -> list[Expression]:
    expressions = as_expressions(items, what)
    if not expressions:
        raise ValueError(f"{what} must not be empty")
    return expressions


class IntVars(Sequence[IntVar]):
    """Variables that an expression can index, made by `Problem.int_vars`."""

    def __init__(self, variables: Iterable[IntVar]) -> None:
        self._variables = list(variables)

    @overload
    def __getitem__(self, index: int) -> IntVar: ...
    @overload
    def __getitem__(self, index: slice) -> IntVars: ...
    @overload
    def __getitem__(self, index: Expression) -> Expression: ...

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, Expression):
            return element(self._variables, index)
        found = self._variables[index]
        return IntVars(found) if isinstance(index, slice) else found

    def __len__(self) -> int:
        return len(self._variables)

    def __iter__(self) -> Iterator[IntVar]:
        return iter(self._variables)

    def __contains__(self, item: object) -> bool:
        return any(item is variable for variable in self._variables)

    def __add__(self, other: Iterable[IntVar]) -> IntVars:
        return IntVars([*self, *other])

    def __radd__(self, other: Iterable[IntVar]) -> IntVars:
        return IntVars([*other, *self])

    def __repr__(self) -> str:
        return repr(self._variables)


class Extreme(Function):
    def __init__(self, name: str, operands: list[Expression]) -> None:
        super().__init__(operands)
        self.name = name

    def value(self, operands: list[int]) -> int:
        return max(operands) if self.name == "maximum" else min(operands)

    def bounds(self, operands: list[Bounds]) -> Bounds:
        return self.value([it[0] for it in operands]), self.value([it[1] for it in operands])

    def call(self, operands: list[Scalar], result: Scalar) -> Call:
        return Call(f"array_int_{self.name}", [result, operands])

    def __repr__(self) -> str:
        return f"{self.name}({shown(self.operands)})"


class Element(Function):
    """The operands are the index, and then the entries."""

    def __init__(self, index: Expression, first: int, entries: list[Expression]) -> None:
        super().__init__([index, *entries])
        self.first = first

    def value(self, operands: list[int]) -> int:
        place = operands[0] - self.first
        if not 0 <= place < len(operands) - 1:
            raise IndexError(f"the index of {self} is {place} in this solution")
        return operands[place + 1]

    def bounds(self, operands: list[Bounds]) -> Bounds:
        return min(it[0] for it in operands[1:]), max(it[1] for it in operands[1:])

    def call(self, operands: list[Scalar], result: Scalar) -> Call:
        return Call("sugar_int_element", [operands[0], self.first, operands[1:], result])

    def __repr__(self) -> str:
        return f"element({shown(self.operands[1:])}, {self.operands[0] - self.first})"


class StageElement(Function):
    def __init__(self, values: list[int], stages: list[int], index: Expression) -> None:
        super().__init__([index])
        self.values, self.stages = values, stages

    def value(self, operands: list[int]) -> int:
        return self.values[bisect_right(self.stages, operands[0])]

    def bounds(self, operands: list[Bounds]) -> Bounds:
        return min(self.values), max(self.values)

    def call(self, operands: list[Scalar], result: Scalar) -> Call:
        return Call("sugar_stage_element", [[*self.values], [*self.stages], *operands, result])

    def __repr__(self) -> str:
        return f"stage_element({shown(self.values)}, {shown(self.stages)}, {self.operands[0]})"


class Occurrence(Function):
    def __init__(self, values: IntSet, operands: list[Expression]) -> None:
        super().__init__(operands)
        self.values = values

    def value(self, operands: list[int]) -> int:
        return sum(value in self.values for value in operands)

    def bounds(self, operands: list[Bounds]) -> Bounds:
        return 0, len(operands)

    def call(self, operands: list[Scalar], result: Scalar) -> Call:
        return Call("fzn_among", [result, operands, self.values])

    def __repr__(self) -> str:
        return f"occur({shown(self.values)}, {shown(self.operands)})"
