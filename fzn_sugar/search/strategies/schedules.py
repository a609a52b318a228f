"""Large schedules by list scheduling: first from priority rules, then from the best one, shaken.

A pass backwards in time, in the order of the ends, and then one forwards, in the order of the
starts, close the gaps of a schedule. This is known as justification.
"""

from collections.abc import Generator, Iterator
from random import Random

from fzn_sugar.constraints.globals.tasks import resources
from fzn_sugar.search.branching.activity import Snapshot
from fzn_sugar.search.branching.list_scheduling import ListScheduler
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.worker import SLICE, Worker

MANY, MANY_IN_ALL = 150, 1000  # The tasks of a large schedule: on one resource, or on all.
CONFLICTS = 50  # For the variables that a schedule leaves open.
ORDERING = 15  # The work of putting one task in a list.
FAILURES = 20  # So many lists in a row that give no solution are the last.
NOISES = (0.0, 0.1, 0.3, 1.0)  # How far a task may move in the list, as a share of its length.


def is_large_schedule(worker: Worker) -> bool:
    counts = [len(resource.tasks) for resource in resources(worker.builder)]
    return max(counts, default=0) >= MANY or sum(counts) >= MANY_IN_ALL


class ListSearch:
    def __init__(self, worker: Worker) -> None:
        self.worker, self.random = worker, Random(worker.seed)
        b = worker.builder
        self.scheduler = ListScheduler(worker.tree, resources(b))
        self.tasks = [task for resource in resources(b) for task in resource.tasks]
        self.starts = [task.start for task in self.tasks]
        self.durations = [task.duration for task in self.tasks]
        self.presences = [b.as_term(task.present) for task in self.tasks]
        self.hasty = True  # Until that fails, passes go without any long propagator.
        self.current: Solution | None = None
        worker.tree.leading.clear()
        worker.tree.use([])

    def run(self) -> Iterator[Solution | None]:
        for order in self._rules():
            yield from self._try(order, choosy=True)
        failures = 0
        while failures < FAILURES and (start := self._start()) is not None:
            snapshot = start.snapshot
            if self.random.random() < 0.8:
                snapshot = (yield from self._justify(snapshot)) or snapshot
            choosy = self.random.random() < 0.5
            solved = yield from self._try(self._shaken(snapshot, backward=False), choosy)
            failures = 0 if solved else failures + 1

    def _start(self) -> Solution | None:
        found = [it for it in (self.current, self.worker.best) if it is not None]
        return max(found, key=lambda it: it.gain, default=None)

    # Lists.

    def _rules(self) -> Iterator[list[int]]:
        """The latest start first, the earliest, and the most work. Two follow any precedences."""
        b = self.worker.builder
        yield self._sorted(list(map(b.ub, self.starts)))
        yield self._sorted([b.lb(x) for x in self.starts])
        yield self._sorted([-b.lb(it.duration) * b.lb(it.demand) for it in self.tasks])

    def _shaken(self, snapshot: Snapshot, backward: bool) -> list[int]:
        """No task moves by more than its length, so none passes one that has to wait for it."""
        noise, draw = self.random.choice(NOISES), self.random.random
        columns = map(snapshot.read, (self.starts, self.durations, self.presences))
        return self._sorted(
            [
                (-start - length if backward else start) + int(noise * draw() * length)
                if present
                else 1 << 62
                for start, length, present in zip(*columns, strict=True)
            ]
        )

    def _sorted(self, keys: list[int]) -> list[int]:
        self.worker.tree.charge(ORDERING * len(keys))
        return sorted(range(len(keys)), key=keys.__getitem__)

    # Passes. Each starts and ends at the root.

    def _pass(self, order: list[int], backward: bool, choosy: bool) -> Generator[None, None, bool]:
        self.scheduler.begin(order, backward, choosy, self.hasty)
        while not self.scheduler.run(SLICE):
            yield None
        return not self.scheduler.failed

    def _justify(self, snapshot: Snapshot) -> Generator[None, None, Snapshot | None]:
        placed = yield from self._pass(self._shaken(snapshot, backward=True), True, False)
        late = Snapshot(self.worker.tree.activity) if placed else None
        self.scheduler.withdraw()
        return late

    def _try(self, order: list[int], choosy: bool) -> Generator[Solution | None, None, bool]:
        """Yields what a list leads to, and returns whether that is a solution."""
        placed = yield from self._pass(order, False, choosy)
        solution = (yield from self._complete()) if placed else None
        self.scheduler.withdraw()
        yield solution
        if placed and solution is None and self.hasty:
            self.hasty = False
            return (yield from self._try(order, choosy))
        if solution is not None and (self.current is None or solution.gain >= self.current.gain):
            self.current = solution
        return solution is not None

    def _complete(self) -> Generator[None, None, Solution | None]:
        self.scheduler.suppose()
        self.worker.aim_at_objective()
        for solution in self.worker.explore(CONFLICTS):
            # An exhausted tree would be taken for a proof.
            if solution is not None or self.worker.tree.exhausted:
                return solution
            yield None
        return None
