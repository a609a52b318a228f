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
from fzn_sugar.search.worker import FOREVER, SLICE, Worker

MANY, MANY_IN_ALL = 150, 2000  # The tasks of a large schedule: on one resource, or on all.
FIRST_FAVOUR = 10.0  # For the first list, which is the likeliest way to a first solution.
CONFLICTS = 50  # For the variables that a schedule leaves open.
ORDERING = 15  # The work of putting one task in a list.
FAILURES = 20  # So many lists in a row that give no solution are the last.
THRIFTS = (0, 2, 1, 4, 8)  # How much a short machine is preferred to a free one. 0 keeps them all.
NOISES = (0.0, 0.1, 0.3, 1.0)  # How far a task may move in the list, as a share of its length.
FIRST_THRIFT = 2  # For the lists from priority rules.
JUSTIFYING = 0.8  # The share of later lists that come from a backward pass.
LAST = 1 << 62  # As a key, for a task that is absent.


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
        self.hasty = True  # Until care succeeds where haste has failed.
        self.current: Solution | None = None
        worker.tree.leading.clear()
        worker.tree.use([])
        worker.tree.activity.record = FOREVER  # Or it would aim at what a backward pass has fixed.

    def run(self) -> Iterator[Solution | None]:
        self.worker.favour = FIRST_FAVOUR
        for order in self._rules():
            yield from self._try(order, thrift=FIRST_THRIFT)
            self.worker.favour = 1.0
        failures = 0
        while failures < FAILURES and (start := self._start()) is not None:
            snapshot = start.snapshot
            if self.random.random() < JUSTIFYING:
                snapshot = (yield from self._justify(snapshot)) or snapshot
            thrift = self.random.choice(THRIFTS)
            solved = yield from self._try(self._shaken(snapshot, backward=False), thrift)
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
                else LAST
                for start, length, present in zip(*columns, strict=True)
            ]
        )

    def _sorted(self, keys: list[int]) -> list[int]:
        self.worker.tree.charge(ORDERING * len(keys))
        return sorted(range(len(keys)), key=keys.__getitem__)

    # Passes. Each starts and ends at the root.

    def _pass(
        self, order: list[int], backward: bool, thrift: int, hasty: bool
    ) -> Generator[None, None, bool]:
        self.scheduler.begin(order, backward, thrift, hasty)
        while not self.scheduler.run(SLICE):
            yield None
        return not self.scheduler.failed

    def _justify(self, snapshot: Snapshot) -> Generator[None, None, Snapshot | None]:
        order = self._shaken(snapshot, backward=True)
        placed = yield from self._pass(order, backward=True, thrift=0, hasty=self.hasty)
        late = Snapshot(self.worker.tree.activity) if placed else None
        self.scheduler.withdraw()
        return late

    def _try(self, order: list[int], thrift: int) -> Generator[Solution | None, None, bool]:
        """Yields what a list leads to, and returns whether that is a solution."""
        for hasty in (True, False) if self.hasty else (False,):
            placed = yield from self._pass(order, backward=False, thrift=thrift, hasty=hasty)
            solution = (yield from self._complete()) if placed else None
            self.scheduler.withdraw()
            yield solution
            if solution is not None:
                self.hasty = hasty
                if self.current is None or solution.gain >= self.current.gain:
                    self.current = solution
                return True
            if not placed and self.current is not None:
                break  # Haste has worked before, so the list is to blame.
        return False

    def _complete(self) -> Generator[None, None, Solution | None]:
        self.scheduler.suppose()
        self.worker.aim_at_objective()
        for solution in self.worker.explore(CONFLICTS):
            # An exhausted tree would be taken for a proof.
            if solution is not None or self.worker.tree.exhausted:
                return solution
            yield None
        return None
