"""Integers tied to their literals [x >= v] and [x = v]: the second layer of the engine.

Each view of an integer has a sorted list of marks, one for each value that has a literal or starts
a gap. A bound sweeps the marks that it passes at once. So a bound is never a hole, a literal is
open only if both of its values are possible, and a domain costs what its marks cost.

A long list is a packed-memory array: copies of a mark, side by side, keep room for new ones.
Readers need not know, and a writer changes all the copies.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec, clamp, wide
from cython.cimports.fzn_sugar.engine.terms import (
    FALSE,
    TRUE,
    Atom,
    Literal,
    Term,
    View,
    as_atom,
    at_least,
    at_most,
    make_atom,
    offset_of,
    opposite,
    view_of,
)
from cython.cimports.fzn_sugar.engine.trail import (
    CROSSED,
    ECHOED,
    FACT,
    FIXED,
    IMPLIED,
    SKIPPED,
    Trail,
)
from cython.cimports.libc.stdint import INT64_MAX, int8_t, int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.engine.domains import (
        ABSENT,
        BOUND,
        INTEGER,
        PLAIN,
        VALUE,
        Conflict,
        Mark,
    )

MAX_SHIFT = cython.declare(int32_t, 512)  # No more marks than this move up for a new one.
WINDOW = cython.declare(int64_t, 32)  # The shortest stretch of marks that is spread out.


class Domains(Trail):
    if not cython.compiled:
        roles: Vec[int8_t]  # By variable.
        meanings: Vec[Atom]  # By literal: its atom, or for [x = v] the view and the value.
        marks: Vec[Vec[Mark]]  # By view. None, or some between two sentinels.
        cursors: Vec[int32_t]  # By view: a mark near the bound.
        late: Vec[Vec[Literal]]  # By level: literals made after their bound, so with no event.
        unused: Vec[Literal]
        conflict: Conflict
        running: int32_t  # The source of what the `set` methods do.

        def is_literal(self, view: View) -> bool: ...
        def find_mark(self, view: View, value: int) -> int: ...
        def contains(self, x: Term, value: int) -> bool: ...
        def asked_hole(self, x: Term) -> int: ...
        def assign(self, literal: Literal, source: int, payload: int) -> None: ...
        def enforce(self, atom: Atom, source: int, payload: int) -> bool: ...
        def set_lb(self, x: Term, bound: int, payload: int) -> bool: ...
        def set_ub(self, x: Term, bound: int, payload: int) -> bool: ...
        def set_true(self, literal: Literal, payload: int) -> bool: ...
        def set_false(self, literal: Literal, payload: int) -> bool: ...
        def fail(self, payload: int) -> bool: ...

    def __init__(self) -> None:
        self.assign(self.new_literal(PLAIN), FACT, 0)

    def add_views(self, low: int64_t, high: int64_t) -> View:
        view = Trail.add_views(self, low, high)
        self.roles.push(INTEGER)
        self.meanings.grow(view + 2)
        self.marks.grow(view + 2)
        self.cursors.grow(view + 2)
        return view

    def backtrack(self, level: int32_t) -> None:
        for undone in range(level + 1, min(self.level + 1, self.late.size())):
            for literal in self.late[undone]:
                self.truth[literal] = self.truth[literal ^ 1] = 0
                self.lower[literal] -= 1
            self.late[undone].clear()
        Trail.backtrack(self, level)

    # Making variables and literals.

    def new_integer(self, low: int64_t, high: int64_t) -> View:
        return self.add_views(low, high)

    def new_literal(self, role: int8_t) -> Literal:
        literal: Literal = self.add_views(0, 1) if self.unused.empty() else self.unused.pop()
        self.lower[literal] = self.root_lower[literal] = 0
        self.lower[literal ^ 1] = self.root_lower[literal ^ 1] = -1
        self.truth[literal] = self.truth[literal ^ 1] = 0
        self.roles[literal >> 1] = role
        return literal

    def literal_of(self, atom: Atom) -> Literal:
        """The literal that says the same as the atom. It is made if need be."""
        at_root = self.root_lower.data() if self.level else self.lower.data()
        if atom.bound <= at_root[atom.view]:
            return TRUE
        if atom.bound > -at_root[atom.view ^ 1]:
            return FALSE
        if self.is_literal(atom.view):
            return atom.view
        index = self.mark_at(atom.view, atom.bound)
        literal = self.marks[atom.view][index].at_least
        if literal == ABSENT:
            literal = self.new_literal(BOUND)
            for side in range(2):
                index = self.mark_at(atom.view, atom.bound)
                while self.marks[atom.view][index].value == atom.bound:
                    self.marks[atom.view][index].at_least = literal ^ side
                    index += 1
                self.meanings[literal ^ side] = atom
                if self.holds(atom):
                    self.catch_up(literal ^ side)
                atom = opposite(atom)
        return literal

    def catch_up(self, literal: Literal) -> None:
        """Make a new literal true for as long as its bound holds."""
        level = self.events[self.event_of(self.meanings[literal])].level
        self.late.grow(level + 1)
        self.late[level].push(literal)
        self.truth[literal], self.truth[literal ^ 1] = 1, -1
        self.lower[literal] += 1

    def equals(self, x: Term, value: int64_t) -> Literal:
        """[x = value], made if need be. Below the root, x must be unfixed and have the value."""
        if not self.contains(x, value):
            return FALSE
        if self.is_fixed(x):
            return TRUE
        view: View = view_of(x)
        if self.is_literal(view):
            return view if value == self.ub(x) else view ^ 1
        literal = self.find_equals(x, value)
        if literal == ABSENT:
            literal = self.new_literal(VALUE)
            value -= offset_of(x)
            self.meanings[literal] = self.meanings[literal ^ 1] = make_atom(view, value)
            for _ in range(2):
                index = self.mark_at(view, value)
                while self.marks[view][index].value == value:
                    self.marks[view][index].equals = literal
                    index += 1
                view, value = view ^ 1, -value
        return literal

    def find_equals(self, x: Term, value: int64_t) -> Literal:
        """[x = value] if it has been made, or else ABSENT."""
        view = view_of(x)
        if self.marks[view].empty():
            return ABSENT
        value -= offset_of(x)
        mark = cython.address(self.marks[view][self.find_mark(view, value)])
        return mark.equals if mark.value == value else ABSENT

    def mark_at(self, view: View, value: int64_t) -> int32_t:
        """The first copy of the mark of a value. It is made if need be."""
        mark = cython.declare(Mark)
        mark.at_least = mark.equals = ABSENT
        if self.marks[view].empty():
            for side in range(2):
                mark.value = mark.resume = INT64_MAX if side else -INT64_MAX
                self.marks[view].push(mark)
            self.cursors[view] = 1
        index = self.find_mark(view, value)
        if self.marks[view][index].value != value:
            mark.value, mark.resume = value, value + 1
            if self.marks[view][index - 1].resume > value:
                mark.equals, mark.resume = FALSE, self.marks[view][index - 1].resume
            if self.marks[view].size() - index <= MAX_SHIFT:
                self.marks[view].insert(index, mark)
            else:
                _squeeze_in(self, view, index, mark)
                index = self.find_mark(view, value)
        while self.marks[view][index - 1].value == value:
            index -= 1
        return index

    # Narrowing.

    def narrow(self, atom: Atom, source: int32_t, payload: int32_t) -> bool:
        """Make an atom true that is not. On a conflict, note it and return False."""
        limit = self.lower[atom.view ^ 1]
        if atom.bound > -limit:
            # A propagator can be asked for less than it inferred. Other reasons are what they are.
            lazy: cython.bint = source >= 0 and payload >= 0
            self.conflict.wanted = make_atom(atom.view, 1 - limit) if lazy else atom
            self.conflict.against = opposite(self.conflict.wanted)
            self.conflict.also_against = as_atom(TRUE)
            self.conflict.source, self.conflict.payload = source, payload
            return False
        if self.is_literal(atom.view):
            self.assign(atom.view, source, payload)
        else:
            self.move(atom, source, payload)
        return True

    def assign_tied(self, literal: Literal, source: int32_t, payload: int32_t) -> None:
        meaning = self.meanings[literal]
        if self.roles[literal >> 1] == BOUND:
            self.move(meaning, source, payload)
            return
        self.record_true(literal, source, payload)
        for _ in range(2):
            if literal & 1:
                if self.lower[meaning.view] == meaning.bound:
                    self.sweep(meaning.view, meaning.bound)
            elif not self.holds(meaning):
                self.move(meaning, IMPLIED, literal)
            meaning = make_atom(meaning.view ^ 1, -meaning.bound)

    def move(self, atom: Atom, source: int32_t, payload: int32_t) -> None:
        previous = self.lower[atom.view]
        self.record(atom, source, payload)
        if not self.marks[atom.view].empty():
            self.sweep(atom.view, previous)

    def sweep(self, view: View, previous: int64_t) -> None:
        """Set the literals that a bound has passed, and step over any holes that it landed on."""
        marks, index = self.marks[view].data(), self.cursors[view]
        while marks[index].value >= previous:
            index -= 1
        while marks[index].value < previous:
            index += 1
        bound = reached = self.lower[view]
        while marks[index].value <= reached:
            mark = cython.address(marks[index])
            if self.is_open(mark.at_least):
                self.record_true(mark.at_least, ECHOED, 0)
            if self.is_false(mark.equals):
                reached = max(reached, mark.resume)
            elif mark.value < bound and self.is_open(mark.equals):
                self.record_true(mark.equals ^ 1, CROSSED, view)
            index += 1
        self.cursors[view] = index - 1
        if reached > bound:
            self.record(make_atom(view, reached), SKIPPED, 0)
        if reached == -self.lower[view ^ 1] and self.is_open(marks[index - 1].equals):
            self.record_true(marks[index - 1].equals, FIXED, 0)

    def exclude(self, x: Term, value: int64_t, payload: int32_t) -> bool:
        """Remove one value, from a domain of any width. Like the `set` methods."""
        if not self.lb(x) <= value <= self.ub(x):
            return True
        literal = self.find_equals(x, value)
        if literal != ABSENT:
            return self.set_false(literal, payload)
        if not self.is_fixed(x):
            return self.set_false(self.equals(x, value), payload)
        self.fail(payload)
        self.conflict.against, self.conflict.also_against = at_least(x, value), at_most(x, value)
        return False

    # Reading domains.

    def next_value(self, x: Term, value: int64_t) -> int64_t:
        """The least value of x from this one on. The result is above the bound if there is none."""
        view = view_of(x)
        value = max(value, self.lb(x))
        if self.marks[view].empty():
            return value
        value -= offset_of(x)
        marks, index = self.marks[view].data(), self.find_mark(view, value) - 1
        while marks[index].value <= value:
            if self.is_false(marks[index].equals):
                value = max(value, marks[index].resume)
            index += 1
        return value + offset_of(x)

    def size(self, x: Term) -> int64_t:
        """The number of values, up to just over 2^62."""
        view = view_of(x)
        low, high = self.lower[view], -self.lower[view ^ 1]
        count = wide(high) - low + 1
        if not self.marks[view].empty():
            marks, index = self.marks[view].data(), self.find_mark(view, low)
            while marks[index].value < high:
                if self.is_false(marks[index].equals):
                    count -= min(marks[index].resume, marks[index + 1].value) - marks[index].value
                index += 1
        return clamp(count)

    # Reasons.

    def need_value(self, x: Term) -> None:
        """Need a fixed term to have its value: as one literal, if there is one."""
        value = self.lb(x)
        literal = self.find_equals(x, value)
        if literal != ABSENT:
            self.need(literal)
        else:
            self.need_lb(x, value)
            self.need_ub(x, value)

    def explain_tie(self, source: int32_t, payload: int32_t) -> None:
        view = self.question.view
        if source == SKIPPED:
            previous = self.events[self.moment].previous
            self.need_lb(view, previous)
            marks, index = self.marks[view].data(), self.find_mark(view, previous)
            while marks[index].value < self.question.bound:
                self.need(marks[index].equals ^ 1)
                index += 1
            return
        x, value = self.meanings[view].view, self.meanings[view].bound
        if source == FIXED:
            self.need_lb(x, value)
            self.need_ub(x, value)
        elif payload == x:
            self.need_lb(x, value + 1)
        else:
            self.need_ub(x, value - 1)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _squeeze_in(d: Domains, view: View, index: int32_t, mark: Mark) -> cython.void:
    """Put a mark before an index: in place of a copy, or by spreading out a stretch with room.

    The longer a stretch, the more room it must have. So a mark costs O(log² n) moves at worst,
    amortised, and O(1) at the front.
    """
    items, size = d.marks[view].data(), d.marks[view].size()
    if index == 1:
        d.marks[view].grow(size + size // 2)
        items = d.marks[view].data()
        for i in range(size + size // 2 - 1, 0, -1):
            items[i] = items[max(0, i - size // 2)]
        items[size // 2] = mark
        return
    if items[index - 2].value == items[index - 1].value:
        items[index - 1] = mark
        return
    distinct = cython.declare(Vec[Mark])
    width: int64_t = WINDOW
    spare: int64_t = 0  # The room that is wanted, in 64ths.
    while True:
        first: int64_t = index - index % width
        length: int64_t = min(width, size - first)
        distinct.clear()
        for place in range(first, first + length):
            if place == index:
                distinct.push(mark)
            if place == first or items[place].value != items[place - 1].value:
                distinct.push(items[place])
        if distinct.size() <= length - length * spare // 64:
            break
        if length == size:
            length = max(length, 2 * cython.cast(int64_t, distinct.size()))
            d.marks[view].grow(length)
            break
        width, spare = 4 * width, spare + 3
    items = d.marks[view].data() + first
    for place in range(length):
        items[place] = distinct[place * distinct.size() // length]
