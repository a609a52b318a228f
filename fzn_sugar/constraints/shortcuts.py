"""The calls that make up most of a large model, posted without a Python object for any of them.

They are clauses, sums that only say what a clause says, and reified comparisons with a constant,
which are literals that the engine has anyway. Whatever else looks like them goes to the catalogue.
"""

import cython
from cython.cimports.fzn_sugar.constraints.builder import Builder
from cython.cimports.fzn_sugar.constraints.polarity import NEGATIVE, POSITIVE
from cython.cimports.fzn_sugar.constraints.translation import Translation
from cython.cimports.fzn_sugar.engine.native import Vec, int32s, int128_t, wide
from cython.cimports.fzn_sugar.engine.terms import (
    NONE,
    TRUE,
    Literal,
    Term,
    as_term,
    make_term,
    negated,
    offset_of,
    view_of,
)
from cython.cimports.fzn_sugar.model.model import Call, Model
from cython.cimports.fzn_sugar.model.words import NUMBER, VARIABLE, payload_of, tag_of
from cython.cimports.libc.stdint import INT64_MAX, int32_t, int64_t

# The shapes of predicates. The comparisons come last.
OTHER = cython.declare(int32_t, 0)
CLAUSE = cython.declare(int32_t, 1)
SUM = cython.declare(int32_t, 2)
EQUAL = cython.declare(int32_t, 3)
UNEQUAL = cython.declare(int32_t, 4)
AT_MOST = cython.declare(int32_t, 5)
BELOW = cython.declare(int32_t, 6)
HALF = cython.declare(int32_t, 8)  # With a comparison: it is half reified.
SHAPES = {"bool_clause": CLAUSE, "int_lin_le": SUM, "int_lin_le_reif": SUM} | {
    f"int_{name}_{form}": shape | half
    for name, shape in [("eq", EQUAL), ("ne", UNEQUAL), ("le", AT_MOST), ("lt", BELOW)]
    for form, half in [("reif", 0), ("imp", HALF)]
}
MUCH_COMPARED = cython.declare(int32_t, 4096)


def shapes_of(model: Model) -> Vec[int32_t]:
    """By the number of the predicate."""
    return int32s([SHAPES.get(name, OTHER) for name in model.predicates])


def name_literal(t: Translation, call: Call, shape: int32_t, way: int32_t) -> bool:
    """If a call is a comparison with a constant, try to let its result be the engine's literal."""
    if not _compares_constant(t.model, call, shape):
        return False
    aliases, result = t.aliases, t.model.words[call.first + 2]
    if tag_of(result) != VARIABLE:
        return False
    if (shape & HALF or way == POSITIVE) and not aliases.polarity.is_used_once(result, NEGATIVE):
        return False
    x = _compared(t, call)  # It may be an alias of the result.
    alias = aliases.find(payload_of(result))
    if t.terms[alias.root] != NONE or aliases.lows[alias.root] >= aliases.highs[alias.root]:
        return False
    literal = _comparison(t, call, shape, x)
    root = make_term(literal, offset_of(as_term(literal)) - alias.offset)
    t.terms[alias.root] = root if alias.sign > 0 else negated(root)
    return True


def post_directly(t: Translation, call: Call, shape: int32_t, way: int32_t) -> bool:
    """Post a call if there is a shortcut for it."""
    b, words = t.builder, t.model.words.data() + call.first
    literals = cython.declare(Vec[Literal])
    result: Literal = TRUE
    if shape == CLAUSE:
        for side in range(2):
            for i in range(t.model.length(words[side])):
                literals.push(t.literal_of(t.model.item(words[side], i)) ^ side)
    elif shape == SUM and _is_clause(t, call, cython.address(literals)):  # type: ignore[arg-type]
        result = t.literal_of(words[3]) if call.count == 4 else TRUE
    elif _compares_constant(t.model, call, shape) and tag_of(words[2]) == VARIABLE:
        literals.push(_comparison(t, call, shape, _compared(t, call)))
        result = t.literal_of(words[2])
    else:
        return False
    b.simplified += shape != CLAUSE
    if way != POSITIVE and not shape & HALF and result != TRUE:
        for literal in literals:
            b.imply(literal, result)
    if way != NEGATIVE:
        b.e.draft.swap(literals)
        b.e.draft.push(result ^ 1)
        b.flush_clause()
    return True


@cython.cfunc
def _is_clause(t: Translation, call: Call, literals: cython.pointer[Vec[Literal]]) -> cython.bint:
    """Whether a sum of literals is within its limit exactly when any term is below its greatest."""
    model, e = t.model, t.builder.e
    weights, xs = model.words[call.first], model.words[call.first + 1]
    if model.length(weights) != model.length(xs):
        return False
    excess: int128_t = -wide(model.words[call.first + 2])
    lightest: int64_t = INT64_MAX
    for i in range(model.length(xs)):
        weight, x = model.item(weights, i), t.term_of(model.item(xs, i))
        if weight < 0:
            weight, x = -weight, negated(x)
        if not e.is_literal(view_of(x)):
            return False
        excess += wide(weight) * e.ub(x)
        if not e.is_fixed(x):
            lightest = min(lightest, weight)
            literals[0].push(view_of(x) ^ 1)
    return 0 < excess <= lightest


@cython.cfunc
def _compares_constant(model: Model, call: Call, shape: int32_t) -> cython.bint:
    words = model.words.data() + call.first
    return shape >= EQUAL and (tag_of(words[0]) == NUMBER) != (tag_of(words[1]) == NUMBER)


@cython.cfunc
def _compared(t: Translation, call: Call) -> Term:
    words = t.model.words.data() + call.first
    return t.term_of(words[1] if tag_of(words[0]) == NUMBER else words[0])


@cython.cfunc
def _comparison(t: Translation, call: Call, shape: int32_t, x: Term) -> Literal:
    words, b = t.model.words.data() + call.first, t.builder
    number = words[0] if tag_of(words[0]) == NUMBER else words[1]
    shape &= ~HALF
    if shape in (EQUAL, UNEQUAL):
        return b.equals(x, number) ^ (shape == UNEQUAL)
    if tag_of(words[1]) == NUMBER:
        return b.at_most(x, number - (shape == BELOW))
    return b.at_least(x, number + (shape == BELOW))


def make_marks(t: Translation, shapes: Vec[int32_t]) -> None:
    """A variable in very many comparisons gets its marks in order, or each would shift the rest."""
    model = t.model
    counts = cython.declare(Vec[int32_t])
    counts.grow(model.kinds.size())
    found: dict[int, list[int]] = {}
    for call in model.calls:
        for side in range(2 if shapes[call.name] >= EQUAL else 0):
            word, number = model.words[call.first + side], model.words[call.first + 1 - side]
            if tag_of(word) == VARIABLE and tag_of(number) == NUMBER:
                counts[payload_of(word)] += 1
                if counts[payload_of(word)] > MUCH_COMPARED:
                    found.setdefault(word, []).append(number)
    for variable, numbers in found.items():
        _mark_in_order(t.builder, t.term_of(variable), numbers)


@cython.cfunc
def _mark_in_order(b: Builder, x: Term, numbers: list[int]) -> None:
    if b.e.is_literal(view_of(x)):
        return
    for sign in (1, -1):
        side: Term = x if sign > 0 else negated(x)
        for value in sorted([sign * number + step for number in numbers for step in (0, 1)]):
            if b.e.lb(side) <= value <= b.e.ub(side):
                b.e.mark_at(view_of(side), value - offset_of(side))
