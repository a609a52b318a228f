"""Random calls of constraints, on small domains with holes, constants and repeated variables."""

import importlib
import itertools
import math
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from fzn_sugar.constraints.catalogue import forms_of
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import DEFAULT, LIMIT, Constraint, IntSet, Output, Var


class Entry(NamedTuple):
    """How to call a constraint, and what it promises when no variable is repeated.

    Strength "domain": every value left is in a solution. "bounds": each bound is in a solution if
    the holes of the others are filled. None: nothing beyond refusing a wrong assignment.
    """

    name: str
    arguments: Callable
    strength: str | None = None
    consistency: int = DEFAULT
    suffix: str = ""

    def call(self, g):
        arguments = self.arguments(g) + ([g.lit()] if self.suffix else [])
        return Constraint(self.name + self.suffix, arguments, self.consistency)

    def __str__(self):
        return self.name + self.suffix + ("", "-value", "-bounds", "-domain")[self.consistency]


_ENTRIES = []


def entry(names, arguments, strength=None, consistency=DEFAULT, suffixes=("_reif", "_imp")):
    """Enter constraints, with whichever of the suffixed forms the solver has for them."""
    for name in names.split():
        _ENTRIES.append(Entry(name, arguments, strength, consistency))
        for suffix in suffixes:
            if forms_of(name + suffix):
                _ENTRIES.append(Entry(name, arguments, None, consistency, suffix))


def all_entries():
    for path in sorted(Path(__file__).with_name("entries").glob("*.py")):
        importlib.import_module(f"tests.constraints.entries.{path.stem}")
    return _ENTRIES


class Generator:
    """Makes the arguments of calls, and the model that they are in."""

    def __init__(self, random, repeats=0.1, extremes=0.0, room=3000):
        self.random, self.repeats, self.extremes, self.room = random, repeats, extremes, room
        self.model = Model()
        self.variables = {"int": [], "bool": [], "set": []}
        self.repeated = False

    def int(self, low=-4, high=4):
        return self.random.randint(low, high)

    def number(self, low=-4, high=4):
        """Like `int`, for a constant that may have any size."""
        return _in_range(self._shift() + self.int(low, high))

    def some(self, make, fewest=0, most=4):
        return [make() for _ in range(self.int(fewest, most))]

    def values(self, low=-4, high=4):
        share = self.random.random()
        return IntSet.of(v for v in range(low, high + 1) if self.random.random() < share)

    def var(self, low=-4, high=4):
        """An integer variable or a constant. Without repeats and extremes, within low..high."""
        first, last = sorted(self.int(low, high) for _ in range(2))
        if self.random.random() < 0.5:
            first, last = low, high
        values = list(range(first, last + 1))
        if self.random.random() < 0.4:
            values = self.random.sample(values, self.int(1, len(values)))
        domain = IntSet.of(self._spread(values))
        return self._choose("int", self.int(low, high), domain.size(), self.model.new_int, domain)

    def natural(self, low=0, high=3):
        """Like `var`, for an argument that must not be negative."""
        item = self.var(low, high)
        while isinstance(item, Var) and self.model.domain(item).ranges[0][0] < low:
            item = self.var(low, high) if self.random.random() < 0.7 else self.int(low, high)
        return item

    def lit(self):
        return self._choose("bool", self.random.random() < 0.5, 2, self.model.new_bool)

    def setvar(self):
        universe = self.values(-1, 2)
        count = 2 ** universe.size()
        return self._choose("set", self.values(-2, 3), count, self.model.new_set, universe)

    def _shift(self):
        if self.random.random() >= self.extremes:
            return 0
        return self.random.choice([-1, 1]) * self.random.choice([2**29, 2**31, 2**61, LIMIT - 20])

    def _spread(self, values):
        shift = self._shift()
        if shift and self.random.random() < 0.5:
            return [self.random.choice([v, v, _in_range(shift + v), LIMIT, -LIMIT]) for v in values]
        return [_in_range(shift + v) for v in values]

    def _choose(self, kind, constant, count, make, *domain):
        known = self.variables[kind]
        if known and self.random.random() < (self.repeats if count <= self.room else 0.5):
            self.repeated = True
            return self.random.choice(known)
        if count > self.room or self.random.random() < 0.1:
            return constant
        self.room //= count
        known.append(make(*domain))
        return known[-1]

    def print_all(self):
        variables = list(map(Var, range(self.model.variable_count())))
        self.model.outputs.extend(Output(f"x{it.index}", it) for it in variables)
        return variables


def _in_range(number):
    return max(-LIMIT, min(number, LIMIT))


def choices(model, variable):
    """Every value that a variable can take."""
    values = list(model.domain(variable))
    if model.kind(variable) == "set":
        subsets = (itertools.combinations(values, size) for size in range(len(values) + 1))
        return list(map(IntSet.of, itertools.chain(*subsets)))
    return [False, True] if model.kind(variable) == "bool" else values


def assignments(domains, most=math.inf):
    return itertools.product(*domains) if math.prod(map(len, domains)) <= most else None
