"""Bounds, and the history of how they rose: the first of the engine's four layers.

Every narrowing is one event that names its cause. Reasons are lists of atoms, gathered with the
`need` methods: by `explain` when conflict analysis asks, or at once and then sealed.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE, Atom, Literal, Term, View, make_atom
from cython.cimports.libc.stdint import int8_t, int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.engine.trail import NO_REASON, Event, Level, Save


class Trail:
    if not cython.compiled:
        lower: Vec[int64_t]  # By view, as are the next three.
        root_lower: Vec[int64_t]
        truth: Vec[int8_t]  # Of literals: 1, -1, or 0 while open.
        latest: Vec[int32_t]  # The event that set the bound.
        events: Vec[Event]
        levels: Vec[Level]  # How long each stack was when the level above opened.
        saves: Vec[Save]
        atoms: Vec[Atom]  # The sealed reasons, then the one being gathered.
        sealed: int32_t
        level: int32_t
        learning: bool
        work: int64_t  # A measure of time that is the same in every run. A unit is some 5 ns.
        moment: int32_t  # The event being explained,
        question: Atom  # and how much of it is asked for.

        def lb(self, x: Term) -> int: ...
        def ub(self, x: Term) -> int: ...
        def is_fixed(self, x: Term) -> bool: ...
        def is_true(self, literal: Literal) -> bool: ...
        def is_false(self, literal: Literal) -> bool: ...
        def is_open(self, literal: Literal) -> bool: ...
        def holds(self, atom: Atom) -> bool: ...
        def root_lb(self, x: Term) -> int: ...
        def root_ub(self, x: Term) -> int: ...
        def lb_then(self, x: Term) -> int: ...
        def ub_then(self, x: Term) -> int: ...
        def was_true(self, literal: Literal) -> bool: ...
        def event_of(self, atom: Atom) -> int: ...
        def asked_lb(self, x: Term) -> int: ...
        def asked_ub(self, x: Term) -> int: ...
        def need_lb(self, x: Term, bound: int) -> None: ...
        def need_ub(self, x: Term, bound: int) -> None: ...
        def need(self, literal: Literal) -> None: ...
        def save(self, place: int, value: int) -> None: ...
        def record(self, atom: Atom, source: int, payload: int) -> None: ...
        def record_true(self, literal: Literal, source: int, payload: int) -> None: ...

    def add_views(self, low: int64_t, high: int64_t) -> View:
        """Make room for one more variable. Each layer extends this."""
        for side in range(2):
            self.lower.push(-high if side else low)
            self.root_lower.push(self.lower.back())
            self.truth.push(0)
            self.latest.push(NONE)
        return self.lower.size() - 2

    def open_level(self) -> None:
        level = cython.declare(Level)
        level.events, level.atoms = self.events.size(), self.atoms.size()
        level.saves = self.saves.size()
        self.levels.push(level)
        self.level += 1

    def backtrack(self, level: int32_t) -> None:
        """Undo every level above this one, of which there must be some."""
        kept = self.levels[level]
        for index in range(self.events.size() - 1, kept.events - 1, -1):
            event = cython.address(self.events[index])
            view = event.view
            self.lower[view] = event.previous
            self.latest[view] = event.earlier
            self.truth[view] = self.truth[view ^ 1] = 0
        for index in range(self.saves.size() - 1, kept.saves - 1, -1):
            self.saves[index].place[0] = self.saves[index].value
        self.work += 4 * (self.events.size() - kept.events)
        self.events.truncate(kept.events)
        self.saves.truncate(kept.saves)
        self.atoms.truncate(kept.atoms)
        self.levels.truncate(level)
        self.sealed, self.level = kept.atoms, level

    def forget(self, count: int32_t) -> None:
        """At the root, where nothing is undone or explained: drop the first events."""
        for event in self.events:
            self.root_lower[event.view] = self.lower[event.view]
            self.latest[event.view] = NONE
        for index in range(count, self.events.size()):
            self.events[index - count] = self.events[index]
        self.events.truncate(self.events.size() - count)
        self.saves.clear()
        self.atoms.clear()
        self.sealed = 0

    def rewind(self, index: int32_t, moment: int32_t, bound: int64_t) -> int32_t:
        """Go back along a view's events, to one before the moment that started below the bound.

        A long walk leaves shortcuts, or explaining a bound that has crept would be quadratic.
        """
        events, start = self.events.data(), index
        hops: int32_t = 0
        while index != NONE and (index >= moment or events[index].previous >= bound):
            hops += 1
            if hops % 8 == 0:
                events[start].shortcut, start = index, index
            far = events[index].shortcut
            if far != NONE and (far >= moment or events[far].previous >= bound):
                index = far
            else:
                index = events[index].earlier
        return index

    def seal(self) -> int32_t:
        """Store what was needed since the last seal, as a payload for any number of narrowings."""
        start = self.sealed
        if not self.learning:
            self.atoms.truncate(start)
            return NO_REASON
        self.atoms.push(make_atom(NONE, 0))
        self.sealed = self.atoms.size()
        return ~start
