"""The strategy: episodes of the walk, whose results the engine confirms or repairs."""

from collections.abc import Generator, Iterator
from random import Random

from fzn_sugar.light_typing import NamedTuple
from fzn_sugar.search.annotations import WarmStart, luby
from fzn_sugar.search.branching.brancher import Hints
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.strategies.violations.globals import CONDITIONS, SCORERS
from fzn_sugar.search.strategies.violations.translation import NONE, Translation
from fzn_sugar.search.worker import SLICE, Worker

TICKS = 8  # The network's units of work in one of the tree's.
EPISODE, EPISODE_FACTOR = 300_000, 10  # The shortest: so much work, and that for each part.
PATIENCE = 6  # The shortest episodes without success after which its favour is halved.
LEAST_FAVOUR = 0.05
CONFLICTS = 50  # For the engine to go by the walk's values,
REPAIRING = 0.25  # and the share of an episode's work for it to go on near them.


class Style(NamedTuple):
    samples: int
    depth: int
    tenure: int
    growth: float
    base: float
    sideways: int


STYLES = [
    Style(12, 4, 2, 1.0, 0.5, 50),
    Style(40, 2, 2, 1.001, 0.1, 50),
    Style(6, 1, 3, 1.0, 0.5, 50),
    Style(20, 6, 2, 1.01, 0.1, 50),
]


def suits_violations(worker: Worker) -> bool:
    return not worker.task.model.has_floats()


class ViolationSearch:
    def __init__(self, worker: Worker) -> None:
        self.worker, self.tree = worker, worker.tree
        self.random = Random(worker.seed)
        self.translation = Translation(worker, SCORERS, CONDITIONS)
        self.walk, self.hints = self.translation.n, Hints()
        self.charged = 0  # Of the walk's work.
        self.fruitful = 0  # The tree's work at the last success.
        self.known: Solution | None = None  # The solution that the walk has to beat.
        self.tree.leading.clear()
        self.tree.activity.awake = True

    def run(self) -> Iterator[Solution | None]:
        worker, walk = self.worker, self.walk
        for _ in self.translation.build():
            self._charge()
            yield None
        self.terms = walk.terms()
        unscored = self.translation.reader.unscored
        if (
            walk.contradictory
            or not self.terms
            or 2 * unscored > worker.task.model.constraint_count()
        ):
            return
        self.shortest = EPISODE + EPISODE_FACTOR * walk.size()
        for episode, length in enumerate(luby(self.shortest)):
            if self._is_done():
                return
            style = STYLES[episode % len(STYLES)]
            walk.samples, walk.depth, walk.tenure, walk.growth, walk.base, walk.sideways = style
            walk.start(self._starting_values(episode))
            yield from self._episode(length)

    def _is_done(self) -> bool:
        best = self.worker.best
        if best is None or self.tree.exhausted:
            return self.tree.exhausted
        return self.translation.goal == NONE or best.gain >= self.worker.bound()

    def _starting_values(self, episode: int) -> list[int]:
        walk, best = self.walk, self.worker.best
        if best is not None:
            self.known = best
            walk.demand(best.gain + 1)
            return best.snapshot.read([max(x, 0) for x in self.terms])
        values = [0] * len(self.terms) if episode % 2 == 0 else walk.random_values()
        given = self._warm_values() if episode % 3 != 2 else {}
        return [given.get(x, value) for x, value in zip(self.terms, values, strict=True)]

    def _warm_values(self) -> dict[int, int]:
        """By term."""
        worker = self.worker
        given: dict[int, int] = {}
        for step in [*reversed(worker.task.plan.steps), worker.task.incumbent]:
            if isinstance(step, WarmStart):
                for variable, value in zip(step.variables, step.values, strict=True):
                    domain = worker.task.model.domain(variable)
                    values = [value] if isinstance(value, int) else [v in value for v in domain]
                    given.update(zip(worker.terms([variable]), values, strict=True))
        return given

    def _episode(self, length: int) -> Iterator[Solution | None]:
        """It lasts until so much work has brought no record."""
        worker, walk, tree = self.worker, self.walk, self.tree
        end, fewest, due = tree.work() + length, walk.fewest, 0
        while tree.work() < end or walk.fewest == 0:
            if walk.fewest == 0 and tree.work() >= min(due, end):
                before = tree.work()
                if not (yield from self._confirm()):
                    return
                end, due = tree.work() + length, 3 * tree.work() - 2 * before
            if worker.best is not self.known and walk.fewest > 0:
                return
            walk.run(TICKS * SLICE // 2)
            self._charge()
            if walk.fewest < fewest and worker.best is None:
                end, fewest = tree.work() + length, walk.fewest
            yield None
        if worker.best is None:
            yield from self._repair(int(REPAIRING * length))

    def _confirm(self) -> Generator[Solution | None, None, bool]:
        """Returns whether the engine has completed the kept values to a better solution."""
        worker = self.worker
        if self.walk.confirm(self.tree):
            self.tree.use([])
            solution = yield from self._explore()
        else:
            self.tree.restart()
            solution = yield from self._follow_values()
        self.tree.restart()
        if solution is None or (worker.best and solution.gain <= worker.best.gain):
            return False
        yield from self._succeed(solution)
        if self._is_done():
            return False
        self.walk.demand(solution.gain + 1)
        return True

    def _repair(self, work: int) -> Iterator[Solution | None]:
        """The engine searches near values that are nearly right."""
        tree, end = self.tree, self.tree.work() + work
        solution = yield from self._follow_values()
        tree.use([])
        for x, value in zip(self.terms, self.walk.kept_values(), strict=True):
            if x != NONE:
                tree.activity.aim(x, value)
        tree.activity.record = 0
        while solution is None and tree.work() < end and not tree.exhausted:
            tree.restart()
            solution = yield from self._explore()
        tree.restart()
        if solution is not None:
            yield from self._succeed(solution)

    def _follow_values(self) -> Generator[None, None, Solution | None]:
        worker = self.worker
        hints = [
            it for it in zip(self.terms, self.walk.kept_values(), strict=True) if it[0] != NONE
        ]
        self.hints.reset([x for x, _ in hints], [value for _, value in hints])
        if worker.best is not None:
            self.hints.demand(worker.gain, min(worker.best.gain + 1, worker.bound()))
        self.tree.charge(5 * len(hints))
        self.tree.use([self.hints])
        return (yield from self._explore())

    def _explore(self) -> Generator[None, None, Solution | None]:
        for solution in self.worker.explore(CONFLICTS):
            if solution is not None:
                return solution
            yield None
        return None

    def _succeed(self, solution: Solution) -> Iterator[Solution]:
        self.fruitful = self.tree.work()
        self.known = self.worker.best = solution
        yield solution

    def _charge(self) -> None:
        work = (self.walk.work - self.charged) // TICKS
        self.tree.charge(work)
        self.charged += TICKS * work
        patience = PATIENCE * (EPISODE + EPISODE_FACTOR * self.walk.size())
        idle = self.tree.work() - self.fruitful
        self.worker.favour = max(LEAST_FAVOUR, patience / (patience + idle))
