"""Every solution once, on several threads: a busy thread gives away the top of its tree."""

from collections import deque
from collections.abc import Iterator
from typing import Any

from fzn_sugar.model.values import IntSet
from fzn_sugar.search.branching.activity import Snapshot
from fzn_sugar.search.branching.subtree import Path, Subtree
from fzn_sugar.search.learning import LearningRace
from fzn_sugar.search.portfolio.pool import Pool
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.strategies.enumeration import listing_race, outputs_first
from fzn_sugar.search.worker import Worker

BATCH_VALUES = 50_000
NO_SNAPSHOT = Snapshot.__new__(Snapshot)  # Only an optimisation has a use for one.


class Enumerator:
    """Lists the solutions of one subproblem after another."""

    def __init__(self, worker: Worker, race: LearningRace | None = None) -> None:
        self.worker, self.race, task = worker, race, worker.task
        self.subtree = Subtree(worker.tree, worker.outputs.terms)
        self.branchers = outputs_first(worker)
        worker.relax_in_time()
        # To verify a solution takes the engine as it stands, so none can be put by.
        self.room = 0 if task.options.verify else BATCH_VALUES // (len(worker.outputs.terms) + 1)
        self.kinds = [task.model.kind(it) for it in task.outputs]
        self.integers_only = set(self.kinds) <= {"int"}
        self.members = {
            place: list(worker.loader.set_term(it).literals)
            for place, it in enumerate(task.outputs)
            if self.kinds[place] == "set"
        }

    def batches(self, path: Path) -> Iterator[list[Solution]]:
        """One every few milliseconds, and it may be empty. The tree has left its solutions."""
        worker = self.worker
        self.subtree.enter(path)
        worker.tree.use(self.branchers)
        self.subtree.gather(self.room)
        for solution in worker.explore():
            rows = self.subtree.drain()
            if not self.integers_only:
                rows = list(map(self._values, rows))
            if solution is not None:
                worker.tree.reject(worker.outputs.terms)
                rows.append(solution.values)
            if self.race is not None:
                self.race.advise(worker)
            yield [Solution(values, None, 0, NO_SNAPSHOT) for values in rows]

    def _values(self, row: list[int]) -> list[Any]:
        numbers = iter(row)
        values: list[Any] = []
        for place, kind in enumerate(self.kinds):
            if kind == "set":
                values.append(IntSet.of([it for it in self.members[place] if next(numbers)]))
            else:
                values.append(next(numbers) == 1 if kind == "bool" else next(numbers))
        return values


class ParallelEnumeration(Pool):
    def __init__(self, workers: list[Worker]) -> None:
        super().__init__(workers)
        self.waiting: deque[Path] = deque()
        self.created, self.done = 1, 0  # Subproblems.
        self.under_way = False
        self.race = listing_race(self.task, self.load)

    def start(self) -> None:
        self.launch(lambda: self._work(self.workers[0], []))
        for _ in range(1, self.task.options.workers):
            self.launch(self._help)

    def counts(self) -> dict[str, int | float]:
        return {"subproblems": self.created}

    def _help(self) -> None:
        with self.changed:
            self.wait_until(lambda: self.under_way)  # A small problem needs no second engine.
        worker = self.load_in_turn()
        self._work(worker, self._next())

    def _work(self, worker: Worker, path: Path) -> None:
        enumerator = Enumerator(worker, self.race)
        while True:
            for batch in enumerator.batches(path):
                self.check()
                self._restock(enumerator.subtree)
                if batch:
                    self.send(batch)
            with self.changed:
                self.done += 1
                if self.done == self.created:
                    self.finish()
            path = self._next()

    def _restock(self, subtree: Subtree) -> None:
        """Subproblems are kept in stock, so that a thread that runs out need not wait for one."""
        while len(self.waiting) < len(self.workers) and (part := subtree.donate()) is not None:
            with self.changed:
                self.waiting.append(part)
                self.created += 1
                self.under_way = True
                self.changed.notify_all()

    def _next(self) -> Path:
        with self.changed:
            self.wait_until(lambda: self.waiting)
            return self.waiting.popleft()
