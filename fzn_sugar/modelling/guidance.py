"""Hints and search orders, which become the annotations of a model."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from fzn_sugar.model.values import Annotation
from fzn_sugar.modelling.algebra import Expression
from fzn_sugar.modelling.checks import described, in_range, integer, is_collection, listed, shown
from fzn_sugar.modelling.expressions import as_operands
from fzn_sugar.modelling.flattening import Flattening
from fzn_sugar.modelling.nodes import Variable
from fzn_sugar.modelling.shapes import cells_of
from fzn_sugar.modelling.solutions import Solution
from fzn_sugar.modelling.variables import BoolVar, FloatVar, IntVar
from fzn_sugar.search.branching.variable_order import VALUE_CHOICES, VARIABLE_CHOICES


class Order:
    """What to branch on, and how to choose the variable and the value, by MiniZinc's names."""

    def __init__(
        self,
        items: Iterable[Expression],
        variable: str = "input_order",
        value: str = "indomain_min",
    ) -> None:
        for choice, known in ((variable, VARIABLE_CHOICES), (value, VALUE_CHOICES)):
            if not isinstance(choice, str) or choice not in known:
                raise ValueError(f"{choice!r} is not one of the choices {', '.join(known)}")
        self._items = as_operands(items, "the items of an order")
        self._choices = variable, value

    def __repr__(self) -> str:
        return f"Order({shown(self._items)}, {', '.join(map(repr, self._choices))})"


def phases_of(order: Any) -> list[Order]:
    """An Order, a sequence of them, or a sequence of what to branch on."""
    if order is None or isinstance(order, Order):
        return [] if order is None else [order]
    items = order if hasattr(order, "shape") else listed(order, "order")
    return list(items) if all(isinstance(it, Order) for it in items) else [Order(items)]


def branching(phases: list[Order], flattening: Flattening) -> list[Annotation]:
    searches = []
    for phase in phases:
        xs = list(map(flattening.scalar, phase._items))
        choices = map(Annotation, (*phase._choices, "complete"))
        searches.append(Annotation("int_search", (xs, *choices)))
    return [Annotation("seq_search", (searches,))] if searches else []


def hinted(hint: Any, variables: list[Variable]) -> list[tuple[IntVar, int]]:
    """From a solution, or a mapping from variables and arrays to values. Floats are left out."""
    pairs: list[tuple[Any, Any]]
    if isinstance(hint, Solution):
        pairs = [(x, hint._read(x)) for x in variables if hint._has(x)]
        if hint._values and not pairs:
            raise ValueError("the hint is a solution of another problem")
    elif hint is None or isinstance(hint, Mapping):
        pairs = [pair for key, value in (hint or {}).items() for pair in _paired(key, value)]
    else:
        raise TypeError(f"hint must be a solution or a dictionary, not {described(hint)}")
    return [(x, _hinted_value(x, value)) for x, value in pairs if not isinstance(x, FloatVar)]


def _paired(key: Any, value: Any) -> Iterator[tuple[Any, Any]]:
    if not is_collection(key):
        return iter([(key, value)])
    (xs, shape), (values, other) = cells_of(key), cells_of(value)
    if shape != other:
        raise ValueError(f"a hint for variables of shape {shape} has values of shape {other}")
    return zip(xs, values, strict=True)


def _hinted_value(x: Any, value: Any) -> int:
    if not isinstance(x, IntVar):
        raise TypeError(f"a hint is for a variable, not for {described(x)}")
    number = in_range(integer(value, f"the hint for {x}"))
    if isinstance(x, BoolVar) and number not in (0, 1):
        raise ValueError(f"the hint for {x} must be True or False, not {number}")
    return bool(number) if isinstance(x, BoolVar) else number


def warm_start(pairs: list[tuple[IntVar, int]]) -> list[Annotation]:
    columns = [x._variable for x, _ in pairs], [value for _, value in pairs]
    return [Annotation("warm_start", columns)] if pairs else []
