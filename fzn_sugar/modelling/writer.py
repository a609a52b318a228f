"""Adding hidden variables and flat calls to a model."""

from collections.abc import Callable
from math import inf
from typing import Any, TypeAlias

from fzn_sugar.flatzinc import limits
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import LIMIT, IntSet, Var
from fzn_sugar.model.values import Constraint as Call

Bounds: TypeAlias = tuple[int, int]
Term: TypeAlias = Var | int
Literal: TypeAlias = Var | bool

EXACT = 2**53  # Integers up to here are floats too.


def check_room(model: Model, more: int) -> None:
    if model.variable_count() + more > limits.VARIABLES:
        raise OverflowError(f"a problem can have at most {limits.VARIABLES:,} variables")


class Writer:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.known: dict[Any, Any] = {}  # What stands for each thing that has been defined.
        self.narrowed: Callable[[Var], Bounds | None] | None = None  # Better bounds, if any.
        self.trusts = False  # Whether all that is written has passed the checks on bounds before.

    def add(self, name: str, *arguments: Any) -> None:
        self.model.add(Call(name, list(arguments)))

    def bounds(self, x: Term) -> Bounds:
        if not isinstance(x, Var):
            return x, x
        if self.narrowed and (bounds := self.narrowed(x)):
            return bounds
        ranges = self.model.domain(x).ranges or ((0, 0),)
        return ranges[0][0], ranges[-1][1]

    def new_bool(self) -> Var:
        check_room(self.model, 1)
        return self.model.new_bool()

    def new_int(self, low: int, high: int, meaning: object) -> Var:
        if max(-low, high) > LIMIT and not self.trusts:
            raise OverflowError(f"{meaning} could pass the limit on integers of ±2^62")
        check_room(self.model, 1)
        return self.model.new_int(IntSet([(max(low, -LIMIT), min(high, LIMIT))]))

    def new_float(self, low: float = -inf, high: float = inf) -> Var:
        check_room(self.model, 1)
        return self.model.new_float(low, high)

    def reified(self, name: str, *arguments: Any) -> Var:
        literal = self.new_bool()
        self.add(f"{name}_reif", *arguments, literal)
        return literal

    def total(self, weights: list[int], xs: list[Term], constant: int, meaning: object) -> Term:
        if not xs or (weights == [1] and not constant):
            return xs[0] if xs else constant
        low = high = constant
        for weight, x in zip(weights, xs, strict=True):
            ends = [weight * end for end in self.bounds(x)]
            low, high = low + min(ends), high + max(ends)
        total = self.new_int(low, high, meaning)
        self.add("int_lin_eq", [*weights, -1], [*xs, total], -constant)
        return total

    # The same value in another form, made once.

    def opposite(self, literal: Literal) -> Literal:
        if not isinstance(literal, Var):
            return not literal
        return self._twin("bool_not", literal, self.new_bool)

    def number(self, literal: Literal) -> Term:
        if not isinstance(literal, Var):
            return int(literal)
        return self._twin("bool2int", literal, lambda: self.new_int(0, 1, literal))

    def real(self, x: Term) -> Var | float:
        if not isinstance(x, Var):
            return float(x)
        low, high = self.bounds(x)
        bounds = (float(low), float(high)) if max(-low, high) <= EXACT else ()
        return self._twin("int2float", x, lambda: self.new_float(*bounds))

    def _twin(self, name: str, x: Var, new: Callable[[], Var]) -> Var:
        twin: Var | None = self.known.get((name, x.index))
        if twin is None:
            twin = self.known[name, x.index] = new()
            self.add(name, x, twin)
        return twin
