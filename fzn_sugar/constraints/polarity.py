"""Which way the model wants each hidden Boolean, and what that makes unnecessary.

If b is only ever wanted true, `b <-> c` need only be `b -> c`. That is half reification, done here
because MiniZinc's own is sometimes wrong. Then, if that is b's only negative use, b may as well be
the literal c; and if its only positive use is the clause `b or p`, it may as well be `not p`.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec, int32s
from cython.cimports.fzn_sugar.engine.terms import NONE
from cython.cimports.fzn_sugar.model.model import Call, Model
from cython.cimports.fzn_sugar.model.words import (
    ARRAY,
    VARIABLE,
    Word,
    payload_of,
    tag_of,
    tagged,
)
from cython.cimports.libc.stdint import int8_t, int32_t

from fzn_sugar.constraints.catalogue import result_place
from fzn_sugar.model.values import Annotation, Var

if not cython.compiled:
    from cython.cimports.fzn_sugar.constraints.polarity import (
        EITHER,
        NEGATIVE,
        PENDING,
        POSITIVE,
        WAYS,
    )

# These rise with their first argument, and fall with any second one.
CONNECTIVES = ("bool_clause", "array_bool_or", "array_bool_and")


class Polarity:
    if not cython.compiled:
        model: Model
        uses: Vec[int32_t]  # By variable and way.
        definitions: Vec[int32_t]  # By variable: the reified call that it is the result of.
        connectives: Vec[int32_t]  # By predicate: whether it is one.
        ways: Vec[int8_t]  # By call: how its result is used. EITHER if it must be posted in full.
        ready: Vec[int32_t]  # Defined variables with no use pending.
        halved: Vec[int32_t]  # The calls that are posted in half, the outer before the inner.

    def __init__(self, model: Model) -> None:
        self.model = model
        self.uses.grow(WAYS * model.kinds.size())
        self.definitions.assign(model.kinds.size(), NONE)
        self.ways.assign(model.calls.size(), EITHER)
        self._note_visible([[it.value for it in model.outputs], model.objective, model.annotations])
        self._note_calls()
        self.ready.clear()
        for variable in range(model.kinds.size()):
            if self.definitions[variable] != NONE and not self.uses[WAYS * variable + PENDING]:
                self.ready.push(variable)
        while not self.ready.empty():
            self.settle(self.ready.pop())

    def _note_visible(self, value: object) -> None:
        if isinstance(value, Var):
            self.note(tagged(VARIABLE, value.index), EITHER, 1)
        elif isinstance(value, Annotation):
            self._note_visible(list(value.arguments))
        elif isinstance(value, list):
            for item in value:
                self._note_visible(item)

    def _note_calls(self) -> None:
        model, names = self.model, self.model.predicates
        self.connectives = int32s([name.startswith(CONNECTIVES) for name in names])
        implied = int32s([name.endswith("_imp") for name in names])
        results = int32s(map(result_place, names))
        for index in range(model.calls.size()):
            call = model.calls[index]
            last: int32_t = call.count - 1
            result = model.words[call.first + last] if call.count else 0
            if implied[call.name]:
                self.note(result, NEGATIVE, 1)
                self.note_operands(call, last, POSITIVE, 1)
            elif last != results[call.name]:
                self.note_operands(call, call.count, POSITIVE, 1)
            elif tag_of(result) != VARIABLE:
                self.note_operands(call, last, POSITIVE if payload_of(result) else NEGATIVE, 1)
            elif self.definitions[payload_of(result)] == NONE:
                self.definitions[payload_of(result)] = index
                self.note_operands(call, last, PENDING, 1)
            else:
                self.note(result, EITHER, 1)
                self.note_operands(call, last, EITHER, 1)

    def note(self, word: Word, way: int32_t, count: int32_t) -> None:
        if tag_of(word) == ARRAY:
            for i in range(self.model.length(word)):
                self.note(self.model.item(word, i), way, count)
        elif tag_of(word) == VARIABLE:
            variable = payload_of(word)
            self.uses[WAYS * variable + way] += count
            if not self.uses[WAYS * variable + way] and self.definitions[variable] != NONE:
                self.ready.push(variable)

    def note_operands(self, call: Call, end: int32_t, way: int32_t, count: int32_t) -> None:
        for i in range(end):
            own: int32_t = way
            if way < EITHER:
                own = way ^ i if self.connectives[call.name] else EITHER
            self.note(self.model.words[call.first + i], own, count)

    def settle(self, variable: int32_t) -> None:
        """Every use of a variable is known, and so is how its definition is wanted."""
        uses, index = self.uses.data() + WAYS * variable, self.definitions[variable]
        way: int32_t = EITHER
        if not uses[EITHER] and not (uses[POSITIVE] and uses[NEGATIVE]):
            way = NEGATIVE if uses[NEGATIVE] else POSITIVE
            self.halved.push(index)
        self.ways[index] = way
        uses[EITHER if way == EITHER else way ^ 1] += 1
        call = self.model.calls[index]
        self.note_operands(call, call.count - 1, way, 1)
        self.note_operands(call, call.count - 1, PENDING, -1)

    def is_used_once(self, word: Word, way: int32_t) -> bool:
        """Whether this is a variable with one use of this way, and otherwise only opposite ones."""
        if tag_of(word) != VARIABLE:
            return False
        uses = self.uses.data() + WAYS * payload_of(word)
        return uses[way] == 1 and not uses[EITHER] and not uses[PENDING]
