"""How the model uses its hidden Booleans, which half reification leaves free to choose.

One whose only negative use is `b -> c` may as well equal c. One whose only positive use is the
clause `b or p` may as well equal `not p`. Either way it needs no variable of its own.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec, int32s
from cython.cimports.fzn_sugar.flatzinc.model import Model
from cython.cimports.fzn_sugar.flatzinc.words import (
    ARRAY,
    VARIABLE,
    Word,
    payload_of,
    tag_of,
    tagged,
)
from cython.cimports.libc.stdint import int8_t, int32_t

from fzn_sugar.flatzinc.values import Annotation, Var

if not cython.compiled:
    from cython.cimports.fzn_sugar.constraints.polarity import EITHER, NEGATIVE, POSITIVE

FIRST_IS_POSITIVE = ("bool_clause", "bool_clause_imp", "array_bool_or_imp", "array_bool_and_imp")


class Polarity:
    if not cython.compiled:
        model: Model
        uses: Vec[int8_t]  # By variable and way, counted up to 2.

    def __init__(self, model: Model) -> None:
        self.model = model
        self.uses.grow(3 * model.kinds.size())
        monotone = int32s([name in FIRST_IS_POSITIVE for name in model.predicates])
        implied = int32s([name.endswith("_imp") for name in model.predicates])
        for call in model.calls:
            for i in range(call.count):
                way: int32_t = EITHER
                if monotone[call.name] or (implied[call.name] and i == call.count - 1):
                    way = POSITIVE if i == 0 else NEGATIVE
                self.note(model.words[call.first + i], way)
        self._note_visible([[it.value for it in model.outputs], model.objective, model.annotations])

    def _note_visible(self, value: object) -> None:
        if isinstance(value, Var):
            self.note(tagged(VARIABLE, value.index), EITHER)
        elif isinstance(value, Annotation):
            self._note_visible(list(value.arguments))
        elif isinstance(value, list):
            for item in value:
                self._note_visible(item)

    def note(self, word: Word, way: int32_t) -> None:
        if tag_of(word) == ARRAY:
            for i in range(self.model.length(word)):
                self.note(self.model.item(word, i), way)
        elif tag_of(word) == VARIABLE and self.uses[3 * payload_of(word) + way] < 2:
            self.uses[3 * payload_of(word) + way] += 1

    def is_used_once(self, word: Word, way: int32_t) -> bool:
        """Whether this is a variable with one use of this way, and otherwise only opposite ones."""
        if tag_of(word) != VARIABLE:
            return False
        first = 3 * payload_of(word)
        return self.uses[first + way] == 1 and self.uses[first + EITHER] == 0
