"""The fast reader: recursive descent, from tokens straight to the words of the model.

It accepts no more than flatzinc.lark does, and reports no syntax error: an item that it does not
recognise is undone and handed to Lark.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.flatzinc.assembler import FLOAT_SET_KIND, SCALAR, Assembler, Type
from cython.cimports.fzn_sugar.flatzinc.lexer import (
    ARRAY_OF,
    BOOL,
    COLONS,
    CONSTRAINT,
    DOTS,
    END,
    FALSE,
    FLOAT,
    INFINITE,
    INT,
    INTEGER,
    MAXIMIZE,
    MINIMIZE,
    NAME,
    OF,
    PREDICATE,
    REAL,
    SATISFY,
    SET_OF,
    SOLVE,
    STRING,
    TRUE,
    UNION,
    VAR,
    Lexer,
)
from cython.cimports.fzn_sugar.flatzinc.scope import NOTHING, Scope
from cython.cimports.fzn_sugar.model.model import BOOL_VAR, FLOAT_VAR, INT_VAR, SET_VAR, Model
from cython.cimports.fzn_sugar.model.words import (
    ARRAY,
    BOOLEAN,
    Word,
    tag_of,
    tagged,
)
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libc.stdint import int32_t, int64_t

from fzn_sugar.flatzinc.assembler import OUTPUT_ANNOTATIONS, UnrecognisedError
from fzn_sugar.flatzinc.source import unquote
from fzn_sugar.model.values import LIMIT, IntSet

LARGEST = cython.declare(int64_t, LIMIT)
LONG_LIST = cython.declare(int32_t, 200)
"""Bytes of a list that are worth sparing Lark."""


@cython.final
@cython.cclass
class Scanner:
    lexer: Lexer
    scope: Scope
    model: Model
    assembler: Assembler
    declared: Type  # Of the current declaration.
    bounds: Vec[int64_t]  # The low and the high of each range in the current set.
    output_var: int32_t
    output_array: int32_t
    sound: Vec[int32_t]  # Starts and ends of well-formed stretches of lists in the current item.

    def __init__(self, assembler: Assembler) -> None:
        self.assembler, self.scope, self.model = assembler, assembler.scope, assembler.model
        names = self.scope.names
        self.lexer, self.declared = Lexer(self.scope.text, names), Type()
        self.output_var, self.output_array = [names.number(name) for name in OUTPUT_ANNOTATIONS]
        assembler.number_consistencies()

    def read(self) -> Model:
        self.lexer.seek(0)
        while self.lexer.token != END:
            self.scope.text.step()
            self.item_or_hand_over()
        return self.assembler.finish(self.read_again)

    def read_again(self, offset: int) -> None:
        self.lexer.seek(offset)
        self.item_or_hand_over()

    @cython.cfunc
    def item_or_hand_over(self) -> int32_t:
        start: int32_t = self.lexer.start
        self.scope.begin_item(start)
        self.sound.clear()
        try:
            return self.item()
        except UnrecognisedError:
            self.scope.undo_item()
        from fzn_sugar.flatzinc.parser import Parser

        spans = [(self.sound[i], self.sound[i + 1]) for i in range(0, self.sound.size(), 2)]
        self.lexer.seek(Parser(self.assembler).read_item(start, spans))
        return 0

    @cython.cfunc
    def item(self) -> int32_t:
        if self.lexer.take(CONSTRAINT):
            return self.constraint()
        if self.lexer.take(PREDICATE):
            return self.predicate()
        return self.solve() if self.lexer.token == SOLVE else self.declaration()

    @cython.cfunc
    def predicate(self) -> int32_t:
        self.name()
        more: cython.bint = self.open_list(ord("("), ord(")"))
        while more:
            if self.lexer.take(ARRAY_OF):
                self.expect(ord("["))
                self.index_set()
                while self.lexer.take(ord(",")):
                    self.index_set()
                self.expect(ord("]"))
                self.expect(OF)
            self.element_type()
            self.expect(ord(":"))
            self.name()
            more = self.continue_list(ord(")"))
        return self.expect(ord(";"))

    @cython.cfunc
    def index_set(self) -> int32_t:
        if not self.lexer.take(INT):
            self.integer()
            self.expect(DOTS)
            self.integer()
        return 0

    @cython.cfunc
    def declaration(self) -> int32_t:
        lexer = self.lexer
        self.declared.length = SCALAR
        if lexer.take(ARRAY_OF):
            self.expect(ord("["))
            if self.integer() != 1:
                raise UnrecognisedError
            self.expect(DOTS)
            self.declared.length = max(0, self.integer())
            self.expect(ord("]"))
            self.expect(OF)
        self.element_type()
        self.expect(ord(":"))
        offset: int32_t = lexer.start
        name: int32_t = self.name()
        output = None
        self.begin_notes()
        while lexer.take(COLONS):
            if lexer.name == self.output_var or lexer.name == self.output_array:
                output = self.annotation(True)
            else:
                self.note()
        value: Word = self.value(True) if lexer.take(ord("=")) else tagged(NOTHING, 0)
        self.expect(ord(";"))
        return self.assembler.declare(self.declared, name, value, output, offset)

    @cython.cfunc
    def element_type(self) -> int32_t:
        lexer, declared = self.lexer, self.declared
        declared.is_variable, declared.bounded, declared.values = lexer.take(VAR), False, None
        declared.floats = None
        if lexer.take(BOOL):
            declared.kind = BOOL_VAR
        elif lexer.take(FLOAT):
            declared.kind = FLOAT_VAR
        elif self.at_float_set():
            declared.kind, declared.floats = FLOAT_VAR, self.float_set()
        else:
            declared.kind = INT_VAR
            if lexer.take(SET_OF):
                declared.kind = SET_VAR
                self.expect(OF)
            if lexer.take(FLOAT):
                declared.kind = FLOAT_SET_KIND
            elif not lexer.take(INT):
                start: int32_t = lexer.start
                self.ranges(False)
                if self.bounds.size() == 2:
                    declared.bounded = True
                    declared.low, declared.high = self.bounds[0], self.bounds[1]
                else:
                    declared.restrict(self.scope.value_of(self.set_word(start)))
        return 0

    @cython.cfunc
    def constraint(self) -> int32_t:
        lexer = self.lexer
        offset: int32_t = lexer.start
        name: int32_t = self.name()
        self.assembler.arguments.clear()
        first: int32_t = lexer.end
        more: cython.bint = self.open_list(ord("("), ord(")"))
        while more:
            self.note_sound(first)
            self.assembler.arguments.push(self.value(False))
            more = self.continue_list(ord(")"))
        consistency: int32_t = 0
        self.begin_notes()
        while lexer.take(COLONS):
            consistency = self.assembler.consistency_after(lexer.name, consistency)
            self.note()
        self.expect(ord(";"))
        return self.assembler.add_call(name, consistency, offset)

    @cython.cfunc
    def solve(self) -> int32_t:
        lexer = self.lexer
        offset: int32_t = lexer.start
        lexer.advance()
        annotations = []
        while lexer.take(COLONS):
            annotations.append(self.annotation(self.scope.final_pass))
        goal = "satisfy"
        objective: Word = 0
        if lexer.token in (MINIMIZE, MAXIMIZE):
            goal = lexer.spelling()
            lexer.advance()
            objective = self.scalar(False, False)
        else:
            self.expect(SATISFY)
        self.expect(ord(";"))
        self.assembler.solve(goal, objective, annotations, offset)
        return 0

    @cython.cfunc
    def value(self, floats: cython.bint) -> Word:
        if self.lexer.token != ord("["):
            return self.scalar(True, floats)
        start: int32_t = self.model.words.size()
        self.model.words.push(0)
        first: int32_t = self.lexer.end
        more: cython.bint = self.open_list(ord("["), ord("]"))
        while more:
            self.note_sound(first)
            self.model.words.push(self.scalar(False, floats))
            more = self.continue_list(ord("]"))
        self.model.words[start] = self.model.words.size() - start - 1
        return tagged(ARRAY, start)

    @cython.cfunc
    def scalar(self, arrays: cython.bint, floats: cython.bint) -> Word:
        """Anything but an array literal. The flags say what else the place takes."""
        lexer = self.lexer
        offset: int32_t = lexer.start
        word: Word
        if lexer.token == NAME:
            name: int32_t = self.name()
            if lexer.token == ord("["):
                word = self.scope.element(name, self.subscript(), offset)
            else:
                word = self.scope.resolve(name, offset)
        else:
            word = self.literal(True)
        return self.scope.admit(word, offset, arrays, floats)

    @cython.cfunc
    def subscript(self) -> int64_t:
        self.expect(ord("["))
        index: int64_t = self.integer()
        self.expect(ord("]"))
        return index

    @cython.cfunc
    def literal(self, keep: cython.bint) -> Word:
        """Here and below, what is not to be kept is only checked for its syntax."""
        lexer = self.lexer
        if lexer.token == INTEGER and not lexer.precedes_dots():
            return self.integer()
        if lexer.token == REAL and not lexer.precedes_dots():
            number: cython.double = self.real()
            return self.model.add_double(number) if keep else 0
        if self.at_float_set():
            bounds = self.float_set()
            return self.scope.float_word(bounds) if keep else 0
        if lexer.token in (INTEGER, INFINITE, ord("-"), ord("{")):
            start: int32_t = lexer.start
            self.ranges(True)
            return self.set_word(start) if keep else 0
        if lexer.take(TRUE):
            return tagged(BOOLEAN, 1)
        self.expect(FALSE)
        return tagged(BOOLEAN, 0)

    @cython.cfunc
    def ranges(self, endless: cython.bint) -> int32_t:
        """Read a set into self.bounds. The flag says whether it may reach infinity."""
        lexer = self.lexer
        self.bounds.clear()
        while True:
            if lexer.token == ord("{"):
                first: int32_t = lexer.end
                more: cython.bint = self.open_list(ord("{"), ord("}"))
                while more:
                    self.note_sound(first)
                    self.bounds.push(self.integer())
                    self.bounds.push(self.bounds.back())
                    more = self.continue_list(ord("}"))
            else:
                self.bounds.push(self.bound(endless, -LARGEST))
                self.expect(DOTS)
                self.bounds.push(self.bound(endless, LARGEST))
            if not lexer.take(UNION):
                return 0

    @cython.cfunc
    def bound(self, endless: cython.bint, limit: int64_t) -> int64_t:
        """An infinity must lie on the side of the limit."""
        if self.lexer.token == INTEGER or not endless:
            return self.integer()
        if limit < 0:
            self.expect(ord("-"))
        self.expect(INFINITE)
        return limit

    @cython.cfunc
    def at_float_set(self) -> cython.bint:
        lexer = self.lexer
        return lexer.token == REAL or (lexer.token == ord("{") and lexer.precedes_real())

    @cython.cfunc
    def float_set(self) -> tuple[float, ...]:
        """The low and the high of each of its ranges."""
        lexer = self.lexer
        bounds: list[float] = []
        while True:
            if lexer.token == ord("{"):
                more: cython.bint = self.open_list(ord("{"), ord("}"))
                while more:
                    bounds += [self.real()] * 2
                    more = self.continue_list(ord("}"))
            else:
                bounds.append(self.real())
                self.expect(DOTS)
                bounds.append(INFINITY if lexer.take(INFINITE) else self.real())
            if not lexer.take(UNION):
                return tuple(bounds)

    @cython.cfunc
    def set_word(self, start: int32_t) -> Word:
        """The set just read. Its text serves as a name, so that one that recurs is built once."""
        lexer = self.lexer
        name: int32_t = self.scope.names.intern(lexer.source + start, lexer.previous_end - start)
        if tag_of(self.scope.meaning(name)) == NOTHING:
            self.scope.define(name, self.model.encode(IntSet(self.joined_ranges())))
        return self.scope.meaning(name)

    @cython.cfunc
    def joined_ranges(self) -> list[tuple[int, int]]:
        """Those of self.bounds, with runs joined here to spare IntSet a pair for each member."""
        ranges = []
        at: int32_t = 0
        while at < self.bounds.size():
            self.scope.text.step()
            low, high = self.bounds[at], self.bounds[at + 1]
            at += 2
            while at < self.bounds.size() and low <= high == self.bounds[at] - 1:
                if self.bounds[at + 1] <= high:
                    break
                high = self.bounds[at + 1]
                at += 2
            ranges.append((low, high))
        return ranges

    @cython.cfunc
    def begin_notes(self) -> int32_t:
        if self.assembler.notes is not None:
            self.assembler.notes = []
        return 0

    @cython.cfunc
    def note(self) -> int32_t:
        """Pass an annotation of a declaration or a constraint, or keep it among the origins."""
        notes = self.assembler.notes
        if notes is None:
            self.annotation(False)
        else:
            self.scope.lenient = True
            notes.append(self.annotation(True))
            self.scope.lenient = False
        return 0

    @cython.cfunc
    def annotation(self, keep: cython.bint) -> object:
        offset: int32_t = self.lexer.start
        return self.application(self.name(), offset, keep)

    @cython.cfunc
    def application(self, name: int32_t, offset: int32_t, keep: cython.bint) -> object:
        terms = self.terms(ord("("), ord(")"), keep) if self.lexer.token == ord("(") else None
        return self.scope.annotation(name, tuple(terms or ()), offset) if keep else None

    @cython.cfunc
    def terms(self, opening: int32_t, closing: int32_t, keep: cython.bint) -> list[object] | None:
        terms: list[object] | None = [] if keep else None
        first: int32_t = self.lexer.end
        more: cython.bint = self.open_list(opening, closing)
        while more:
            self.note_sound(first)
            term = self.term(keep)
            if terms is not None:
                terms.append(term)
            more = self.continue_list(closing)
        return terms

    @cython.cfunc
    def term(self, keep: cython.bint) -> object:
        """An argument of an annotation."""
        lexer, scope = self.lexer, self.scope
        offset: int32_t = lexer.start
        if lexer.token == ord("["):
            return self.terms(ord("["), ord("]"), keep)
        if lexer.token == STRING:
            string = unquote(lexer.spelling()) if keep else None
            lexer.advance()
            return string
        if lexer.token != NAME:
            word: Word = self.literal(keep)
            return scope.value_of(word) if keep else None
        name: int32_t = self.name()
        if lexer.token == ord("("):
            return self.application(name, offset, keep)
        if lexer.token == ord("["):
            index: int64_t = self.subscript()
            return scope.value_of(scope.element(name, index, offset)) if keep else None
        return scope.value_or_atom(name, offset) if keep else None

    @cython.cfunc
    def open_list(self, opening: int32_t, closing: int32_t) -> cython.bint:
        """This and the next say whether an element follows, and otherwise close the list."""
        self.expect(opening)
        return not self.lexer.take(closing)

    @cython.cfunc
    def continue_list(self, closing: int32_t) -> cython.bint:
        self.scope.text.step()
        if self.lexer.take(ord(",")):
            return not self.lexer.take(closing)
        self.expect(closing)
        return False

    @cython.cfunc
    @cython.exceptval(check=False)
    def note_sound(self, first: int32_t) -> cython.void:
        """A list is well formed from its first element up to the one that starts here."""
        if self.lexer.start - first > LONG_LIST:
            while not self.sound.empty() and self.sound[self.sound.size() - 2] >= first:
                self.sound.truncate(self.sound.size() - 2)
            self.sound.push(first)
            self.sound.push(self.lexer.start)

    @cython.cfunc
    def name(self) -> int32_t:
        name: int32_t = self.lexer.name
        self.expect(NAME)
        return name

    @cython.cfunc
    def integer(self) -> int64_t:
        number: int64_t = self.lexer.number
        self.expect(INTEGER)
        return number

    @cython.cfunc
    def real(self) -> cython.double:
        number: cython.double = self.lexer.real() if self.lexer.token == REAL else INFINITY
        if fabs(number) == INFINITY:
            raise UnrecognisedError
        self.lexer.advance()
        return number

    @cython.cfunc
    @cython.inline
    def expect(self, token: int32_t) -> int32_t:
        if not self.lexer.take(token):
            raise UnrecognisedError
        return 0
