"""Asking for ever greater improvements while they come easily, and for less after asking too much.

Otherwise an objective on a wide domain could rise by one for each solution, and never arrive. Now
and then a whole restart leaps most of the way to the bound, where propagation is at its strongest.
"""

from collections.abc import Iterator

from fzn_sugar.search.branching.brancher import Hints
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.worker import Worker

EASY = 2  # The most conflicts that an easy solution takes.
STREAK = 16  # After so many of those running, the stride starts to double.
LONG = 1024  # A stride that is worth searching from the root for.
LEAPS = 8, 2, 32  # A leap leaves one part in so many of the gap.
FIRST_PAUSE = 8  # Restarts before a leap. Each that is fruitless doubles it.
FRUITFUL = 0.8  # The share of the gap that it may leave.


class Strides:
    def __init__(self, worker: Worker) -> None:
        self.worker, self.brancher = worker, Hints()  # Its demand is a decision, so it can fail.
        self.streak = self.conflicts = 0
        self.demanded = worker.least_gain
        self.leaps, self.pause, self.restarts = 0, FIRST_PAUSE, 0
        self.leap_gap = 0  # The gap at the start of this restart, if it is a leap.

    def begin(self) -> None:
        """Call it at the start of each restart."""
        worker = self.worker
        if worker.best is None:
            return
        bound = worker.bound()
        gap, self.restarts = bound - worker.best.gain, self.restarts + 1
        if self.leap_gap:
            is_fruitful = gap < FRUITFUL * self.leap_gap
            self.pause, self.leap_gap = 1 if is_fruitful else 2 * max(self.pause, FIRST_PAUSE), 0
            self.leaps += not is_fruitful
            self.brancher.demand(worker.gain, self.demanded)
        elif self.restarts >= self.pause and gap > max(LEAPS):
            self.leap_gap, self.restarts = gap, 0
            self.brancher.demand(worker.gain, bound - gap // LEAPS[self.leaps % len(LEAPS)])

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
