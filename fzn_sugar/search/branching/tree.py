"""The search loop: decide, propagate, and recover from conflicts. It runs without the GIL.

A conflict is either learnt from, or met by flipping the last decision, as in plain depth-first
search. A flip has no reason, and stands for a subtree that is done. So the floor rises to it: no
backjump goes below the floor, and a conflict at the floor flips again.
"""

import cython
from cython.cimports.fzn_sugar.engine.analysis import Analysis
from cython.cimports.fzn_sugar.engine.clauses import USED
from cython.cimports.fzn_sugar.engine.consulting import consult
from cython.cimports.fzn_sugar.engine.domains import BOUND, VALUE
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.forgetting import forget_clauses, recycle_literals
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import (
    NONE,
    Atom,
    Term,
    as_atom,
    at_least,
    at_most,
    make_atom,
    offset_of,
    opposite,
    view_of,
)
from cython.cimports.fzn_sugar.engine.trail import CLAUSE, DECIDED, FACT, NO_REASON
from cython.cimports.fzn_sugar.search.branching.activity import Activity
from cython.cimports.fzn_sugar.search.branching.brancher import AGAIN, PAUSE, Brancher
from cython.cimports.libc.stdint import int32_t, int64_t

FIRST_LEARNTS = 4000  # The learnt clauses that are kept at first,
MAX_LEARNTS = cython.declare(int32_t, 60_000)  # and in the end.


class Tree:
    if not cython.compiled:
        e: Engine
        analysis: Analysis
        activity: Activity  # It follows the branchers in use, whatever they are.
        known: set[Brancher]  # Every brancher so far, as the trail may point into it.
        leading: list[Brancher]  # These go first, whatever the others are.
        trailing: list[Brancher]  # These go last, once activity has passed.
        branchers: Vec[object]
        facts: Vec[Atom]  # True everywhere, but imposed below the root: again after each backjump.
        failures: Vec[int64_t]  # By variable, if a brancher wants them counted.
        floor: int32_t
        base: int32_t  # The levels up to this one hold assumptions.
        exhausted: bool  # Nothing is left under the assumptions.

        first_learnt: int32_t  # The place in the arena, and
        first_transient: int32_t  # the variable, from which on things may be dropped.
        recycle_at: int32_t
        learnts: int32_t
        max_learnts: int32_t
        outbox: Vec[Atom]  # Nogoods for other engines, as `exchange.py` sends them,
        shared_size: int32_t  # of at most this many atoms.

        nodes: int64_t
        conflicts: int64_t
        restarts: int64_t
        nogoods: int64_t
        glue_total: int64_t
        backjumps: int64_t  # The conflicts after which it went back by more than one level.
        peak_depth: int32_t

        def effort(self) -> int: ...

    def __init__(self, e: Engine) -> None:
        """Every constraint has been posted by now."""
        self.e, self.analysis, self.known = e, Analysis(e), set()
        self.first_learnt, self.first_transient = e.arena.size(), e.roles.size()
        self.recycle_at, self.max_learnts = 2 * e.roles.size() + 10_000, FIRST_LEARNTS
        with cython.nogil:
            self.settle()
        self.activity = Activity(e, self.first_transient)
        self.leading, self.trailing = [], []
        self.use([])

    # What a strategy does between runs.

    def use(self, branchers: list[Brancher]) -> None:
        self.known.update(self.leading, branchers, self.trailing)
        self.branchers.clear()
        for brancher in [*self.leading, *branchers, self.activity, *self.trailing]:
            self.branchers.push(cython.cast(cython.p_void, brancher))

    def lead(self, brancher: Brancher) -> None:
        """Add a last leading brancher, at any time."""
        self.branchers.insert(len(self.leading), cython.cast(cython.p_void, brancher))
        self.leading.append(brancher)
        self.known.add(brancher)

    def run(self, conflicts: int64_t, work: int64_t) -> bool:
        """Search on, for about so many conflicts or so much work at most. True at a solution."""
        with cython.nogil:
            solved = self.advance(self.conflicts + conflicts, self.effort() + work)
        return bool(solved)

    def work(self) -> int:
        """A measure of time that is the same in every run."""
        return self.effort()

    def charge(self, work: int64_t) -> None:
        """Count work that was done outside the search."""
        self.e.work += work << 3

    def root_ub(self, x: Term) -> int:
        """An upper bound that holds everywhere."""
        bound = self.e.root_ub(x)
        for fact in self.facts:
            if fact.view == view_of(x) ^ 1:
                bound = min(bound, offset_of(x) - fact.bound)
        return bound

    def restart(self, keep_flips: bool = False) -> None:
        """Without `keep_flips`, subtrees that are done may be searched again."""
        if not keep_flips:
            self.floor = self.base
        self.restarts += self.e.level > self.floor
        if not self.exhausted and not self.backjump(self.floor):
            self.recover()

    def set_learning(self, learning: bool) -> None:
        if learning and not self.e.learning:
            self.raise_floor()
        self.e.learning = learning

    def raise_floor(self) -> int:
        """Keep the decisions so far, until everything under them is done."""
        self.floor = self.e.level
        return self.floor

    def impose(self, x: Term, bound: int64_t) -> None:
        """x >= bound, from now on and everywhere. The search stays as deep as it can."""
        atom = at_least(x, bound)
        while not self.exhausted and self.e.holds(opposite(atom)):
            level = self.level_of(opposite(atom))
            if not (self.flip(level) if level <= self.floor else self.backjump(level - 1)):
                self.recover()
        self.add_fact(atom)
        if not self.exhausted:
            self.e.enforce(atom, FACT, 0)

    def root_bounds(self) -> list[int]:
        """By view, of the variables that every engine has."""
        return [self.e.root_lower[view] for view in range(2 * self.first_transient)]

    def impose_all(self, bounds: list[int]) -> None:
        """At the root: the root bounds of another engine."""
        for view in range(len(bounds)):
            self.exhausted |= not self.e.enforce(make_atom(view, bounds[view]), FACT, 0)
        with cython.nogil:
            self.settle()

    def reject(self, xs: list[Term]) -> None:
        """At a solution: leave the largest subtree in which these terms keep their values."""
        level: int32_t = 0
        for x in xs:
            value = self.e.lb(x)
            level = max(level, self.level_of(at_least(x, value)), self.level_of(at_most(x, value)))
        if not self.flip(level):
            self.recover()

    # The loop.

    def advance(self, conflicts: int64_t, work: int64_t) -> bool:
        while self.settle():
            if self.e.interrupted or self.conflicts >= conflicts or self.effort() >= work:
                return False
            self.tidy()
            decision = make_atom(NONE, 0)
            for brancher in self.branchers:
                if decision.view == NONE:
                    decision = cython.cast(Brancher, brancher).decide(self.e)
            if decision.view in (NONE, PAUSE):
                return decision.view == NONE
            if decision.view != AGAIN and _stands(self, decision):
                self.e.decide(decision)
                self.nodes += 1
                self.peak_depth = max(self.peak_depth, self.e.level)
        return False

    def settle(self) -> bool:
        """Reach a fixpoint, through as many conflicts as it takes. False if there is none."""
        while not self.exhausted and not self.e.propagate():
            self.recover()
        return not self.exhausted

    def recover(self) -> None:
        """Go back from a conflict, to a place where the search can go on."""
        recovered = False
        while not recovered:
            self.conflicts += 1
            level = self.e.level
            if not self.failures.empty() and level > 0:
                self.blame()
            if self.e.learning and level > self.floor:
                level = self.analysis.analyse(self.floor)
            recovered = self.learn() if self.e.learning and level > self.floor else self.flip(level)

    # These three return False if they run into another conflict.

    def backjump(self, level: int32_t) -> bool:
        if level < self.e.level:
            self.activity.undo(level)
            self.e.backtrack(level)
        for fact in self.facts:
            if not self.e.enforce(fact, FACT, 0):
                return False
        if level == 0:
            self.facts.clear()
        return True

    def flip(self, level: int32_t) -> bool:
        """Everything under the decision of a level is done: take its opposite."""
        if level <= self.base:
            self.exhausted = True
            return True
        event = self.e.events[self.e.levels[level - 1].events]
        self.floor = level - 1
        self.nodes += 1
        return self.backjump(level - 1) and self.e.enforce(
            opposite(make_atom(event.view, event.bound)), DECIDED, 0
        )

    def learn(self) -> bool:
        size = self.analysis.nogood.size()
        level = max(self.analysis.back_level, self.floor)
        self.nogoods += 1
        self.glue_total += self.analysis.glue
        self.backjumps += level < self.e.level - 1
        if size <= self.shared_size:
            for atom in self.analysis.nogood:
                self.outbox.push(atom)
            self.outbox.push(make_atom(NONE, self.analysis.glue))
        self.activity.undo(level)
        self.e.backtrack(level)
        if size == 1:
            self.add_fact(opposite(self.analysis.nogood[0]))
            self.activity.reward(self.analysis)
            return self.backjump(level)
        self.e.draft.clear()
        for atom in self.analysis.nogood:
            self.e.draft.push(self.e.literal_of(atom) ^ 1)
        place = self.e.attach(self.analysis.glue)
        self.e.arena[place + USED] = self.analysis.clock
        self.learnts += 1
        self.activity.reward(self.analysis)
        return self.e.enforce(as_atom(self.e.draft[0]), CLAUSE, place) and self.backjump(level)

    def add_fact(self, atom: Atom) -> None:
        for i in range(self.facts.size()):
            if self.facts[i].view == atom.view:
                self.facts[i].bound = max(self.facts[i].bound, atom.bound)
                return
        self.facts.push(atom)

    def level_of(self, atom: Atom) -> int32_t:
        """The level from which a true atom holds."""
        index = self.e.event_of(self.e.untied(atom))
        return 0 if index == NONE else self.e.events[index].level

    def blame(self) -> None:
        """Count a conflict against the variables that it is about."""
        start = self.e.atoms.size()
        if self.e.conflict.source == DECIDED or self.e.conflict.payload == NO_REASON:
            self.e.atoms.push(self.e.conflict.against)
        else:
            self.e.explain_conflict()
        for i in range(start, self.e.atoms.size()):
            view = self.e.atoms[i].view
            if view >> 1 < self.failures.size():
                self.failures[view >> 1] += 1
            if self.e.roles[view >> 1] in (BOUND, VALUE):
                self.failures[self.e.meanings[view].view >> 1] += 1
        self.e.atoms.truncate(start)

    def tidy(self) -> None:
        if self.learnts >= self.max_learnts:
            self.learnts = forget_clauses(self.e, self.first_learnt, self.max_learnts // 2)
            self.max_learnts = max(min(self.max_learnts + 500, MAX_LEARNTS), self.learnts + 1000)
            recycle_literals(self.e, self.first_learnt, self.first_transient)
        elif self.e.roles.size() - self.e.unused.size() >= self.recycle_at:
            recycle_literals(self.e, self.first_learnt, self.first_transient)
            self.recycle_at = 2 * (self.e.roles.size() - self.e.unused.size())


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _stands(tree: Tree, decision: Atom) -> cython.bint:
    """Whether the propagators that wait for a decision on its variable leave all as it is."""
    events = tree.e.events.size()
    if not consult(tree.e, decision.view):
        tree.recover()
        return False
    if tree.e.events.size() > events:
        tree.activity.crawls = 0  # The next decision will differ, though this one has not failed.
    return tree.e.events.size() == events
