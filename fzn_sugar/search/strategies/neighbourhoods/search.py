"""Adaptive large neighbourhood search, on an engine of its own.

What is held, and the objective to reach, are decisions and not constraints. So whatever the engine
learns stays true, a held value gives way when it is refuted, and the search can move sideways or
downhill when it is stuck.
"""

from collections.abc import Iterator
from random import Random

from fzn_sugar.search.branching.brancher import Brancher, Hints, Pause
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.strategies.neighbourhoods.catalogue import neighbourhoods
from fzn_sugar.search.strategies.neighbourhoods.group import Group
from fzn_sugar.search.worker import Worker

CONFLICTS = 60  # For one neighbourhood,
GLANCE = 6  # and between two looks at whether it is used up.
SIDEWAYS = 8  # After so many fruitless neighbourhoods, an equal solution will do,
DOWNHILL = 200  # and after so many, a slightly worse one.


class Arm:
    """One way to spend work, with a record of how well it has paid."""

    def __init__(self) -> None:
        self.merit = 0.0  # Recent successes.
        self.charged = 0.0  # Work, at a discount for merit. The least charged arm goes next.

    def charge(self, work: int, success: bool) -> None:
        self.merit = 0.95 * self.merit + success
        self.charged += work / (1 + 3 * self.merit)


class Relaxer(Arm):
    """What to relax."""

    def __init__(self, group: Group, shape: str) -> None:
        super().__init__()
        self.group, self.shape = group, shape
        self.share = 0.15  # Of the group.
        self.factor = 1.6  # By which the share changes. It settles down.

    def adapt(self, too_small: bool) -> None:
        share = self.share * self.factor if too_small else self.share / self.factor
        self.share = min(0.95, max(1 / len(self.group), share))
        self.factor = max(1.08, self.factor**0.85)


class Completer(Arm):
    """How to search the rest. A firm one stops when it would have to give up a held value."""

    def __init__(self, branchers: list[Brancher], firm: bool) -> None:
        super().__init__()
        self.branchers, self.firm = branchers, firm


class NeighbourhoodSearch:
    def __init__(self, worker: Worker) -> None:
        self.worker, self.tree = worker, worker.tree
        self.random = Random(worker.seed)
        self.hints, self.pause = Hints(), Pause()
        self.relaxers = [Relaxer(*it) for it in neighbourhoods(worker, self.random)]
        annotated = worker.annotated(warm=False)
        ways = [[], annotated] if annotated else [annotated]
        self.completers = [Completer(way, firm) for firm in (True, False) for way in ways]
        self.stride = 1  # By how much to ask for improvement. It doubles while that works.
        self.tree.leading.clear()
        self.tree.activity.awake = True

    def run(self) -> Iterator[Solution | None]:
        """Needs `worker.best`, and yields only what beats it."""
        worker = self.worker
        assert worker.best is not None
        self.current = known = worker.best
        failures = 0
        while self.relaxers and worker.bound() > worker.best.gain:
            if worker.best is not known:
                self.current, known, failures = worker.best, worker.best, 0
            failures += 1
            if failures % DOWNHILL == 0:
                self.current = known
                wanted = known.gain - 1 - abs(known.gain) // self.random.choice([20, 50, 200])
            elif failures % SIDEWAYS == 0:
                wanted = self.current.gain
            else:
                wanted = min(self.current.gain + self.stride, worker.bound())
            yield from self._step(max(wanted, worker.least_gain))
            if self.current.gain > worker.best.gain:
                worker.best = self.current
                yield self.current

    def _step(self, wanted: int) -> Iterator[None]:
        """Search one neighbourhood of the current solution, and move to what it has."""
        worker, tree, start = self.worker, self.tree, self.current
        relaxer = min(self.relaxers, key=lambda arm: arm.charged)
        completer = min(self.completers, key=lambda arm: arm.charged)
        group, work = relaxer.group, tree.work()
        tree.restart()
        group.relax(relaxer.shape, max(2, round(relaxer.share * len(group))), start.snapshot)
        group.hold(self.hints, start.snapshot)
        self.hints.demand(worker.gain, wanted)
        tree.activity.follow(start.snapshot)
        if wanted <= start.gain:
            group.scatter(worker.e, tree.activity)
        elif self.random.random() < 0.5:
            worker.aim_at_objective()
        conflicts = tree.conflicts
        for solution in self._firmly(completer) if completer.firm else self._softly(completer):
            if solution is not None:
                self.current = solution if solution.gain >= wanted else start
                break
            yield None
        yield None
        if wanted > start.gain:
            success = self.current is not start
            if completer.firm and not success and self.stride == 1:
                relaxer.adapt(too_small=tree.conflicts - conflicts < CONFLICTS)
            self.stride = self.stride * 2 if success else max(1, self.stride // 4)
            for arm in (relaxer, completer):
                arm.charge(tree.work() - work + 1000, success)

    def _softly(self, completer: Completer) -> Iterator[Solution | None]:
        self.tree.use([self.hints, *completer.branchers])
        return self.worker.explore(CONFLICTS // 2)

    def _firmly(self, completer: Completer) -> Iterator[Solution | None]:
        tree = self.tree
        tree.use([self.hints, self.pause])
        self.pause.reached = False
        for _ in self.worker.explore(GLANCE):
            if self.pause.reached:
                break
            yield None
        else:
            return
        held = tree.raise_floor()
        tree.use(completer.branchers)
        for _ in range(CONFLICTS // GLANCE):
            if tree.floor == held:
                yield from self.worker.explore(GLANCE)
