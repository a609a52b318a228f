"""Reading the values of some of a model's variables off an engine in which they are fixed."""

import cython
from cython.cimports.fzn_sugar.constraints.loader import Loader
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.libc.stdint import int64_t

from fzn_sugar.light_typing import Any
from fzn_sugar.model.values import IntSet, Var


@cython.final
@cython.cclass
class Projection:
    e: Engine
    xs: Vec[int64_t]  # For a set or a float, a placeholder.
    booleans: list[int]  # The places of the Booleans,
    sets: list[tuple[int, dict[int, int]]]  # and those of the sets, with their literals.
    terms = cython.declare(list, visibility="readonly")  # All that decides the discrete ones.

    def __init__(self, loader: Loader, variables: list[Var]) -> None:
        self.e, self.booleans, self.sets, self.terms = loader.builder.e, [], [], []
        for place, variable in enumerate(variables):
            kind = loader.model.kind(variable)
            if kind == "set":
                literals = loader.set_term(variable).literals
                self.sets.append((place, literals))
                self.terms += map(loader.builder.as_term, literals.values())
                self.xs.push(0)
            elif kind == "float":
                self.xs.push(0)
            else:
                self.terms.append(loader.term(variable))
                self.xs.push(self.terms[-1])
            if kind == "bool":
                self.booleans.append(place)

    def read(self) -> list[Any]:
        values: list[Any] = [self.e.lb(self.xs[i]) for i in range(self.xs.size())]
        for place in self.booleans:
            values[place] = values[place] == 1
        for place, literals in self.sets:
            values[place] = IntSet.of(
                [value for value in literals if self.e.is_true(literals[value])]
            )
        return values
