"""Rounding one column after another, for a solution soon and with no thought of a proof."""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE, Atom
from cython.cimports.fzn_sugar.relaxation.propagator import Relaxation
from cython.cimports.fzn_sugar.relaxation.rows import NO_SIDE
from cython.cimports.fzn_sugar.search.branching.brancher import draw
from cython.cimports.fzn_sugar.search.branching.fractions import Fractions
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.stdint import int32_t, uint64_t

RULES = ("up", "locks", "length", "nearest")
UP = cython.declare(int32_t, 0)  # The column nearest to the next integer above it.
LOCKS = cython.declare(int32_t, 1)  # The way in which the fewest rows could break.
LENGTH = cython.declare(int32_t, 2)  # Against the score, where that costs least for each row.
NOISE = cython.declare(int32_t, 30)  # In percent, so that no two dives are alike.


@cython.final
@cython.cclass
class Dive(Fractions):
    rule = cython.declare(int32_t, visibility="public")  # An index into RULES.
    # Whether the columns with whole values are first held at them, as in RENS.
    holds_whole = cython.declare(cython.bint, visibility="public")
    locks: Vec[
        int32_t
    ]  # By twice the column, plus one for up: the rows that such a move may break.
    random: uint64_t

    def __init__(self, r: Relaxation, seed: uint64_t) -> None:
        Fractions.__init__(self, r)
        self.random = seed
        self.locks.grow(2 * r.views.size())
        for index in range(r.program.model_rows):
            row = r.program.rows.rows[index]
            for k in range(row.first, row.end):
                entry = r.program.rows.entries[k]
                self.locks[2 * entry.column + (entry.weight > 0)] += row.upper != NO_SIDE
                self.locks[2 * entry.column + (entry.weight < 0)] += row.lower != -NO_SIDE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose(self, e: Engine) -> Atom:
        if self.holds_whole:
            decision = self.follow(e)
            if decision.view != NONE:
                return decision
        best, least = self.fractional[0], INFINITY
        for column in self.fractional:
            penalty = self.penalty(column) * (100 + draw(cython.address(self.random), NOISE))
            if not e.is_literal(self.r.views[column]):
                penalty *= 1000  # The integers tend to follow from the yes-or-no choices.
            if penalty < least:
                best, least = column, penalty
        return self.rounded(e, best, self.goes_up(best))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def goes_up(self, column: int32_t) -> cython.bint:
        down, up = self.locks[2 * column], self.locks[2 * column + 1]
        if self.rule == LOCKS and down != up:
            return up < down
        if self.rule == LENGTH:
            return self.r.certificate.costs[column] <= 0
        return self.rule == UP or self.fraction(column) >= 0.5

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def penalty(self, column: int32_t) -> cython.double:
        up = self.goes_up(column)
        distance: cython.double = 1 - self.fraction(column) if up else self.fraction(column)
        if self.rule == LOCKS:
            return self.locks[2 * column + up] + distance
        if self.rule == LENGTH:
            cost: cython.double = self.r.certificate.costs[column]
            rows: int32_t = self.locks[2 * column] + self.locks[2 * column + 1]
            return distance * (max(cost, -cost) + 1) / (rows + 1)
        return distance
