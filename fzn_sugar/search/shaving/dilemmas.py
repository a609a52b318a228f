"""Probing both values of a literal at the root. What follows from both is a fact, and a literal
that follows it both ways is its equivalent."""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE, Atom, Literal, as_atom, make_atom
from cython.cimports.fzn_sugar.engine.trail import FACT
from cython.cimports.fzn_sugar.search.shaving.probes import Prober
from cython.cimports.libc.stdint import int32_t, int64_t


@cython.final
@cython.cclass
class Dilemmas:
    prober: Prober
    turn: int32_t
    turns: Vec[int32_t]  # By view: the last turn whose first probe raised it,
    bounds: Vec[int64_t]  # and to what.

    def __init__(self, prober: Prober) -> None:
        self.prober = prober

    def equivalents(self, literal: Literal) -> list[int]:
        """At a fixpoint of the root, which it leaves at a fixpoint too, or exhausted."""
        e, tree = self.prober.e, self.prober.tree
        start: int32_t = e.events.size()
        if tree.exhausted or not e.is_open(literal) or not self.survives(literal ^ 1):
            return []
        self.turn += 1
        self.turns.grow(e.lower.size())
        self.bounds.grow(e.lower.size())
        for i in range(start, e.events.size()):
            view = e.events[i].view
            self.turns[view], self.bounds[view] = self.turn, e.lower[view]
        e.backtrack(0)
        start = e.events.size()
        if not self.survives(literal):
            return []
        found, facts = [], cython.declare(Vec[Atom])
        self.turns.grow(e.lower.size())
        for i in range(start, e.events.size()):
            view = e.events[i].view
            if self.turns[view] == self.turn:
                first: int64_t = self.bounds[view]
                second: int64_t = e.lower[view]
                facts.push(make_atom(view, min(first, second)))
            elif self.turns[view ^ 1] == self.turn and e.is_literal(view) and view != literal:
                found.append(view)
        e.backtrack(0)
        for fact in facts:
            if not tree.exhausted and not e.enforce(fact, FACT, 0):
                tree.recover()
        tree.settle()
        return found

    @cython.cfunc
    def survives(self, literal: Literal) -> cython.bint:
        """If so, the engine stays in the probe."""
        self.prober.observed = NONE
        self.prober.e.decide(as_atom(literal))
        if self.prober.survives():
            return True
        self.prober.learn_from(as_atom(literal))
        return False
