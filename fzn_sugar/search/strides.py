"""Asking for ever greater improvements while they come easily.

Otherwise an objective on a wide domain could rise by one for each solution, and never arrive.
"""

from collections.abc import Iterator

from fzn_sugar.search.branching import Hints
from fzn_sugar.search.worker import Solution, Worker

EASY = 2  # The most conflicts that an easy solution takes.
STREAK = 16  # After so many of those running, the stride starts to double.


class Strides:
    def __init__(self, worker: Worker) -> None:
        self.worker, self.brancher = worker, Hints()  # Its demand is a decision, so it can fail.
        self.streak = self.conflicts = 0

    def follow(self, search: Iterator[Solution | None]) -> Iterator[Solution | None]:
        worker = self.worker
        for solution in search:
            if solution is not None and worker.task.optimises:
                easy = worker.tree.conflicts <= self.conflicts + EASY
                self.streak, self.conflicts = self.streak + 1 if easy else 0, worker.tree.conflicts
                stride = 1 << min(max(self.streak - STREAK, 0), 63)
                self.brancher.demand(worker.gain, min(solution.gain + stride, worker.bound()))
            yield solution
