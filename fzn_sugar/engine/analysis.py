"""Conflict analysis on bounds, to the first unique implication point, with minimisation.

The result is a nogood: atoms that cannot all hold. They become literals only when it is learnt.
"""

import cython
from cython.cimports.fzn_sugar.engine.clauses import GLUE, PERMANENT, USED
from cython.cimports.fzn_sugar.engine.domains import VALUE
from cython.cimports.fzn_sugar.engine.engine import Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE, TRUE, Atom, Literal, as_atom, make_atom
from cython.cimports.fzn_sugar.engine.trail import CLAUSE, DECIDED, FACT, NO_REASON
from cython.cimports.libc.stdint import INT64_MIN, int8_t, int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.engine.analysis import (
        ESSENTIAL,
        NEEDED,
        REDUNDANT,
        UNSEEN,
        Holder,
    )

MAX_DEPTH = cython.declare(int32_t, 30)  # Of the search for a proof that an atom is redundant,
MAX_ARITY = cython.declare(int32_t, 40)  # which asks no larger propagator to explain itself.


class Analysis:
    if not cython.compiled:
        e: Engine
        nogood: Vec[Atom]  # The implication point, then the rest from the newest to the oldest.
        involved: Vec[Atom]  # Every atom that was met.
        back_level: int32_t  # The level of the nogood's second atom.
        glue: int32_t
        clock: int32_t  # The number of analyses.
        premise: Literal  # While it is true, it is the first decision and stands for its level.

        status: Vec[int8_t]  # By event, as is the next.
        bounds: Vec[int64_t]  # How much of it is needed or redundant.
        touched: Vec[int32_t]
        members: Vec[int32_t]  # The nogood's events, below the conflict's level.
        holders: Vec[Holder]  # By view: the best bound that the nogood gives it.
        held_views: Vec[int32_t]
        has_level: Vec[int8_t]
        level: int32_t
        unresolved: int32_t  # The number of needed events on the conflict's level.
        pivot: int32_t  # The implication point.

    def __init__(self, e: Engine) -> None:
        self.e = e

    def analyse(self, floor: int32_t) -> int32_t:
        """The level where the conflict arises. If that is above the floor, find the nogood."""
        start = self.e.atoms.size()
        self.e.explain_conflict()
        self.level = 0
        for i in range(start, self.e.atoms.size()):
            index = self.locate(self.e.untied(self.e.atoms[i]))
            if index != NONE:
                self.level = max(self.level, self.e.events[index].level)
        if self.level <= floor:
            self.e.atoms.truncate(start)
            return self.level
        self.clock = (self.clock + 1) & 0x7FFFFFFF
        self.status.grow(self.e.events.size())
        self.bounds.grow(self.e.events.size())
        self.note_use(self.e.conflict.source, self.e.conflict.payload)
        self.absorb(start)
        self.resolve()
        self.drop_subsumed()
        self.conclude()
        return self.level

    def locate(self, atom: Atom) -> int32_t:
        """The event that made an atom true, or NONE if it holds everywhere."""
        index = self.e.event_of(atom)
        return NONE if index == NONE or self.e.events[index].source == FACT else index

    def basis(self, atom: Atom) -> Atom:
        """What a nogood is to have for a true atom."""
        atom = self.e.untied(atom)
        if self.premise != TRUE and self.e.is_true(self.premise):
            index = self.locate(atom)
            if index != NONE and self.e.events[index].level == 1:
                return as_atom(self.premise)
        return atom

    def absorb(self, start: int32_t) -> None:
        """Move the atoms of a reason into the nogood."""
        self.e.work += 8 + 8 * (self.e.atoms.size() - start)
        for i in range(start, self.e.atoms.size()):
            atom = self.basis(self.e.atoms[i])
            index = self.locate(atom)
            if index == NONE:
                continue
            if self.status[index] == NEEDED:
                self.bounds[index] = max(self.bounds[index], atom.bound)
                continue
            self.status[index], self.bounds[index] = NEEDED, atom.bound
            self.touched.push(index)
            if self.e.events[index].level == self.level:
                self.unresolved += 1
            else:
                self.members.push(index)
        self.e.atoms.truncate(start)

    def note_use(self, source: int32_t, payload: int32_t) -> None:
        if source == CLAUSE and self.e.arena[payload + GLUE] != PERMANENT:
            self.e.arena[payload + USED] = self.clock

    def resolve(self) -> None:
        """Replace the newest event by its reason, until one is left on the conflict's level."""
        index, start = self.e.events.size() - 1, self.e.atoms.size()
        while True:
            while self.status[index] != NEEDED:
                index -= 1
            self.unresolved -= 1
            if self.unresolved == 0:
                break
            self.note_use(self.e.events[index].source, self.e.events[index].payload)
            self.e.explain(index, self.bounds[index])
            self.absorb(start)
            index -= 1
        self.pivot = index
        self.involved.clear()
        for index in self.touched:
            self.involved.push(make_atom(self.e.events[index].view, self.bounds[index]))

    # Minimisation.

    def hold(self, atom: Atom, index: int32_t) -> None:
        if atom.bound > self.holders[atom.view].bound:
            self.holders[atom.view].bound, self.holders[atom.view].event = atom.bound, index
            self.held_views.push(atom.view)

    def drop_subsumed(self) -> None:
        """Drop each atom that one other says more than: x >= 3 and x != 4, beside x >= 5."""
        while self.holders.size() < self.e.lower.size():
            self.holders.grow(self.holders.size() + 1)
            self.holders.back().bound = INT64_MIN
        self.members.sort()
        self.members.push(self.pivot)
        for index in self.members:
            view = self.e.events[index].view
            self.hold(make_atom(view, self.bounds[index]), index)
            if self.e.roles[view >> 1] == VALUE and not view & 1:
                meaning = self.e.meanings[view]
                self.hold(meaning, index)
                self.hold(make_atom(meaning.view ^ 1, -meaning.bound), index)
        self.members.pop()
        kept: int32_t = 0
        for index in self.members:
            if self.is_subsumed(index):
                self.status[index] = ESSENTIAL
            else:
                self.members[kept] = index
                kept += 1
        self.members.truncate(kept)

    def is_subsumed(self, index: int32_t) -> bool:
        view = self.e.events[index].view
        if self.e.roles[view >> 1] != VALUE or not view & 1:
            return self.holders[view].event != index
        x, value = self.e.meanings[view].view, self.e.meanings[view].bound
        holder = self.holders[x] if self.holders[x].bound > value else self.holders[x ^ 1]
        if self.holders[x].bound > value or holder.bound > -value:
            self.holders[view].event = holder.event
            return True
        return False

    def follows(self, index: int32_t, bound: int64_t, before: int32_t, depth: int32_t) -> bool:
        """Whether the nogood implies the whole reason of an event."""
        source, payload = self.e.events[index].source, self.e.events[index].payload
        if source == DECIDED or payload == NO_REASON or depth > MAX_DEPTH:
            return False
        if source >= 0 and cython.cast(Propagator, self.e.propagators[source]).arity > MAX_ARITY:
            return False
        start = self.e.atoms.size()
        self.e.explain(index, bound)
        i, end = start, self.e.atoms.size()
        self.e.work += 4 + 2 * (end - start)
        while i < end and self.is_implied(self.basis(self.e.atoms[i]), before, depth):
            i += 1
        self.e.atoms.truncate(start)
        return i == end

    def is_implied(self, atom: Atom, before: int32_t, depth: int32_t) -> bool:
        # Only older members count, and the pivot. They are settled, so no proof goes in a circle.
        holder = self.holders[atom.view]
        if holder.bound >= atom.bound and (holder.event < before or holder.event == self.pivot):
            return True
        index = self.locate(atom)
        if index == NONE:
            return True
        if self.status[index] != UNSEEN:
            return self.status[index] == REDUNDANT and self.bounds[index] >= atom.bound
        if not self.has_level[self.e.events[index].level]:
            return False
        implied = self.follows(index, atom.bound, before, depth + 1)
        self.status[index], self.bounds[index] = REDUNDANT if implied else ESSENTIAL, atom.bound
        self.touched.push(index)
        return implied

    def conclude(self) -> None:
        """Gather the members that the others do not imply, and tidy up."""
        self.has_level.grow(self.level + 1)
        for index in self.members:
            self.has_level[self.e.events[index].level] = True
        for index in self.members:
            if self.follows(index, self.bounds[index], index, 0):
                self.status[index] = REDUNDANT
        self.members.push(self.pivot)
        self.nogood.clear()
        self.back_level = self.glue = 0
        last_level: int32_t = NONE
        while not self.members.empty():
            index = self.members.pop()
            event = cython.address(self.e.events[index])
            self.has_level[event.level] = False
            if self.status[index] == NEEDED:
                self.nogood.push(make_atom(event.view, self.bounds[index]))
                self.glue += event.level != last_level
                last_level = event.level
                if self.nogood.size() == 2:
                    self.back_level = event.level
        while not self.touched.empty():
            self.status[self.touched.pop()] = UNSEEN
        while not self.held_views.empty():
            self.holders[self.held_views.pop()].bound = INT64_MIN
