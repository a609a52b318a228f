"""Two ways to tell whether some groups of calls have a solution.

An engine with selectors answers fast and gives cores. The whole solver, on a model of just those
groups, has presolve, cuts, floats and unbounded integers, but names no culprits.

A question is a generator, which yields every few milliseconds and returns a verdict. A turn is the
time between two yields.
"""

from collections.abc import Generator, Sequence
from contextlib import closing
from typing import NamedTuple, TypeAlias

from fzn_sugar.constraints.builder import Unsatisfiable
from fzn_sugar.explain.guards import Guarded
from fzn_sugar.explain.parts import NOTHING, Parts, Relaxed
from fzn_sugar.model.values import ModelError
from fzn_sugar.search.annotations import geometric, luby
from fzn_sugar.search.branching.assumptions import Assumptions
from fzn_sugar.search.branching.brancher import Brancher
from fzn_sugar.search.goals.watched import WatchedSolver
from fzn_sugar.search.options import Options
from fzn_sugar.search.solver import Solver
from fzn_sugar.search.task import Task
from fzn_sugar.search.worker import Worker

SOLVED, REFUTED, UNFINISHED, UNDECIDABLE = range(4)
FIRST_SPELL = 4  # The turns of search before the relaxation is tried.
LEAST_TRUST = 1 / 16  # The share of the turns for an engine that keeps failing to answer.
SETTINGS = "seed relaxation presolve float_tolerance float_gap float_precision".split()


class Verdict(NamedTuple):
    outcome: int
    core: Sequence[int] = ()  # If refuted: groups that suffice for it.


Question: TypeAlias = Generator[None, None, Verdict]


class Oracle:
    """Asks the engine, and then the whole solver."""

    def __init__(self, parts: Parts, options: Options) -> None:
        self.parts, self.options = parts, Options()
        for name in SETTINGS:
            setattr(self.options, name, getattr(options, name))
        self._engine: SelectorEngine | None = None
        self._solver: Solver | None = None
        self._trust = 1.0

    def interrupt(self) -> None:
        """No verdict after this can be believed."""
        for asked in (self._engine, self._solver):
            if asked is not None:
                asked.task.interrupt.trigger()

    def ask(self, subset: Sequence[int], among: Sequence[int], turns: float) -> Question:
        """No later question goes beyond the groups of `among`."""
        verdict = yield from self.ask_engine(subset, among, turns * self._trust)
        if verdict.outcome in (SOLVED, REFUTED):
            self._trust = 1.0
            return verdict
        self._trust = max(self._trust / 2, LEAST_TRUST)
        return (yield from self.ask_solver(subset, NOTHING, turns))

    def ask_without(self, subset: Sequence[int], domains: set[int], turns: float) -> Question:
        """A solution often lies just outside them, where it is far easier to find."""
        verdict = yield from self.ask_solver(subset, Relaxed(domains, slightly=True), turns)
        if verdict.outcome in (SOLVED, UNFINISHED):
            return verdict
        return (yield from self.ask_solver(subset, Relaxed(domains), turns))

    def ask_engine(self, subset: Sequence[int], among: Sequence[int], turns: float) -> Question:
        if self.parts.model.has_floats():
            return Verdict(UNDECIDABLE)
        if self._engine is None or 2 * len(among) < len(self._engine.guarded.selectors):
            self._engine = SelectorEngine(Guarded(self.parts, among), self.options)
        return (yield from _within(turns, self._engine.ask(subset)))

    def ask_solver(self, subset: Sequence[int], relaxed: Relaxed, turns: float) -> Question:
        return _within(turns, self._solve(subset, relaxed))

    def _solve(self, subset: Sequence[int], relaxed: Relaxed) -> Question:
        # A domain is not needed if the conflict stays for every value that an integer can have.
        kind = Solver if relaxed.variables else WatchedSolver
        try:
            solver = self._solver = kind(self.parts.part(subset, relaxed), self.options)
            with closing(solver.solutions()) as solutions:
                for solution in solutions:
                    if solution is not None:
                        return Verdict(SOLVED)
                    yield
        except ModelError:  # Some constraints refuse a variable that has lost its bounds.
            return Verdict(UNDECIDABLE)
        return Verdict(REFUTED, subset) if solver.exhausted else Verdict(UNDECIDABLE)


class SelectorEngine:
    """It keeps what it learns from one question to the next."""

    def __init__(self, guarded: Guarded, options: Options) -> None:
        self.guarded, self.task = guarded, Task(guarded.model, options)
        self.worker, self.assumptions = Worker(self.task, options.seed), Assumptions()
        self._usable = not self.task.clipped
        self._vouched = not guarded.has_twins  # That its conflicts are those of the model.
        if self._usable:
            self._load()

    def _load(self) -> None:
        worker = self.worker
        try:
            worker.load()
        except (Unsatisfiable, ModelError):
            self._usable = False
            return
        terms = {group: worker.loader.term(x) for group, x in self.guarded.selectors.items()}
        self.literals = {group: worker.builder.at_least(x, 1) for group, x in terms.items()}
        worker.tree.activity.awake = worker.tree.activity.saves_phases = True

    def ask(self, subset: Sequence[int]) -> Question:
        if self._usable and not self._vouched:
            self._usable = self._vouched = (yield from self._search([])).outcome == SOLVED
        return (yield from self._search(subset)) if self._usable else Verdict(UNDECIDABLE)

    def _search(self, subset: Sequence[int]) -> Question:
        """By spells without the relaxation and with it, as either may take exponentially longer."""
        spells = geometric(1.5, FIRST_SPELL)
        relaxes = self.task.options.relaxation != "off"
        while True:
            turns = next(spells)
            verdict = yield from _within(turns, self._assume(subset, []))
            if verdict.outcome == UNFINISHED and relaxes:
                verdict = yield from _within(turns, self._assume(subset, [self.worker.relax()[1]]))
            if verdict.outcome != UNFINISHED:
                return verdict

    def _assume(self, subset: Sequence[int], branchers: list[Brancher]) -> Question:
        worker, tree, literals = self.worker, self.worker.tree, self.literals
        assumed = [literals[group] for group in subset]
        idle = [literals[group] ^ 1 for group in literals.keys() - subset]
        tree.restart()
        self.assumptions.reset(idle + assumed)
        tree.use([self.assumptions, *branchers])
        limits = luby(100)
        while not tree.exhausted:
            for solution in worker.explore(next(limits)):
                if not tree.exhausted and (core := self._core(subset)):
                    return Verdict(REFUTED, core)
                if solution is not None:
                    return Verdict(SOLVED)
                yield
            tree.restart()
        return Verdict(REFUTED)

    def _core(self, subset: Sequence[int]) -> list[int]:
        worker, literals = self.worker, self.literals
        for group in subset:
            if worker.tree.root_ub(worker.builder.as_term(literals[group])) == 0:
                return [group]
        core = self.assumptions.core(worker.e)
        return [group for group in subset if literals[group] in core]


def _within(turns: float, question: Question) -> Question:
    with closing(question):
        while turns > 0:
            try:
                next(question)
            except StopIteration as end:
                verdict: Verdict = end.value
                return verdict
            turns -= 1
            yield
    return Verdict(UNFINISHED)
