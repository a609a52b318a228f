"""Post a model on a fresh engine, using views and shared literals wherever they will do."""

import cython
from cython.cimports.fzn_sugar.constraints.aliases import Aliases
from cython.cimports.fzn_sugar.constraints.polarity import EITHER, NEGATIVE, POSITIVE
from cython.cimports.fzn_sugar.constraints.shortcuts import (
    make_marks,
    name_literal,
    post_directly,
    shapes_of,
)
from cython.cimports.fzn_sugar.constraints.signatures import (
    A_SETVAR,
    A_VAR,
    Form,
    match_forms,
)
from cython.cimports.fzn_sugar.constraints.translation import Translation
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import (
    NONE,
    view_of,
)
from cython.cimports.fzn_sugar.model.model import SET_VAR, Call, Model
from cython.cimports.fzn_sugar.model.words import (
    ARRAY,
    VARIABLE,
    payload_of,
    tag_of,
    tagged,
)
from cython.cimports.libc.stdint import int32_t

from fzn_sugar.light_typing import Any
from fzn_sugar.model.values import ModelError


class Loader(Translation):
    """After `load`, it tells which term, literal or set stands for a value of the model."""

    if not cython.compiled:
        forms: list[dict[int, Form]]
        halved: Vec[int32_t]

    def __init__(self, model: Model) -> None:
        """Raises ModelError for a constraint that is unknown or has the wrong arguments."""
        self.forms = match_forms(model)
        Translation.__init__(self, model)

    def load(self, bounds: dict[int, tuple[int, int]]) -> None:
        """Bounds replace those of the model. Raises ModelError or Unsatisfiable."""
        self.aliases = Aliases(self.model, bounds)
        if self.model.has_floats():
            for variable, term in self.floats().declare(self.model).items():
                self.terms[variable] = term
        for variable, domain in self.model.domains.items():
            if self.model.kinds[variable] != SET_VAR:
                self.builder.restrict(self.term_of(tagged(VARIABLE, variable)), domain)
        shapes, ways = shapes_of(self.model), self.aliases.polarity.ways
        make_marks(self, shapes)
        for i in range(self.model.calls.size()):
            call = self.model.calls[i]
            _let_other_threads_run(i)
            if name_literal(self, call, shapes[call.name], ways[i]):
                self.aliases.absorbed[i] = True
        for i in range(self.terms.size()):
            _let_other_threads_run(i)
            self.argument(
                tagged(VARIABLE, i), A_SETVAR if self.model.kinds[i] == SET_VAR else A_VAR
            )
        for i in range(self.model.calls.size()):
            call = self.model.calls[i]
            _let_other_threads_run(i)
            if self.aliases.absorbed[i]:
                continue
            if not post_directly(self, call, shapes[call.name], ways[i]):
                self.post_call(call, ways[i])
        self.builder.finish()
        self.halved.swap(self.aliases.polarity.halved)
        self.aliases = None  # type: ignore[assignment]

    def halved_calls(self) -> list[int]:
        """The reified calls whose results a solution leaves loose, the inner ones first."""
        return [self.halved[i] for i in reversed(range(self.halved.size()))]

    def post_call(self, call: Call, way: int32_t) -> None:
        form: Form = self.forms[call.name][call.count]
        arguments: list[Any] = [self.builder]
        for k in range(call.count):
            arguments.append(self.argument(self.model.words[call.first + k], form.kinds[k]))
        self.builder.consistency = call.consistency
        try:
            if way == EITHER:
                form.post(*arguments)
            else:
                arguments[-1] ^= way == NEGATIVE
                form.post.post(*arguments, way == POSITIVE)  # type: ignore[attr-defined]
        except ModelError as error:
            cause = f"{self.model.predicates[call.name]}: {error.cause}"
            raise ModelError(cause, call.line, call.column) from None

    def degrees(self) -> list[int]:
        """For each variable of the engine, how often the model's constraints mention it."""
        counts = cython.declare(Vec[int32_t])
        counts.grow(self.builder.e.roles.size())
        for call in self.model.calls:
            for k in range(call.count):
                argument = self.model.words[call.first + k]
                many = tag_of(argument) == ARRAY
                for i in range(self.model.length(argument) if many else 1):
                    word = self.model.item(argument, i) if many else argument
                    if tag_of(word) == VARIABLE and self.terms[payload_of(word)] != NONE:
                        counts[view_of(self.terms[payload_of(word)]) >> 1] += 1
        return [counts[i] for i in range(counts.size())]


@cython.cfunc
def _let_other_threads_run(step: int32_t) -> None:
    """Compiled code keeps the GIL, and the thread that watches the time limit needs it."""
    if step % 256 == 255:
        with cython.nogil:
            pass
