"""Threads that each search the whole problem with their own strategies, and share one board."""

from functools import partial

from fzn_sugar.search.portfolio.allocation import for_threads
from fzn_sugar.search.portfolio.board import Board
from fzn_sugar.search.portfolio.pool import Pool
from fzn_sugar.search.portfolio.scheduler import Scheduler
from fzn_sugar.search.portfolio.strategy import Strategy
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.worker import Worker

HEAD_START = 0.005  # Seconds before the others load, in which the first ends an easy problem.


class SharedBoard(Board):
    """A solution is on its way to the caller before any other thread can build a proof on it."""

    is_shared = True

    def __init__(self, pool: Pool) -> None:
        super().__init__(pool.workers[0].bound())
        self.pool = pool

    def offer(self, solution: Solution) -> bool:
        with self.pool.changed:
            self.pool.wait_for_room()
            if self.is_improved_by(solution):
                self.pool.send([solution])
            return super().offer(solution)


class ParallelPortfolio(Pool):
    def __init__(self, workers: list[Worker]) -> None:
        super().__init__(workers)
        self.board = SharedBoard(self)

    def start(self) -> None:
        first, *others = for_threads(self.task)
        self.launch(partial(self._search, Scheduler(first, self.workers[0], self.load, self.board)))
        with self.changed:
            self.changed.wait_for(lambda: self.stopped or self.board.best, HEAD_START)
        for strategies in others:
            self.launch(partial(self._join_in, strategies))

    def counts(self) -> dict[str, int | float]:
        return {"sharedNogoods": self.board.imported()}

    def _join_in(self, strategies: list[Strategy]) -> None:
        spawn = self.load_in_turn
        self._search(Scheduler(strategies, spawn(), spawn, self.board, head_start=False))

    def _search(self, scheduler: Scheduler) -> None:
        for _ in scheduler.run():
            self.check()
        if scheduler.exhausted:
            self.finish()
        self.stop()
