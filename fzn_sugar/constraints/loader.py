"""Post a model on a fresh engine, using views and shared literals wherever they will do."""

import cython
from cython.cimports.fzn_sugar.constraints.aliases import Aliases
from cython.cimports.fzn_sugar.constraints.builder import Builder
from cython.cimports.fzn_sugar.constraints.polarity import EITHER, NEGATIVE, POSITIVE
from cython.cimports.fzn_sugar.constraints.signatures import (
    A_LIT,
    A_SETVAR,
    A_VAR,
    MANY,
    Form,
    match_forms,
)
from cython.cimports.fzn_sugar.engine.native import Vec, int32s
from cython.cimports.fzn_sugar.engine.terms import (
    FALSE,
    NONE,
    TRUE,
    Literal,
    Term,
    as_term,
    at_least,
    make_term,
    negated,
    offset_of,
    view_of,
)
from cython.cimports.fzn_sugar.flatzinc.model import SET_VAR, Call, Model
from cython.cimports.fzn_sugar.flatzinc.words import (
    ARRAY,
    BOOLEAN,
    NUMBER,
    VARIABLE,
    Word,
    payload_of,
    tag_of,
    tagged,
)
from cython.cimports.libc.stdint import int32_t, int64_t

from fzn_sugar.flatzinc.values import ModelError, Scalar
from fzn_sugar.light_typing import Any

# A comparison with a constant is a literal that the engine has anyway.
EQUAL = cython.declare(int32_t, 1)
UNEQUAL = cython.declare(int32_t, 2)
AT_MOST = cython.declare(int32_t, 3)
BELOW = cython.declare(int32_t, 4)
HALF = cython.declare(int32_t, 8)  # With one of those: it is half reified.
SHAPES = {
    f"int_{name}_{form}": shape | half
    for name, shape in [("eq", EQUAL), ("ne", UNEQUAL), ("le", AT_MOST), ("lt", BELOW)]
    for form, half in [("reif", 0), ("imp", HALF)]
}
MUCH_COMPARED = cython.declare(int32_t, 4096)


class Loader:
    """After `load`, it tells which term, literal or set stands for a value of the model."""

    if not cython.compiled:
        model: Model
        builder: Builder
        forms: list[dict[int, Form]]
        aliases: Aliases
        terms: Vec[int64_t]  # By variable of the model; NONE until it is made.
        halved: Vec[int32_t]
        sets: dict[int, Any]

    def __init__(self, model: Model) -> None:
        """Raises ModelError for a constraint that is unknown or has the wrong arguments."""
        self.forms = match_forms(model)
        self.model, self.builder, self.sets = model, Builder(), {}
        self.terms.assign(model.kinds.size(), NONE)

    def load(self, bounds: dict[int, tuple[int, int]]) -> None:
        """Bounds replace those of the model. Raises ModelError or Unsatisfiable."""
        self.aliases = Aliases(self.model, bounds)
        for variable, domain in self.model.domains.items():
            if self.model.kinds[variable] != SET_VAR:
                self.builder.restrict(self.term_of(tagged(VARIABLE, variable)), domain)
        shapes = int32s([SHAPES.get(name, 0) for name in self.model.predicates])
        for word, numbers in _much_compared(self.model, shapes).items():
            _make_marks(self.builder, self.term_of(word), numbers)
        for i in range(self.model.calls.size()):
            call = self.model.calls[i]
            _let_other_threads_run(i)
            half: int32_t = HALF if self.aliases.polarity.ways[i] == POSITIVE else 0
            if shapes[call.name] and self.name_literal(call, shapes[call.name] | half):
                self.aliases.absorbed[i] = True
        for i in range(self.terms.size()):
            _let_other_threads_run(i)
            self.argument(
                tagged(VARIABLE, i), A_SETVAR if self.model.kinds[i] == SET_VAR else A_VAR
            )
        self._post_calls()
        self.builder.finish()
        self.halved.swap(self.aliases.polarity.halved)
        self.aliases = None  # type: ignore[assignment]

    def halved_calls(self) -> list[int]:
        """The reified calls whose results a solution leaves loose, the inner ones first."""
        return [self.halved[i] for i in reversed(range(self.halved.size()))]

    def _post_calls(self) -> None:
        clause: int32_t = self.model.predicate_numbers.get("bool_clause", NONE)
        for i in range(self.model.calls.size()):
            call = self.model.calls[i]
            _let_other_threads_run(i)
            if self.aliases.absorbed[i]:
                continue
            if call.name == clause:
                self.post_clause(call)
                continue
            form: Form = self.forms[call.name][call.count]
            arguments: list[Any] = [self.builder]
            for k in range(call.count):
                arguments.append(self.argument(self.model.words[call.first + k], form.kinds[k]))
            self.builder.consistency = call.consistency
            way = self.aliases.polarity.ways[i]
            try:
                if way == EITHER:
                    form.post(*arguments)
                else:
                    arguments[-1] ^= way == NEGATIVE
                    form.post.post(*arguments, way == POSITIVE)  # type: ignore[attr-defined]
            except ModelError as error:
                cause = f"{self.model.predicates[call.name]}: {error.cause}"
                raise ModelError(cause, call.line, call.column) from None

    def post_clause(self, call: Call) -> int:
        """The commonest constraint by far goes straight to the engine."""
        self.builder.e.draft.clear()
        for side in range(2):
            array = self.model.words[call.first + side]
            for i in range(self.model.length(array)):
                self.builder.e.draft.push(self.literal_of(self.model.item(array, i)) ^ side)
        return self.builder.flush_clause()

    def name_literal(self, call: Call, shape: int32_t) -> bool:
        """Let the result of a reified comparison with a constant be the engine's own literal."""
        arguments = self.model.words.data() + call.first
        variable, number, result = arguments[0], arguments[1], arguments[2]
        if tag_of(variable) == NUMBER:
            variable, number = number, variable
        if tag_of(variable) != VARIABLE or tag_of(number) != NUMBER or tag_of(result) != VARIABLE:
            return False
        if shape & HALF and not self.aliases.polarity.is_used_once(result, NEGATIVE):
            return False
        shape &= ~HALF
        x = self.term_of(variable)
        alias = self.aliases.find(payload_of(result))
        if self.terms[alias.root] != NONE:
            return False
        if self.aliases.lows[alias.root] >= self.aliases.highs[alias.root]:
            return False
        if shape in (EQUAL, UNEQUAL):
            literal = self.builder.equals(x, number) ^ (shape == UNEQUAL)
        elif tag_of(arguments[1]) == NUMBER:
            literal = self.builder.at_most(x, number - (shape == BELOW))
        else:
            literal = self.builder.at_least(x, number + (shape == BELOW))
        root = make_term(literal, offset_of(as_term(literal)) - alias.offset)
        self.terms[alias.root] = root if alias.sign > 0 else negated(root)
        return True

    # From the model's words to the builder's values.

    def term_of(self, word: Word) -> Term:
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
        if tag_of(word) != ARRAY:
            return self.model.decode(word)
        count = self.model.length(word)
        return [self.argument(self.model.item(word, i), kind ^ MANY) for i in range(count)]

    def term(self, value: Scalar) -> int:
        """The term of an integer or a Boolean."""
        return self.term_of(self.model.encode(value))

    def set_term(self, value: Scalar) -> Any:
        return self.set_of(self.model.encode(value))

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
def _much_compared(model: Model, shapes: Vec[int32_t]) -> dict[int, list[int]]:
    """The variables in very many reified comparisons, each with the constants of the later ones."""
    counts = cython.declare(Vec[int32_t])
    counts.grow(model.kinds.size())
    found: dict[int, list[int]] = {}
    for call in model.calls:
        for side in range(2 if shapes[call.name] else 0):
            word, number = model.words[call.first + side], model.words[call.first + 1 - side]
            if tag_of(word) == VARIABLE and tag_of(number) == NUMBER:
                counts[payload_of(word)] += 1
                if counts[payload_of(word)] > MUCH_COMPARED:
                    found.setdefault(word, []).append(number)
    return found


@cython.cfunc
def _make_marks(b: Builder, x: Term, numbers: list[int]) -> None:
    """Make the marks of these comparisons in order, as each would otherwise shift the rest."""
    if b.e.is_literal(view_of(x)):
        return
    for sign in (1, -1):
        side: Term = x if sign > 0 else negated(x)
        for value in sorted([sign * number + step for number in numbers for step in (0, 1)]):
            if b.e.lb(side) <= value <= b.e.ub(side):
                b.e.mark_at(view_of(side), value - offset_of(side))


@cython.cfunc
def _let_other_threads_run(step: int32_t) -> None:
    """Compiled code keeps the GIL, and the thread that watches the time limit needs it."""
    if step % 256 == 255:
        with cython.nogil:
            pass
