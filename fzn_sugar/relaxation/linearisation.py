"""Where constraints write their rows, on terms, with nothing but the root's bounds to go by.

It may be made at any depth of a search, and makes no variable or literal in the engine.
"""

from collections.abc import Iterable

import cython
from cython.cimports.fzn_sugar.engine.domains import ABSENT, BOUND, VALUE
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import int32s
from cython.cimports.fzn_sugar.engine.terms import (
    FALSE,
    NONE,
    TRUE,
    Literal,
    Term,
    as_term,
    offset_of,
    view_of,
)
from cython.cimports.fzn_sugar.relaxation.record import Record
from cython.cimports.fzn_sugar.relaxation.rows import NO_SIDE, Rows
from cython.cimports.libc.stdint import int32_t, int64_t

from fzn_sugar.light_typing import Any, NamedTuple, TypeAlias
from fzn_sugar.model.values import IntSet

LARGEST_M = 1 << 32  # A condition that needs a greater weight would say next to nothing.
ALWAYS, NEVER = TRUE, FALSE  # The constant literals, for modules that are not compiled.

Terms: TypeAlias = Iterable[tuple[int, int]]
"""Each a weight and a term."""


class Sum(NamedTuple):
    """The weighted sum of variables is at most the limit, or equal to it."""

    weights: dict[int, int]
    limit: int
    equal: bool


@cython.final
@cython.cclass
class Linearisation:
    e = cython.declare(Engine, visibility="readonly")
    permanent: int32_t  # The variables from this one on belong to the search, which recycles them.
    sums = cython.declare(list, visibility="readonly")
    # By variable: the equations that give its value. They are rows only if something needs it.
    definitions = cython.declare(dict, visibility="readonly")
    circuits = cython.declare(list, visibility="readonly")
    resources = cython.declare(list, visibility="readonly")
    products = cython.declare(list, visibility="readonly")

    def __init__(self, e: Engine, permanent: int32_t) -> None:
        self.e, self.permanent = e, permanent
        self.sums, self.definitions, self.circuits, self.resources = [], {}, [], []
        self.products = []

    def read(self, record: Record, lean: bool = False) -> None:
        """A lean relaxation has only the tight rows."""
        self.read_sums(record, lean)
        if not lean:
            self.read_clauses(record)
        for rows, arguments, is_tight in record.promises:
            if is_tight or not lean:
                rows(self, *arguments)

    # The root.

    def lb(self, x: Term) -> int:
        return self.e.root_lb(x)

    def ub(self, x: Term) -> int:
        return self.e.root_ub(x)

    def term(self, literal: Literal) -> Term:
        return as_term(literal)

    def parts(self, x: Term) -> tuple[int, int, int]:
        """The variable, sign and offset of a term. A fixed one has the variable NONE."""
        if self.e.root_lb(x) == self.e.root_ub(x):
            return NONE, 1, self.e.root_lb(x)
        return view_of(x) >> 1, -1 if view_of(x) & 1 else 1, offset_of(x)

    def meaning(self, variable: int32_t) -> tuple[int, bool, int, Literal] | None:
        """For a literal of an integer: that variable, whether it is [x = v] and not [x >= v], v,
        and the one of its two views that says so."""
        role, atom = self.e.roles[variable], self.e.meanings[2 * variable]
        if role == VALUE:
            return atom.view >> 1, True, -atom.bound if atom.view & 1 else atom.bound, 2 * variable
        if role != BOUND:
            return None
        value: int64_t = 1 - atom.bound if atom.view & 1 else atom.bound
        return atom.view >> 1, False, value, 2 * variable + (atom.view & 1)

    def domain(self, variable: int32_t) -> IntSet:
        ranges, start, high = [], self.lb(2 * variable), self.ub(2 * variable)
        for mark in self.e.marks[2 * variable]:
            if self.e.root_ub(as_term(mark.equals)) == 0:
                ranges.append((start, min(mark.value - 1, high)))
                start = max(start, mark.resume)
        return IntSet([*ranges, (start, high)])

    def values(self, x: Term) -> dict[int, Literal]:
        """The literals [x = v] that the model has, for the values that are left."""
        found = {}
        for mark in self.e.marks[view_of(x)]:
            is_there: cython.bint = mark.equals != ABSENT and mark.equals >> 1 < self.permanent
            if is_there and self.e.root_ub(as_term(mark.equals)):
                found[mark.value + offset_of(x)] = mark.equals
        return found

    def encoding(self, x: Term) -> dict[int, Literal]:
        """The same if every value has its literal, and otherwise nothing."""
        low, high = self.lb(x), self.ub(x)
        if low == high:
            return {low: TRUE}
        if self.e.is_literal(view_of(x)):
            return {low: view_of(x) ^ 1, high: view_of(x)}
        found = self.values(x)
        return found if len(found) == self.domain(view_of(x) >> 1).size() else {}

    # Rows.

    def at_most(self, terms: Terms, limit: Any, when: Literal = TRUE) -> None:
        self.add(self.merged(terms, limit, False), when)

    def at_least(self, terms: Terms, limit: Any) -> None:
        self.at_most([(-weight, x) for weight, x in terms], -limit)

    def equal(self, terms: Terms, total: Any, when: Literal = TRUE) -> None:
        self.add(self.merged(terms, total, True), when)

    def adopt(self, rows: Rows, variables: list[int]) -> None:
        """Add the rows of a program, given the variable of each of its columns."""
        views = int32s([2 * variable for variable in variables])
        entries = rows.entries.data()
        for row in rows.rows:
            terms = [
                (entries[k].weight, views[entries[k].column]) for k in range(row.first, row.end)
            ]
            if row.upper != NO_SIDE:
                self.sums.append(self.merged(terms, row.upper, row.lower == row.upper))
            if row.lower != -NO_SIDE and row.lower != row.upper:
                self.at_least(terms, row.lower)

    def counted(self, literals: Iterable[Literal], weight: int = 1) -> list[tuple[int, int]]:
        """The terms that count the true literals."""
        return [(weight, as_term(literal)) for literal in literals]

    def chosen(self, options: Iterable[tuple[int, Literal]]) -> list[tuple[int, int]]:
        """The terms that give the value of the one option whose literal is true."""
        return [(value, as_term(literal)) for value, literal in options]

    def define(self, x: Term, terms: Terms) -> None:
        """x equals the sum, which says nothing about the terms unless x is in another row."""
        equation = self.merged([(-1, x), *terms], 0, True)
        if abs(equation.weights.get(view_of(x) >> 1, 0)) == 1:
            self.definitions.setdefault(view_of(x) >> 1, []).append(equation)
        else:
            self.add(equation, TRUE)

    def circuit(self, arcs: list[list[tuple[int, Literal]]]) -> None:
        """By node: each node that may follow it, with the literal. For subtour cuts."""
        self.circuits.append(arcs)

    def resource(self, tasks: list[tuple[Term, int, int]], capacity: int) -> None:
        """Each task's start, least duration and least demand. For energy cuts."""
        self.resources.append((tasks, capacity))

    def product(self, x: Term, y: Term, z: Term) -> None:
        """z = x * y. For multiplying rows."""
        self.products.append((x, y, z))

    @cython.cfunc
    def merged(self, terms: Any, limit: Any, equal: bool) -> Any:
        weights: dict[int, Any] = {}
        x: Term
        for weight, x in terms:
            if self.e.root_lb(x) == self.e.root_ub(x):
                limit -= weight * self.e.root_lb(x)
                continue
            limit -= weight * offset_of(x)
            variable: Any = view_of(x) >> 1
            total = weights.pop(variable, 0) + (-weight if view_of(x) & 1 else weight)
            if total:
                weights[variable] = total
        return Sum(weights, limit, equal)

    @cython.cfunc
    def add(self, row: Any, when: Literal) -> None:
        """Under a condition, each side gives way by as much as the sum could pass it."""
        if self.e.root_lb(as_term(when)) == 1:
            self.sums.append(row)
        elif self.e.root_ub(as_term(when)) == 1:
            for sign in [1, -1] if row.equal else [1]:
                terms = [(sign * weight, 2 * variable) for variable, weight in row.weights.items()]
                most = sum([max(a * self.e.root_lb(x), a * self.e.root_ub(x)) for a, x in terms])
                if 0 < most - sign * row.limit <= LARGEST_M:
                    terms.append((most - sign * row.limit, as_term(when)))
                    self.sums.append(self.merged(terms, most, False))

    @cython.cfunc
    def read_sums(self, record: Record, lean: cython.bint) -> None:
        entries = record.sums.entries.data()
        for i in range(record.conditions.size()):
            if lean and self.e.root_lb(as_term(record.conditions[i])) == 0:
                continue
            row = record.sums.rows[i]
            terms = [(entries[k].weight, 2 * entries[k].column) for k in range(row.first, row.end)]
            self.add(self.merged(terms, row.upper, row.lower != -NO_SIDE), record.conditions[i])

    @cython.cfunc
    def read_clauses(self, record: Record) -> None:
        terms: list[tuple[int, int]] = []
        for literal in record.clauses:
            if literal != NONE:
                terms.append((-1, as_term(literal)))
            else:
                self.sums.append(self.merged(terms, -1, False))
                terms = []
