"""The fast reader of FlatZinc-JSON: the usual entries, from bytes straight to the model's words.

It reports no error of form. An entry that it does not recognise is undone and left to
json_reader.py, which defines the format.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.flatzinc.assembler import ANY_KIND, SCALAR, Assembler, Type
from cython.cimports.fzn_sugar.flatzinc.scope import NOTHING, Scope
from cython.cimports.fzn_sugar.model.model import FLOAT_VAR, INT_VAR, SET_VAR, Model
from cython.cimports.fzn_sugar.model.words import (
    ARRAY,
    BOOLEAN,
    NUMBER,
    Word,
    tag_of,
    tagged,
)
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libc.stdint import int32_t, int64_t, uint8_t

from fzn_sugar.flatzinc.assembler import OUTPUT_ANNOTATIONS, UnrecognisedError
from fzn_sugar.model.values import IntSet

# The words of the format get the first numbers among the names, in this order.
WORDS = (
    *("bool", "int", "set of int", "float"),  # As the kinds of variables.
    *("type", "domain", "rhs", "a", "id", "args", "ann", "set", "string", "defines"),
    *("introduced", "defined", *OUTPUT_ANNOTATIONS),
)
TYPE = cython.declare(int32_t, WORDS.index("type"))
DOMAIN = cython.declare(int32_t, WORDS.index("domain"))
RHS = cython.declare(int32_t, WORDS.index("rhs"))
ITEMS = cython.declare(int32_t, WORDS.index("a"))
ID = cython.declare(int32_t, WORDS.index("id"))
ARGS = cython.declare(int32_t, WORDS.index("args"))
ANN = cython.declare(int32_t, WORDS.index("ann"))
SET = cython.declare(int32_t, WORDS.index("set"))
STRING = cython.declare(int32_t, WORDS.index("string"))
DEFINES = cython.declare(int32_t, WORDS.index("defines"))
OUTPUT = cython.declare(int32_t, WORDS.index(OUTPUT_ANNOTATIONS[0]))  # And the one after it.
# The sections, by their places in `json_reader.SECTIONS`.
VARIABLES = cython.declare(int32_t, 0)
CONSTRAINTS = cython.declare(int32_t, 2)
OUTPUTS = cython.declare(int32_t, 3)
DEEPEST = cython.declare(int32_t, 8)  # Of the annotations that are read here.


@cython.final
@cython.cclass
class JsonScanner:
    assembler: Assembler
    scope: Scope
    model: Model
    source: cython.pointer[uint8_t]
    at: int32_t
    offset: int32_t  # Of the current entry.
    declared: Type
    bounds: Vec[Word]  # The low and the high of each range in the current set.
    sets: dict[bytes, IntSet]  # By their text.
    consistency: int32_t  # Of the current entry.

    def __init__(self, assembler: Assembler) -> None:
        """The names must be new."""
        self.assembler, self.scope, self.model = assembler, assembler.scope, assembler.model
        self.source, self.declared, self.sets = self.scope.text.start, Type(), {}
        for word in WORDS:
            self.scope.names.number(word)
        assembler.number_consistencies()

    def read(self, section: int32_t, start: int32_t, many: cython.bint) -> int:
        """One entry of a section, or all up to an unusual one. Returns where the last one ends."""
        end: int32_t = start
        self.at = start
        try:
            while True:
                self.peek()
                self.offset = self.at
                self.scope.begin_item(self.offset)
                self.entry(section)
                end = self.at
                if not (many and self.take(ord(","))):
                    return end
        except UnrecognisedError:
            self.scope.undo_item()
        return end

    @cython.cfunc
    def entry(self, section: int32_t) -> int32_t:
        self.scope.text.step()
        if section == CONSTRAINTS:
            return self.constraint()
        name: int32_t = self.name()
        if section == OUTPUTS:
            self.assembler.show_listed(name, self.offset)
            return 0
        self.expect(ord(":"))
        return self.variable(name) if section == VARIABLES else self.array(name)

    @cython.cfunc
    def variable(self, name: int32_t) -> int32_t:
        declared = self.declared
        value: Word = tagged(NOTHING, 0)
        kind: int32_t = -1
        seen: int32_t = 0
        domain_start: int32_t = 0
        domain_end: int32_t = 0
        self.expect(ord("{"))
        while not seen or self.continues(ord("}")):
            key: int32_t = self.key(seen)
            seen |= 1 << key
            if key == TYPE:
                kind = self.name()
            elif key == DOMAIN:
                domain_start = self.at
                self.ranges()
                domain_end = self.at
            elif key == RHS and self.peek() != ord("{"):  # A set would overwrite self.bounds.
                value = self.scalar(True, True)
            else:
                self.remark(key)
        if not 0 <= kind <= FLOAT_VAR:
            raise UnrecognisedError
        declared.kind, declared.is_variable, declared.length = kind, True, SCALAR
        declared.bounded, declared.values, declared.floats = False, None, None
        if domain_start:
            self.set_domain(domain_start, domain_end)
        return self.assembler.declare(declared, name, value, None, self.offset)

    @cython.cfunc
    def set_domain(self, start: int32_t, end: int32_t) -> int32_t:
        """That of the current declaration, from the ranges at these offsets."""
        declared = self.declared
        if declared.kind == FLOAT_VAR:
            declared.floats = tuple([float(self.model.decode(it)) for it in self.bounds])
        elif declared.kind != INT_VAR and declared.kind != SET_VAR:
            raise UnrecognisedError
        elif self.bounds.size() == 2 and self.are_integers():
            declared.bounded, declared.low, declared.high = True, self.bounds[0], self.bounds[1]
        else:
            declared.restrict(self.int_set(start, end))
        return 0

    @cython.cfunc
    def array(self, name: int32_t) -> int32_t:
        declared = self.declared
        value: Word = 0
        seen: int32_t = 0
        self.expect(ord("{"))
        while not seen or self.continues(ord("}")):
            key: int32_t = self.key(seen)
            seen |= 1 << key
            if key == ITEMS:
                value = self.items(True)
            else:
                self.remark(key)
        if not value:
            raise UnrecognisedError
        declared.kind, declared.is_variable = ANY_KIND, True
        declared.bounded, declared.values, declared.floats = False, None, None
        declared.length = self.model.length(value)
        return self.assembler.declare(declared, name, value, None, self.offset)

    @cython.cfunc
    def constraint(self) -> int32_t:
        name: int32_t = -1
        seen: int32_t = 0
        self.consistency = 0
        self.assembler.arguments.clear()
        self.expect(ord("{"))
        while not seen or self.continues(ord("}")):
            key: int32_t = self.key(seen)
            seen |= 1 << key
            if key == ID:
                name = self.name()
            elif key == ARGS:
                more: cython.bint = self.open_list()
                while more:
                    is_list: cython.bint = self.peek() == ord("[")
                    word: Word = self.items(False) if is_list else self.scalar(True, False)
                    self.assembler.arguments.push(word)
                    more = self.continues(ord("]"))
            else:
                self.remark(key)
        if name < 0 or not seen >> ARGS & 1:
            raise UnrecognisedError
        return self.assembler.add_call(name, self.consistency, self.offset)

    @cython.cfunc
    def items(self, floats: cython.bint) -> Word:
        start: int32_t = self.model.words.size()
        self.model.words.push(0)
        more: cython.bint = self.open_list()
        while more:
            self.scope.text.step()
            self.model.words.push(self.scalar(False, floats))
            more = self.continues(ord("]"))
        self.model.words[start] = self.model.words.size() - start - 1
        return tagged(ARRAY, start)

    @cython.cfunc
    def scalar(self, arrays: cython.bint, floats: cython.bint) -> Word:
        """The flags say whether the place takes the names of arrays and of sets of floats."""
        if self.peek() == ord('"'):
            word: Word = self.scope.resolve(self.name(), self.offset)
            return self.scope.admit(word, self.offset, arrays, floats)
        if not self.take(ord("{")):
            return self.literal()
        if self.key(0) != SET:
            raise UnrecognisedError
        start: int32_t = self.at
        self.ranges()
        values = self.int_set(start, self.at)
        self.expect(ord("}"))
        return self.model.encode(values)

    @cython.cfunc
    def ranges(self) -> int32_t:
        self.bounds.clear()
        more: cython.bint = self.open_list()
        while more:
            self.expect(ord("["))
            self.bounds.push(self.number())
            self.expect(ord(","))
            self.bounds.push(self.number())
            self.expect(ord("]"))
            more = self.continues(ord("]"))
        return 0

    @cython.cfunc
    def are_integers(self) -> cython.bint:
        for bound in self.bounds:
            if tag_of(bound) != NUMBER:
                return False
        return True

    @cython.cfunc
    def int_set(self, start: int32_t, end: int32_t) -> IntSet:
        """That of self.bounds, whose text lies at these offsets."""
        text = cython.cast(bytes, self.source[start:end])
        if text not in self.sets:
            if not self.are_integers():
                raise UnrecognisedError
            places = range(0, self.bounds.size(), 2)
            self.sets[text] = IntSet([(self.bounds[i], self.bounds[i + 1]) for i in places])
        return self.sets[text]

    @cython.cfunc
    def remark(self, key: int32_t) -> int32_t:
        """A field that any entry may have. All that is kept of it is a consistency."""
        if key == DEFINES:
            return self.pass_string()
        if key > DEFINES:
            self.literal()
            return 0
        if key != ANN:
            raise UnrecognisedError
        more: cython.bint = self.open_list()
        while more:
            is_atom: cython.bint = self.peek() == ord('"')
            name: int32_t = self.name() if is_atom else self.pass_object(0)
            if OUTPUT <= name <= OUTPUT + 1:
                raise UnrecognisedError
            self.consistency = self.assembler.consistency_after(name, self.consistency)
            more = self.continues(ord("]"))
        return 0

    @cython.cfunc
    def pass_object(self, depth: int32_t) -> int32_t:
        """Within an annotation. Returns the name of a call, and otherwise 0."""
        self.expect(ord("{"))
        key: int32_t = self.key(0)
        name: int32_t = 0
        if key == STRING and depth:
            self.pass_string()
        elif key == ID:
            name = self.name()
            self.expect(ord(","))
            if self.key(0) != ARGS or self.peek() != ord("["):
                raise UnrecognisedError
            self.pass_term(depth + 1)
        else:
            raise UnrecognisedError
        self.expect(ord("}"))
        return name

    @cython.cfunc
    def pass_term(self, depth: int32_t) -> int32_t:
        if depth > DEEPEST:
            raise UnrecognisedError
        if self.peek() == ord('"'):
            return self.pass_string()
        if self.peek() == ord("{"):
            return self.pass_object(depth)
        if self.peek() != ord("["):
            self.literal()
            return 0
        more: cython.bint = self.open_list()
        while more:
            self.pass_term(depth + 1)
            more = self.continues(ord("]"))
        return 0

    # Tokens.

    @cython.cfunc
    def key(self, seen: int32_t) -> int32_t:
        """One of the format's, which is not among those seen."""
        key: int32_t = self.name()
        if key >= OUTPUT or seen >> key & 1:
            raise UnrecognisedError
        self.expect(ord(":"))
        return key

    @cython.cfunc
    def name(self) -> int32_t:
        start: int32_t = self.pass_string()
        return self.scope.names.intern(self.source + start, self.at - 1 - start)

    @cython.cfunc
    def pass_string(self) -> int32_t:
        """One without escapes. Returns where its content starts."""
        self.expect(ord('"'))
        start: int32_t = self.at
        at: int32_t = start
        while self.source[at] != ord('"'):
            if self.source[at] == ord("\\") or self.source[at] == 0:
                raise UnrecognisedError
            at += 1
        self.at = at + 1
        return start

    @cython.cfunc
    def literal(self) -> Word:
        first: uint8_t = self.peek()
        if first != ord("t") and first != ord("f"):
            return self.number()
        spelling: bytes = b"true" if first == ord("t") else b"false"
        letter: uint8_t
        for letter in spelling:
            if self.source[self.at] != letter:
                raise UnrecognisedError
            self.at += 1
        return tagged(BOOLEAN, first == ord("t"))

    @cython.cfunc
    def number(self) -> Word:
        negative: cython.bint = self.peek() == ord("-")
        start: int32_t = self.at
        self.at += negative
        size: int64_t = self.digits()
        count: int32_t = self.at - start - negative
        if count > 1 and self.source[start + negative] == ord("0"):
            raise UnrecognisedError
        if self.source[self.at] == ord(".") or self.source[self.at] | 0x20 == ord("e"):
            return self.real(start)
        if count > 18:
            raise UnrecognisedError
        return -size if negative else size

    @cython.cfunc
    def real(self, start: int32_t) -> Word:
        """One whose whole part has been passed."""
        if self.source[self.at] == ord("."):
            self.at += 1
            self.digits()
        if self.source[self.at] | 0x20 == ord("e"):
            self.at += 1
            self.at += self.source[self.at] == ord("+") or self.source[self.at] == ord("-")
            self.digits()
        number: cython.double = float(cython.cast(bytes, self.source[start : self.at]))
        if fabs(number) == INFINITY:
            raise UnrecognisedError
        return self.model.add_double(number)

    @cython.cfunc
    def digits(self) -> int64_t:
        """At least one. Returns the value of the first 18."""
        start: int32_t = self.at
        size: int64_t = 0
        while ord("0") <= self.source[self.at] <= ord("9"):
            if self.at - start < 18:
                size = 10 * size + self.source[self.at] - ord("0")
            self.at += 1
        if self.at == start:
            raise UnrecognisedError
        return size

    @cython.cfunc
    def open_list(self) -> cython.bint:
        """This and the next say whether an element follows, and otherwise close the list."""
        self.expect(ord("["))
        return not self.take(ord("]"))

    @cython.cfunc
    def continues(self, closing: uint8_t) -> cython.bint:
        if self.take(ord(",")):
            return True
        self.expect(closing)
        return False

    @cython.cfunc
    @cython.inline
    def expect(self, mark: uint8_t) -> int32_t:
        if not self.take(mark):
            raise UnrecognisedError
        return 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def take(self, mark: uint8_t) -> cython.bint:
        found: cython.bint = self.peek() == mark
        self.at += found
        return found

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def peek(self) -> uint8_t:
        """The next byte that is not blank."""
        while self.source[self.at] in b" \t\n":
            self.at += 1
        return self.source[self.at]
