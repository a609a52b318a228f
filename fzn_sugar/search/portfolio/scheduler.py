"""Strategies that take turns on one thread, each on an engine of its own.

A turn is charged as its work over the strategy's weight, and the least charged goes next. One that
has yet to join is charged beforehand for its engine, and loads it when its turn comes.
"""

from collections.abc import Callable, Iterator

from fzn_sugar.search.portfolio.board import Board
from fzn_sugar.search.portfolio.strategy import Strategy
from fzn_sugar.search.portfolio.subsolver import Record, Subsolver
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.worker import Worker

# The work before any other strategy joins the main one, as easy models need no more,
HEAD_START = 200_000
IMPROVING_HEAD_START = 1_000_000  # and before those that need a solution do.


class Scheduler:
    def __init__(
        self,
        strategies: list[Strategy],
        first: Worker,
        spawn: Callable[[], Worker],
        board: Board,
        head_start: bool = True,
    ) -> None:
        """The first worker is loaded and unused. It goes to the first strategy that starts."""
        self.first, self.spawn, self.board, self.head_start = first, spawn, board, head_start
        self.task = first.task
        self.waiting = list(strategies)  # For a solution, or for the end of the head start.
        self.queued: list[tuple[float, Strategy]] = []  # With the charges at which they join.
        self.subsolvers: list[Subsolver] = []
        self.workers: list[Worker] = []  # One for each strategy that has started.
        self.exhausted = False  # Whether there is no solution beyond the best.

    def run(self) -> Iterator[Solution | None]:
        """Better and better solutions, and None after any other turn.

        It ends with a proof, a solution to a satisfaction problem or an interrupt, or when no
        strategy can run. In that case it may be run again, once there is a solution.
        """
        while self._goes_on():
            if self._admit():
                continue
            if not self.subsolvers:
                return
            subsolver = min(self.subsolvers, key=lambda it: it.charged)
            if not subsolver.strategy.complete:
                subsolver.catch_up()
            best_pace = max(it.record.pace if it.record else 0 for it in self.subsolvers)
            solution = subsolver.take_turn(best_pace)
            if subsolver.ended and not subsolver.has_proof():
                subsolver.retire()
                self.subsolvers.remove(subsolver)
            yield solution

    def _goes_on(self) -> bool:
        if self.board.best is not None and not self.task.optimises:
            return False
        for subsolver in self.subsolvers:
            if subsolver.strategy.complete:
                subsolver.catch_up()
        proved = any(it.has_proof() for it in self.subsolvers)
        interrupted = self.task.interrupt.triggered
        self.exhausted = proved and not interrupted
        return not proved and not interrupted

    def _admit(self) -> bool:
        """Returns whether a strategy was due, and has been started or turned away."""
        if not self.waiting and not self.queued:
            return False
        now = min((it.charged for it in self.subsolvers), default=0.0)
        for strategy in list(filter(self._is_ready, self.waiting)):
            self.waiting.remove(strategy)
            delay = strategy.delay * self.first.load_work + strategy.preparation(self.first)
            self.queued.append((now + delay, strategy))
            self.queued.sort(key=lambda it: it[0])
        if not self.queued or (self.subsolvers and self.queued[0][0] > now):
            return False
        charged, strategy = self.queued.pop(0)
        is_late = strategy.scouts and self.board.best is not None
        if not is_late and strategy.applies(self.first):
            self._start(strategy, charged if self.subsolvers else now)
        return True

    def _is_ready(self, strategy: Strategy) -> bool:
        if strategy.needs_solution and self.board.best is None:
            return False
        if not strategy.awaits(self.task):
            return False
        work = sum(it.tree.work() for it in self.workers)
        if work < strategy.after:
            return False
        if strategy.main or not self.head_start:
            return True
        return work > (IMPROVING_HEAD_START if strategy.needs_solution else HEAD_START)

    def _start(self, strategy: Strategy, charged: float) -> None:
        worker = self.spawn() if self.workers else self.first
        self.workers.append(worker)
        if self.task.interrupt.triggered:
            return  # The engine may be only partly loaded.
        self.subsolvers.append(Subsolver(strategy, worker, self.board, self.spawn))
        self.subsolvers[-1].charged = charged
        for subsolver in self.subsolvers:
            if len(self.workers) > 1 or self.board.is_shared:
                subsolver.connect()
            if len(self.workers) > 1 and subsolver.record is None:
                subsolver.record = Record(subsolver.worker.bound())
