"""set_search: choose a set, and decide whether one of its undecided values is in it.

The variable choices read a set's undecided values as its domain.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec, wide
from cython.cimports.fzn_sugar.engine.terms import NONE, Atom, Literal, as_atom, make_atom
from cython.cimports.fzn_sugar.search.branching.brancher import Brancher, draw
from cython.cimports.fzn_sugar.search.branching.variable_order import (
    ANTI_FIRST_FAIL,
    INPUT_ORDER,
    LARGEST,
    MAX,
    MAX_REGRET,
    MEDIAN,
    MIDDLE,
    OUT,
    RANDOM,
    RANDOM_ORDER,
    REVERSE_SPLIT,
    SMALLEST,
    SPLIT_RANDOM,
)
from cython.cimports.libc.stdint import int32_t, int64_t, uint64_t

from fzn_sugar.search.branching.variable_order import VALUE_CHOICES, VARIABLE_CHOICES


@cython.final
@cython.cclass
class SetOrder(Brancher):
    starts: Vec[int32_t]  # Where each set starts in the next two, and where the last ends.
    literals: Vec[int32_t]
    values: Vec[int64_t]
    undecided: Vec[int32_t]  # Places in those, for one set.
    variable_choice: int32_t
    value_choice: int32_t
    random: uint64_t

    def __init__(
        self,
        sets: list[dict[int, Literal]],
        variable_choice: str,
        value_choice: str,
        seed: uint64_t,
    ) -> None:
        self.starts.push(0)
        for members in sets:
            for value, literal in members.items():
                self.values.push(value)
                self.literals.push(literal)
            self.starts.push(self.values.size())
        self.variable_choice = VARIABLE_CHOICES[variable_choice]
        self.value_choice, self.random = VALUE_CHOICES[value_choice], seed

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def gather(self, e: Engine, i: int32_t) -> cython.bint:
        self.undecided.clear()
        for place in range(self.starts[i], self.starts[i + 1]):
            if e.is_open(self.literals[place]):
                self.undecided.push(place)
        return not self.undecided.empty()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def rank(self) -> cython.double:
        choice, count = self.variable_choice, self.undecided.size()
        if choice == SMALLEST:
            return self.values[self.undecided[0]]
        if choice == LARGEST:
            return -self.values[self.undecided.back()]
        if choice == MAX_REGRET:
            second = self.undecided[min(1, count - 1)]
            return wide(self.values[self.undecided[0]]) - self.values[second]
        if choice == RANDOM_ORDER:
            return draw(cython.address(self.random), 1 << 30)
        return -count if choice == ANTI_FIRST_FAIL else count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def decide(self, e: Engine) -> Atom:
        best: int32_t = NONE
        least = 0.0
        for i in range(self.starts.size() - 1):
            if self.gather(e, i):
                rank = self.rank()
                if best == NONE or rank < least:
                    best, least = i, rank
                if self.variable_choice == INPUT_ORDER:
                    break
        if best == NONE:
            return make_atom(NONE, 0)
        self.gather(e, best)
        choice, count = self.value_choice & ~OUT, self.undecided.size()
        place: int32_t = 0
        if choice in (MAX, REVERSE_SPLIT):
            place = count - 1
        elif choice in (MIDDLE, MEDIAN):
            place = (count - 1) // 2
        elif choice in (RANDOM, SPLIT_RANDOM):
            place = draw(cython.address(self.random), count)
        return as_atom(self.literals[self.undecided[place]] ^ (self.value_choice >= OUT))
