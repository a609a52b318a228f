"""The plain Python values that a model is made of."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator

from fzn_sugar.light_typing import Any, NamedTuple, TypeAlias

LIMIT = 2**62
"""No integer in a model lies further from zero."""

DEFAULT, VALUE, BOUNDS, DOMAIN = range(4)
"""How strongly a constraint's annotation asks for it to be propagated."""

ASSUME, ON_RESTART = "fzn_assume", "fzn_on_restart_"
"""How the names start of the calls that are instructions to the solver, and no constraints."""


class ModelError(Exception):
    """Input that cannot be solved as it stands. Line and column count from 1; 0 is unknown."""

    def __init__(self, cause: str, line: int = 0, column: int = 0) -> None:
        super().__init__(cause, line, column)
        self.cause, self.line, self.column = cause, line, column

    def __str__(self) -> str:
        return self.cause


class Var:
    """A reference to a variable of the model."""

    __slots__ = ("index",)

    def __init__(self, index: int) -> None:
        self.index = index

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Var) and other.index == self.index

    def __hash__(self) -> int:
        return self.index

    def __repr__(self) -> str:
        return f"Var({self.index})"


class IntSet:
    """A set of integers, as sorted inclusive ranges with gaps between them."""

    __slots__ = ("ranges",)

    def __init__(self, ranges: Iterable[tuple[int, int]] = ()) -> None:
        merged: list[tuple[int, int]] = []
        for low, high in sorted(ranges):
            if low > high:
                continue
            if merged and low <= merged[-1][1] + 1:
                merged[-1] = merged[-1][0], max(high, merged[-1][1])
            else:
                merged.append((low, high))
        self.ranges = tuple(merged)

    @staticmethod
    def of(values: Iterable[int]) -> "IntSet":
        return IntSet((value, value) for value in values)

    def size(self) -> int:
        return sum(high - low + 1 for low, high in self.ranges)

    def __contains__(self, value: int) -> bool:
        after = bisect_right(self.ranges, (value, float("inf")))
        return after > 0 and value <= self.ranges[after - 1][1]

    def __iter__(self) -> Iterator[int]:
        for low, high in self.ranges:
            yield from range(low, high + 1)

    def __and__(self, other: "IntSet") -> "IntSet":
        common, i, j = [], 0, 0
        while i < len(self.ranges) and j < len(other.ranges):
            (low, high), (start, end) = self.ranges[i], other.ranges[j]
            common.append((max(low, start), min(high, end)))
            i, j = (i + 1, j) if high <= end else (i, j + 1)
        return IntSet(common)

    def __bool__(self) -> bool:
        return bool(self.ranges)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, IntSet) and other.ranges == self.ranges

    def __hash__(self) -> int:
        return hash(self.ranges)

    def __repr__(self) -> str:
        return f"IntSet({list(self.ranges)})"


Scalar: TypeAlias = int | bool | float | IntSet | Var
Value: TypeAlias = Scalar | list[Scalar]


class Annotation(NamedTuple):
    """Arguments are values, strings, annotations or lists of these."""

    name: str
    arguments: tuple[object, ...] = ()
    line: int = 0
    column: int = 0


class Constraint(NamedTuple):
    name: str
    arguments: list[Value]
    consistency: int = DEFAULT
    line: int = 0
    column: int = 0


class Output(NamedTuple):
    """Something to print. An array has one inclusive index range for each dimension."""

    name: str
    value: Value
    dimensions: tuple[tuple[int, int], ...] = ()


class Declared(NamedTuple):
    """The declaration of a variable or of an array of them, which may be an alias."""

    name: str
    value: Value
    annotations: list[Annotation]
    line: int
    column: int


class Origins(NamedTuple):
    """What a file says of where its variables and constraints came from."""

    declarations: list[Declared]
    names: dict[int, str]  # By variable: the name that it was made under.
    annotations: dict[int, list[Annotation]]  # By constraint.
    domains: dict[int, str]  # The constraints that state a declared domain, and whose it is.


def variables_in(value: object) -> Iterator[int]:
    """The indices of the variables in a value, an annotation, or lists of them."""
    if isinstance(value, Var):
        yield value.index
    elif isinstance(value, Annotation | list):
        for item in value.arguments if isinstance(value, Annotation) else value:
            yield from variables_in(item)


def flat(argument: object) -> Any:
    """MiniZinc wraps an array that is not indexed from 1 in a call of array1d."""
    if isinstance(argument, Annotation) and argument.name == "array1d" and argument.arguments:
        return argument.arguments[-1]
    return argument
