"""What integer expressions, float expressions and constraints are all made of.

They form a graph without circles, of any depth. Nothing that walks it recurses.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Container, Iterable, Sequence
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias

from fzn_sugar.model.values import Var
from fzn_sugar.modelling.operations import Operation
from fzn_sugar.modelling.store import Store
from fzn_sugar.modelling.sums import Stored, Terms, common_store

SHOWN_DEPTH, SHOWN_NODES = 12, 500  # Past either, a text has dots.

Named: TypeAlias = tuple[str, tuple[int, ...], int]
"""The name of an array of variables, its shape, and the place of its first in the problem."""

_showing = ContextVar[list[int] | None]("showing", default=None)


class Node(Stored):
    __slots__ = ()
    _store: Store | None

    # Of two operands, the one with the higher priority does the operation. NumPy gives way too.
    __array_priority__ = 100

    def __reduce__(self) -> Any:
        names = [name for kind in type(self).__mro__ for name in vars(kind).get("__slots__", ())]
        state = {name: getattr(self, name) for name in ("_store", *names) if name[1] != "_"}
        return _blank, (type(self),), (getattr(self, "__dict__", None) or None, state)

    def _parts(self) -> Sequence[Any]:
        """The nodes and numbers that its value depends on."""
        return ()

    def _held(self) -> Sequence[Any]:
        """The same as they were written, which is what pickle follows."""
        return self._parts()

    def _value(self, parts: list[Any]) -> Any:
        raise NotImplementedError

    def _operand(self, value: Any) -> Any:
        raise NotImplementedError

    def _mixed(self, operate: Callable[[Any, Any], Any], other: Any, swap: bool = False) -> Any:
        """An operation with what is not of this node's own kind. `swap` puts that on the left."""
        if getattr(other, "__array_priority__", 0) > self.__array_priority__:
            return NotImplemented

        def with_one(value: Any) -> Any:
            operand = value if isinstance(value, Node) else self._operand(value)
            return operate(operand, self) if swap else operate(self, operand)

        numpy = sys.modules.get("numpy")
        if numpy and isinstance(other, numpy.ndarray):
            return numpy.frompyfunc(with_one, 1, 1)(other)
        return with_one(other)

    def __str__(self) -> str:
        progress = _showing.get() or [0, 0]
        if progress[0] >= SHOWN_DEPTH or progress[1] >= SHOWN_NODES:
            return "..."
        token = _showing.set(progress)
        progress[:] = progress[0] + 1, progress[1] + 1
        try:
            return repr(self)
        finally:
            progress[0] -= 1
            _showing.reset(token)

    def __bool__(self) -> NoReturn:
        raise TypeError(f"{self} has no truth value: post {self} != 0, or read solution[...]")

    if not TYPE_CHECKING:  # Or an editor would take an expression for an index.

        def __index__(self) -> NoReturn:
            raise TypeError(
                f"{self} is not a number: write element(sequence, {self}) or "
                f"Array(rows)[{self}, ...] to index with it, or solution[...] for its value"
            )

        def __float__(self) -> NoReturn:
            raise TypeError(
                f"{self} is not a number: for math.sqrt and its like write "
                f"to_float({self}).sqrt(), or solution[...] for its value"
            )


class Variable(Node):
    __slots__ = ("__dict__", "__weakref__", "_array", "_lineage", "_place", "_variable")
    _store: Store

    def __init__(self, store: Store, variable: Var, place: int, array: Named | None) -> None:
        self._store, self._variable, self._array = store, variable, array
        self._place, self._lineage = place, store.lineage  # A solution knows it by these two.

    @property
    def name(self) -> str:
        if not self._array:
            return f"_{self._place}"
        stem, shape, first = self._array
        place, indices = self._place - first, []
        for size in reversed(shape):
            place, index = divmod(place, size)
            indices.append(index)
        return f"{stem}{indices[::-1]}" if shape else stem

    def __str__(self) -> str:
        return self.name


class Linear(Terms, Node):
    __slots__ = ()

    def _parts(self) -> Sequence[Any]:
        return list(self.weights())

    def _held(self) -> Sequence[Any]:
        return self.terms[: self.count] if isinstance(self.terms, list) else [self.terms]

    def _value(self, parts: list[Any]) -> Any:
        return self.constant + sum(
            a * x for a, x in zip(self.weights().values(), parts, strict=True)
        )

    def __repr__(self) -> str:
        parts = [
            (weight, grouped(item) if abs(weight) == 1 else f"{abs(weight)} * {grouped(item)}")
            for item, weight in self.weights().items()
        ]
        if self.constant or not parts:
            parts.append((self.constant, str(abs(self.constant))))
        text = "".join(f" {'-' if weight < 0 else '+'} {part}" for weight, part in parts)
        return f"-{text[3:]}" if parts[0][0] < 0 else text[3:]


class Application(Node):
    """An operation that is not linear, on nodes and numbers. Posting it gives it a variable."""

    __slots__ = ("operands", "operation")

    def __init__(self, operation: Operation, operands: list[Any]) -> None:
        self.operation, self.operands, self._store = operation, operands, common_store(operands)

    def _parts(self) -> Sequence[Any]:
        return self.operands

    def _value(self, parts: list[Any]) -> Any:
        return self.operation.value(parts)

    def __repr__(self) -> str:
        if not self.operation.symbol:
            return self.operation.show(self.operands)
        texts = (f"({it})" if _is_compound(it) else str(it) for it in self.operands)
        return f" {self.operation.symbol} ".join(texts)


def _blank(kind: type[Node]) -> Node:
    return kind.__new__(kind)


def _is_compound(item: Any) -> bool:
    if isinstance(item, Application):
        return bool(item.operation.symbol)
    if isinstance(item, Linear):
        weights = item.weights()
        if len(weights) == 1 and not item.constant and 1 in weights.values():
            return isinstance(next(iter(weights)), Application)
        return bool(weights or item.constant < 0)
    return not isinstance(item, Variable) if isinstance(item, Node) else item < 0


def grouped(item: Any) -> str:
    """As text, in brackets if a sum or a comparison would otherwise take it apart."""
    if isinstance(item, Application):
        return f"({item})" if item.operation.symbol in ("//", "%") else str(item)
    loose = isinstance(item, Node) and not isinstance(item, Variable | Linear)
    return f"({item})" if loose else str(item)


def difference(left: Any, right: Any) -> tuple[dict[Any, Any], Any]:
    """The weights and the constant of left - right. Each is a node or a number."""
    if isinstance(left, Linear):
        weights, constant = left.weights(), left.constant
    else:
        weights, constant = ({left: 1}, 0) if isinstance(left, Node) else ({}, left)
    if not isinstance(right, Node):
        return weights, constant - right
    taken, less = (
        (right.weights(), right.constant) if isinstance(right, Linear) else ({right: 1}, 0)
    )
    for item, weight in taken.items():
        weights[item] = weights.get(item, 0) - weight
        if not weights[item]:
            del weights[item]
    return weights, constant - less


def inner_first(
    roots: Iterable[Any], known: Container[Any] = (), as_written: bool = False
) -> list[Node]:
    """The nodes that are neither variables nor known, each after its parts."""
    order: list[Node] = []
    seen: set[Node] = set()
    path: list[Node] = []
    pending = [iter(roots)]
    while pending:
        for item in pending[-1]:
            is_inner = isinstance(item, Node) and not isinstance(item, Variable)
            if is_inner and item not in seen and item not in known:
                seen.add(item)
                path.append(item)
                pending.append(iter(item._held() if as_written else item._parts()))
                break
        else:
            pending.pop()
            if path:
                order.append(path.pop())
    return order
