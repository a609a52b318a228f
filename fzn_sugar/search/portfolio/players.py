"""Searches that take turns on one thread. Each gets more time while it has successes."""

from collections.abc import Callable, Iterator

from fzn_sugar.search.portfolio.exchange import Sender
from fzn_sugar.search.worker import Solution, Worker

PATIENCE = 4_000_000  # The work for which a player is trusted before its first success.
GAP_CLOSED = 0.8  # A bound is a success when it shrinks the gap to this share of what it was.

# The weights that each kind of player keeps without any success,
COMPLETE, LOCAL, CORES = 0.4, 0.3, 0.03
SUCCESSFUL, FASTEST = 0.4, 2.5  # that of any with a recent one, and that of the fastest to improve.


class Player:
    """A complete search."""

    def __init__(self, worker: Worker, search: Iterator[Solution | None], least: float) -> None:
        self.worker, self.search, self.least = worker, search, least
        self.charged = 0.0  # Work, over its weight. The least charged player goes next.
        self.fruitful = self.spent = 0  # Its work up to the last success, and in all.
        self.pace = 0.0  # Recent improvement, for a unit of work.
        self.credited_bound = worker.bound()
        self.done = False

    def hear_of(self, best: Solution) -> None:
        self.worker.improve_on(best)

    def step(self, best: Solution, best_pace: float) -> Solution | None:
        """Search for a few milliseconds, for a solution that beats the best."""
        tree = self.worker.tree
        before = tree.work()
        self.hear_of(best)
        try:
            solution = next(self.search)
        except StopIteration:
            solution, self.done = None, True
        work = tree.work() - before + 100
        self.spent += work
        improvement = 0 if solution is None else max(0, solution.gain - best.gain)
        if improvement or self.bound() - best.gain < GAP_CLOSED * (self.credited_bound - best.gain):
            self.fruitful, self.credited_bound = self.spent, self.bound()
        self.pace += (improvement - self.pace * work) / max(work, self.spent / 4)
        recency = (self.fruitful + PATIENCE) / (self.spent + PATIENCE)
        standing = max(SUCCESSFUL, FASTEST * min(1, self.pace / best_pace) if best_pace else 1)
        self.charged += work / max(self.least, standing * recency**2)
        return solution

    def bound(self) -> int:
        """No solution that beats the best has a greater gain."""
        best = self.worker.best
        return best.gain if best and self.worker.tree.exhausted else self.worker.bound()


class Scout(Player):
    """A search that works for the complete ones, and sends them what it learns.

    It gets nothing back but solutions: their nogoods rule out the worse ones, which it may visit.
    """

    def __init__(self, worker: Worker, search: Iterator[Solution | None], least: float) -> None:
        super().__init__(worker, search, least)
        self.sender = Sender(worker.tree)

    def hear_of(self, best: Solution) -> None:
        self.worker.best = best


class Rota:
    """Whose turn it is. It starts with neighbourhood search, and core-guided search may join."""

    def __init__(self, spawn: Callable[[], Worker], cores: bool) -> None:
        from fzn_sugar.search.strategies.cores import CoreSearch, suits_cores
        from fzn_sugar.search.strategies.neighbourhoods.search import LocalSearch

        def core_player() -> Player:
            worker = spawn()
            return Scout(worker, CoreSearch(worker).run(), CORES)

        worker = spawn()
        self.players: list[Player] = [Scout(worker, LocalSearch(worker).run(), LOCAL)]
        self.load_work = worker.load_work()
        self.expected: list[tuple[float, Callable[[], Player]]] = []
        if cores and suits_cores(worker):
            self.expect(core_player, 1.0)

    def expect(self, load: Callable[[], Player], weight: float) -> None:
        """Add a player that is charged for its engine beforehand, and loads it when it is due."""
        self.expected.append((self.load_work / weight, load))
        self.expected.sort(key=lambda it: it[0])

    def next(self) -> Player:
        playing = [it for it in self.players if not it.done]
        if self.expected and all(it.charged >= self.expected[0][0] for it in playing):
            charged, load = self.expected.pop(0)
            self.players.append(load())
            self.players[-1].charged = charged
            return self.players[-1]
        return min(playing, key=lambda it: it.charged)

    def best_pace(self) -> float:
        return max(it.pace for it in self.players)
