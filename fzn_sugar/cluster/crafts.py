"""The three ways in which an engine carries out an order, and keeps what it learns for the next."""

from collections.abc import Iterator
from time import perf_counter

from fzn_sugar.cluster.messages import Order, Report, unpack
from fzn_sugar.search.branching.subtree import Path, Subtree
from fzn_sugar.search.portfolio.enumeration import Enumerator
from fzn_sugar.search.portfolio.splitting import Splitter
from fzn_sugar.search.strategies.activity import free_search
from fzn_sugar.search.strategies.annotation import guided_search
from fzn_sugar.search.strategies.neighbourhoods.search import LocalSearch
from fzn_sugar.search.worker import Solution, Worker

REPORT_VALUES = 500_000  # An enumeration reports when it has so many.
GRACE = 0.1  # Seconds in which to improve further, before the others hear of a better solution.

Outcome = tuple[list[Solution], list[Path] | None]


class Craft:
    def __init__(self, worker: Worker) -> None:
        self.worker = worker

    def carry_out(self, order: Order) -> Report:
        started, before = perf_counter(), self.worker.counts()
        solutions, rest = self.search(order, started + order.seconds)
        counts = {name: count - before[name] for name, count in self.worker.counts().items()}
        return Report(solutions, rest, perf_counter() - started, counts)

    def search(self, order: Order, deadline: float) -> Outcome:
        raise NotImplementedError

    def is_behind(self, order: Order) -> bool:
        best = self.worker.best
        return order.gain is not None and (best is None or best.gain < order.gain)

    def news(self, order: Order) -> list[Solution]:
        """The engine's best, even if an earlier report had it: that one may have been lost."""
        best = self.worker.best
        return [best] if best and (order.gain is None or best.gain > order.gain) else []

    def follow(self, search: Iterator[Solution | None], deadline: float) -> bool:
        """Returns whether the search came to its end."""
        for solution in search:
            if solution is not None and not self.worker.task.optimises:
                self.worker.best = solution
                return False
            if solution is not None:
                deadline = min(deadline, perf_counter() + GRACE)
            if perf_counter() >= deadline:
                return False
        return True


class Listing(Craft):
    def __init__(self, worker: Worker) -> None:
        super().__init__(worker)
        self.enumerator = Enumerator(worker)
        self.splitter = Splitter(worker, self.enumerator.subtree)

    def search(self, order: Order, deadline: float) -> Outcome:
        assert order.path is not None
        room = REPORT_VALUES // (len(self.worker.outputs.terms) + 1)
        solutions: list[Solution] = []
        for batch in self.enumerator.batches(order.path):
            solutions += batch
            if len(solutions) > room or perf_counter() >= deadline:
                break
        return solutions, self.splitter.divide()


class Proving(Craft):
    def __init__(self, worker: Worker) -> None:
        super().__init__(worker)
        self.subtree = Subtree(worker.tree, None)
        self.splitter = Splitter(worker, self.subtree)

    def search(self, order: Order, deadline: float) -> Outcome:
        assert order.path is not None
        worker = self.worker
        self.subtree.enter(order.path)
        if self.is_behind(order):
            worker.improve_on(unpack(order.best))
        self.follow((free_search if worker.task.is_free() else guided_search)(worker), deadline)
        news = self.news(order)
        if news and not worker.tree.exhausted:
            return news, [self.subtree.rest()]
        return news, self.splitter.divide()


class Improving(Craft):
    neighbourhoods: Iterator[Solution | None] | None = None

    def search(self, order: Order, deadline: float) -> Outcome:
        if self.is_behind(order):
            self.worker.best = unpack(order.best)
        self.neighbourhoods = self.neighbourhoods or LocalSearch(self.worker).run()
        ended = self.follow(self.neighbourhoods, deadline)
        return self.news(order), None if ended else []
