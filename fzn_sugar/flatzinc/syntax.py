"""Items as Python objects, which Lark and the JSON reader make, and how they enter the model.

A literal is an int, a bool, an IntSet, a str or a list. An offset counts bytes of the text.
"""

from collections.abc import Iterable
from math import isinf
from typing import Any, NamedTuple, TypeAlias

from fzn_sugar.flatzinc.assembler import (
    CONSISTENCIES,
    NO_VALUE,
    OUTPUT_ANNOTATIONS,
    Assembler,
    Type,
)
from fzn_sugar.model.values import DEFAULT, LIMIT, IntSet


class Floats(NamedTuple):
    """A float, or the bounds of the ranges in a set of them."""

    value: float | tuple[float, ...]
    offset: int


class Reference(NamedTuple):
    name: str
    subscript: int | None
    offset: int


class Application(NamedTuple):
    """An annotation whose names are not resolved yet."""

    name: str
    arguments: list[Any]
    offset: int


class Declaration(NamedTuple):
    type: Type
    name: str
    annotations: list[Application]
    value: Any
    offset: int


class Call(NamedTuple):
    name: str
    arguments: list[Any]
    annotations: list[Application]
    offset: int


class Solve(NamedTuple):
    goal: str
    objective: Any
    annotations: list[Application]
    offset: int


class Show(NamedTuple):
    """An entry in the output list of FlatZinc-JSON."""

    name: str
    offset: int


Item: TypeAlias = Declaration | Call | Solve | Show


def set_of(ranges: Iterable[tuple[Any, Any]]) -> IntSet | Floats:
    """From ranges with int, bool or Floats bounds. No integer lies between LIMIT and infinity."""
    bounds = [bound for pair in ranges for bound in pair]
    numbers: list[Any] = [bound.value if isinstance(bound, Floats) else bound for bound in bounds]
    for bound, number in zip(bounds, numbers, strict=True):
        if isinstance(bound, Floats) and not isinf(number):
            return Floats(tuple(map(float, numbers)), bound.offset)
    integers = [int(max(-LIMIT, min(number, LIMIT))) for number in numbers]
    return IntSet(zip(integers[::2], integers[1::2], strict=True))


class Evaluator:
    def __init__(self, assembler: Assembler) -> None:
        self.assembler, self.scope = assembler, assembler.scope
        self.number = self.scope.names.number

    def add(self, item: Item, start: int) -> None:
        self.scope.begin_item(start)
        if isinstance(item, Declaration):
            self.declare(item)
        elif isinstance(item, Call):
            self.constrain(item)
        elif isinstance(item, Solve):
            self.solve(item)
        else:
            self.assembler.show_listed(self.number(item.name), item.offset)

    def declare(self, item: Declaration) -> None:
        output = None
        for annotation in item.annotations:
            if annotation.name in OUTPUT_ANNOTATIONS:
                output = self.term(annotation)
        self.note([it for it in item.annotations if it.name not in OUTPUT_ANNOTATIONS])
        value = NO_VALUE if item.value is None else self.word(item.value, floats=True)
        self.assembler.declare(item.type, self.number(item.name), value, output, item.offset)

    def constrain(self, item: Call) -> None:
        consistency = DEFAULT
        for annotation in item.annotations:
            consistency = CONSISTENCIES.get(annotation.name, consistency)
        arguments = [self.word(argument) for argument in item.arguments]
        self.note(item.annotations)
        self.assembler.constrain(self.number(item.name), arguments, consistency, item.offset)

    def note(self, annotations: list[Application]) -> None:
        if self.assembler.notes is not None:
            self.scope.lenient = True
            self.assembler.notes = self.term(annotations)
            self.scope.lenient = False

    def solve(self, item: Solve) -> None:
        annotations = self.term(item.annotations)
        objective = 0 if item.objective is None else self.word(item.objective, arrays=False)
        self.assembler.solve(item.goal, objective, annotations, item.offset)

    def word(self, value: Any, arrays: bool = True, floats: bool = False) -> int:
        scope = self.scope
        if isinstance(value, list):
            return scope.array_word([self.word(item, False, floats) for item in value])
        if isinstance(value, Floats):
            if isinstance(value.value, float):
                return scope.model.encode(value.value)
            word = scope.float_word(value.value)
        elif not isinstance(value, Reference):
            return scope.model.encode(value)
        elif value.subscript is None:
            word = scope.resolve(self.number(value.name), value.offset)
        else:
            word = scope.element(self.number(value.name), value.subscript, value.offset)
        return scope.admit(word, value.offset, arrays, floats)

    def term(self, term: Any) -> Any:
        """An annotation, or an argument of one, with its names resolved."""
        if isinstance(term, list):
            return [self.term(item) for item in term]
        if isinstance(term, Application):
            arguments = tuple(self.term(term.arguments))
            return self.scope.annotation(self.number(term.name), arguments, term.offset)
        if isinstance(term, Reference) and term.subscript is None:
            return self.scope.value_or_atom(self.number(term.name), term.offset)
        if isinstance(term, Reference | Floats):
            return self.scope.value_of(self.word(term, floats=True))
        return term
