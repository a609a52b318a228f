"""The base of the branchers that go by the relaxation's point. `EveryNode` comes before them."""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE, Atom, at_least, at_most, make_atom
from cython.cimports.fzn_sugar.relaxation.propagator import SOLVED, Relaxation
from cython.cimports.fzn_sugar.search.branching.brancher import Brancher, towards
from cython.cimports.libc.math import floor, llrint
from cython.cimports.libc.stdint import int32_t, int64_t

WHOLE = cython.declare(cython.double, 1e-5)  # So near to an integer, a value counts as one.


class Fractions(Brancher):
    if not cython.compiled:
        r: Relaxation
        fractional: Vec[int32_t]  # The columns whose values are no integers.
        point: int64_t  # The visit that those are from.
        followed: int32_t  # How far `follow` has come.

    def __init__(self, r: Relaxation) -> None:
        self.r, self.point = r, NONE

    def decide(self, e: Engine) -> Atom:
        if self.r.state != SOLVED:
            return make_atom(NONE, 0)
        if self.point != self.r.nodes:
            self.point, self.followed = self.r.nodes, 0
            self.fractional.clear()
            e.work += self.r.views.size() // 2
            for column in range(self.r.views.size()):
                view, value = self.r.views[column], self.r.program.values[column]
                if e.lb(view) < value < e.ub(view) and WHOLE < self.fraction(column) < 1 - WHOLE:
                    self.fractional.push(column)
        return self.follow(e) if self.fractional.empty() else self.choose(e)

    def choose(self, e: Engine) -> Atom:
        """A decision on one of the fractional columns."""
        return self.rounded(e, self.fractional[0], True)

    def follow(self, e: Engine) -> Atom:
        """Give the columns their whole values. Those above their least go first."""
        count = self.r.views.size()
        while self.followed < 2 * count:
            column = self.followed % count
            view, value = self.r.views[column], self.r.program.values[column]
            is_due: cython.bint = self.followed >= count or value > e.lb(view) + 0.5
            is_due &= not WHOLE < self.fraction(column) < 1 - WHOLE
            if is_due and not e.is_fixed(view) and e.lb(view) - 0.5 <= value <= e.ub(view) + 0.5:
                return towards(e, view, llrint(value))
            self.followed += 1
            e.work += 1
        return make_atom(NONE, 0)

    def fraction(self, column: int32_t) -> float:
        return self.r.program.values[column] - floor(self.r.program.values[column])

    def rounded(self, e: Engine, column: int32_t, up: bool) -> Atom:
        view, below = self.r.views[column], llrint(floor(self.r.program.values[column]))
        return at_least(view, below + 1) if up else at_most(view, below)
