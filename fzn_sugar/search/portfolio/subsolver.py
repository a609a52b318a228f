"""A strategy at work on an engine: its turns, what it tells the board, and the time it earns."""

from collections.abc import Callable
from time import perf_counter

from fzn_sugar.search.learning import Harvest, LearningRace
from fzn_sugar.search.portfolio.board import Board, Mailbox
from fzn_sugar.search.portfolio.strategy import Strategy
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.worker import Search, Worker

PATIENCE = 4_000_000  # The work for which a strategy is trusted before its first success.
GAP_CLOSED = 0.8  # A bound is a success when it shrinks the gap to this share of what it was.
SUCCESSFUL, FASTEST = 0.4, 2.5  # The weights for a recent success, and for improving fastest.
TURN = 100  # The work of taking a turn at all.


def set_up(strategy: Strategy, worker: Worker, spawn: Callable[[], Worker]) -> Search:
    def start(worker: Worker) -> Search:
        worker.name = strategy.name
        return strategy.start(worker)

    task = worker.task
    if task.options.learning == "auto" and strategy.depth_first:
        return LearningRace(start, spawn, worker)
    if task.options.learning == "auto" and task.enumerates and task.is_free():
        return Harvest(start, spawn, worker)
    return start(worker)


class Record:
    """A strategy's successes, and the weight that they earn."""

    def __init__(self, bound: int) -> None:
        self.fruitful = self.spent = 0  # Its work up to the last success, and in all.
        self.pace = 0.0  # Recent improvement, for a unit of work.
        self.credited_bound = bound

    def note(self, work: int, best: Solution | None, found: Solution | None, bound: int) -> None:
        """Of a turn that had a best solution to beat, or none."""
        self.spent += work
        improvement, success = 0, found is not None
        if best is not None:
            improvement = 0 if found is None else max(0, found.gain - best.gain)
            closing = bound - best.gain < GAP_CLOSED * (self.credited_bound - best.gain)
            success = improvement > 0 or closing
        if success:
            self.fruitful, self.credited_bound = self.spent, bound
        self.pace += (improvement - self.pace * work) / max(work, self.spent / 4)

    def weight(self, best_pace: float) -> float:
        recency = (self.fruitful + PATIENCE) / (self.spent + PATIENCE)
        standing = max(SUCCESSFUL, FASTEST * min(1, self.pace / best_pace) if best_pace else 1)
        return standing * recency**2


class Subsolver:
    def __init__(
        self, strategy: Strategy, worker: Worker, board: Board, spawn: Callable[[], Worker]
    ) -> None:
        self.strategy, self.worker, self.board = strategy, worker, board
        self.account, started = worker.task.ledger.account(strategy.name), perf_counter()
        self.search = set_up(strategy, worker, spawn)
        self.account.seconds += perf_counter() - started
        self.failures = 0  # Those that are in the account.
        self.race = self.search if isinstance(self.search, LearningRace) else None
        self.mailbox: Mailbox | None = None
        self.record: Record | None = None  # It is kept from when there is a rival.
        self.charged = 0.0  # Work, over its weight. The least charged subsolver goes next.
        self.known: Solution | None = None
        self.begin()

    def begin(self) -> None:
        self.steps, self.ended = self.search.run(), False

    def connect(self) -> None:
        if self.mailbox is None and self.board.carries_nogoods:
            self.mailbox = Mailbox(self.worker, receives=self.strategy.complete)
            self.board.mailboxes.append(self.mailbox)

    def retire(self) -> None:
        if self.mailbox is not None:
            self.mailbox.is_open = False

    def workers(self) -> list[Worker]:
        return self.race.workers() if self.race else [self.worker]

    def has_proof(self) -> bool:
        """That there is no solution beyond the best."""
        return self.strategy.complete and any(it.tree.exhausted for it in self.workers())

    def catch_up(self) -> None:
        """Take in what the others have put on the board."""
        best, bound = self.board.best, self.board.bound
        if not self.strategy.complete:
            self.worker.best = best
            return
        if best is not None and best is not self.known and self.worker.task.optimises:
            self.known = best
            for worker in self.workers():
                worker.improve_on(best)
        if bound < self.worker.bound():
            for worker in self.workers():
                worker.limit_gain(bound)
        if self.mailbox is not None:
            self.mailbox.deliver()

    def take_turn(self, best_pace: float) -> Solution | None:
        """Search for a few milliseconds. Returns a solution only if it is the new best."""
        best, before = self.board.best, self.worker.tree.work()
        started = perf_counter()
        try:
            found = next(self.steps)
        except StopIteration:
            found, self.ended = None, True
        work, weight = self.worker.tree.work() - before + TURN, 1.0
        if self.record is not None:
            self.record.note(work, best, found, self._bound())
            weight = self.worker.favour * max(self.strategy.weight, self.record.weight(best_pace))
        self.charged += work / weight
        is_best = found is not None and self.board.offer(found)
        if is_best and self.race:
            self.known = found  # Told of each other's solutions, the two could not be compared.
        self._share()
        self._enter(perf_counter() - started, is_best)
        return found if is_best else None

    def _enter(self, seconds: float, is_best: bool) -> None:
        failures = sum(it.tree.conflicts for it in self.workers())
        self.account.seconds += seconds
        self.account.failures += failures - self.failures
        self.account.solutions += is_best
        self.failures = failures

    def _share(self) -> None:
        """A complete search's proof is no bound: on a cluster it covers a subproblem only."""
        if self.worker.e.interrupted or self.has_proof():
            return
        if self.worker.task.optimises:
            bound = self.board.bound = min(self._bound(), self.board.bound)
            best = self.board.best
            self.worker.task.ledger.enter_bound(
                max(bound, best.gain) if best else bound, self.strategy.name
            )
        if self.mailbox is not None:
            self.board.post(self.mailbox)

    def _bound(self) -> int:
        """No solution that beats the best has a greater gain."""
        best = self.worker.best
        return best.gain if best and self.worker.tree.exhausted else self.worker.bound()
