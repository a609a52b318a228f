"""The tokens of FlatZinc, one at a time, exactly as the terminals of flatzinc.lark define them."""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.flatzinc.names import Names
from cython.cimports.fzn_sugar.flatzinc.text import Text
from cython.cimports.libc.stdint import int32_t, int64_t, uint8_t

from fzn_sugar.flatzinc import limits
from fzn_sugar.model.values import LIMIT

if not cython.compiled:
    from cython.cimports.fzn_sugar.flatzinc.lexer import (
        COLONS,
        DOTS,
        END,
        INTEGER,
        NAME,
        REAL,
        STRAY,
        STRING,
    )

KEYWORDS = (
    *("array", "bool", "constraint", "false", "float", "infinity", "int", "maximize"),
    *("minimize", "of", "predicate", "satisfy", "set", "solve", "true", "union", "var"),
)
LARGEST = cython.declare(int64_t, LIMIT)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def is_digit(byte: uint8_t) -> cython.bint:
    return ord("0") <= byte <= ord("9")


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def is_letter(byte: uint8_t) -> cython.bint:
    return ord("a") <= byte | 0x20 <= ord("z") or byte == ord("_")


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def digit_of(byte: uint8_t) -> int32_t:
    """The value of a hexadecimal digit, and 16 for any other byte."""
    if is_digit(byte):
        return byte - ord("0")
    return (byte | 0x20) - ord("a") + 10 if ord("a") <= byte | 0x20 <= ord("f") else 16


IN_NAMES = cython.declare(Vec[uint8_t])
for code in range(256):
    IN_NAMES.push(is_letter(code) or is_digit(code))


class Lexer:
    if not cython.compiled:
        text: Text
        names: Names
        source: cython.pointer[uint8_t]
        token: int  # The current one, which lies at source[start:end].
        start: int
        end: int
        previous_end: int
        name: int  # Of a NAME.
        number: int  # Of an INTEGER.
        depth: int  # How many brackets are open.
        deepest: int

        def take(self, token: int) -> bool: ...

    def __init__(self, text: Text, names: Names) -> None:
        """The names must be new, for the keywords to get the first numbers."""
        self.text, self.names, self.source = text, names, text.start
        self.deepest = limits.NESTING
        for keyword in KEYWORDS:
            names.number(keyword)

    def seek(self, offset: int32_t) -> None:
        """Go to the first token at or after an offset that lies between items."""
        self.end, self.depth = offset, 0
        self.advance()

    def advance(self) -> None:
        self.previous_end, self.start = self.end, self.after_blanks(self.end)
        byte: uint8_t = self.source[self.start]
        end: int32_t = self.start + 1
        if is_letter(byte):
            while IN_NAMES[self.source[end]]:
                end += 1
            self.token = self.read_name(end)
        elif is_digit(byte) or (byte == ord("-") and is_digit(self.source[end])):
            self.token = self.read_number()
        elif byte == ord('"') or byte == ord("'"):
            self.end = self.after_quoted()
            if self.end == self.start:
                self.token = STRAY
            else:
                self.token = STRING if byte == ord('"') else self.read_name(self.end)
        elif self.start == self.text.size:
            self.token, self.end = END, self.start
        else:
            self.token = self.read_punctuation()

    def after_blanks(self, at: int32_t) -> int32_t:
        source = self.source
        while True:
            if source[at] == ord(" ") or ord("\t") <= source[at] <= ord("\r"):
                at += 1
            elif source[at] == ord("%"):
                while at < self.text.size and source[at] != ord("\n"):
                    at += 1
            elif source[at] == ord("/") and source[at + 1] == ord("*"):
                close: int32_t = at + 2
                while not (source[close] == ord("*") and source[close + 1] == ord("/")):
                    if close == self.text.size:
                        return at
                    close += 1
                at = close + 2
            else:
                return at

    def read_name(self, end: int32_t) -> int32_t:
        self.end = end
        self.name = self.names.intern(self.source + self.start, end - self.start)
        return self.name if self.name < NAME else NAME

    def read_number(self) -> int32_t:
        source = self.source
        negative: cython.bint = source[self.start] == ord("-")
        at: int32_t = self.start + negative
        base: int32_t = 10
        if source[at] == ord("0"):
            if source[at + 1] == ord("x") and digit_of(source[at + 2]) < 16:
                base, at = 16, at + 2
            elif source[at + 1] == ord("o") and digit_of(source[at + 2]) < 8:
                base, at = 8, at + 2
        size: int64_t = 0
        while digit_of(source[at]) < base:
            fits: cython.bint = size <= LARGEST >> 4 or size <= LARGEST // base
            size = size * base + digit_of(source[at]) if fits else LARGEST + 1
            at += 1
        self.end = self.after_fraction(at) if base == 10 else at
        if self.end > at:
            return REAL
        self.number = -size if negative else size
        return INTEGER if size <= LARGEST else STRAY

    def after_fraction(self, at: int32_t) -> int32_t:
        """Pass the fraction and the exponent that may follow decimal digits."""
        source = self.source
        if source[at] == ord(".") and is_digit(source[at + 1]):
            at += 1
            while is_digit(source[at]):
                at += 1
        if source[at] | 0x20 == ord("e"):
            digit: int32_t = at + 1 + (source[at + 1] == ord("+") or source[at + 1] == ord("-"))
            while is_digit(source[digit]):
                digit += 1
                at = digit
        return at

    def after_quoted(self) -> int32_t:
        """Pass a string or a quoted name. One that its line leaves open is not passed."""
        quote: uint8_t = self.source[self.start]
        escaped: cython.bint = False
        for at in range(self.start + 1, self.text.size):
            if self.source[at] == ord("\n"):
                break
            if self.source[at] == quote and not escaped:
                return at + 1
            escaped = not escaped and quote == ord('"') and self.source[at] == ord("\\")
        return self.start

    def read_punctuation(self) -> int32_t:
        byte: uint8_t = self.source[self.start]
        self.end = self.start + 1
        if (byte == ord(".") or byte == ord(":")) and self.source[self.end] == byte:
            self.end += 1
            return DOTS if byte == ord(".") else COLONS
        if byte in b"([{":
            self.depth += 1
            return byte if self.depth <= self.deepest else STRAY
        if byte in b")]}":
            self.depth -= 1
        return byte if byte > STRAY else STRAY

    def precedes_dots(self) -> bool:
        return self.source[self.after_blanks(self.end)] == ord(".")

    def precedes_real(self) -> bool:
        first: int32_t = self.after_blanks(self.end)
        first += self.source[first] == ord("-")
        at: int32_t = first
        while is_digit(self.source[at]):
            at += 1
        return first < at < self.after_fraction(at)

    def real(self) -> float:
        """The value of a REAL. Unlike C's, Python's conversion does not depend on the locale."""
        return float(cython.cast(bytes, self.source[self.start : self.end]))

    def spelling(self) -> str:
        return self.text.data[self.start : self.end].decode()
