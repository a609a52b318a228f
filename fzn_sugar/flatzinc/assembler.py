"""What each item does to the model, whichever of the scanner, Lark and JSON it came from."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from math import inf, prod

import cython
from cython.cimports.fzn_sugar.engine.native import Vec, int64s
from cython.cimports.fzn_sugar.flatzinc.scope import FLOATS, NOTHING, Scope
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
    tagged,
)
from cython.cimports.libc.stdint import int8_t, int32_t, int64_t

from fzn_sugar.flatzinc import limits
from fzn_sugar.model.model import KINDS as VARIABLE_KINDS
from fzn_sugar.model.values import (
    ASSUME,
    BOUNDS,
    DEFAULT,
    DOMAIN,
    LIMIT,
    VALUE,
    Annotation,
    Declared,
    IntSet,
    Origins,
    Output,
    Var,
    variables_in,
)

if not cython.compiled:
    from typing import Any

    from cython.cimports.fzn_sugar.flatzinc.assembler import ANY_KIND, FLOAT_SET_KIND, SCALAR

KINDS = (*VARIABLE_KINDS, "float set", "any")
KIND_PHRASES = ("a Boolean", "an integer", "a set", "a float", "a set of floats")
CONSISTENCIES = {
    "domain": DOMAIN,
    "domain_propagation": DOMAIN,
    "bounds": BOUNDS,
    "bounds_propagation": BOUNDS,
    "value_propagation": VALUE,
}
OUTPUT_ANNOTATIONS = ("output_var", "output_array")
NO_VALUE = tagged(NOTHING, 0)
"""The right-hand side of a declaration that has none."""


class UnrecognisedError(Exception):
    """A scanner cannot read the current item. It undoes it, and leaves it to a slower reader."""


class Type:
    """The type in a declaration."""

    if not cython.compiled:
        kind: int
        is_variable: bool
        length: int  # Of an array, or SCALAR.
        bounded: bool  # Whether there is a domain, or for a set a universe.
        endless: bool  # Whether that passes the limit, at which it is cut off.
        low: int
        high: int
        values: IntSet | None  # The domain or universe, unless it is given by its bounds alone.
        floats: tuple[float, ...] | None  # A float's domain: the low and the high of each range.

    def __init__(
        self,
        kind: str = "int",
        is_variable: bool = True,
        values: IntSet | tuple[float, ...] | None = None,
        length: int | None = None,
        endless: bool = False,
    ) -> None:
        self.kind, self.is_variable, self.endless = KINDS.index(kind), is_variable, endless
        self.length = SCALAR if length is None else length
        if isinstance(values, IntSet):
            self.restrict(values)
        else:
            self.floats = values

    def restrict(self, values: IntSet) -> int:
        self.bounded, self.values = True, values
        self.low, self.high = (values.ranges[0][0], values.ranges[-1][1]) if values else (1, 0)
        return 0

    def domain(self) -> IntSet:
        return IntSet([(self.low, self.high)]) if self.values is None else self.values


def is_subset(inner: IntSet, outer: IntSet) -> bool:
    if inner is not outer:
        for low, high in inner.ranges:
            after = bisect_right(outer.ranges, (low, LIMIT))
            if after == 0 or outer.ranges[after - 1][1] < high:
                return False
    return True


def float_ranges(bounds: tuple[float, ...] | None) -> list[tuple[float, float]]:
    """Those of a float's domain, sorted and apart. There is always one, which may be empty."""
    if bounds is None:
        return [(-inf, inf)]
    ranges: list[tuple[float, float]] = []
    for low, high in sorted(zip(bounds[::2], bounds[1::2], strict=True)):
        if ranges and low <= ranges[-1][1]:
            ranges[-1] = ranges[-1][0], max(high, ranges[-1][1])
        elif low <= high + 1e-15 * abs(high) and low < inf and high > -inf:
            ranges.append((min(low, high), high))  # MiniZinc's rounding can cross the bounds.
    return ranges or [(1.0, 0.0)]


class Assembler:
    if not cython.compiled:
        scope: Scope
        model: Model
        predicates: Vec[int32_t]  # By the number of the name: one more than the model's number.
        consistencies: Vec[int32_t]  # By the number of the name of an annotation.
        arguments: Vec[Word]  # Those of the next call.
        outputs: dict[int, tuple[int, Output]]  # By name, each after the offset that asks for it.
        goals: int  # How many solve items have been seen.
        room: int  # For how many more variables.
        notes: list[Any] | None  # The annotations of the current item, if origins are kept.
        declaring: int  # The name that is being declared, or -1.

        def consistency_after(self, annotation: int, before: int) -> int: ...

    def __init__(self, scope: Scope, keep_origins: bool = False) -> None:
        self.scope, self.model, self.outputs = scope, scope.model, {}
        self.room, self.declaring = limits.VARIABLES, -1
        if keep_origins:
            self.model.origins, self.notes = Origins([], {}, {}, {}), []

    def number_consistencies(self) -> None:
        """For a scanner, once its own words have the first numbers."""
        for annotation, consistency in CONSISTENCIES.items():
            number: int32_t = self.scope.names.number(annotation)
            self.consistencies.grow(number + 1)
            self.consistencies[number] = consistency

    def declare(
        self, declared: Type, name: int32_t, value: Word, output: object, offset: int32_t
    ) -> int:
        """The output is the declaration's output_var or output_array annotation, or None."""
        scope = self.scope
        if not scope.final_pass and tag_of(scope.meaning(name)) != NOTHING:
            raise self.complaint(name, "is declared twice", offset)
        if declared.kind == FLOAT_SET_KIND and declared.is_variable:
            raise self.complaint(name, "is a variable set of floats, which FlatZinc lacks", offset)
        if declared.length != SCALAR and declared.length > limits.ARRAY_LENGTH:
            cause = f"is too long: the limit is {limits.ARRAY_LENGTH:,} elements"
            raise self.complaint(name, cause, offset)
        if scope.postpone_if_stuck(name):
            return 0
        self.declaring = name
        is_new: cython.bint = tag_of(value) == NOTHING
        if is_new:
            value = self.create(declared, name, offset)
        else:
            value = self.bind(declared, name, value, offset)
        self.declaring = -1
        scope.define(name, value)
        if isinstance(output, Annotation):
            self.show(name, output, offset)
        if self.notes is not None and declared.is_variable:
            self.note_declaration(name, is_new, offset)
        return 0

    def note_declaration(self, name: int, is_new: bool, offset: int) -> None:
        scope, origins = self.scope, self.model.origins
        assert origins is not None and self.notes is not None
        spelling, value = scope.names.spelling(name), scope.value_of(scope.meaning(name))
        line, column = scope.text.position(offset)
        origins.declarations.append(Declared(spelling, value, self.notes, line, column))
        for place, index in enumerate(variables_in(value) if is_new else (), 1):
            origins.names[index] = f"{spelling}[{place}]" if isinstance(value, list) else spelling

    def note_call(self) -> None:
        origins, index = self.model.origins, self.model.calls.size() - 1
        assert origins is not None and self.notes is not None
        origins.annotations[index] = self.notes
        if self.declaring >= 0:
            origins.domains[index] = self.scope.names.spelling(self.declaring)

    def complaint(self, name: int, cause: str, offset: int) -> Exception:
        return self.scope.text.error(f"'{self.scope.names.spelling(name)}' {cause}", offset)

    def create(self, declared: Type, name: int32_t, offset: int32_t) -> Word:
        """The new variable, or array of them, of a declaration with no right-hand side."""
        if not declared.is_variable:
            raise self.complaint(name, "is a parameter, and needs a value", offset)
        count: int64_t = 1 if declared.length == SCALAR else declared.length
        self.room -= count
        if declared.kind == SET_VAR and count > 0:
            self.room -= count * self.universe_size(declared, name, offset)
        if self.room < 0:
            cause = f"passes the limit of {limits.VARIABLES:,} variables"
            raise self.complaint(name, cause, offset)
        if declared.length == SCALAR:
            return self.new_variable(declared, name, 0, offset)
        first: int32_t = self.model.kinds.size()
        for i in range(count):
            self.scope.text.step()
            self.new_variable(declared, name, i + 1, offset)
        start: int32_t = self.model.words.size()
        self.model.words.push(count)
        for index in range(first, self.model.kinds.size()):
            self.model.words.push(tagged(VARIABLE, index))
        return tagged(ARRAY, start)

    def universe_size(self, declared: Type, name: int, offset: int) -> int:
        if not declared.bounded or declared.endless:
            raise self.complaint(name, "needs a finite universe, such as set of 1..9", offset)
        declared.restrict(declared.domain())  # One IntSet then serves a whole array.
        size = declared.domain().size()
        if size > limits.SET_UNIVERSE:
            cause = f"has too large a universe: the limit is {limits.SET_UNIVERSE:,} values"
            raise self.complaint(name, cause, offset)
        return size

    def new_variable(self, declared: Type, name: int32_t, index: int32_t, offset: int32_t) -> Word:
        """The index is the variable's place in its array, or 0."""
        model = self.model
        if declared.kind == BOOL_VAR:
            model.add_variable(BOOL_VAR, 0, 1)
        elif declared.kind == SET_VAR:
            model.new_set(declared.domain())
        elif declared.kind == FLOAT_VAR:
            ranges = float_ranges(declared.floats)
            model.new_float(ranges[0][0], ranges[-1][1])
            if len(ranges) > 1:
                self.confine_float(tagged(VARIABLE, model.kinds.size() - 1), declared, offset)
        elif not declared.bounded or declared.endless:
            spelling = self.scope.names.spelling(name)
            model.new_unbounded_int(f"{spelling}[{index}]" if index else spelling)
            self.confine(tagged(VARIABLE, model.kinds.size() - 1), declared, offset)
        elif declared.values is None and declared.low <= declared.high:
            model.add_variable(INT_VAR, declared.low, declared.high)
        else:
            model.new_int(declared.domain())
        return tagged(VARIABLE, model.kinds.size() - 1)

    def bind(self, declared: Type, name: int32_t, value: Word, offset: int32_t) -> Word:
        """Check a right-hand side, and hold it to the declared domain."""
        if declared.kind == FLOAT_SET_KIND and tag_of(value) == FLOATS:
            return value
        if declared.kind == FLOAT_VAR:
            value = self.as_floats(value)
        has_float_sets: cython.bint = declared.kind == FLOAT_SET_KIND
        is_array: cython.bint = tag_of(value) == ARRAY
        if is_array != (declared.length != SCALAR):
            cause = "needs a single value, not an array" if is_array else "needs an array as value"
            raise self.complaint(name, cause, offset)
        count: int32_t = self.model.length(value) if is_array else 1
        if is_array and count != declared.length:
            cause = f"is declared with {declared.length} elements, but is given {count}"
            raise self.complaint(name, cause, offset)
        for i in range(count):
            self.scope.text.step()
            word: Word = self.model.item(value, i) if is_array else value
            kind: int8_t = self.kind_of(word)
            has_float_sets |= kind == FLOAT_SET_KIND
            is_promoted: cython.bint = declared.kind == FLOAT_SET_KIND and tag_of(word) == SET
            if kind != declared.kind and declared.kind != ANY_KIND and not is_promoted:
                cause = f"needs {KIND_PHRASES[declared.kind]}, but is given {KIND_PHRASES[kind]}"
                raise self.complaint(name, cause, offset)
            if tag_of(word) == VARIABLE and not declared.is_variable:
                raise self.complaint(name, "is a parameter, but is given a variable", offset)
            self.confine(word, declared, offset)
        return self.scope.float_word(self.scope.value_of(value)) if has_float_sets else value

    def as_floats(self, value: Word) -> Word:
        """The value, with floats in the place of its integers."""
        model = self.model
        if tag_of(value) == ARRAY:
            for i in range(model.length(value)):
                if tag_of(model.item(value, i)) == NUMBER:
                    items = [model.item(value, k) for k in range(model.length(value))]
                    return self.scope.array_word([self.as_floats(item) for item in items])
        return model.add_double(value) if tag_of(value) == NUMBER else value

    def confine_float(self, word: Word, declared: Type, offset: int32_t) -> int:
        ranges, value = float_ranges(declared.floats), self.model.decode(word)
        least, most = self.model.float_bounds(value) if isinstance(value, Var) else (value, value)
        for low, high in ranges:
            if low <= least and most <= high:
                return 0
        bounds = [bound for pair in ranges for bound in pair]
        predicate, rest = ("float_in", bounds) if len(ranges) == 1 else ("float_dom", [bounds])
        arguments = [word, *[self.model.encode(argument) for argument in rest]]
        self.constrain(self.scope.names.number(predicate), arguments, DEFAULT, offset)
        return 0

    def confine(self, word: Word, declared: Type, offset: int32_t) -> int:
        if declared.kind == FLOAT_VAR:
            return 0 if declared.floats is None else self.confine_float(word, declared, offset)
        # Even a domain that spans the limit must be stated, as it may end somewhere beyond.
        is_cut: cython.bint = declared.endless and tag_of(word) == VARIABLE
        if declared.bounded and (is_cut or not self.lies_within(word, declared)):
            predicate = "set_subset" if declared.kind == SET_VAR else "set_in"
            arguments = [word, self.model.encode(declared.domain())]
            self.constrain(self.scope.names.number(predicate), arguments, DEFAULT, offset)
        return 0

    def kind_of(self, word: Word) -> int8_t:
        tag: int32_t = tag_of(word)
        if tag == VARIABLE:
            return self.model.kinds[payload_of(word)]
        if tag == NUMBER:
            return INT_VAR
        if tag == DOUBLE:
            return FLOAT_VAR
        return BOOL_VAR if tag == BOOLEAN else SET_VAR if tag == SET else FLOAT_SET_KIND

    def lies_within(self, word: Word, declared: Type) -> bool:
        model = self.model
        if tag_of(word) == NUMBER:
            if declared.values is None:
                return declared.low <= word <= declared.high
            return word in declared.values
        if tag_of(word) == SET:
            return is_subset(model.sets[payload_of(word)], declared.domain())
        index: int32_t = payload_of(word)
        if index in model.unbounded:  # Its bounds are only the limit.
            return False
        if declared.kind == INT_VAR and declared.values is None:
            low, high = model.lows[index], model.highs[index]
            return low > high or (declared.low <= low and high <= declared.high)
        return is_subset(model.domain(Var(index)), declared.domain())

    def show(self, name: int, annotation: Annotation, offset: int) -> None:
        word: Word = self.scope.meaning(name)
        if tag_of(word) == FLOATS:
            raise self.complaint(name, "is a set of floats, which cannot be an output", offset)
        spelling, value = self.scope.names.spelling(name), self.scope.value_of(word)
        if "\ufffd" in spelling:
            raise self.complaint(name, "cannot be printed: save the file as UTF-8", offset)
        if annotation.name == "output_array":
            dimensions = dimensions_of(annotation)
            size = prod([high - low + 1 for low, high in dimensions])
            if not (dimensions and isinstance(value, list) and len(value) == size):
                raise self.complaint(name, "does not fit the index sets of output_array", offset)
        else:
            dimensions = ((1, len(value)),) if isinstance(value, list) else ()
        self.outputs[name] = offset, Output(spelling, value, dimensions)

    def show_listed(self, name: int, offset: int) -> None:
        """Make an output of a name that is declared elsewhere, unless it is one already."""
        self.scope.resolve(name, offset)
        if not self.scope.postpone_if_stuck(-1) and name not in self.outputs:
            self.show(name, Annotation("output_var"), offset)

    def constrain(
        self, name: int, arguments: Iterable[Word], consistency: int, offset: int
    ) -> None:
        self.arguments = int64s(arguments)
        self.add_call(name, consistency, offset)

    def add_call(self, name: int32_t, consistency: int32_t, offset: int32_t) -> int:
        if self.scope.postpone_if_stuck(-1):
            return 0
        self.predicates.grow(name + 1)
        if not self.predicates[name]:
            self.predicates[name] = self.model.predicate_number(self.scope.names.spelling(name)) + 1
        place = self.scope.text.locate(offset)
        call = cython.declare(Call)
        call.name, call.consistency = self.predicates[name] - 1, consistency
        call.first, call.count = self.model.words.size(), self.arguments.size()
        call.line, call.column = place.line, place.column
        for word in self.arguments:
            self.model.words.push(word)
        self.model.add_call(call)
        if self.notes is not None:
            self.note_call()
        return 0

    def solve(self, goal: str, objective: Word, annotations: list[Any], offset: int) -> None:
        """The item always waits for the final pass: only then can atoms be told from names."""
        scope = self.scope
        if not scope.final_pass:
            self.goals += 1
            if self.goals > 1:
                raise scope.text.error("a model has only one solve item", offset)
            scope.stuck = True
        if scope.postpone_if_stuck(-1):
            return
        if goal != "satisfy":
            if self.kind_of(objective) == SET_VAR:
                raise scope.text.error("the objective must be a number, not a set", offset)
            is_constant = tag_of(objective) == BOOLEAN
            self.model.objective = (
                payload_of(objective) if is_constant else scope.value_of(objective)
            )
        self.model.goal, self.model.annotations = goal, annotations

    def finish(self, read_item: Callable[[int], object]) -> Model:
        """Complete the model, given a way to read again the item at an offset."""
        text = self.scope.text
        if not self.goals:
            raise text.error("there is no solve item: the file may be cut short", text.size)
        self.scope.read_postponed(read_item)
        self.model.outputs.extend([output for _, output in sorted(self.outputs.values())])
        if self.notes is None and ASSUME in self.model.predicates:
            self.model.origins = Origins([], self.variable_names(), {}, {})  # A core prints them.
        return self.model

    def variable_names(self) -> dict[int, str]:
        """A variable with no name of its own goes by its place in an array."""
        own: dict[int, str] = {}
        places: dict[int, str] = {}
        for name in range(self.scope.meanings.size()):
            word: Word = self.scope.meanings[name]
            if tag_of(word) == VARIABLE:
                own.setdefault(payload_of(word), self.scope.names.spelling(name))
            for i in range(self.model.length(word) if tag_of(word) == ARRAY else 0):
                item: Word = self.model.item(word, i)
                if tag_of(item) == VARIABLE and payload_of(item) not in own:
                    place = f"{self.scope.names.spelling(name)}[{i + 1}]"
                    places.setdefault(payload_of(item), place)
        return places | own


def dimensions_of(output_array: Annotation) -> tuple[tuple[int, int], ...]:
    """The index ranges that the annotation gives, and none if it is malformed."""
    arguments = output_array.arguments
    if len(arguments) != 1 or not isinstance(arguments[0], list):
        return ()
    dimensions = []
    for indices in arguments[0]:
        if not isinstance(indices, IntSet) or len(indices.ranges) > 1:
            return ()
        dimensions.append(indices.ranges[0] if indices else (1, 0))
    return tuple(dimensions)
