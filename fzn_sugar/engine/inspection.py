"""Stepping an engine by hand from Python, and reading its reasons. The tests are built on this.

An atom is a pair of a view and a bound here.
"""

import cython
from cython.cimports.fzn_sugar.engine.domains import BOUND, VALUE
from cython.cimports.fzn_sugar.engine.engine import QUEUES, Engine
from cython.cimports.fzn_sugar.engine.terms import Term, View, as_atom, at_least, make_atom
from cython.cimports.fzn_sugar.engine.trail import DECIDED, ECHOED
from cython.cimports.libc.stdint import int32_t, int64_t


@cython.final
@cython.cclass
class Inspector:
    e: Engine

    def __init__(self, e: Engine) -> None:
        self.e = e

    def propagate(self) -> bool:
        return self.e.propagate()

    def propagate_lightly(self, pops: int64_t) -> bool:
        return self.e.propagate_lightly(pops, QUEUES)

    def trail_length(self) -> int:
        return self.e.events.size()

    def decide_lb(self, x: Term, bound: int64_t) -> None:
        self.e.decide(at_least(x, bound))

    def decide_value(self, x: Term, value: int64_t, holds: bool) -> None:
        self.e.decide(as_atom(self.e.equals(x, value) ^ (not holds)))

    def backtrack(self, level: int32_t) -> None:
        self.e.backtrack(level)

    def values(self) -> list[int]:
        """The lower bound of every variable."""
        return [self.e.lower[2 * variable] for variable in range(self.e.roles.size())]

    def first_open(self) -> int | None:
        """The view of the first variable that is not fixed."""
        for variable in range(self.e.roles.size()):
            if not self.e.is_fixed(2 * variable):
                return 2 * variable
        return None

    def is_met(self, view: View, bound: int64_t, values: list[int]) -> bool:
        """Whether an atom holds in a solution, which may be older than the atom's literal."""
        if view >> 1 < len(values):
            return values[view >> 1] * (-1 if view & 1 else 1) >= bound
        meaning, role = self.e.meanings[view & ~1], self.e.roles[view >> 1]
        assert role in (BOUND, VALUE)
        holds = self.is_met(meaning.view, meaning.bound, values) and (
            role == BOUND or self.is_met(meaning.view ^ 1, -meaning.bound, values)
        )
        return int(holds) * (-1 if view & 1 else 1) >= bound

    def narrowings(self) -> list[tuple[int, int, int, int]]:
        """The index, view, old bound and new bound of each event with a reason on this level."""
        found = []
        for index in range(
            self.e.levels.back().events if self.e.level else 0, self.e.events.size()
        ):
            event = self.e.events[index]
            if event.source not in (DECIDED, ECHOED):
                found.append((index, event.view, event.previous, event.bound))
        return found

    def reason(self, index: int32_t, bound: int64_t) -> list[tuple[int, int]]:
        """Why an event's view is at least the bound. Checks that it held before the event."""
        start = self.e.atoms.size()
        self.e.explain(index, bound)
        return self._take(start, index)

    def conflict(self) -> list[tuple[int, int]]:
        start = self.e.atoms.size()
        self.e.explain_conflict()
        return self._take(start, self.e.events.size())

    def _take(self, start: int32_t, moment: int32_t) -> list[tuple[int, int]]:
        atoms = [
            (self.e.atoms[i].view, self.e.atoms[i].bound) for i in range(start, self.e.atoms.size())
        ]
        self.e.atoms.truncate(start)
        for view, bound in atoms:
            atom = make_atom(view, bound)
            if not self.e.holds(atom) or self.e.event_of(self.e.untied(atom)) >= moment:
                raise AssertionError(f"view {view} >= {bound} did not hold before event {moment}")
        return atoms
