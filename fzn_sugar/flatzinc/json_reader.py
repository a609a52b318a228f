"""FlatZinc-JSON, decoded an item at a time so that errors have a position and memory stays small.

json_scanner.py reads the usual entries faster, and leaves the others to this module.
The decoder sees the text as Latin-1, so that its positions count bytes like every other offset.
"""

import json
import re
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import suppress
from math import inf, isinf, isnan
from typing import Any, TypeVar

from fzn_sugar.flatzinc import limits
from fzn_sugar.flatzinc.assembler import Assembler, Type
from fzn_sugar.flatzinc.json_scanner import JsonScanner
from fzn_sugar.flatzinc.messages import (
    ONLY_INFINITY,
    TOO_DEEP,
    not_flatzinc,
    out_of_range,
    overflow,
    shorten,
)
from fzn_sugar.flatzinc.syntax import (
    Application,
    Call,
    Declaration,
    Evaluator,
    Floats,
    Item,
    Reference,
    Show,
    Solve,
    set_of,
)
from fzn_sugar.flatzinc.text import Text
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import LIMIT, IntSet, ModelError

T = TypeVar("T")

BLANKS = re.compile(r"[ \t\n]*")
# MiniZinc writes infinite bounds as a bare word, which the decoder knows only with a capital.
INFINITY = re.compile(r"infinity(?=\s*[,\]])")
KINDS = {"bool": "bool", "int": "int", "float": "float", "set of int": "set"}
SECTIONS = {"variables": "{}", "arrays": "{}", "constraints": "[]", "output": "[]", "solve": ""}
FLAGS = {"introduced": "var_is_introduced", "defined": "is_defined_var"}
PHRASES: dict[Any, str] = {dict: "an object", list: "a list", str: "a string"}


class Cursor:
    """A position in JSON text, which can walk through an object or a list without decoding it."""

    def __init__(self, text: Text) -> None:
        self.text, self.at = text, 0
        self.source = INFINITY.sub("Infinity", text.data.decode("latin-1"))
        self.decoder = json.JSONDecoder(strict=False, parse_float=finite_float)

    def skip_blanks(self) -> int:
        match = BLANKS.match(self.source, self.at)
        assert match
        self.at = match.end()
        return self.at

    def take(self, mark: str) -> bool:
        found = self.source.startswith(mark, self.skip_blanks())
        self.at += found
        return found

    def expect(self, mark: str) -> None:
        if not self.take(mark):
            raise self.malformed(f"expecting '{mark}'", self.at)

    def malformed(self, cause: str, offset: int) -> ModelError:
        if offset >= len(self.source.rstrip()):
            cause += ", but the file ends: it may be cut short"
        return self.text.error(f"malformed JSON: {cause}", offset)

    def value(self) -> Any:
        try:
            value, self.at = self.decoder.raw_decode(self.source, self.skip_blanks())
        except json.JSONDecodeError as error:
            cause = error.msg.lower().removesuffix(" at").removesuffix(" starting")
            raise self.malformed(cause, error.pos) from None
        except RecursionError:
            raise self.text.error(TOO_DEEP, self.at) from None
        except OverflowError:
            raise self.text.error(overflow("here"), self.at) from None
        except ValueError:  # Python converts no integer of thousands of digits.
            raise self.text.error(out_of_range("here"), self.at) from None
        return value

    def key(self) -> str:
        if not self.source.startswith('"', self.skip_blanks()):
            raise self.malformed("expecting a string", self.at)
        key = restore(self.value())
        self.expect(":")
        return key

    def entries(self, opening: str, closing: str) -> Iterator[int]:
        """Stop at each entry, which the caller must read, and give its offset."""
        self.expect(opening)
        if not self.take(closing):
            yield self.skip_blanks()
            while self.take(","):
                yield self.skip_blanks()
            self.expect(closing)


def finite_float(numeral: str) -> float:
    if isinf(number := float(numeral)):
        raise OverflowError
    return number


def restore(string: str) -> str:
    """Undo the reading of UTF-8 as Latin-1. A string written with escapes needs nothing undone."""
    if not string.isascii():
        with suppress(UnicodeError):
            return string.encode("latin-1").decode()
    return string


class JsonReader:
    def __init__(self, assembler: Assembler, scans: bool = True) -> None:
        self.scanner = JsonScanner(assembler) if scans and assembler.notes is None else None
        self.assembler, self.evaluator = assembler, Evaluator(assembler)
        self.text = assembler.scope.text
        self.cursor = Cursor(self.text)
        self.offset = 0  # Of the current item, which is as close as an error in it is placed.
        self.readers = self.variable, self.array, self.constraint, self.output, self.solve
        self.sections: list[tuple[int, int]] = []  # Those in the file, each after its offset.

    def read(self) -> Model:
        cursor = self.cursor
        for offset in cursor.entries("{", "}"):
            key = cursor.key()
            if key not in SECTIONS:
                cursor.value()
                continue
            brackets, section = SECTIONS[key], list(SECTIONS).index(key)
            self.sections.append((offset, section))
            for start in cursor.entries(*brackets) if brackets else [cursor.skip_blanks()]:
                self.read_items(start, section, many=True)
        if cursor.skip_blanks() < self.text.size:
            raise cursor.malformed("text after the closing brace", cursor.at)
        if not self.sections:
            raise self.text.error(not_flatzinc("data.json"), 0)
        return self.assembler.finish(self.read_again)

    def read_items(self, offset: int, section: int, many: bool) -> None:
        """The item at an offset, and if many may be read, those after it that the scanner knows."""
        self.offset = self.cursor.at = offset
        reader = self.readers[section]
        if self.scanner is not None and reader != self.solve:
            self.cursor.at = self.scanner.read(section, offset, many)
        if self.cursor.at == offset:
            self.evaluator.add(reader(), offset)

    def read_again(self, offset: int) -> None:
        section = bisect_right(self.sections, offset, key=lambda section: section[0]) - 1
        self.read_items(offset, self.sections[section][1], many=False)

    def variable(self) -> Item:
        name, fields = self.cursor.key(), self.cursor.value()
        kind = KINDS.get(self.field(fields, "type", str))
        if kind is None:
            raise self.unexpected("bool, int, float or set of int as the type", fields["type"])
        value = self.value(fields["rhs"]) if "rhs" in fields else None
        values: Any = None
        endless = False
        if "domain" in fields and kind == "float":
            values = self.float_domain(fields["domain"])
        elif "domain" in fields:
            values = self.set(fields["domain"], limits.FAR_BOUND)
            if not isinstance(values, IntSet):
                raise self.text.error("the domain must be of integers", self.offset)
            endless = any(abs(bound) > LIMIT for pair in fields["domain"] for bound in pair)
        if kind == "bool" and values is not None:
            value, values = self.boolean_within(values, value), None
        declared = Type(kind, True, values, None, endless)
        return Declaration(declared, name, self.annotations(fields), value, self.offset)

    def float_domain(self, ranges: Any) -> tuple[float, ...]:
        bounds = [bound for pair in self.pairs(ranges) for bound in pair]
        for bound in bounds:
            self.number(bound)
        return tuple(map(float, bounds))

    def boolean_within(self, domain: IntSet, value: Any) -> Any:
        """The right-hand side of a Boolean variable, which its domain may fix."""
        allowed = [truth for truth in (False, True) if truth in domain]
        if len(allowed) == 2:
            return value
        if not allowed or value not in (None, allowed[0]):
            raise self.text.error(
                "the domain of this Boolean conflicts with its value", self.offset
            )
        return allowed[0]

    def array(self) -> Item:
        name, fields = self.cursor.key(), self.cursor.value()
        items = self.value(self.field(fields, "a", list))
        declared = Type("any", True, None, len(items))
        return Declaration(declared, name, self.annotations(fields), items, self.offset)

    def constraint(self) -> Item:
        fields = self.cursor.value()
        name = restore(self.field(fields, "id", str))
        arguments = [self.value(argument) for argument in self.field(fields, "args", list)]
        return Call(name, arguments, self.annotations(fields), self.offset)

    def output(self) -> Item:
        return Show(restore(self.checked(self.cursor.value(), str)), self.offset)

    def solve(self) -> Item:
        fields = self.cursor.value()
        goal = self.field(fields, "method", str)
        if goal not in ("satisfy", "minimize", "maximize"):
            raise self.unexpected("satisfy, minimize or maximize as the method", goal)
        objective = None
        if goal != "satisfy":
            objective = self.scalar(self.field(fields, "objective", object))
        return Solve(goal, objective, self.annotations(fields), self.offset)

    def value(self, value: Any) -> Any:
        return list(map(self.scalar, value)) if isinstance(value, list) else self.scalar(value)

    def scalar(self, value: Any) -> Any:
        if isinstance(value, str):
            return Reference(restore(value), None, self.offset)
        if isinstance(value, dict) and "set" in value:
            return self.set(value["set"])
        return self.number(value, "a value")

    def number(self, value: Any, expected: str = "a number") -> int | Floats:
        if isinstance(value, float) and not isnan(value):
            return Floats(value, self.offset)
        if not isinstance(value, int):
            raise self.unexpected(expected, value)
        if abs(value) > LIMIT:
            raise self.text.error(out_of_range(str(value)), self.offset)
        return value

    def pairs(self, ranges: Any) -> Any:
        for pair in self.checked(ranges, list):
            if not isinstance(pair, list) or len(pair) != 2:
                raise self.unexpected("a range such as [1, 9]", pair)
            if pair[0] == pair[1] and pair[0] in (-inf, inf):
                raise self.text.error(ONLY_INFINITY, self.offset)
        return ranges

    def set(self, ranges: Any, outer_limit: int = LIMIT) -> IntSet | Floats:
        return set_of(
            (self.bound(low, -outer_limit), self.bound(high, outer_limit))
            for low, high in self.pairs(ranges)
        )

    def bound(self, value: Any, limit: int) -> int | Floats:
        if isinstance(value, int) and min(limit, 0) <= value <= max(limit, 0):
            return value
        return self.number(value)

    def annotations(self, fields: dict[str, Any]) -> list[Application]:
        annotations = [
            Application(entry, [], self.offset) if isinstance(entry, str) else self.call(entry, 1)
            for entry in self.checked(fields.get("ann", []), list)
        ]
        for key, name in FLAGS.items():
            if fields.get(key) is True:
                annotations.append(Application(name, [], self.offset))
        if isinstance(defined := fields.get("defines"), str):
            annotations.append(Application("defines_var", [self.scalar(defined)], self.offset))
        return annotations

    def call(self, fields: Any, depth: int) -> Application:
        name = restore(self.field(fields, "id", str))
        return Application(name, self.term(self.field(fields, "args", list), depth), self.offset)

    def term(self, term: Any, depth: int) -> Any:
        if isinstance(term, list):
            if depth > limits.NESTING:
                raise self.text.error(TOO_DEEP, self.offset)
            return [self.term(item, depth + 1) for item in term]
        if not isinstance(term, dict) or "set" in term:
            return self.scalar(term)
        return (
            restore(self.field(term, "string", str)) if "string" in term else self.call(term, depth)
        )

    def field(self, fields: Any, key: str, kind: type[T]) -> T:
        if key not in self.checked(fields, dict):
            raise self.text.error(f'this object needs the field "{key}"', self.offset)
        return self.checked(fields[key], kind)

    def checked(self, value: Any, kind: type[T]) -> T:
        if not isinstance(value, kind):
            raise self.unexpected(PHRASES[kind], value)
        return value

    def unexpected(self, expected: str, value: Any) -> ModelError:
        if isinstance(value, dict | list):
            found = PHRASES[type(value)]
        else:
            found = shorten(repr(restore(value)) if isinstance(value, str) else json.dumps(value))
        return self.text.error(f"expected {expected}, but found {found}", self.offset)
