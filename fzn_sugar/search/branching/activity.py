"""Activity-based search: branch on what took part in recent conflicts, towards a saved value.

Every variable of the engine is in the heap, so this brancher passes only when all are fixed,
but for floats.
"""

import cython
from cython.cimports.fzn_sugar.engine.analysis import Analysis
from cython.cimports.fzn_sugar.engine.domains import ABSENT, BOUND, UNUSED, VALUE
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec, wide
from cython.cimports.fzn_sugar.engine.terms import (
    NONE,
    Atom,
    Term,
    View,
    as_atom,
    make_atom,
    offset_of,
    view_of,
)
from cython.cimports.fzn_sugar.search.branching.brancher import Brancher, halfway, towards
from cython.cimports.libc.stdint import INT64_MAX, int8_t, int32_t, int64_t

# With nothing learnt, a failed value rules out no other. So after this many misses, a domain with
# more values than that is halved first. Not before: the halves would hem in an objective's strides.
PATIENCE = cython.declare(int64_t, 256)
# A nogood may rule out many values, as in scheduling. It crawls if the domain would take this many
# more like it. So many crawls in a row, or nearly so, start a spell of halving.
CRAWL = cython.declare(int64_t, 256)
CRAWLS = cython.declare(int32_t, 32)
FEW = cython.declare(int32_t, 32)  # So many pops, and as small a part of the heap, go one by one.


class Snapshot:
    """A solution, by the variables that every engine with the same model has in common."""

    if not cython.compiled:
        values: Vec[int64_t]

        def value(self, x: Term) -> int: ...

    def __init__(self, activity: "Activity") -> None:
        self.values.grow(activity.first_transient)
        for variable in range(activity.first_transient):
            self.values[variable] = activity.e.lower[2 * variable]

    def read(self, xs: list[Term]) -> list[int]:
        for x in xs:
            if not 0 <= view_of(x) >> 1 < self.values.size():
                raise IndexError("the snapshot does not have this term")
        return [self.value(x) for x in xs]


class Activity(Brancher):
    if not cython.compiled:
        e: Engine
        scores: Vec[float]  # By variable.
        heap: Vec[int32_t]
        places: Vec[int32_t]  # By variable: where it is in the heap, or NONE.
        parked: Vec[Vec[int32_t]]  # By level: the variables fixed there that have left the heap.
        phases: Vec[int64_t]  # By variable: the value to try. A literal of an integer follows that.
        targets: Vec[int64_t]  # The same, from the best solution, or else the longest trail.
        record: int64_t  # The number of events to beat, to set the targets.
        kept: int32_t  # The events, from the start of the trail, that the targets agree with.
        misses: int64_t  # The backtracks since the best solution.
        tried: Vec[int64_t]  # By view: the bound that was last decided, if the domain was wide.
        crawls: int32_t
        halvings: int64_t  # The backtracks that are left of a spell of halving,
        spell: int64_t  # and how many it had. Each spell is longer.
        first_transient: int32_t  # The first variable that propagation or the search made.
        continuous: Vec[int8_t]  # By variable, if there are any floats.
        increment: float
        decay: float
        saves_phases: bool  # Whether to try the values last undone, and not the targets.
        awake: bool  # Scores are not kept until this is set, as it is by the first decision.

    def __init__(self, e: Engine, first_transient: int32_t) -> None:
        self.e, self.increment, self.decay = e, 1.0, 0.95
        self.first_transient = first_transient
        self.admit()

    def admit(self) -> None:
        """Take in the variables that the engine has made since."""
        for variable in range(self.scores.size(), self.e.roles.size()):
            self.scores.push(0.0)
            self.phases.push(self.e.root_lower[2 * variable])
            self.targets.push(self.phases.back())
            self.places.push(NONE)
            self.tried.push(-self.e.root_lower[2 * variable + 1])
            self.tried.push(-self.phases.back())
            self.insert(variable)

    def prefer(self, xs: list[Term]) -> None:
        """Until conflicts say otherwise, branch on these first, in this order."""
        self.admit()
        for i in range(len(xs)):
            variable = view_of(xs[i]) >> 1
            self.scores[variable] = max(self.scores[variable], 1e-3 * self.increment / (i + 1))
            self.insert(variable)

    def pass_over(self, xs: list[Term]) -> None:
        """Never branch on these float terms, nor on the literals that the search makes of them."""
        self.continuous.grow(self.first_transient)
        for x in xs:
            self.continuous[view_of(x) >> 1] = True

    def is_continuous(self, variable: int32_t) -> bool:
        if self.continuous.empty():
            return False
        if variable >= self.first_transient and self.e.roles[variable] == BOUND:
            variable = self.e.meanings[2 * variable].view >> 1
        return variable < self.continuous.size() and self.continuous[variable] != 0

    def aim(self, x: Term, value: int64_t) -> None:
        self.admit()
        value -= offset_of(x)
        variable = view_of(x) >> 1
        self.phases[variable] = self.targets[variable] = -value if view_of(x) & 1 else value
        self.kept = 0

    def follow(self, solution: Snapshot) -> None:
        for variable in range(min(solution.values.size(), self.phases.size())):
            self.phases[variable] = self.targets[variable] = solution.values[variable]
        self.record, self.kept, self.misses = INT64_MAX, 0, 0

    def decide(self, e: Engine) -> Atom:
        self.admit()
        self.clear_top()
        if self.heap.empty():
            return make_atom(NONE, 0)
        self.awake = True
        variable = self.heap[0]
        view: View = 2 * variable
        role = e.roles[variable]
        values = self.phases.data() if self.saves_phases else self.targets.data()
        if role not in (BOUND, VALUE):
            return self.narrowing(view, values[variable])
        meaning = e.meanings[view]
        phase = values[meaning.view >> 1] * (-1 if meaning.view & 1 else 1)
        holds: cython.bint = phase >= meaning.bound if role == BOUND else phase == meaning.bound
        return as_atom(view if holds else view ^ 1)

    def narrowing(self, view: View, value: int64_t) -> Atom:
        """A decision that takes a variable towards a value: at once, or by halves."""
        if self.e.ub(view) - PATIENCE <= self.e.lb(view):
            return towards(self.e, view, value)
        if self.halvings > 0 or (not self.e.learning and self.misses > PATIENCE):
            return halfway(self.e, view, value)
        decision = towards(self.e, view, value)
        if not self.e.is_literal(decision.view):
            self.note_step(decision)
        return decision

    def note_step(self, decision: Atom) -> None:
        """Start a spell of halving if bounds only crawl from one failed decision to the next."""
        view = decision.view
        step = wide(self.tried[view]) - decision.bound
        self.tried[view] = decision.bound
        if step > 0 and step * CRAWL < wide(decision.bound) - self.e.lower[view]:
            self.crawls += 1
        elif step != 0:
            self.crawls //= 2
        if self.crawls > CRAWLS:
            self.spell += self.spell // 2 + PATIENCE
            self.crawls, self.halvings = 0, self.spell

    def reward(self, analysis: Analysis) -> None:
        """Raise what a conflict involved, above what older conflicts did."""
        if not self.awake:
            return
        self.admit()
        for atom in analysis.involved:
            variable = atom.view >> 1
            if not self.e.is_literal(atom.view) and not self.e.marks[atom.view].empty():
                mark = self.e.marks[atom.view][self.e.find_mark(atom.view, atom.bound)]
                if mark.value == atom.bound and mark.at_least != ABSENT:
                    variable = mark.at_least >> 1
            self.bump(variable)
        self.increment /= self.decay
        if self.increment > 1e100:
            self.increment *= 1e-100
            for variable in range(self.scores.size()):
                self.scores[variable] *= 1e-100

    def bump(self, variable: int32_t) -> None:
        self.scores[variable] += self.increment
        if self.places[variable] != NONE:
            self.sift_up(variable)
        elif variable >= self.first_transient:
            self.insert(variable)  # It may have left the heap for good, and been used again.

    def undo(self, level: int32_t) -> None:
        """Call it just before the engine backtracks to a level."""
        for undone in range(level + 1, min(self.e.level + 1, self.parked.size())):
            for variable in self.parked[undone]:
                self.insert(variable)
            self.parked[undone].clear()
        if not self.awake:
            return
        self.admit()
        self.misses += 1
        self.halvings -= self.halvings > 0
        consistent = self.e.levels.back().events
        if self.saves_phases:
            self.keep_values(self.phases.data(), self.e.levels[level].events, self.e.events.size())
        if consistent > self.record:
            self.keep_values(self.targets.data(), self.kept, consistent)
            self.record = self.kept = consistent
        self.kept = min(self.kept, self.e.levels[level].events) if level > 0 else 0

    def keep_values(self, values: cython.pointer[int64_t], first: int32_t, end: int32_t) -> None:
        """Move each value to the nearest that a range of events allows."""
        for index in range(first, end):
            view, bound = self.e.events[index].view, self.e.events[index].bound
            value = values[view >> 1]
            values[view >> 1] = min(value, -bound) if view & 1 else max(value, bound)

    def is_settled(self, variable: int32_t) -> bool:
        return self.e.is_fixed(2 * variable) or self.is_continuous(variable)

    def clear_top(self) -> None:
        """Leave an open variable on top of the heap, if it has one."""
        patience: int32_t = FEW + self.heap.size() // FEW
        while not self.heap.empty() and self.is_settled(self.heap[0]):
            variable, last = self.heap[0], self.heap.pop()
            if last != variable:
                self.places[last] = 0
                self.sift_down(last)
            self.park(variable)
            patience -= 1
            if patience == 0:
                self.park_all()

    def park_all(self) -> None:
        """One pass is cheaper than many pops, as when a neighbourhood holds most variables."""
        kept: int32_t = 0
        for variable in self.heap:
            if self.is_settled(variable):
                self.park(variable)
            else:
                self.heap[kept], self.places[variable] = variable, kept
                kept += 1
        self.heap.truncate(kept)
        for place in range(kept // 2 - 1, -1, -1):
            self.sift_down(self.heap[place])

    def park(self, variable: int32_t) -> None:
        """It has left the heap, until the level that fixed it is undone."""
        self.places[variable] = NONE
        view: View = 2 * variable
        index = max(self.e.latest[view], self.e.latest[view ^ 1])
        if index == NONE and self.e.roles[variable] == BOUND:
            index = self.e.event_of(self.e.meanings[view if self.e.is_true(view) else view ^ 1])
        if index != NONE and self.e.roles[variable] != UNUSED:
            self.parked.grow(self.e.events[index].level + 1)
            self.parked[self.e.events[index].level].push(variable)

    # The heap.

    def insert(self, variable: int32_t) -> None:
        if self.places[variable] == NONE:
            self.places[variable] = self.heap.size()
            self.heap.push(variable)
        self.sift_up(variable)

    def sift_up(self, variable: int32_t) -> None:
        place, score = self.places[variable], self.scores[variable]
        while place > 0 and self.scores[self.heap[(place - 1) >> 1]] < score:
            self.heap[place] = self.heap[(place - 1) >> 1]
            self.places[self.heap[place]] = place
            place = (place - 1) >> 1
        self.heap[place], self.places[variable] = variable, place

    def sift_down(self, variable: int32_t) -> None:
        place: int32_t = self.places[variable]
        score, heap = self.scores[variable], self.heap.data()
        while 2 * place + 1 < self.heap.size():
            child: int32_t = 2 * place + 1
            if child + 1 < self.heap.size():
                child += self.scores[heap[child + 1]] > self.scores[heap[child]]
            if self.scores[heap[child]] <= score:
                break
            heap[place], self.places[heap[child]] = heap[child], place
            place = child
        heap[place], self.places[variable] = variable, place
