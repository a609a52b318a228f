"""A model as plain data: variables, constraint calls, outputs and a goal.

Calls are kept as words (see words.pxd) in one flat array, because a million of them as Python
objects would outweigh the solver. An array is its length followed by its items.
"""

from collections.abc import Container, Iterator

import cython
from cython.cimports.fzn_sugar.engine.native import Vec, int64s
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

from fzn_sugar.light_typing import Any
from fzn_sugar.model.values import (
    LIMIT,
    Annotation,
    Constraint,
    IntSet,
    ModelError,
    Origins,
    Output,
    Value,
    Var,
)

if not cython.compiled:
    from cython.cimports.fzn_sugar.model.model import BOOL_VAR, FLOAT_VAR, INT_VAR, SET_VAR, Call

KINDS = ("bool", "int", "set", "float")


class Model:
    if not cython.compiled:
        kinds: Vec[int8_t]
        lows: Vec[int64_t]
        highs: Vec[int64_t]
        words: Vec[Word]
        calls: Vec[Call]
        doubles: Vec[float]
        calls_have_floats: bool
        predicate_numbers: dict[str, int]
        domains: dict[int, IntSet]  # Of integers with holes, and the universes of sets.
        unbounded: dict[int, str]  # The names of the integers declared without bounds.
        float_ranges: dict[int, tuple[float, float]]  # The bounds of every float variable.
        sets: list[IntSet]
        predicates: list[str]
        outputs: list[Output]
        goal: str  # "satisfy", "minimize" or "maximize".
        objective: Var | int | float | None
        annotations: list[Annotation]  # Those of the solve item.
        origins: Origins | None  # Only if the reader was asked to keep them.

        def length(self, array: Word) -> int: ...
        def item(self, array: Word, index: int) -> Word: ...

    def __init__(self) -> None:
        self.predicate_numbers, self.domains, self.unbounded = {}, {}, {}
        self.sets, self.predicates, self.outputs, self.annotations = [], [], [], []
        self.goal, self.objective = "satisfy", None
        self.float_ranges, self.origins = {}, None

    def __reduce__(self) -> tuple[Any, ...]:
        variables = [(self.kinds[i], self.lows[i], self.highs[i]) for i in range(self.kinds.size())]
        words = [self.words[i] for i in range(self.words.size())]
        calls = [
            (it.name, it.first, it.count, it.line, it.column, it.consistency) for it in self.calls
        ]
        tables = self.domains, self.unbounded, self.sets, self.predicates, self.outputs
        solve = self.goal, self.objective, self.annotations
        floats = [self.doubles[i] for i in range(self.doubles.size())], self.float_ranges
        return Model, (), (variables, words, calls, tables, solve, floats, self.origins)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        variables, words, calls, tables, solve, floats, self.origins = state
        doubles, self.float_ranges = floats
        for number in doubles:
            self.doubles.push(number)
        self.domains, self.unbounded, self.sets, predicates, self.outputs = tables
        self.goal, self.objective, self.annotations = solve
        for word in words:
            self.words.push(word)
        for name in predicates:
            self.predicate_number(name)
        for kind, low, high in variables:
            self.add_variable(kind, low, high)
        call = cython.declare(Call)
        for fields in calls:
            call.name, call.first, call.count, call.line, call.column, call.consistency = fields
            self.add_call(call)

    def head(self, variables: int32_t, calls: int32_t) -> "Model":
        """A new model of the first so many variables and calls, with no outputs and no goal."""
        model: Model = Model()
        for i in range(variables):
            model.add_variable(self.kinds[i], self.lows[i], self.highs[i])
        for name in self.predicates:
            model.predicate_number(name)
        if calls:
            model.words, model.doubles, model.sets = self.words, self.doubles, self.sets.copy()
        for i in range(calls):
            model.add_call(self.calls[i])
        model.domains = {x: it for x, it in self.domains.items() if x < variables}
        model.unbounded = {x: it for x, it in self.unbounded.items() if x < variables}
        model.float_ranges = {x: it for x, it in self.float_ranges.items() if x < variables}
        return model

    def without(self, calls: Container[int]) -> "Model":
        """A copy with all the variables, the outputs and the goal, but not those calls."""
        model: Model = self.head(self.kinds.size(), 0)
        model.words, model.doubles, model.sets = self.words, self.doubles, self.sets.copy()
        model.predicates, model.predicate_numbers = [], {}  # Only those that are still called.
        numbers = int64s([-1] * len(self.predicates))
        for i in range(self.calls.size()):
            if i not in calls:
                call = self.calls[i]
                if numbers[call.name] < 0:
                    numbers[call.name] = model.predicate_number(self.predicates[call.name])
                call.name = numbers[call.name]
                model.add_call(call)
        model.outputs.extend(self.outputs)
        model.goal, model.objective = self.goal, self.objective
        model.annotations = self.annotations.copy()
        return model

    def add_variable(self, kind: int8_t, low: int64_t, high: int64_t) -> int32_t:
        self.kinds.push(kind)
        self.lows.push(low)
        self.highs.push(high)
        return self.kinds.size() - 1

    def new_bool(self) -> Var:
        return Var(self.add_variable(BOOL_VAR, 0, 1))

    def new_int(self, domain: IntSet) -> Var:
        variable = Var(self.add_variable(INT_VAR, 1, 0))
        self.set_domain(variable, domain)
        return variable

    def set_domain(self, variable: Var, domain: IntSet) -> None:
        """Of an integer."""
        index: int32_t = self._index(variable)
        ranges = domain.ranges or [(1, 0)]
        self.lows[index], self.highs[index] = self.encode(ranges[0][0]), self.encode(ranges[-1][1])
        self.domains.pop(index, None)
        if len(ranges) > 1:
            self.domains[index] = domain

    def set_bounds(self, index: int32_t, low: int64_t, high: int64_t) -> None:
        """Give an integer or a Boolean a domain without holes."""
        self._index(Var(index))
        self.lows[index], self.highs[index] = low, high
        self.domains.pop(index, None)

    def new_unbounded_int(self, name: str) -> Var:
        index = self.add_variable(INT_VAR, -LIMIT, LIMIT)
        self.unbounded[index] = name
        return Var(index)

    def new_set(self, universe: IntSet) -> Var:
        index = self.add_variable(SET_VAR, 0, 0)
        self.domains[index] = universe
        return Var(index)

    def new_float(self, low: float, high: float) -> Var:
        """A bound that is absent is an infinity."""
        variable = Var(self.add_variable(FLOAT_VAR, 0, 0))
        self.set_float_bounds(variable, low, high)
        return variable

    def set_float_bounds(self, variable: Var, low: float, high: float) -> None:
        if low != low or high != high:
            raise ModelError("NaN is not a number that a model can hold")
        self.float_ranges[self._index(variable)] = low, high

    def retire_float(self, index: int32_t) -> None:
        """Turn a float that nothing mentions into the integer 0, so that no other index changes."""
        del self.float_ranges[index]
        self.kinds[index] = INT_VAR

    def float_bounds(self, variable: Var) -> tuple[float, float]:
        return self.float_ranges[variable.index]

    def has_floats(self) -> bool:
        """Whether a variable, an argument of a call or the objective is a float."""
        return self.calls_have_floats or bool(self.float_ranges) or type(self.objective) is float

    def add(self, constraint: Constraint) -> None:
        arguments = int64s([self.encode(argument) for argument in constraint.arguments])
        call = cython.declare(Call)
        call.name = self.predicate_number(constraint.name)
        call.first, call.count = self.words.size(), arguments.size()
        call.line, call.column = constraint.line, constraint.column
        call.consistency = constraint.consistency
        for word in arguments:
            self.words.push(word)
        self.add_call(call)

    def replace(self, index: int32_t, constraint: Constraint) -> None:
        if not 0 <= index < self.calls.size():
            raise IndexError(f"the model has no constraint {index}")
        self.add(constraint)
        call = self.calls.pop()
        self.calls[index] = call

    def add_call(self, call: "Call") -> None:
        """Its arguments are among the words already."""
        self.calls.push(call)
        if not (self.doubles.empty() or self.calls_have_floats):
            for i in range(call.count):
                if self.holds_double(self.words[call.first + i]):
                    self.calls_have_floats = True

    def holds_double(self, word: Word) -> bool:
        if tag_of(word) == ARRAY:
            for i in range(self.length(word)):
                if tag_of(self.item(word, i)) == DOUBLE:
                    return True
        return tag_of(word) == DOUBLE

    def add_double(self, number: float) -> Word:
        self.doubles.push(number)
        return tagged(DOUBLE, self.doubles.size() - 1)

    def predicate_number(self, name: str) -> int32_t:
        if name not in self.predicate_numbers:
            self.predicate_numbers[name] = len(self.predicates)
            self.predicates.append(name)
        return self.predicate_numbers[name]

    def encode(self, value: object) -> Word:
        if isinstance(value, Var):
            return tagged(VARIABLE, value.index)
        if isinstance(value, bool):
            return tagged(BOOLEAN, value)
        if isinstance(value, int):
            if not -LIMIT <= value <= LIMIT:
                raise ModelError(f"the number {value} is out of range: the limit is ±2^62")
            return value
        if isinstance(value, IntSet):
            self.sets.append(value)
            return tagged(SET, len(self.sets) - 1)
        if isinstance(value, list):
            items = int64s([self.encode(item) for item in value])
            start = self.words.size()
            self.words.push(items.size())
            for word in items:
                self.words.push(word)
            return tagged(ARRAY, start)
        if isinstance(value, float) and value == value:
            return self.add_double(value)
        raise ModelError(f"{value!r} is not a number, a Boolean, a set or an array of them")

    def decode(self, word: Word) -> Any:
        tag = tag_of(word)
        if tag == NUMBER:
            return word
        if tag == VARIABLE:
            return Var(payload_of(word))
        if tag == BOOLEAN:
            return payload_of(word) == 1
        if tag == SET:
            return self.sets[payload_of(word)]
        if tag == DOUBLE:
            return self.doubles[payload_of(word)]
        return [self.decode(self.item(word, i)) for i in range(self.length(word))]

    def variable_count(self) -> int:
        return self.kinds.size()

    def kind_counts(self) -> dict[str, int]:
        """How many variables there are of each kind."""
        counts = int64s([0] * len(KINDS))
        for kind in self.kinds:
            counts[kind] += 1
        return {name: counts[i] for i, name in enumerate(KINDS)}

    def constraint_count(self) -> int:
        return self.calls.size()

    def size(self) -> int:
        """A measure of what it takes to go through the model. Constants in arrays count little."""
        total: int64_t = 16 * (cython.cast(int64_t, self.kinds.size()) + self.calls.size())
        for call in self.calls:
            for i in range(call.count):
                word: Word = self.words[call.first + i]
                count: int32_t = self.length(word) if tag_of(word) == ARRAY else 0
                varies: cython.bint = count > 0 and (
                    tag_of(self.item(word, 0)) == VARIABLE
                    or tag_of(self.item(word, count - 1)) == VARIABLE
                )
                total += 4 + cython.cast(int64_t, count) * (4 if varies else 1)
        return total // 8

    def declarations(self) -> tuple[list[str], list[int], list[int]]:
        """The kinds, lower bounds and upper bounds of all the variables: 0 for sets and floats."""
        count: int32_t = self.kinds.size()
        return (
            [KINDS[self.kinds[i]] for i in range(count)],
            [self.lows[i] for i in range(count)],
            [self.highs[i] for i in range(count)],
        )

    def kind(self, variable: Var) -> str:
        """One of "bool", "int", "set" and "float"."""
        return KINDS[self.kinds[self._index(variable)]]

    def domain(self, variable: Var) -> IntSet:
        """The values of an integer, 0..1 for a Boolean, and the universe of a set."""
        index: int32_t = self._index(variable)
        if index in self.domains:
            return self.domains[index]
        return IntSet([(self.lows[index], self.highs[index])])

    def _index(self, variable: Var) -> int:
        if not 0 <= variable.index < self.kinds.size():
            raise IndexError(f"{variable} is not in this model")
        return variable.index

    def constraint(self, index: int32_t) -> Constraint:
        if not 0 <= index < self.calls.size():
            raise IndexError(f"the model has no constraint {index}")
        call = self.calls[index]
        arguments: list[Value] = []
        for i in range(call.count):
            arguments.append(self.decode(self.words[call.first + i]))
        name = self.predicates[call.name]
        return Constraint(name, arguments, call.consistency, call.line, call.column)

    def calls_named(self, names: Container[str]) -> list[int]:
        wanted = int64s([name in names for name in self.predicates])
        return [i for i in range(self.calls.size()) if wanted[self.calls[i].name]]

    def float_calls(self) -> dict[int, list[int]]:
        """The calls that have a float among their arguments, each with its float variables."""
        found = {}
        for index in range(self.calls.size()):
            variables = []
            has_constant: cython.bint = False
            for i in range(self.calls[index].count):
                argument: Word = self.words[self.calls[index].first + i]
                is_array: cython.bint = tag_of(argument) == ARRAY
                for k in range(self.length(argument) if is_array else 1):
                    word: Word = self.item(argument, k) if is_array else argument
                    has_constant |= tag_of(word) == DOUBLE
                    if tag_of(word) == VARIABLE and self.kinds[payload_of(word)] == FLOAT_VAR:
                        variables.append(payload_of(word))
            if variables or has_constant:
                found[index] = variables
        return found

    def constraints(self) -> Iterator[Constraint]:
        return map(self.constraint, range(self.calls.size()))
