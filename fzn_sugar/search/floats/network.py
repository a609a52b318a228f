"""The rows and functions of a non-linear model, in flat arrays for compiled code."""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec, int32s
from cython.cimports.fzn_sugar.engine.reals import high, low, number_of
from cython.cimports.fzn_sugar.engine.terms import NONE, TRUE
from cython.cimports.fzn_sugar.intervals.interval import Interval, between, everything, meet
from cython.cimports.libc.stdint import int8_t, int32_t

from fzn_sugar.constraints.floats.system import Floats, Row
from fzn_sugar.light_typing import Any
from fzn_sugar.search.floats.definitions import Equation, order_definitions

if not cython.compiled:
    from cython.cimports.fzn_sugar.search.floats.network import ROW, Entry, Relation, make_entry


class Network:
    if not cython.compiled:
        columns: dict[int, int]  # By even view.
        views: Vec[int32_t]
        declared: Vec[Interval]
        is_input: Vec[int8_t]  # Whether the column is read, and nothing defines it.
        floats: int32_t  # The columns from this one on are integers.
        relations: Vec[Relation]  # The definitions come first, in an order of evaluation.
        entries: Vec[Entry]
        goal: int32_t  # The column of the objective, or NONE.
        sense: float  # 1 to maximise it, and -1 to minimise.

        def operand(self, relation: Relation, place: int32_t) -> int32_t: ...

    def __init__(self, floats: Floats, gain: int | None) -> None:
        integers = {x: None for row in floats.rows for x in row.weights if x not in floats.declared}
        self.columns = {x: column for column, x in enumerate([*floats.declared, *integers])}
        self.views, self.floats = int32s(self.columns), len(floats.declared)
        self.declared.assign(self.views.size(), everything())
        self.is_input.grow(self.views.size())
        for column, (least, most) in enumerate(floats.declared.values()):
            self.declared[column] = between(least, most)
        self.goal = NONE if gain is None else self.columns[gain & ~1]
        self.sense = -1.0 if gain is not None and gain & 1 else 1.0
        for relation, defined in _in_order(floats, gain):
            self.add(relation, NONE if defined is None else self.columns[defined])
        for entry in self.entries:
            self.is_input[entry.column] = True
        if self.goal != NONE:
            self.is_input[self.goal] = True
        for each in self.relations:
            if each.defines != NONE:
                self.is_input[each.defines] = False

    def add(self, source: Any, defines: int32_t) -> None:
        relation = cython.declare(Relation)
        if isinstance(source, Row):
            relation.operation, relation.sides = ROW, between(source.lower, source.upper)
            relation.when, relation.strict = source.when, source.strict
            weights = list(source.weights.items())
        else:
            relation.operation, relation.sides = source.operation, between(0, 0)
            relation.when, relation.strict = TRUE, False
            weights = [(source.x, 0.0), (source.y, 0.0), (source.z, -1.0)]
        relation.first, relation.defines = self.entries.size(), defines
        for x, weight in weights:
            self.entries.push(make_entry(self.columns[x], weight))
        relation.end = self.entries.size()
        self.relations.push(relation)

    def bounds(self, e: Engine, column: int32_t) -> Interval:
        view = self.views[column]
        if column >= self.floats:
            return between(number_of(e.lb(view), False), -number_of(-e.ub(view), False))
        return meet(between(low(e, view), high(e, view)), self.declared[column])


def _in_order(floats: Floats, gain: int | None) -> list[tuple[Any, int | None]]:
    """The rows and the functions, each with the float that it defines."""
    unknown = {x for x, (least, most) in floats.declared.items() if least < most}
    equal = [row for row in floats.rows if row.when == TRUE and row.lower == row.upper]
    others = [row for row in floats.rows if row.when != TRUE or row.lower < row.upper]
    results = {call.z for call in floats.nonlinear}
    arguments = {x for call in floats.nonlinear for x in (call.x, call.y)}
    equations = []
    for row in equal:
        # An argument that is older than the rest of its row is an unknown of the model's own. To
        # solve a chain of equations for those, one after another, would blow up every error.
        xs = unknown.intersection(row.weights)
        equations.append(Equation(xs, (xs - arguments | {max(xs, default=NONE)}) - results))
    for _, x, y, z in floats.nonlinear:
        equations.append(Equation(unknown & {x, y, z}, {z} - {x, y}))
    defined = order_definitions(equations, [] if gain is None else [gain & ~1])
    sources = [*equal, *floats.nonlinear, *others]
    rest = [(it, None) for index, it in enumerate(sources) if index not in defined]
    return [*((sources[index], x) for index, x in defined.items()), *rest]
