"""Match each call of a model with its entry in the catalogue, or say what is wrong with it."""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec, int32s
from cython.cimports.fzn_sugar.model.model import BOOL_VAR, FLOAT_VAR, INT_VAR, SET_VAR, Call, Model
from cython.cimports.fzn_sugar.model.words import (
    ARRAY,
    BOOLEAN,
    DOUBLE,
    NUMBER,
    SET,
    VARIABLE,
    Word,
    payload_of,
    tag_of,
)
from cython.cimports.libc.stdint import int32_t

from fzn_sugar.constraints.catalogue import Poster, forms_of
from fzn_sugar.light_typing import Any
from fzn_sugar.model.signatures import WORDS, type_name
from fzn_sugar.model.values import ModelError

if not cython.compiled:
    from cython.cimports.fzn_sugar.constraints.signatures import (
        A_BOOL,
        A_FLOAT,
        A_SET,
        AN_INT,
        MANY,
    )


class Form:
    if not cython.compiled:
        kinds: Vec[int32_t]
        post: Poster

    def __init__(self, kinds: list[str], post: Any) -> None:
        codes = list(WORDS)
        self.kinds = int32s([codes.index(it.rstrip("[]")) + MANY * ("[" in it) for it in kinds])
        self.post = post


def match_forms(model: Model) -> list[dict[int, Form]]:
    """The forms of each of the model's predicates, by their number of arguments."""
    forms = [
        {count: Form(*entry) for count, entry in forms_of(name).items()}
        for name in model.predicates
    ]
    for call in model.calls:
        form: Form = forms[call.name].get(call.count)  # type: ignore[assignment]
        if form is None:
            raise _wrong_name_or_count(model.predicates[call.name], call)
        for i in range(call.count):
            if not _fits(model, model.words[call.first + i], form.kinds[i]):
                raise _wrong_type(model.predicates[call.name], call, i)
    return forms


@cython.cfunc
@cython.exceptval(check=False)
def _fits(model: Model, word: Word, kind: int32_t) -> cython.bint:
    tag = tag_of(word)
    if kind & MANY:
        for i in range(model.length(word) if tag == ARRAY else 0):
            if not _fits(model, model.item(word, i), kind ^ MANY):
                return False
        return tag == ARRAY
    family = kind & ~1  # Each constant kind is followed by its variable one.
    if family == A_FLOAT and tag != VARIABLE:
        return tag in (DOUBLE, NUMBER)
    if family == A_FLOAT:
        return kind != family and model.kinds[payload_of(word)] == FLOAT_VAR
    if tag == VARIABLE:
        wanted = INT_VAR if family == AN_INT else BOOL_VAR if family == A_BOOL else SET_VAR
        return kind != family and model.kinds[payload_of(word)] == wanted
    return tag == (SET if family == A_SET else BOOLEAN if family == A_BOOL else NUMBER)


@cython.cfunc
def _wrong_name_or_count(name: str, call: Call) -> Any:
    counts = " or ".join(map(str, sorted(forms_of(name))))
    cause = f"{name} takes {counts} arguments, not {call.count}"
    return ModelError(cause if counts else f"unknown constraint {name}", call.line, call.column)


@cython.cfunc
def _wrong_type(name: str, call: Call, position: int32_t) -> Any:
    kind = forms_of(name)[call.count][0][position]
    cause = f"argument {position + 1} of {name} must be of type {type_name(kind)}"
    return ModelError(cause, call.line, call.column)
