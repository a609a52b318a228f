"""From nested expressions and constraints to new variables and flat calls.

Nothing is posted here, so a constraint that is refused leaves its problem untouched.
"""

from collections import ChainMap
from typing import Any

from fzn_sugar.constraints.simplify import EQ, LE, NE, simplify
from fzn_sugar.model.values import LIMIT, IntSet, Scalar, Value, Var
from fzn_sugar.model.values import Constraint as Call
from fzn_sugar.modelling.checks import in_range
from fzn_sugar.modelling.conditions import Constraint, Global, Junction, Truth, junctions_in
from fzn_sugar.modelling.expressions import (
    Bounds,
    Comparison,
    Expression,
    Function,
    IntVar,
    Sum,
    functions_in,
)
from fzn_sugar.modelling.store import Addition, Store

NAMES = {EQ: "int_lin_eq", NE: "int_lin_ne", LE: "int_lin_le"}

SIZES = {"cumulative": (1, 2), "disjunctive": (1,)}
"""The arguments of each global that must not be negative."""


class Flattening:
    """Gathers what has to be added to a store."""

    def __init__(self, store: Store) -> None:
        self.store, self.addition = store, Addition([], [], {})
        self.results: ChainMap[Expression, Var | int] = ChainMap(
            self.addition.results, store.results
        )
        self.literals: dict[Constraint, Var] = {}  # Of the junctions inside others.

    # Constraints.

    def require(self, constraint: Constraint) -> None:
        if isinstance(constraint, Global):
            self._require_global(constraint)
        elif isinstance(constraint, Comparison):
            if not self._is_definition(constraint):
                self._compare(constraint, [])
        elif isinstance(constraint, Junction) and constraint.operator == "&":
            for part in constraint.parts:
                self.require(part)  # None of them is a conjunction again.
        else:
            parts = constraint.parts if isinstance(constraint, Junction) else [constraint]
            for junction in junctions_in(parts, self.literals):
                self._define_junction(junction)
            self._add("bool_clause", list(map(self._literal, parts)), [])

    def _define_junction(self, junction: Junction) -> None:
        name = "array_bool_and" if junction.operator == "&" else "array_bool_or"
        literal = self.literals[junction] = self._new(None)
        self._add(name, list(map(self._literal, junction.parts)), literal)

    def _literal(self, constraint: Constraint) -> Scalar:
        if isinstance(constraint, Truth):
            return constraint.holds
        if isinstance(constraint, Junction):
            return self.literals[constraint]
        if not isinstance(constraint, Comparison):
            raise TypeError(
                f"{constraint!r} cannot be an alternative: ~ and | take comparisons only"
            )
        literal = self._new(None)
        self._compare(constraint, [literal])
        return literal

    def _require_global(self, constraint: Global) -> None:
        arguments = list(map(self._argument, constraint.arguments))
        for place in SIZES.get(constraint.name, ()):
            for size, item in zip(arguments[place], constraint.arguments[place], strict=True):
                if self._bounds(size)[0] < 0:
                    raise ValueError(f"{constraint.name}: {item} is a size, and can be negative")
        self._add(constraint.native, *arguments)

    def _argument(self, argument: Any) -> Any:
        if isinstance(argument, list):
            return list(map(self._argument, argument))
        return self.scalar(argument) if isinstance(argument, Expression) else argument

    def _is_definition(self, comparison: Comparison) -> bool:
        """Flatten f(...) == y to one call, as a variable in between could hide holes."""
        if comparison.relation != EQ:
            return False
        sides = comparison.left, comparison.right
        for function, other in (sides, sides[::-1]):
            if isinstance(function, Function) and function not in self.results:
                result = self.scalar(other)
                if function not in self.results:  # It may have been inside the other side.
                    self._define(function, result)
                    return True
        return False

    def _compare(self, comparison: Comparison, literals: list[Scalar]) -> None:
        """The comparison holds; or, given a literal, it holds exactly when that is true."""
        self._define_all([comparison.left, comparison.right])
        weights, relation, right = comparison.normal_form()
        reduced = simplify(weights, relation, right)
        if isinstance(reduced, bool):
            weights, relation, right = {}, EQ if reduced else NE, 0
        else:
            weights, right = reduced
        name = NAMES[relation] + "_reif" * len(literals)
        coefficients, xs = self._row(weights)
        self._add(name, [*coefficients], [*xs], in_range(right), *literals)

    # Expressions.

    def scalar(self, expression: Expression) -> Var | int:
        """A variable or a constant that equals the expression."""
        if isinstance(expression, IntVar):
            return expression._variable
        if not isinstance(expression, Sum):
            self._define_all([expression])
            return self.results[expression]
        if not expression.weights:
            return in_range(expression.constant)
        weights, xs = self._row(expression.weights)
        if weights == [1] and not expression.constant:
            return xs[0]
        low = high = expression.constant
        for weight, x in zip(weights, xs, strict=True):
            ends = [weight * end for end in self._bounds(x)]
            low, high = low + min(ends), high + max(ends)
        total = self._new_integer((low, high), expression)
        self._add(NAMES[EQ], [*weights, -1], [*xs, total], in_range(-expression.constant))
        return total

    def _row(self, weights: dict[Expression, int]) -> tuple[list[int], list[Var | int]]:
        return list(map(in_range, weights.values())), list(map(self.scalar, weights))

    def _define_all(self, expressions: list[Expression]) -> None:
        for function in functions_in(expressions, self.results):
            self._define(function, None)

    def _define(self, function: Function, result: Var | int | None) -> None:
        operands = list(map(self.scalar, function.operands))
        if result is None:
            result = self._new_integer(function.bounds(list(map(self._bounds, operands))), function)
        self.results[function] = result
        self.addition.calls.append(function.call([*operands], result))

    # The addition.

    def _bounds(self, x: Var | int) -> Bounds:
        if isinstance(x, int):
            return x, x
        place = x.index - self.store.model.variable_count()
        domain = self.addition.domains[place] if place >= 0 else None
        return self.store.bounds(x) if domain is None else domain.ranges[0]

    def _new_integer(self, bounds: Bounds, expression: Expression) -> Var:
        if max(map(abs, bounds)) > LIMIT:
            raise OverflowError(f"{expression} could pass the limit on integers of ±2^62")
        return self._new(IntSet([bounds]))

    def _new(self, domain: IntSet | None) -> Var:
        self.addition.domains.append(domain)
        return Var(self.store.model.variable_count() + len(self.addition.domains) - 1)

    def _add(self, name: str, *arguments: Value) -> None:
        self.addition.calls.append(Call(name, list(arguments)))
