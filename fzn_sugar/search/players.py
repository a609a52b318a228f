"""Searches that take turns on one thread. Each gets more time while it has successes."""

from collections.abc import Iterator

from fzn_sugar.search.worker import Solution, Worker

PATIENCE = 4_000_000  # The work for which a player is trusted before its first success.
GAP_CLOSED = 0.9  # A bound is a success when it shrinks the gap to this share of what it was.

# The weights that each kind of player keeps without any success, where the most is 1.
COMPLETE, LOCAL, CORES = 0.4, 0.3, 0.03


class Player:
    def __init__(self, worker: Worker, search: Iterator[Solution | None], least: float) -> None:
        self.worker, self.search, self.least = worker, search, least
        self.charged = 0.0  # Work, over its weight. The least charged player goes next.
        self.fruitful = self.spent = 0  # Its work up to the last success, and in all.
        self.gap: int | None = None
        self.done = False

    def step(self, best: Solution) -> Solution | None:
        """Search for a few milliseconds, for a solution that beats the best."""
        worker = self.worker
        worker.best, before = best, worker.tree.work()
        try:
            solution = next(self.search)
        except StopIteration:
            solution, self.done = None, True
        work = worker.tree.work() - before + 100
        self.spent += work
        gap = self.bound() - best.gain
        if solution is not None or self.gap is None or gap < GAP_CLOSED * self.gap:
            self.fruitful, self.gap = self.spent, gap
        recency = (self.fruitful + PATIENCE) / (self.spent + PATIENCE)
        self.charged += work / max(self.least, recency**2)
        return solution

    def bound(self) -> int:
        """No solution that beats the best has a greater gain."""
        best = self.worker.best
        return best.gain if best and self.worker.tree.exhausted else self.worker.bound()


def local_player(worker: Worker) -> Player:
    from fzn_sugar.search.local import LocalSearch

    return Player(worker, LocalSearch(worker).run(), LOCAL)


def core_player(worker: Worker) -> Player:
    from fzn_sugar.search.cores import CoreSearch

    return Player(worker, CoreSearch(worker).run(), CORES)
