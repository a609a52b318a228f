"""Integer expressions and constraints, with their operators. Each can be made of the other."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence
from numbers import Number, Real
from typing import Any, NoReturn, TypeAlias

from fzn_sugar.modelling.checks import described, integer_set, is_collection, plain, shown
from fzn_sugar.modelling.nodes import Application, Linear, Node, Variable, difference, grouped
from fzn_sugar.modelling.operations import Absolute, Division, Power, Product
from fzn_sugar.modelling.sums import added, common_store, scaled

Operand: TypeAlias = "Expression | int"
# A bool is refused, but a type checker thinks that sum(xs) <= 3 may be one.
Constraints: TypeAlias = "Constraint | bool | Iterable[Constraints]"

RELATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<=": operator.le,
    "<": operator.lt,
    ">=": operator.ge,
    ">": operator.gt,
}
OPPOSITES = {"==": "!=", "!=": "==", "<=": ">", ">": "<=", "<": ">=", ">=": "<"}
REIFIED = ("is_in", "circuit", "subcircuit", "table", "regular", "mdd")
MAX_NESTING = 32  # Of sequences in sequences.


class Expression(Node):
    """An integer that depends on variables. Comparing it with another gives a Constraint."""

    __slots__ = ()

    def _operand(self, value: Any) -> Operand:
        return as_operand(value)

    def _as_sum(self) -> Sum:
        return added(Sum, self, 1, 0)  # type: ignore[no-any-return]

    def __add__(self, other: Operand) -> Expression:
        if isinstance(other, INTEGRAL):
            return added(Sum, self, 1, other)  # type: ignore[no-any-return]
        return self._mixed(operator.add, other)

    __radd__ = __add__

    def __sub__(self, other: Operand) -> Expression:
        if isinstance(other, INTEGRAL):
            return added(Sum, self, -1, other)  # type: ignore[no-any-return]
        return self._mixed(operator.sub, other)

    def __rsub__(self, other: Operand) -> Expression:
        return -self + other

    def __mul__(self, other: Operand) -> Expression:
        if isinstance(other, int):
            return scaled(Sum, self, int(other))  # type: ignore[no-any-return]
        if not isinstance(other, Expression):
            return self._mixed(operator.mul, other)
        for one, another in ((self, other), (other, self)):
            if isinstance(one, Sum) and not one.weights():
                return added(Sum, one * 0, one.constant, another)  # type: ignore[no-any-return]
        return Function(Product(), [self, other])

    __rmul__ = __mul__

    def __floordiv__(self, other: Operand) -> Expression:
        return self._apply(operator.floordiv, other)

    def __rfloordiv__(self, other: Operand) -> Expression:
        return self._apply(operator.floordiv, other, swap=True)

    def __mod__(self, other: Operand) -> Expression:
        return self._apply(operator.mod, other)

    def __rmod__(self, other: Operand) -> Expression:
        return self._apply(operator.mod, other, swap=True)

    def __pow__(self, other: Operand) -> Expression:
        return self._apply(operator.pow, other)

    def __rpow__(self, other: Operand) -> Expression:
        return self._apply(operator.pow, other, swap=True)

    def _apply(self, operate: Any, other: Operand, swap: bool = False) -> Expression:
        if not isinstance(other, INTEGRAL):
            return self._mixed(operate, other, swap)
        x, y = (as_operand(other), self) if swap else (self, as_operand(other))
        if operate is operator.pow:
            if isinstance(y, int) and y < 0:
                raise ValueError(f"the exponent of an integer must not be negative, and is {y}")
            return Function(Power(), [x, y])
        if isinstance(y, int) and y == 0:
            raise ZeroDivisionError(f"{x} is divided by zero")
        return Function(Division("%" if operate is operator.mod else "//"), [x, y])

    def __truediv__(self, other: NoReturn) -> Any:
        if getattr(other, "__array_priority__", 0) > self.__array_priority__:
            return NotImplemented
        raise TypeError(f"{self} is an integer: divide with //, or write to_float({self})")

    __rtruediv__ = __truediv__

    def __neg__(self) -> Expression:
        return self * -1

    def __pos__(self) -> Expression:
        return self

    def __abs__(self) -> Expression:
        return Function(Absolute(), [self])

    def __eq__(self, other: Operand) -> Constraint:  # type: ignore[override]
        return self._compare("==", other)

    def __ne__(self, other: Operand) -> Constraint:  # type: ignore[override]
        return self._compare("!=", other)

    def __le__(self, other: Operand) -> Constraint:
        return self._compare("<=", other)

    def __lt__(self, other: Operand) -> Constraint:
        return self._compare("<", other)

    def __ge__(self, other: Operand) -> Constraint:
        return self._compare(">=", other)

    def __gt__(self, other: Operand) -> Constraint:
        return self._compare(">", other)

    def _compare(self, relation: str, other: Any) -> Constraint:
        if isinstance(other, INTEGRAL):
            return Comparison(self, relation, other)
        if relation in ("==", "!=") and not is_numeric(other):
            return NotImplemented  # type: ignore[no-any-return]
        return self._mixed(RELATIONS[relation], other)  # type: ignore[no-any-return]

    __hash__ = object.__hash__

    def is_in(self, values: Iterable[int]) -> Constraint:
        """That it takes one of the values: a list, a set or a range."""
        return Global("is_in", "set_in", [self, integer_set(values, "the values of is_in")])


INTEGRAL = int, Expression


class Sum(Linear, Expression):
    __slots__ = ()


class Function(Application, Expression):
    __slots__ = ()


class Constraint(Expression):
    """Something to post. It combines with &, |, ^ and ~, and as a number it is 0 or 1."""

    __slots__ = ()

    def __and__(self, other: Constraint) -> Constraint:
        return self._join("&", other)

    def __or__(self, other: Constraint) -> Constraint:
        return self._join("|", other)

    def __xor__(self, other: Constraint) -> Constraint:
        return self._join("^", other)

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def _join(self, symbol: str, other: Any) -> Constraint:
        if not isinstance(other, Constraint):
            if hasattr(other, "shape") and other.shape:
                operate = {"&": operator.and_, "|": operator.or_, "^": operator.xor}[symbol]
                return self._mixed(operate, other)  # type: ignore[no-any-return]
            as_constraint(other)
        return self != other if symbol == "^" else Junction(symbol, (self, other))

    def __invert__(self) -> Constraint:
        return Negation(self)

    def implies(self, other: Constraints) -> Constraint:
        """If this holds, so does the other, or each of several."""
        then = other if isinstance(other, Constraint) else Junction("&", constraints_in(other))
        return Junction("|", (~self, then))

    def __bool__(self) -> NoReturn:
        raise TypeError(
            f"the constraint {self} has no truth value: pass it to post(). "
            "For 0 <= x <= 5 write (0 <= x) & (x <= 5); for and, or, not write &, |, ~; "
            "for any, all, max, min write any_of, all_of, maximum, minimum; "
            "for x in values write x.is_in(values); to test a value write solution[x] == 3"
        )


class Comparison(Constraint):
    __slots__ = ("left", "relation", "right")

    def __init__(self, left: Any, relation: str, right: Any) -> None:
        self.left, self.relation, self.right = left, relation, right
        self._store = common_store((left, right))

    def normal_form(self) -> tuple[dict[Any, Any], str, Any]:
        """The weights, the relation and the right side of the same, said with ==, != or <=."""
        relation = self.relation
        if relation[0] == ">":
            weights, constant = difference(self.right, self.left)
        else:
            weights, constant = difference(self.left, self.right)
        if relation[0] in "<>":
            return weights, "<=", -constant - (len(relation) == 1)
        return weights, relation, -constant

    def _parts(self) -> Sequence[Any]:
        return self.left, self.right

    def _value(self, parts: list[Any]) -> Any:
        return RELATIONS[self.relation](*parts)

    def __bool__(self) -> bool:  # type: ignore[override]
        """`simplify(c) == c`, or `== TRUE_C`, asks if it is that one. Constants have no parts."""
        sides = self.left, self.right
        are_stated = all(
            isinstance(it, Constraint) and not isinstance(it, Variable) for it in sides
        )
        if self.relation in ("==", "!=") and are_stated:
            if self.left is self.right or not all(it._parts() for it in sides):
                return (self.left is self.right) == (self.relation == "==")
        return super().__bool__()

    def __invert__(self) -> Constraint:
        return type(self)(self.left, OPPOSITES[self.relation], self.right)

    def __repr__(self) -> str:
        return f"{grouped(self.left)} {self.relation} {grouped(self.right)}"


class Junction(Constraint):
    __slots__ = ("members", "symbol")

    def __init__(self, symbol: str, members: Sequence[Constraint]) -> None:
        self.symbol, self.members, self._store = symbol, members, common_store(members)

    def _held(self) -> Sequence[Any]:
        return self.members

    def _parts(self) -> Sequence[Any]:
        """With junctions of the same kind opened."""
        if Junction not in map(type, self.members):
            return self.members
        parts, opened, pending = [], set(), [*reversed(self.members)]
        while pending:
            member = pending.pop()
            if not isinstance(member, Junction) or member.symbol != self.symbol:
                parts.append(member)
            elif member not in opened:
                opened.add(member)
                pending += reversed(member.members)
        return parts

    def _value(self, parts: list[Any]) -> Any:
        return all(parts) if self.symbol == "&" else any(parts)

    def __repr__(self) -> str:
        empty = "TRUE_C" if self.symbol == "&" else "FALSE_C"
        return f" {self.symbol} ".join(map(grouped, self._parts())) or empty


class Negation(Constraint):
    __slots__ = ("part",)

    def __init__(self, part: Constraint) -> None:
        self.part, self._store = part, part._store

    def _parts(self) -> Sequence[Any]:
        return (self.part,)

    def _value(self, parts: list[Any]) -> Any:
        return not parts[0]

    def __invert__(self) -> Constraint:
        return self.part

    def __repr__(self) -> str:
        return f"~{grouped(self.part)}"


class Global(Constraint):
    """A call of a native constraint. An argument is a constant, an expression or a list of them."""

    __slots__ = ("arguments", "name", "native", "sizes")

    def __init__(
        self, name: str, native: str, arguments: list[Any], sizes: Sequence[Operand] = ()
    ) -> None:
        self.name, self.native, self.arguments = name, native, arguments
        self.sizes = sizes  # What must not be able to be negative.
        self._store = common_store(self._parts())

    def _parts(self) -> Sequence[Any]:
        return [item for it in self.arguments for item in (it if isinstance(it, list) else [it])]

    def check_reified(self) -> None:
        if self.name not in REIFIED:
            raise TypeError(
                f"{self} can only be posted: ~, | and sums take only comparisons, "
                f"Boolean variables, and {', '.join(REIFIED)}"
            )

    def __invert__(self) -> Constraint:
        self.check_reified()
        return Negation(self)

    def __repr__(self) -> str:
        return f"{self.name}({', '.join(map(shown, self.arguments))})"


def is_numeric(value: Any) -> bool:
    return isinstance(value, Number) or hasattr(value, "__array_priority__")


def as_operand(value: Any) -> Operand:
    if isinstance(value, Expression) or type(value) is int:
        return value
    number = plain(value)
    if hasattr(number, "__index__") and not isinstance(number, Node) and not is_collection(number):
        return int(operator.index(number))
    hint = ": to_float(x) takes an integer among floats" if isinstance(number, Real) else ""
    raise TypeError(f"an integer or an integer expression is wanted, not {described(value)}{hint}")


def as_expression(value: Any) -> Expression:
    operand = as_operand(value)
    return operand if isinstance(operand, Expression) else Sum([], operand, None)


def as_constraint(value: object) -> Constraint:
    if not isinstance(value, Constraint):
        hint = ": write TRUE_C or FALSE_C" if isinstance(plain(value), bool) else ", such as x <= y"
        raise TypeError(f"{described(value)} is not a constraint{hint}")
    return value


def constraints_in(items: Any, depth: int = 0) -> list[Constraint]:
    """One constraint, or those of sequences in sequences."""
    if isinstance(items, Constraint) or not is_collection(items):
        return [as_constraint(items)]
    if depth > MAX_NESTING:
        raise ValueError(f"sequences of constraints nest at most {MAX_NESTING} deep")
    found = []
    for item in items:
        found += [item] if isinstance(item, Constraint) else constraints_in(item, depth + 1)
    return found
