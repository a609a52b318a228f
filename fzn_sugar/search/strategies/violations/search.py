"""The strategy: episodes of the walk, in turning styles, whose results the engine confirms.

An episode that ends near a first solution hands its values to the engine for a short search.
Nothing that the walk believes is ever a fact of the engine, so a wrong score costs only time.
"""

from collections.abc import Generator, Iterator
from random import Random

from fzn_sugar.constraints.builder import NONE
from fzn_sugar.light_typing import NamedTuple
from fzn_sugar.search.annotations import WarmStart, luby
from fzn_sugar.search.branching.brancher import Hints
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.strategies.violations.scorers import CONDITIONS, SCORERS
from fzn_sugar.search.strategies.violations.translation import Translation
from fzn_sugar.search.strategies.violations.walk import hinted_values
from fzn_sugar.search.worker import SLICE, Worker

TICKS = 7  # The network's units of work in one of the tree's.
EPISODE, EPISODE_FACTOR = 300_000, 10  # The least work of one, and more for the network's size.
RESTARTING = 7  # Episodes from one fresh start to the next, until there is a solution.
STALL = 3  # After so many episodes from one best solution,
STRAYING = 0.6  # this share start elsewhere,
LEAST_STRAYING = 0.1  # or as few as this if those find no solution at all.
SHAKES = (0.1, 0.3, 1.0)  # The shares of its variables that they draw anew.
CONFLICTS = 50  # Between the engine's restarts.
REPAIRING = 0.25  # The engine's work after an episode, as a share of that episode's.
NEAR = 8  # So few violations are near a solution.
# The shortest episodes without success that halve its favour, and the least that favour gets.
HOPEFUL, DOUBTFUL = (25, 0.3), (4, 0.05)


class Style(NamedTuple):
    """`Walk` says what these are."""

    samples: int
    depth: int
    tenure: int
    growth: float
    base: float
    heat: float


STYLES = [
    Style(samples=12, depth=4, tenure=1, growth=1.0, base=0.5, heat=0),
    Style(samples=2, depth=4, tenure=0, growth=1.0, base=0.5, heat=0.02),
    Style(samples=12, depth=4, tenure=1, growth=1.001, base=0.1, heat=0),
    Style(samples=3, depth=4, tenure=0, growth=1.0, base=0.1, heat=0.01),
    Style(samples=30, depth=2, tenure=1, growth=1.0, base=0.0, heat=0),
    Style(samples=12, depth=4, tenure=0, growth=1.02, base=0.1, heat=0),
]


class ViolationSearch:
    def __init__(self, worker: Worker) -> None:
        self.worker, self.tree = worker, worker.tree
        self.translation = Translation(worker, SCORERS, CONDITIONS)
        self.walk, self.hints = self.translation.n, Hints()
        self.terms: list[int] = []  # Of the walk's variables.
        self.charged = 0  # Of the walk's work.
        self.fruitful = 0  # The tree's work at the last success.
        self.failures = 0  # The episodes since there was a better solution.
        self.has_been_near = False
        self.random, self.straying = Random(worker.seed), STRAYING
        self.known: Solution | None = None  # The solution that the walk has to beat.
        self.tree.leading.clear()
        self.tree.activity.awake = True

    def run(self) -> Iterator[Solution | None]:
        for _ in self.translation.build():
            self._charge()
            yield None
        self.terms = self.walk.terms()
        if not self.terms or not self.translation.is_useful():
            return
        style = 0
        for episode, length in enumerate(luby(self._shortest())):
            if self._is_done():
                return
            self.walk.set_style(*STYLES[style % len(STYLES)])
            self.failures += 1
            if self.worker.best is None:
                yield from self._seek(episode, length)
            else:
                yield from self._improve(self.worker.best, length)
            style += self.failures > 0

    def _shortest(self) -> int:
        return EPISODE + EPISODE_FACTOR * self.walk.size()

    def _is_done(self) -> bool:
        best = self.worker.best
        if best is None or self.tree.exhausted:
            return self.tree.exhausted
        return self.translation.goal == NONE or best.gain >= self.worker.bound()

    def _seek(self, episode: int, length: int) -> Iterator[Solution | None]:
        """An episode before the first solution.

        Fresh starts are from zeros and at random by turns, and two in three take any warm start.
        """
        walk, (starts, later) = self.walk, divmod(episode, RESTARTING)
        if later:
            walk.start(walk.values())
        else:
            values = walk.random_values() if starts % 2 else [0] * len(self.terms)
            given = self._warm_values() if starts % 3 < 2 else {}
            walk.start([given.get(x, value) for x, value in zip(self.terms, values, strict=True)])
        yield from self._episode(length, follows=True)
        self.has_been_near |= walk.fewest <= NEAR
        if self.worker.best is None:
            yield from self._repair(int(REPAIRING * length))

    def _warm_values(self) -> dict[int, int]:
        """By term."""
        worker = self.worker
        given: dict[int, int] = {}
        for step in [*reversed(worker.task.plan.steps), worker.task.incumbent]:
            if isinstance(step, WarmStart):
                given |= hinted_values(worker.brancher(step))
        return given

    def _improve(self, best: Solution, length: int) -> Iterator[Solution | None]:
        """An episode from the best solution or, in a stall, a descent of its own from afar."""
        walk, draw = self.walk, self.random.random
        if best is not self.known:
            self.known, self.failures = best, 1
        values = best.snapshot.read([0 if x == NONE else x for x in self.terms])
        strays = self.failures > STALL and draw() < self.straying
        if strays:
            share, others = self.random.choice(SHAKES), walk.random_values()
            values = [b if draw() < share else a for a, b in zip(values, others, strict=True)]
        walk.start(values)
        walk.demand(self.worker.least_gain if strays else best.gain + 1)
        yield from self._episode(length, follows=not strays)
        if strays:
            self.straying = STRAYING if walk.fewest == 0 else max(LEAST_STRAYING, self.straying / 2)

    def _episode(self, length: int, follows: bool) -> Iterator[Solution | None]:
        """Until so much work has brought no record, or there is a new best solution to follow."""
        worker, walk, tree = self.worker, self.walk, self.tree
        end, record, due = tree.work() + length, walk.record(), 0
        while tree.work() < end or self._leads():
            if self._leads() and tree.work() >= min(due, end):
                before = tree.work()
                if not (yield from self._confirm()) or self._is_done():
                    return
                # Confirming gets a third of the work at most, while the walk goes on improving.
                due = tree.work() + 2 * (tree.work() - before)
            if follows and worker.best is not self.known and not self._leads():
                return
            walk.run(TICKS * SLICE // 2)
            self._charge()
            if walk.record() != record:
                end, record = tree.work() + length, walk.record()
            yield None

    def _leads(self) -> bool:
        best = self.worker.best
        return self.walk.fewest == 0 and (best is None or self.walk.reached > best.gain)

    def _confirm(self) -> Generator[Solution | None, None, bool]:
        """Returns whether the engine has completed the kept values to a better solution."""
        worker, tree = self.worker, self.tree
        if self.walk.confirm(tree):
            tree.use([])
            solution = yield from self._explore()
        else:
            tree.restart()
            solution = yield from self._follow_values()
        tree.restart()
        if solution is None or (worker.best is not None and solution.gain <= worker.best.gain):
            return False
        yield from self._succeed(solution)
        if self.translation.goal != NONE:
            self.walk.demand(solution.gain + 1)
        return True

    def _repair(self, work: int) -> Iterator[Solution | None]:
        """The engine takes the kept values while it can, and then searches near them."""
        tree, end = self.tree, self.tree.work() + work
        solution = yield from self._follow_values()
        tree.use([])
        for x, value in self._kept():
            tree.activity.aim(x, value)
        tree.activity.record = 0
        while solution is None and tree.work() < end and not tree.exhausted:
            tree.restart()
            solution = yield from self._explore()
        tree.restart()
        if solution is not None:
            yield from self._succeed(solution)

    def _kept(self) -> list[tuple[int, int]]:
        self.tree.charge(4 * len(self.terms))
        return [it for it in zip(self.terms, self.walk.kept_values(), strict=True) if it[0] != NONE]

    def _follow_values(self) -> Generator[None, None, Solution | None]:
        worker, kept = self.worker, self._kept()
        self.hints.reset([x for x, _ in kept], [value for _, value in kept])
        if worker.best is not None:
            self.hints.demand(worker.gain, worker.best.gain + 1)
        self.tree.use([self.hints])
        return (yield from self._explore())

    def _explore(self) -> Generator[None, None, Solution | None]:
        for solution in self.worker.explore(CONFLICTS):
            if solution is not None:
                return solution
            self._charge()
            yield None
        return None

    def _succeed(self, solution: Solution) -> Iterator[Solution]:
        self.fruitful, self.failures = self.tree.work(), 0
        self.known = self.worker.best = solution
        yield solution

    def _charge(self) -> None:
        """Pass the walk's work on to the tree, and lower the favour as it brings nothing."""
        work = (self.walk.work - self.charged) // TICKS
        self.tree.charge(work)
        self.charged += TICKS * work
        episodes, least = HOPEFUL if self.has_been_near and not self.worker.best else DOUBTFUL
        patience, idle = episodes * self._shortest(), self.tree.work() - self.fruitful
        self.worker.favour = max(least, patience / (patience + idle))
