"""What chooses decisions, and the simplest thing that does: a list of values to try."""

import cython
from cython.cimports.fzn_sugar.engine.domains import ABSENT
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec, clamp, int64s, wide
from cython.cimports.fzn_sugar.engine.terms import (
    NONE,
    Atom,
    Term,
    as_atom,
    at_least,
    at_most,
    make_atom,
    opposite,
)
from cython.cimports.libc.stdint import int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.search.branching.brancher import PAUSE


class Brancher:
    def decide(self, e: Engine) -> Atom:
        """At a fixpoint: an atom that is neither true nor false, or the view NONE to pass."""
        return make_atom(NONE, 0)


class Hints(Brancher):
    """Gives each term its value in turn, where that is still possible."""

    if not cython.compiled:
        xs: Vec[int64_t]
        values: Vec[int64_t]
        first: int64_t  # The hints before this one are settled.
        demanded: Atom  # To decide before them.

    def reset(self, xs: list[Term], values: list[int]) -> None:
        if len(xs) != len(values):
            raise ValueError("each hint is a term and a value")
        self.xs, self.values, self.first = int64s(xs), int64s(values), 0

    def add_at(self, place: int32_t, x: Term, value: int64_t) -> None:
        """The hint that was there goes last. So random places give a random order."""
        last = self.xs.size()
        self.xs.push(x)
        self.values.push(value)
        self.xs[last], self.xs[place] = self.xs[place], self.xs[last]
        self.values[last], self.values[place] = self.values[place], self.values[last]

    def demand(self, x: Term, bound: int64_t) -> None:
        self.demanded = at_least(x, bound)

    def decide(self, e: Engine) -> Atom:
        if not e.holds(self.demanded) and not e.holds(opposite(self.demanded)):
            return self.demanded
        # Backtracking past a reset brings back a place in the hints before it.
        i = min(self.first, self.xs.size())
        while i < self.xs.size():
            if not e.is_fixed(self.xs[i]) and e.contains(self.xs[i], self.values[i]):
                break
            i += 1
        if i != self.first:
            e.save(cython.address(self.first), i)
        return make_atom(NONE, 0) if i == self.xs.size() else towards(e, self.xs[i], self.values[i])


@cython.final
@cython.cclass
class Pause(Brancher):
    """Hands control back when the branchers before it have passed."""

    reached = cython.declare(cython.bint, visibility="public")

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def decide(self, e: Engine) -> Atom:
        self.reached = True
        return make_atom(PAUSE, 0)


def towards(e: Engine, x: Term, value: int64_t) -> Atom:
    """A decision that takes an unfixed term towards a value, without making a literal."""
    if value <= e.lb(x):
        return at_most(x, e.lb(x))
    if value >= e.ub(x):
        return at_least(x, e.ub(x))
    literal = e.find_equals(x, value)
    return as_atom(literal) if literal != ABSENT and e.is_open(literal) else at_least(x, value)


def halfway(e: Engine, x: Term, value: int64_t) -> Atom:
    """A decision for the half of an unfixed term's range that is nearer to a value."""
    middle = clamp((wide(e.lb(x)) + e.ub(x)) >> 1)
    return at_most(x, middle) if value <= middle else at_least(x, middle + 1)
