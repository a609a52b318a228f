"""What names mean, and the order in which items are read.

An item that uses a name before its declaration is stuck. It is postponed to a final pass, which
reads declarations before their uses, and no item more than twice. Only then is an unknown name an
error.
"""

from collections.abc import Callable, Iterable

import cython
from cython.cimports.fzn_sugar.engine.native import Vec, int64s
from cython.cimports.fzn_sugar.flatzinc.names import Names
from cython.cimports.fzn_sugar.flatzinc.text import Text
from cython.cimports.fzn_sugar.model.model import Model
from cython.cimports.fzn_sugar.model.words import ARRAY, Word, payload_of, tag_of, tagged
from cython.cimports.libc.stdint import int8_t, int32_t, int64_t

from fzn_sugar.model.values import Annotation

if not cython.compiled:
    from typing import Any

    from cython.cimports.fzn_sugar.flatzinc.scope import (
        DONE,
        FLOATS,
        NOTHING,
        POSTPONED,
        STARTED,
        WAITING,
    )


class Scope:
    if not cython.compiled:
        text: Text
        names: Names
        model: Model
        meanings: Vec[Word]  # By the number of the name.
        floats: list[Any]  # A set is a tuple of the low and the high of each of its ranges.
        postponed: Vec[int32_t]  # The offsets of items,
        progress: Vec[int8_t]  # and how far the final pass has come with each.
        agenda: Vec[int32_t]  # Postponed items to read next, the last one first.
        final_pass: bool
        stuck: bool  # The current item cannot be finished yet, and its words mean nothing.
        lenient: bool  # Whether a name in an annotation is an atom if it has no meaning yet.
        item_offset: int
        item_words: int  # The size of Model.words when the current item began.

    def __init__(self, text: Text) -> None:
        self.text, self.names, self.model, self.floats = text, Names(), Model(), []

    def begin_item(self, offset: int32_t) -> None:
        self.item_offset, self.item_words, self.stuck = offset, self.model.words.size(), False
        self.lenient = False

    def undo_item(self) -> None:
        self.model.words.truncate(self.item_words)

    def postpone_if_stuck(self, name: int32_t) -> bool:
        """The name is the one that the current item declares, or -1."""
        if not self.stuck:
            return False
        self.undo_item()
        if not self.final_pass:
            if name >= 0:
                self.define(name, tagged(POSTPONED, self.postponed.size()))
            self.postponed.push(self.item_offset)
        return True

    def read_postponed(self, read_item: Callable[[int], object]) -> None:
        """The final pass: a depth-first walk, in which `resolve` adds to the agenda."""
        self.final_pass = True
        self.progress.assign(self.postponed.size(), WAITING)
        for first in range(self.postponed.size()):
            self.agenda.push(first)
            while not self.agenda.empty():
                self.text.step()
                item: int32_t = self.agenda.back()
                if self.progress[item] == DONE:
                    self.agenda.pop()
                else:
                    self.progress[item] = STARTED
                    read_item(self.postponed[item])
                    if not self.stuck:
                        self.progress[item] = DONE

    def object_to(self, cause: str, offset: int32_t) -> Word:
        """Raise an error, unless it may come of a declaration that has not been read yet."""
        if self.final_pass and not self.stuck:
            raise self.text.error(cause, offset)
        self.stuck = True
        return 0

    def meaning(self, name: int32_t) -> Word:
        return self.meanings[name] if name < self.meanings.size() else tagged(NOTHING, 0)

    def define(self, name: int32_t, word: Word) -> None:
        while self.meanings.size() <= name:
            self.meanings.push(tagged(NOTHING, 0))
        self.meanings[name] = word

    def resolve(self, name: int32_t, offset: int32_t) -> Word:
        word: Word = self.meaning(name)
        if tag_of(word) < POSTPONED:
            return word
        if self.final_pass:
            if tag_of(word) == NOTHING:
                return self.object_to(f"unknown name '{self.names.spelling(name)}'", offset)
            if self.progress[payload_of(word)] == STARTED:
                cause = f"'{self.names.spelling(name)}' is defined in terms of itself"
                raise self.text.error(cause, offset)
            self.agenda.push(payload_of(word))
        self.stuck = True
        return 0

    def element(self, name: int32_t, index: int64_t, offset: int32_t) -> Word:
        array: Word = self.resolve(name, offset)
        if self.stuck:
            return 0
        length: int64_t
        if tag_of(array) == ARRAY:
            length = self.model.length(array)
            if 1 <= index <= length:
                return self.model.item(array, index - 1)
        elif tag_of(array) == FLOATS and isinstance(self.value_of(array), list):
            length = len(self.value_of(array))
            if 1 <= index <= length:
                return self.float_word(self.value_of(array)[index - 1])
        else:
            return self.object_to(f"'{self.names.spelling(name)}' is not an array", offset)
        cause = f"the index {index} is outside 1..{length}, those of '{self.names.spelling(name)}'"
        return self.object_to(cause, offset)

    def admit(self, word: Word, offset: int32_t, arrays: bool, floats: bool) -> Word:
        """The word, if it may stand in a place that does or does not take arrays and float sets.

        As the argument of a call, a set of floats is the array of the bounds of its ranges.
        """
        if tag_of(word) == ARRAY and not arrays:
            return self.object_to("expected a single value, but found an array", offset)
        if tag_of(word) == FLOATS and not floats:
            if arrays and isinstance(self.value_of(word), tuple):
                return self.model.encode(list(self.value_of(word)))
            return self.object_to("a set of floats cannot stand here", offset)
        return word

    def float_word(self, value: object) -> Word:
        self.floats.append(value)
        return tagged(FLOATS, len(self.floats) - 1)

    def array_word(self, words: Iterable[Word]) -> Word:
        items = int64s(words)
        start: int32_t = self.model.words.size()
        self.model.words.push(items.size())
        for word in items:
            self.model.words.push(word)
        return tagged(ARRAY, start)

    def value_of(self, word: Word) -> Any:
        self.text.step()
        if tag_of(word) == FLOATS:
            return self.floats[payload_of(word)]
        if tag_of(word) == ARRAY:
            return [self.value_of(self.model.item(word, i)) for i in range(self.model.length(word))]
        return self.model.decode(word)

    def value_or_atom(self, name: int32_t, offset: int32_t) -> object:
        """Within an annotation, a name that is never declared is itself an annotation."""
        tag: int32_t = tag_of(self.meaning(name))
        if (self.final_pass and tag == NOTHING) or (self.lenient and tag >= POSTPONED):
            return self.annotation(name, (), offset)
        return self.value_of(self.resolve(name, offset))

    def annotation(self, name: int32_t, arguments: tuple[object, ...], offset: int32_t) -> Any:
        return Annotation(self.names.spelling(name), arguments, *self.text.position(offset))
