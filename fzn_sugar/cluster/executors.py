"""The three ways of carrying out an order. Each keeps its engines, and what they have learnt."""

from collections.abc import Callable, Iterator
from functools import partial
from time import perf_counter

from fzn_sugar.cluster.messages import Order, Report, unpack
from fzn_sugar.search.branching.subtree import Path, Subtree
from fzn_sugar.search.portfolio.allocation import for_subproblems, joining
from fzn_sugar.search.portfolio.board import Board
from fzn_sugar.search.portfolio.enumeration import Enumerator
from fzn_sugar.search.portfolio.scheduler import Scheduler
from fzn_sugar.search.portfolio.splitting import Splitter
from fzn_sugar.search.portfolio.strategy import Strategy
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.strategies.enumeration import listing_race
from fzn_sugar.search.worker import Search, Worker, sum_up

REPORT_VALUES = 500_000  # An enumeration reports when it has so many.
GRACE = 0.1  # Seconds in which to improve further, before the others hear of a better solution.

Outcome = tuple[list[Solution], list[Path] | None]


class Executor:
    def __init__(self, load: Callable[[], Worker]) -> None:
        self.load = load
        self.workers: list[Worker] = []
        self.worker = self.spawn()
        # Nogoods are taken in at the root, which the search of a subproblem never sees.
        self.board = Board(self.worker.bound(), carries_nogoods=False)

    def spawn(self) -> Worker:
        self.workers.append(self.load())
        return self.workers[-1]

    def carry_out(self, order: Order) -> Report:
        started, before = perf_counter(), self._counts()
        solutions, rest = self.search(order, started + order.seconds)
        counts = {name: count - before.get(name, 0) for name, count in self._counts().items()}
        return Report(solutions, rest, self.board.bound, perf_counter() - started, counts)

    def search(self, order: Order, deadline: float) -> Outcome:
        raise NotImplementedError

    def take_turns(self, scheduler: Scheduler, order: Order, deadline: float) -> bool:
        """Returns whether they came to an end."""
        best = self.board.best
        if order.gain is not None and (best is None or best.gain < order.gain):
            self.board.offer(unpack(order.best))
        for solution in scheduler.run():
            if solution is not None:
                deadline = min(deadline, perf_counter() + GRACE)
            if perf_counter() >= deadline:
                return False
        return True

    def news(self, order: Order) -> list[Solution]:
        """The best here, even if an earlier report had it: that one may have been lost."""
        best = self.board.best
        return [best] if best and (order.gain is None or best.gain > order.gain) else []

    def _counts(self) -> dict[str, int | float]:
        return sum_up(worker.counts() for worker in self.workers)


class Listing(Executor):
    def __init__(self, load: Callable[[], Worker]) -> None:
        super().__init__(load)
        self.enumerator = Enumerator(self.worker, listing_race(self.worker.task, self.spawn))
        self.splitter = Splitter(self.worker, self.enumerator.subtree)

    def search(self, order: Order, deadline: float) -> Outcome:
        assert order.path is not None
        room = REPORT_VALUES // (len(self.worker.outputs.terms) + 1)
        solutions: list[Solution] = []
        for batch in self.enumerator.batches(order.path):
            solutions += batch
            if len(solutions) > room or perf_counter() >= deadline:
                break
        return solutions, self.splitter.divide()


class Proving(Executor):
    """The complete strategies search a subproblem. What is left is what the main one has left."""

    def __init__(self, load: Callable[[], Worker]) -> None:
        super().__init__(load)
        self.path: Path = []
        self.subtree = Subtree(self.worker.tree, None)
        self.splitter = Splitter(self.worker, self.subtree)
        strategies = [
            it._replace(start=partial(Confined, it, lambda: self.path))
            for it in for_subproblems(self.worker.task)
        ]
        self.scheduler = Scheduler(strategies, self.worker, self.spawn, self.board)

    def search(self, order: Order, deadline: float) -> Outcome:
        assert order.path is not None
        self.path = order.path
        for subsolver in self.scheduler.subsolvers:
            subsolver.begin()
        self.take_turns(self.scheduler, order, deadline)
        news = self.news(order)
        if any(it.has_proof() for it in self.scheduler.subsolvers):
            return news, []
        if not self.scheduler.subsolvers:
            return news, [self.path]
        return news, [self.subtree.rest()] if news else self.splitter.divide()


class Confined:
    """A complete search, of the subproblem that is in hand each time that it is run."""

    def __init__(self, strategy: Strategy, path: Callable[[], Path], worker: Worker) -> None:
        self.search: Search = strategy.start(worker)
        self.subtree, self.path = Subtree(worker.tree, None), path

    def run(self) -> Iterator[Solution | None]:
        self.subtree.enter(self.path())
        return self.search.run()


class Helping(Executor):
    """The helpers search the whole problem."""

    def __init__(self, load: Callable[[], Worker]) -> None:
        super().__init__(load)
        helpers = joining(self.worker.task, complete=False)
        self.scheduler = Scheduler(helpers, self.worker, self.spawn, self.board, head_start=False)

    def search(self, order: Order, deadline: float) -> Outcome:
        ended = self.take_turns(self.scheduler, order, deadline)
        return self.news(order), None if ended else []
