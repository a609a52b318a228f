"""Integer expressions: variables, weighted sums, and the functions and comparisons of operators."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from itertools import count
from numbers import Number
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias

from fzn_sugar.model.values import Constraint as Call
from fzn_sugar.model.values import IntSet, Scalar
from fzn_sugar.modelling.checks import abridged, described, integer, listed
from fzn_sugar.modelling.conditions import Constraint, common_store, shown
from fzn_sugar.modelling.store import Store

Operand: TypeAlias = "Expression | int"
Bounds: TypeAlias = tuple[int, int]

OPPOSITES = {"==": "!=", "!=": "==", "<=": ">", ">": "<=", "<": ">=", ">=": "<"}
MAX_LISTED = 10**8  # The most values that `IntVar.values` puts in a list.


class Expression:
    """An integer that depends on variables. Comparing it with another gives a Constraint."""

    _store: Store | None = None  # That of its variables.

    def _as_sum(self) -> Sum:
        return Sum({self: 1}, 0, self._store)

    def __add__(self, other: Operand) -> Expression:
        return self._as_sum().plus(1, as_expression(other))

    __radd__ = __add__

    def __sub__(self, other: Operand) -> Expression:
        return self._as_sum().plus(-1, as_expression(other))

    def __rsub__(self, other: Operand) -> Expression:
        return as_expression(other) - self

    def __mul__(self, other: Operand) -> Expression:
        factor = as_expression(other)
        for one, another in ((self, factor), (factor, self)):
            if isinstance(one, Sum) and not one.weights:
                return Sum({}, 0, one._store).plus(one.constant, another)
        return Product([self, factor])

    __rmul__ = __mul__

    def __neg__(self) -> Expression:
        return self * -1

    def __pos__(self) -> Expression:
        return self

    def __abs__(self) -> Expression:
        return Absolute([self])

    def __eq__(self, other: Operand) -> Constraint:  # type: ignore[override]
        if not isinstance(other, Expression | Number):
            return NotImplemented
        return Comparison(self, "==", as_expression(other))

    def __ne__(self, other: Operand) -> Constraint:  # type: ignore[override]
        if not isinstance(other, Expression | Number):
            return NotImplemented
        return Comparison(self, "!=", as_expression(other))

    def __le__(self, other: Operand) -> Constraint:
        return Comparison(self, "<=", as_expression(other))

    def __lt__(self, other: Operand) -> Constraint:
        return Comparison(self, "<", as_expression(other))

    def __ge__(self, other: Operand) -> Constraint:
        return Comparison(self, ">=", as_expression(other))

    def __gt__(self, other: Operand) -> Constraint:
        return Comparison(self, ">", as_expression(other))

    __hash__ = object.__hash__

    def __bool__(self) -> NoReturn:
        raise TypeError(f"{self} has no truth value: post {self} != 0, or read solution[...]")

    if not TYPE_CHECKING:  # Or an editor would take an expression for an index.

        def __index__(self) -> NoReturn:
            raise TypeError(
                f"{self} is not a number: write element(sequence, {self}) to index with it, "
                "or solution[...] for its value"
            )


class IntVar(Expression):
    """An integer variable, made by `Problem.int_var`."""

    _store: Store

    def __init__(self, store: Store, domain: IntSet, name: str) -> None:
        self._store, self._name = store, name
        self._variable = store.declare(domain)

    @property
    def name(self) -> str:
        return self._name

    @property
    def inf(self) -> int:
        """The least value of the current domain."""
        return self._store.bounds(self._variable)[0]

    @property
    def sup(self) -> int:
        """The greatest value of the current domain."""
        return self._store.bounds(self._variable)[1]

    def values(self) -> list[int]:
        """The current domain, in ascending order."""
        domain = self._store.domain(self._variable)
        if domain.size() > MAX_LISTED:
            raise OverflowError(f"{self} has too many values to list: read inf and sup")
        return list(domain)

    def __str__(self) -> str:
        return self._name

    def __repr__(self) -> str:
        return f"{self._name} in {shown(self._store.domain(self._variable))}"


class Sum(Expression):
    """Variables and functions with weights that are not zero, plus a constant."""

    def __init__(self, weights: dict[Expression, int], constant: int, store: Store | None) -> None:
        self.constant, self._store = constant, store
        # An earlier sum and what is added to it, merged on demand so that sum(xs) is linear.
        self._parts: tuple[Sum | None, dict[Expression, int]] = None, weights

    @property
    def weights(self) -> dict[Expression, int]:
        earlier, weights = self._parts
        if earlier is not None:
            additions = [weights]
            while earlier is not None:
                earlier, added = earlier._parts
                additions.append(added)
            weights = _merged(reversed(additions))
            self._parts = None, weights
        return weights

    def _as_sum(self) -> Sum:
        return self

    def plus(self, factor: int, other: Expression) -> Sum:
        added = other._as_sum()
        total = Sum({}, self.constant + factor * added.constant, common_store([self, other]))
        total._parts = self, {item: factor * weight for item, weight in added.weights.items()}
        return total

    def __repr__(self) -> str:
        parts = [
            (weight, str(item) if abs(weight) == 1 else f"{abs(weight)} * {item}")
            for item, weight in self.weights.items()
        ]
        if self.constant or not parts:
            parts.append((self.constant, str(abs(self.constant))))
        text = "".join(f" {'-' if weight < 0 else '+'} {part}" for weight, part in parts)
        return "-" * (parts[0][0] < 0) + text[3:]


class Function(Expression):
    """An expression that is not linear. Posting it gives it a variable, and one call."""

    _serials = count()

    def __init__(self, operands: list[Expression]) -> None:
        self.operands, self._store = operands, common_store(operands)
        self.serial = next(self._serials)  # Greater than those of the functions inside it.

    def __str__(self) -> str:
        return abridged(self)

    def value(self, operands: list[int]) -> int:
        raise NotImplementedError

    def bounds(self, operands: list[Bounds]) -> Bounds:
        raise NotImplementedError

    def call(self, operands: list[Scalar], result: Scalar) -> Call:
        raise NotImplementedError


class Product(Function):
    def value(self, operands: list[int]) -> int:
        return operands[0] * operands[1]

    def bounds(self, operands: list[Bounds]) -> Bounds:
        corners = [x * y for x in operands[0] for y in operands[1]]
        return min(corners), max(corners)

    def call(self, operands: list[Scalar], result: Scalar) -> Call:
        return Call("int_times", [*operands, result])

    def __repr__(self) -> str:
        return " * ".join(f"({it})" if isinstance(it, Sum) else str(it) for it in self.operands)


class Absolute(Function):
    def value(self, operands: list[int]) -> int:
        return abs(operands[0])

    def bounds(self, operands: list[Bounds]) -> Bounds:
        return 0, max(map(abs, operands[0]))

    def call(self, operands: list[Scalar], result: Scalar) -> Call:
        return Call("int_abs", [*operands, result])

    def __repr__(self) -> str:
        return f"abs({self.operands[0]})"


class Comparison(Constraint):
    def __init__(self, left: Expression, relation: str, right: Expression) -> None:
        self.left, self.relation, self.right = left, relation, right
        self._store = common_store([left, right])

    def normal_form(self) -> tuple[dict[Expression, int], str, int]:
        """The weights, the relation and the right side of the same, said with ==, != or <=."""
        rising = self.relation not in (">", ">=")
        low, high = (self.left, self.right) if rising else (self.right, self.left)
        difference = low._as_sum().plus(-1, high)
        relation = self.relation if self.relation in ("==", "!=") else "<="
        return difference.weights, relation, -difference.constant - (self.relation in ("<", ">"))

    def __invert__(self) -> Constraint:
        return Comparison(self.left, OPPOSITES[self.relation], self.right)

    def __repr__(self) -> str:
        return f"{self.left} {self.relation} {self.right}"


def _merged(additions: Iterable[dict[Expression, int]]) -> dict[Expression, int]:
    weights: dict[Expression, int] = {}
    for added in additions:
        for item, weight in added.items():
            weights[item] = weights.get(item, 0) + weight
            if not weights[item]:
                del weights[item]
    return weights


def as_expression(value: Any) -> Expression:
    if isinstance(value, Expression):
        return value
    if not hasattr(value, "__index__"):
        raise TypeError(f"an integer or an expression is wanted, not {described(value)}")
    return Sum({}, integer(value, "a constant"), None)


def as_expressions(values: Iterable[Operand], what: str) -> list[Expression]:
    return list(map(as_expression, listed(values, what)))


def functions_in(expressions: Sequence[Expression], known: Container[Expression]) -> list[Function]:
    """Those not yet known, the inner ones first. It does not recurse, so any depth will do."""
    found: set[Function] = set()
    pending = list(expressions)
    while pending:
        item = pending.pop()
        if isinstance(item, Sum):
            pending += item.weights
        elif isinstance(item, Function) and item not in found and item not in known:
            found.add(item)
            pending += item.operands
    return sorted(found, key=lambda function: function.serial)
