"""The reader by the grammar: slow, but it defines the language and explains syntax errors.

Lark sees the text as Latin-1, so that its positions count bytes like every other offset.
"""

import re
from collections.abc import Iterable
from functools import cache
from typing import Any

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken

from fzn_sugar.flatzinc import limits
from fzn_sugar.flatzinc.assembler import Assembler, Type
from fzn_sugar.flatzinc.messages import TOO_DEEP, out_of_range, syntax_error
from fzn_sugar.flatzinc.source import unquote
from fzn_sugar.flatzinc.syntax import (
    Application,
    Call,
    Declaration,
    Evaluator,
    Floats,
    Reference,
    Solve,
)
from fzn_sugar.flatzinc.text import Text
from fzn_sugar.flatzinc.values import LIMIT, IntSet

# Up to the first semicolon outside comments and quotes, or else the end of the text.
ITEM = re.compile(
    rb"""(?: [^;%/"']+
           | %.* | /\*[\s\S]*?(?:\*/|\Z) | /
           | "(?:[^"\\\n]|\\.)*+"? | '[^'\n]*'?
         )*+ ;?""",
    re.VERBOSE,
)
BRACKETS = dict.fromkeys("([{", 1) | dict.fromkeys(")]}", -1)


@cache
def grammar() -> Lark:
    return Lark.open("flatzinc.lark", rel_to=__file__, start="item", parser="lalr", lexer="basic")


def integer_of(token: str) -> int:
    """The value of an INTEGER, or some number out of range if it has too many digits for that."""
    digits = token.removeprefix("-")
    base = {"0x": 16, "0o": 8}.get(digits[:2], 10)
    size = int(digits.lstrip("0xo")[:30] or "0", base)
    return -size if token.startswith("-") else size


def spelling_of(token: str) -> str:
    return token.encode("latin-1").decode()


class Parser:
    def __init__(self, assembler: Assembler) -> None:
        self.text, self.evaluator = assembler.scope.text, Evaluator(assembler)

    def read_item(self, start: int, sound: Iterable[tuple[int, int]] = ()) -> int:
        """Add the item at an offset to the model, and return the offset after it.

        The sound spans hold list elements that are known to be well formed. Leaving them out at
        first finds the syntax error in an item of many megabytes at once.
        """
        match = ITEM.match(self.text.data, start)
        assert match
        if sound:
            shortened = bytearray(match[0])
            for first, last in sound:
                shortened[first - start : last - start] = b" " * (last - first)
            self.parse(shortened.decode("latin-1"), start)
        tree = self.parse(match[0].decode("latin-1"), start)
        if tree.data != "predicate":
            self.evaluator.add(ItemBuilder(self.text, start).build(tree), start)
        return match.end()

    def parse(self, item: str, start: int) -> Tree[Token]:
        state: Any = grammar().parse_interactive(item)
        depth, found = 0, ""
        try:
            for token in state.iter_parse():
                offset, found = start + (token.start_pos or 0), spelling_of(token)
                depth += BRACKETS.get(found, 0)
                if depth > limits.NESTING:
                    raise self.text.error(TOO_DEEP, offset)
                if token.type == "INTEGER" and abs(integer_of(token)) > LIMIT:
                    raise self.text.error(out_of_range(found), offset)
            offset, found = start + len(item.rstrip(" \t\n")), ""
            tree: Tree[Token] = state.feed_eof()
            return tree
        except UnexpectedCharacters as error:
            offset = start + (error.pos_in_stream or 0)
            found = self.text.data[offset : offset + 4].decode(errors="ignore")
            found = "/*" if found.startswith("/*") else found[0]
        except UnexpectedToken:
            pass
        expected = {name: self.literal_of(name) for name in state.accepts() - {"$END"}}
        raise self.text.error(syntax_error(expected, found, item), offset)

    @staticmethod
    def literal_of(terminal: str) -> str:
        return grammar().get_terminal(terminal).pattern.value


class ItemBuilder:
    """A method for each rule of the grammar, from Lark's tree to the objects of syntax.py."""

    def __init__(self, text: Text, start: int) -> None:
        self.text, self.start = text, start

    def build(self, node: Any) -> Any:
        if not isinstance(node, Tree):
            return node
        return getattr(self, node.data)(*map(self.build, node.children))

    def offset(self, token: Token) -> int:
        return self.start + (token.start_pos or 0)

    def declaration(
        self, parts: tuple[Any, ...], name: Token, annotations: list[Application], value: Any
    ) -> Declaration:
        index_sets, is_variable, is_set, domain = parts
        length = None
        if index_sets is not None:
            if len(index_sets) != 1 or index_sets[0][:1] != [1]:
                cause = f"the index set of '{spelling_of(name)}' must be 1..n"
                raise self.text.error(cause, self.offset(name))
            length = max(0, index_sets[0][1])
        values = domain if isinstance(domain, IntSet) else None
        kind = "float" if isinstance(domain, Floats) else "int" if values is not None else domain
        if is_set and kind == "bool":
            raise self.text.error("sets of Booleans are not supported", self.offset(domain))
        declared = Type(
            "set" if is_set and kind == "int" else str(kind), is_variable, values, length
        )
        return Declaration(declared, spelling_of(name), annotations, value, self.offset(name))

    def constraint(self, name: Token, *rest: Any) -> Call:
        return Call(spelling_of(name), list(rest[:-1]), rest[-1], self.offset(name))

    def solve(
        self, keyword: Token, annotations: list[Application], goal: Token, objective: Any = None
    ) -> Solve:
        return Solve(str(goal), objective, annotations, self.offset(keyword))

    def type(self, index_sets: Any, var: Any, set_of: Any, domain: Any) -> tuple[Any, ...]:
        return index_sets, var is not None, set_of is not None, domain

    def index_set(self, *bounds: Token) -> list[int]:
        return [integer_of(bound) for bound in bounds if bound != "int"]

    def array(self, *items: Any) -> list[Any]:
        return list(items)

    index_sets = annotations = array

    def reference(self, name: Token, subscript: Token | None) -> Reference:
        index = None if subscript is None else integer_of(subscript)
        return Reference(spelling_of(name), index, self.offset(name))

    def boolean(self, token: Token) -> bool:
        return token.type == "TRUE"

    def integer(self, token: Token) -> int:
        return integer_of(token)

    def real(self, token: Token) -> Floats:
        return Floats(float(token), self.offset(token))

    def range(self, low: Any, high: Any) -> IntSet | Floats:
        return float_set((low, high)) or IntSet([(low, high)])

    def listed_set(self, *members: Any) -> IntSet | Floats:
        return float_set(members) or IntSet.of(members)

    def annotation(self, name: Token, *arguments: Any) -> Application:
        terms = [argument for argument in arguments if argument is not None]
        return Application(spelling_of(name), terms, self.offset(name))

    def string(self, token: Token) -> str:
        return unquote(spelling_of(token))


def float_set(numbers: tuple[Any, ...]) -> Floats | None:
    """The set, if any of its numbers is a float."""
    for number in numbers:
        if isinstance(number, Floats):
            values: Any = (each.value if isinstance(each, Floats) else each for each in numbers)
            return Floats(tuple(map(float, values)), number.offset)
    return None
