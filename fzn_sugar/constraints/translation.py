"""From the words of a model to the terms, literals and sets of an engine, each made on demand."""

import cython
from cython.cimports.fzn_sugar.constraints.aliases import Aliases
from cython.cimports.fzn_sugar.constraints.builder import Builder
from cython.cimports.fzn_sugar.constraints.signatures import (
    A_FLOAT,
    A_LIT,
    A_REAL,
    A_SETVAR,
    A_VAR,
    MANY,
)
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import (
    FALSE,
    NONE,
    TRUE,
    Literal,
    Term,
    at_least,
    make_term,
    negated,
    offset_of,
    view_of,
)
from cython.cimports.fzn_sugar.model.model import Model
from cython.cimports.fzn_sugar.model.words import (
    ARRAY,
    BOOLEAN,
    DOUBLE,
    VARIABLE,
    Word,
    payload_of,
    tag_of,
)
from cython.cimports.libc.stdint import int32_t, int64_t

from fzn_sugar.light_typing import Any
from fzn_sugar.model.values import Scalar


class Translation:
    if not cython.compiled:
        model: Model
        builder: Builder
        aliases: Aliases
        terms: Vec[int64_t]  # By variable of the model; NONE until it is made.
        sets: dict[int, Any]

    def __init__(self, model: Model) -> None:
        self.model, self.builder, self.sets = model, Builder(), {}
        self.terms.assign(model.kinds.size(), NONE)

    def floats(self) -> Any:
        from fzn_sugar.constraints.floats.system import floats_of

        return floats_of(self.builder)

    def term_of(self, word: Word) -> Term:
        if tag_of(word) == DOUBLE:
            return self.floats().constant(self.model.decode(word))  # type: ignore[no-any-return]
        if tag_of(word) != VARIABLE:
            return self.builder.constant(payload_of(word) if tag_of(word) == BOOLEAN else word)
        variable = payload_of(word)
        if self.terms[variable] == NONE:
            alias = self.aliases.find(variable)
            if self.terms[alias.root] == NONE:
                low, high = self.aliases.lows[alias.root], self.aliases.highs[alias.root]
                self.terms[alias.root] = self.builder.new_int(low, high)
            root = self.terms[alias.root] if alias.sign > 0 else negated(self.terms[alias.root])
            self.terms[variable] = make_term(view_of(root), offset_of(root) + alias.offset)
        return self.terms[variable]

    def literal_of(self, word: Word) -> Literal:
        if tag_of(word) == BOOLEAN:
            return TRUE if payload_of(word) else FALSE
        return self.builder.e.literal_of(at_least(self.term_of(word), 1))

    def set_of(self, word: Word) -> Any:
        if word not in self.sets:
            from fzn_sugar.constraints.sets import SetTerm

            if tag_of(word) == VARIABLE:
                universe = self.model.domains[payload_of(word)]
                literals = {value: self.builder.new_bool() for value in universe}
                self.sets[word] = SetTerm(universe, literals)
            else:
                self.sets[word] = SetTerm(self.model.decode(word))
        return self.sets[word]

    def argument(self, word: Word, kind: int32_t) -> Any:
        if kind == A_VAR:
            return self.term_of(word)
        if kind == A_LIT:
            return self.literal_of(word)
        if kind == A_SETVAR:
            return self.set_of(word)
        if kind == A_REAL and tag_of(word) == VARIABLE:
            return self.term_of(word)
        if kind in (A_FLOAT, A_REAL):
            number = float(self.model.decode(word))
            return number if kind == A_FLOAT else self.floats().constant(number)
        if tag_of(word) != ARRAY:
            return self.model.decode(word)
        count = self.model.length(word)
        return [self.argument(self.model.item(word, i), kind ^ MANY) for i in range(count)]

    def term(self, value: Scalar) -> int:
        """The term of a number or a Boolean."""
        return self.term_of(self.model.encode(value))

    def set_term(self, value: Scalar) -> Any:
        return self.set_of(self.model.encode(value))
