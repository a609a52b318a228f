"""Float expressions. An integer expression becomes one when it meets one."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from fzn_sugar.modelling.algebra import RELATIONS, Comparison, Constraint, Expression, is_numeric
from fzn_sugar.modelling.checks import finite
from fzn_sugar.modelling.decimals import Written
from fzn_sugar.modelling.nodes import Application, Linear, Node, difference
from fzn_sugar.modelling.operations import Absolute, Elementary, FloatOperator, Product
from fzn_sugar.modelling.sums import added

FloatOperand: TypeAlias = "FloatExpression | Expression | float"

QUOTIENT = FloatOperator("/", "float_div", operator.truediv)
POWER = FloatOperator("**", "float_pow", math.pow)


def _method(name: str) -> Callable[[FloatExpression], FloatExpression]:
    return lambda self: FloatFunction(Elementary(name), [self])


class FloatExpression(Node):
    """A float that depends on variables. Comparing it with another gives a Constraint."""

    __slots__ = ()
    __array_priority__ = 200

    def _operand(self, value: Any) -> Any:
        return as_float_operand(value)

    def _with(self, other: Any, operate: Any, compute: Any, swap: bool = False) -> Any:
        """`compute` takes two float expressions. `operate` is the operator, for other operands."""
        if not isinstance(other, Node | float):
            return self._mixed(operate, other, swap)
        operand = as_float_expression(other)
        return compute(operand, self) if swap else compute(self, operand)

    def _arithmetic(self, other: Any, operate: Any, swap: bool = False) -> FloatExpression:
        result: FloatExpression = self._with(other, operate, ARITHMETIC[operate], swap)
        return result

    def __add__(self, other: FloatOperand) -> FloatExpression:
        return self._arithmetic(other, operator.add)

    def __radd__(self, other: FloatOperand) -> FloatExpression:
        return self._arithmetic(other, operator.add, swap=True)

    def __sub__(self, other: FloatOperand) -> FloatExpression:
        return self._arithmetic(other, operator.sub)

    def __rsub__(self, other: FloatOperand) -> FloatExpression:
        return self._arithmetic(other, operator.sub, swap=True)

    def __mul__(self, other: FloatOperand) -> FloatExpression:
        return self._arithmetic(other, operator.mul)

    def __rmul__(self, other: FloatOperand) -> FloatExpression:
        return self._arithmetic(other, operator.mul, swap=True)

    def __truediv__(self, other: FloatOperand) -> FloatExpression:
        return self._arithmetic(other, operator.truediv)

    def __rtruediv__(self, other: FloatOperand) -> FloatExpression:
        return self._arithmetic(other, operator.truediv, swap=True)

    def __pow__(self, other: FloatOperand) -> FloatExpression:
        return self._arithmetic(other, operator.pow)

    def __rpow__(self, other: FloatOperand) -> FloatExpression:
        return self._arithmetic(other, operator.pow, swap=True)

    def __neg__(self) -> FloatExpression:
        return self * -1.0

    def __pos__(self) -> FloatExpression:
        return self

    def __abs__(self) -> FloatExpression:
        return FloatFunction(Absolute(), [self])

    # Under these names, NumPy's functions find them too.
    sqrt, exp, log, log2, log10 = map(_method, ("sqrt", "exp", "log", "log2", "log10"))
    sin, cos, tan = map(_method, ("sin", "cos", "tan"))
    arcsin, arccos, arctan = map(_method, ("arcsin", "arccos", "arctan"))
    sinh, cosh, tanh = map(_method, ("sinh", "cosh", "tanh"))
    arcsinh, arccosh, arctanh = map(_method, ("arcsinh", "arccosh", "arctanh"))

    def __eq__(self, other: FloatOperand) -> Constraint:  # type: ignore[override]
        return self._compare("==", other) if is_numeric(other) else NotImplemented

    def __ne__(self, other: FloatOperand) -> Constraint:  # type: ignore[override]
        return self._compare("!=", other) if is_numeric(other) else NotImplemented

    def __le__(self, other: FloatOperand) -> Constraint:
        return self._compare("<=", other)

    def __lt__(self, other: FloatOperand) -> Constraint:
        return self._compare("<", other)

    def __ge__(self, other: FloatOperand) -> Constraint:
        return self._compare(">=", other)

    def __gt__(self, other: FloatOperand) -> Constraint:
        return self._compare(">", other)

    def _compare(self, relation: str, other: Any) -> Constraint:
        result: Constraint = self._with(
            other, RELATIONS[relation], lambda x, y: FloatComparison(x, relation, y)
        )
        return result

    __hash__ = object.__hash__


class FloatSum(Linear, FloatExpression):
    """Its terms may be integer expressions."""

    __slots__ = ()

    def _value(self, parts: list[Any]) -> Any:
        weights = map(float, self.weights().values())
        return float(self.constant) + sum(map(operator.mul, weights, parts))


class FloatFunction(Application, FloatExpression):
    __slots__ = ()

    def _value(self, parts: list[Any]) -> Any:
        return float(self.operation.value(parts))


class FloatComparison(Comparison):
    __slots__ = ()

    def normal_form(self) -> tuple[dict[Any, Any], str, Any]:
        """The relation may be < too."""
        sides = (self.right, self.left) if self.relation[0] == ">" else (self.left, self.right)
        weights, constant = difference(*sides)
        return weights, self.relation.replace(">", "<"), -constant


def _constant(x: FloatExpression) -> float | None:
    return x.constant if isinstance(x, FloatSum) and not x.count else None


def _product(x: FloatExpression, y: FloatExpression) -> Any:
    for one, another in ((x, y), (y, x)):
        if (factor := _constant(one)) is not None:
            return added(FloatSum, FloatSum([], 0.0, one._store), factor, another)
    return FloatFunction(Product(), [x, y])


def _quotient(x: FloatExpression, y: FloatExpression) -> FloatExpression:
    divisor = _constant(y)
    return FloatFunction(QUOTIENT, [x, y]) if divisor is None else x * (1 / divisor)


ARITHMETIC = {
    operator.add: lambda x, y: added(FloatSum, x, 1, y),
    operator.sub: lambda x, y: added(FloatSum, x, -1, y),
    operator.mul: _product,
    operator.truediv: _quotient,
    operator.pow: lambda x, y: FloatFunction(POWER, [x, y]),
}


def as_float_operand(value: Any) -> FloatOperand:
    if isinstance(value, FloatExpression | Expression):
        return value
    return finite(value, "a constant")


def as_float_expression(value: Any) -> FloatExpression:
    operand = as_float_operand(value)
    if isinstance(operand, Expression):
        return added(FloatSum, operand, 1, 0.0)  # type: ignore[no-any-return]
    if isinstance(operand, FloatExpression):
        return operand
    return FloatSum([], Written(operand), None)
