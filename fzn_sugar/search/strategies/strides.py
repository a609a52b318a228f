"""Asking for ever greater improvements while they come easily, and for less after asking too much.

Otherwise an objective on a wide domain could rise by one for each solution, and never arrive.
"""

from collections.abc import Iterator

from fzn_sugar.search.branching.brancher import Hints
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.worker import Worker

EASY = 2  # The most conflicts that an easy solution takes.
STREAK = 16  # After so many of those running, the stride starts to double.
LONG = 1024  # A stride that is worth searching from the root for.


class Strides:
    def __init__(self, worker: Worker) -> None:
        self.worker, self.brancher = worker, Hints()  # Its demand is a decision, so it can fail.
        self.streak = self.conflicts = 0
        self.demanded = worker.least_gain

    def follow(self, search: Iterator[Solution | None]) -> Iterator[Solution | None]:
        for solution in search:
            if solution is not None and self.worker.task.optimises:
                self._step_from(solution.gain)
            yield solution

    def _step_from(self, gain: int) -> None:
        worker = self.worker
        if worker.tree.conflicts > self.conflicts + EASY:
            self.streak = 0
        else:
            self.streak += 1 if gain >= self.demanded else -1
        self.conflicts = worker.tree.conflicts
        stride = 1 << min(max(self.streak - STREAK, 0), 63)
        if stride >= LONG:
            worker.restart()  # Or the decisions so far could stand in its way.
        self.demanded = min(gain + stride, worker.bound())
        self.brancher.demand(worker.gain, self.demanded)
