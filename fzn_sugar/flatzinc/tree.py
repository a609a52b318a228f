"""From Lark's parse tree to the objects of syntax.py."""

from collections.abc import Sequence
from math import inf
from typing import Any

from lark import Token, Tree

from fzn_sugar.flatzinc.assembler import Type
from fzn_sugar.flatzinc.messages import ONLY_INFINITY
from fzn_sugar.flatzinc.source import unquote
from fzn_sugar.flatzinc.syntax import (
    Application,
    Call,
    Declaration,
    Floats,
    Reference,
    Solve,
    set_of,
)
from fzn_sugar.flatzinc.text import Text
from fzn_sugar.model.values import LIMIT, IntSet


def integer_of(token: str) -> int:
    """The value of an INTEGER, or some number out of range if it has too many digits for that."""
    digits = token.removeprefix("-")
    base = {"0x": 16, "0o": 8}.get(digits[:2], 10)
    size = int(digits.lstrip("0xo")[:30] or "0", base)
    return -size if token.startswith("-") else size


def spelling_of(token: str) -> str:
    return token.encode("latin-1").decode()


def float_bounds(integers: IntSet) -> list[float]:
    """Of a piece in a union with floats."""
    bounds = [bound for pair in integers.ranges for bound in pair]
    return [bound * inf if abs(bound) == LIMIT else float(bound) for bound in bounds]


class ItemBuilder:
    """A method for each rule of the grammar. Lark's own Transformer would wrap their errors."""

    def __init__(self, text: Text, start: int) -> None:
        self.text, self.start = text, start
        self.met_infinity = False  # Or a bound beyond the limit.

    def build(self, node: Any) -> Any:
        if not isinstance(node, Tree):
            return node
        return getattr(self, node.data)(*map(self.build, node.children))

    def offset(self, token: Token) -> int:
        return self.start + (token.start_pos or 0)

    def declaration(
        self, declared: Type, name: Token, annotations: list[Application], value: Any
    ) -> Declaration:
        return Declaration(declared, spelling_of(name), annotations, value, self.offset(name))

    def constraint(self, name: Token, *rest: Any) -> Call:
        return Call(spelling_of(name), list(rest[:-1]), rest[-1], self.offset(name))

    def solve(
        self, keyword: Token, annotations: list[Application], goal: Token, objective: Any = None
    ) -> Solve:
        return Solve(str(goal), objective, annotations, self.offset(keyword))

    def type(self, length: int | None, var: Token | None, is_set: Token | None, base: Any) -> Type:
        if is_set and base == "bool":
            base = IntSet([(0, 1)])
        values: Any = base if isinstance(base, IntSet) else None
        kind = str(base) if values is None else "int"
        if isinstance(base, Floats):
            kind, values = "float", base.value
        if is_set:
            kind = "set" if kind == "int" else "float set"
        # The type comes first in its item, so any infinity so far is a bound of its domain.
        return Type(kind, var is not None, values, length, self.met_infinity)

    def index_sets(self, first: list[int], *others: list[int]) -> int:
        if others or first[:1] != [1]:
            raise self.text.error("the index set of an array must be 1..n", self.start)
        return max(0, first[1])

    def index_set(self, *bounds: Token) -> list[int]:
        return [integer_of(bound) for bound in bounds if bound != "int"]

    def array(self, *items: Any) -> list[Any]:
        return list(items)

    annotations = array

    def reference(self, name: Token, subscript: Token | None) -> Reference:
        index = None if subscript is None else integer_of(subscript)
        return Reference(spelling_of(name), index, self.offset(name))

    def boolean(self, token: Token) -> bool:
        return token.type == "TRUE"

    def integer(self, token: Token) -> int:
        return integer_of(token)

    def real(self, token: Token) -> Floats:
        return Floats(float(token), self.offset(token))

    def infinity(self, minus: Token | None, token: Token) -> Floats:
        self.met_infinity = True
        return Floats(-inf if minus else inf, self.offset(minus or token))

    def set(self, *pieces: Any) -> IntSet | Floats:
        floats = [piece for piece in pieces if isinstance(piece, Floats)]
        if not floats:
            return IntSet(pair for piece in pieces for pair in piece.ranges)
        bounds: list[float] = []
        for piece in pieces:
            bounds += float_bounds(piece) if isinstance(piece, IntSet) else piece.value
        return Floats(tuple(bounds), floats[0].offset)

    def range(self, low: Any, high: Any) -> IntSet | Floats:
        self.met_infinity |= any(isinstance(it, int) and abs(it) > LIMIT for it in (low, high))
        return self.set_of([(low, high)])

    def listed_set(self, *members: Any) -> IntSet | Floats:
        return self.set_of([(member, member) for member in members])

    def set_of(self, ranges: Sequence[tuple[Any, Any]]) -> IntSet | Floats:
        for low, high in ranges:
            if isinstance(low, Floats) and isinstance(high, Floats) and low.value == high.value:
                if low.value in (-inf, inf):
                    raise self.text.error(ONLY_INFINITY, low.offset)
        return set_of(ranges)

    def annotation(self, name: Token, *arguments: Any) -> Application:
        terms = [argument for argument in arguments if argument is not None]
        return Application(spelling_of(name), terms, self.offset(name))

    def string(self, token: Token) -> str:
        return unquote(spelling_of(token))
