"""The reader by the grammar: slow, but it defines the language and explains syntax errors.

Lark sees the text as Latin-1, so that its positions count bytes like every other offset.
"""

import re
from collections.abc import Iterable
from functools import cache
from math import isinf
from typing import Any

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken

from fzn_sugar.flatzinc import limits
from fzn_sugar.flatzinc.assembler import Assembler
from fzn_sugar.flatzinc.messages import TOO_DEEP, out_of_range, overflow, syntax_error
from fzn_sugar.flatzinc.syntax import Evaluator
from fzn_sugar.flatzinc.tree import ItemBuilder, integer_of, spelling_of
from fzn_sugar.model.values import LIMIT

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
        depth, found, in_domain = 0, "", False
        try:
            for token in state.iter_parse():
                offset, before, found = start + (token.start_pos or 0), found, spelling_of(token)
                in_domain = token.type == "VAR" or (in_domain and found != ":")
                depth += BRACKETS.get(found, 0)
                if depth > limits.NESTING:
                    raise self.text.error(TOO_DEEP, offset)
                if token.type == "REAL" and isinf(float(token)):
                    raise self.text.error(overflow(found), offset)
                if token.type == "INTEGER" and abs(integer_of(token)) > LIMIT:
                    if not (in_domain and _is_far_bound(token, before, item)):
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


def _is_far_bound(token: Token, before: str, item: str) -> bool:
    """Whether a number is the outer end of a range, and not too far for that."""
    neighbour = before if integer_of(token) > 0 else item[token.end_pos :].lstrip()[:2]
    return neighbour == ".." and abs(integer_of(token)) <= limits.FAR_BOUND
