"""Random small models that mix every constraint, each with all its solutions by brute force.

A model grows call by call, and its solutions are kept up to date. So a call that would leave none
can be drawn again, and a call that leaves few makes room for more variables.
"""

import itertools
import math
from typing import NamedTuple

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import DEFAULT, Constraint, IntSet, Output, Var
from fzn_sugar.verify.registry import definition_of
from tests.constraints.generating import Entry, Generator, all_entries, choices
from tests.differential.annotating import random_annotations


def _binary_clause(g):
    positives = g.int(1, 2)
    return [g.some(g.lit, positives, positives), g.some(g.lit, 2 - positives, 2 - positives)]


def _offset(g):
    return [[g.int(0, 1) or -1, g.int(0, 1) or -1], [g.var(), g.var()], g.number(-2, 2)]


EVERYTHING = list(all_entries())
GLOBALS = [it for it in EVERYTHING if it.name.startswith(("fzn_", "sugar_"))]
ARITHMETIC = [it for it in EVERYTHING if it.name.startswith(("int_", "array_int", "array_var_int"))]
# What the loader turns into views and shared literals, and what it reads polarities from.
GLUE = [
    *[Entry("bool_clause", _binary_clause), Entry("int_lin_eq", _offset)] * 8,
    *[
        Entry(f"int_{name}", lambda g: g.random.sample([g.var(), g.int()], 2), None, DEFAULT, form)
        for name in ("eq", "ne", "le", "lt")
        for form in ("_reif", "_imp", "_imp")
    ],
    *[it for it in EVERYTHING if it.name.startswith(("bool_clause", "array_bool_or", "bool2int"))],
    *[it for it in EVERYTHING if str(it) in ("int_eq", "int_negate", "bool_eq", "bool_not")] * 2,
]
REIFIED = [it for it in EVERYTHING if it.suffix]
CONNECTIVES = [
    *[it for it in EVERYTHING if it.name.startswith(("bool_clause", "array_bool_"))],
    *[
        Entry(f"array_bool_{name}", lambda g: [g.some(g.lit, 1, 3), g.lit()])
        for name in ("or", "and")
    ]
    * 3,
]
THEMES = [
    [EVERYTHING],
    [EVERYTHING, GLOBALS, GLUE],
    [ARITHMETIC, GLUE],
    [GLUE, GLUE, REIFIED],
    [GLUE, CONNECTIVES, CONNECTIVES, REIFIED],
]


class Case(NamedTuple):
    model: Model
    solutions: list[tuple]  # Of every variable, printed or not.
    may_be_refused: bool  # Its numbers could pass a limit of the solver.


class Draft:
    """Stands in for the model, so that the variables of a rejected call can be taken back."""

    def __init__(self):
        self.declared = []

    def _declare(self, kind, domain):
        self.declared.append((kind, domain))
        return Var(len(self.declared) - 1)

    def new_bool(self):
        return self._declare("bool", IntSet([(0, 1)]))

    def new_int(self, domain):
        return self._declare("int", domain)

    def new_set(self, universe):
        return self._declare("set", universe)

    def kind(self, variable):
        return self.declared[variable.index][0]

    def domain(self, variable):
        return self.declared[variable.index][1]


class Grower(Generator):
    def __init__(self, random):
        super().__init__(random, random.choice([0.2, 0.4, 0.6]), random.choice([0, 0, 0, 0, 0.2]))
        self.model, self.calls, self.solutions = Draft(), [], [()]
        self.capacity = random.choice([24, 48, 48, 150])  # Of assignments to try for one call.

    def try_call(self, entry, must_hold):
        """Add a call, unless it needs too much room, or must hold and cannot."""
        first = len(self.model.declared)
        self.room = self.capacity // len(self.solutions)
        call = entry.call(self)
        domains = [choices(self.model, Var(i)) for i in range(first, len(self.model.declared))]
        if len(self.solutions) * math.prod(map(len, domains)) <= 2 * self.capacity:
            extensions = list(itertools.product(*domains))
            left = _satisfying(call, [old + new for old in self.solutions for new in extensions])
            if left or not must_hold:
                self.calls.append(call)
                self.solutions = left
                return
        del self.model.declared[first:]
        for known in self.variables.values():
            known[:] = [it for it in known if it.index < first]


def _satisfying(call, assignments):
    definition = definition_of(call.name)

    def column(item):
        if isinstance(item, Var):
            return [values[item.index] for values in assignments]
        if isinstance(item, list) and any(isinstance(it, Var) for it in item):
            return map(list, zip(*map(column, item), strict=False))
        return itertools.repeat(item, len(assignments))

    return list(itertools.compress(assignments, map(definition, *map(column, call.arguments))))


def random_case(random):
    g, theme = Grower(random), random.choice(THEMES)
    planted = random.random() < 0.8
    for _ in range(random.randint(2, 9)):
        if g.solutions:
            g.try_call(random.choice(random.choice(theme)), planted or random.random() < 0.5)
    model = _declare(g, unbounded=random.choice([0, 0, 0, 0, 0, 0.5]))
    for call in random.sample(g.calls, len(g.calls)):
        model.add(call)
    variables = list(map(Var, range(model.variable_count())))
    printed = _part(random, variables, random.choice([1, 0.7, 0.4]))
    model.outputs.append(Output("xs", printed, ((1, len(printed)),)))
    numbers = [it for it in variables if model.kind(it) == "int"]
    if numbers and random.random() < 0.4:
        model.goal = random.choice(["minimize", "maximize"])
        model.objective = random.choice(numbers)
    model.annotations = random_annotations(
        g, _part(random, variables, random.choice([1, 0.5, 0.2]))
    )
    return Case(model, g.solutions, bool(g.extremes or model.unbounded))


def _part(random, variables, share):
    return [it for it in random.sample(variables, len(variables)) if random.random() < share]


def _declare(g, unbounded):
    """A share of the integers are declared without bounds, and get their domain from a call."""
    model = Model()
    for kind, domain in g.model.declared:
        if kind == "bool":
            model.new_bool()
        elif kind == "set":
            model.new_set(domain)
        elif g.random.random() < unbounded:
            x = model.new_unbounded_int(f"x{model.variable_count()}")
            g.calls.append(Constraint("set_in", [x, domain]))
        else:
            model.new_int(domain)
    return model
