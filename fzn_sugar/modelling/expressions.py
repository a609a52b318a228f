"""The functions that can stand in an expression."""

from collections.abc import Iterable, Sequence
from numbers import Integral, Real
from typing import Any, overload

from fzn_sugar.constraints.elements import check_stages
from fzn_sugar.model.values import ModelError
from fzn_sugar.modelling.algebra import (
    Constraint,
    Expression,
    Function,
    Operand,
    as_constraint,
    as_expression,
    as_operand,
)
from fzn_sugar.modelling.checks import flattened, in_range, integer, integer_set, integers, listed
from fzn_sugar.modelling.conditions import all_of
from fzn_sugar.modelling.operations import (
    DistinctValues,
    Element,
    Extreme,
    Occurrence,
    Operation,
    PlaceOfExtreme,
    StageElement,
)
from fzn_sugar.modelling.reals import (
    FloatExpression,
    FloatFunction,
    FloatOperand,
    as_float_expression,
    as_float_operand,
)


@overload
def maximum(items: Iterable[Operand]) -> Expression: ...  # type: ignore[overload-overlap]
@overload
def maximum(items: Iterable[FloatOperand]) -> FloatExpression: ...
def maximum(items: Iterable[Any]) -> Any:
    """The greatest of some expressions."""
    return _extreme("maximum", items)


@overload
def minimum(items: Iterable[Operand]) -> Expression: ...  # type: ignore[overload-overlap]
@overload
def minimum(items: Iterable[FloatOperand]) -> FloatExpression: ...
def minimum(items: Iterable[Any]) -> Any:
    """The least of some expressions."""
    return _extreme("minimum", items)


def _extreme(name: str, items: Iterable[Any]) -> Any:
    operands = _some(items, name)
    if not any(isinstance(it, FloatExpression) for it in operands):
        operands = list(map(as_operand, operands))  # As with +, a float constant is a mistake.
    return _applied(Extreme(name), [], operands)


def arg_max(items: Iterable[Operand]) -> Expression:
    """The index of the first of the greatest items."""
    return Function(PlaceOfExtreme("arg_max"), list(map(as_operand, _some(items, "arg_max"))))


def arg_min(items: Iterable[Operand]) -> Expression:
    """The index of the first of the least items."""
    return Function(PlaceOfExtreme("arg_min"), list(map(as_operand, _some(items, "arg_min"))))


def nvalue(items: Iterable[Operand]) -> Expression:
    """How many different values the items take."""
    operands = as_operands(items, "the items of nvalue")
    return Function(DistinctValues(), operands) if operands else as_expression(0)


@overload
def element(items: Iterable[Constraint], index: Operand, offset: int = 0) -> Constraint: ...  # type: ignore[overload-overlap]
@overload
def element(items: Iterable[Operand], index: Operand, offset: int = 0) -> Expression: ...  # type: ignore[overload-overlap]
@overload
def element(items: Iterable[FloatOperand], index: Operand, offset: int = 0) -> FloatExpression: ...
def element(items: Iterable[Any], index: Operand, offset: int = 0) -> Any:
    """items[index + offset], counted from 0. Posting it keeps the index within the items."""
    if isinstance(items, set | frozenset | dict):
        raise TypeError(f"the items of element must be a sequence, not a {type(items).__name__}")
    entries = _some(listed(items, "the items of element"), "element")
    place = (as_expression(index) + integer(offset, "offset"))._as_sum()
    if place.weights():
        return looked_up(entries, [len(entries)], [place])
    if not 0 <= place.constant < len(entries):
        raise IndexError(f"the index {place.constant} is outside 0..{len(entries) - 1}")
    entry = entries[place.constant]
    return as_float_expression(entry) if _is_float(entry) else as_expression(entry)


def looked_up(entries: list[Any], shape: Sequence[int], indices: list[Expression]) -> Any:
    """The entry of an array, which is given row by row."""
    sums = [index._as_sum() for index in indices]
    # The constants go into the call, so that holes reach the index variables themselves.
    firsts = [in_range(-it.constant) for it in sums]
    axes = [range(first, first + size) for first, size in zip(firsts, shape, strict=True)]
    found = _applied(Element(axes), [it - it.constant for it in sums], entries)
    return found == 1 if all(isinstance(it, Constraint) for it in entries) else found


@overload
def if_then_else(condition: Constraint, then: Constraint, otherwise: Constraint) -> Constraint: ...  # type: ignore[overload-overlap]
@overload
def if_then_else(condition: Constraint, then: Operand, otherwise: Operand) -> Expression: ...  # type: ignore[overload-overlap]
@overload
def if_then_else(
    condition: Constraint, then: FloatOperand, otherwise: FloatOperand
) -> FloatExpression: ...
def if_then_else(condition: Constraint, then: Any, otherwise: Any) -> Any:
    """One of two expressions, or one of two constraints."""
    as_constraint(condition)
    if isinstance(then, Constraint) and isinstance(otherwise, Constraint):
        return all_of([condition.implies(then), condition | otherwise])
    if isinstance(then, Integral) and isinstance(otherwise, Integral):
        return int(otherwise) + (int(then) - int(otherwise)) * condition
    return looked_up([otherwise, then], [2], [condition])


def stage_element(values: Iterable[int], stages: Iterable[int], index: Operand) -> Expression:
    """values[0] below stages[0], values[1] from there up to stages[1] - 1, and so on."""
    values, stages = integers(values, "the values"), integers(stages, "the stages")
    if not values:
        raise ValueError("the values of stage_element must not be empty")
    try:
        check_stages(values, stages)
    except ModelError as error:
        raise ValueError(f"stage_element: {error.cause}") from None
    return Function(StageElement(values, stages), [as_operand(index)])


def occur(values: Iterable[int], variables: Iterable[Operand]) -> Expression:
    """How many of the variables take one of the values."""
    wanted = integer_set(values, "the values, which come first in occur(values, variables),")
    return Function(Occurrence(wanted), as_operands(variables, "the variables of occur"))


def as_operands(values: Iterable[Operand], what: str) -> list[Operand]:
    return list(map(as_operand, flattened(values, what)))


def _some(items: Iterable[Any], function: str) -> list[Any]:
    found = flattened(items, f"the items of {function}")
    if not found:
        raise ValueError(f"the items of {function} must not be empty")
    return found


def _is_float(item: Any) -> bool:
    if isinstance(item, Expression | int):
        return False
    is_constant = isinstance(item, Real) and not isinstance(item, Integral)
    return is_constant or isinstance(item, FloatExpression)


def _applied(operation: Operation, indices: list[Any], operands: list[Any]) -> Any:
    """A float if any of the operands is."""
    if any(map(_is_float, operands)):
        return FloatFunction(operation, [*indices, *map(as_float_operand, operands)])
    return Function(operation, [*indices, *map(as_operand, operands)])
