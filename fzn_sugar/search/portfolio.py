"""Optimising under free search: complete search takes turns with others, each on its own engine.

The others pass it their solutions and their bounds, and it alone says when the search is over.
"""

import os
from collections.abc import Callable, Iterator

from fzn_sugar.search.free import free_search
from fzn_sugar.search.worker import Solution, Worker

HEAD_START = int(
    os.environ.get("HS", 1_000_000)
)  # The work that complete search does alone, as easy models need no more.
PATIENCE = 4_000_000  # The work for which a player is trusted before its first success.
GAP_CLOSED = 0.9  # A bound is a success when it shrinks the gap to this share of what it was.


class Player:
    """A search that gets more of the time the more recently it has had a success."""

    def __init__(self, worker: Worker, search: Iterator[Solution | None], least: float) -> None:
        self.worker, self.search, self.least = worker, search, least
        self.charged = 0.0  # Work, over its weight. The least charged player goes next.
        self.fruitful = self.spent = 0  # Its work up to the last success, and in all.
        self.done = False

    def step(self) -> Solution | None:
        before = self.worker.tree.work()
        try:
            solution = next(self.search)
        except StopIteration:
            solution, self.done = None, True
        work = self.worker.tree.work() - before + 100
        self.spent += work
        recency = (self.fruitful + PATIENCE) / (self.spent + PATIENCE)
        self.charged += work / max(self.least, recency**2)
        return solution


def portfolio_search(main: Worker, spawn: Callable[[], Worker]) -> Iterator[Solution | None]:
    search = free_search(main)
    for solution in search:
        yield solution
        if main.best is not None and main.tree.work() > HEAD_START:
            break
    if main.tree.exhausted or main.best is None:
        return

    from fzn_sugar.search.cores import CoreSearch, suits_cores
    from fzn_sugar.search.local import LocalSearch

    local = spawn()
    players = [
        Player(main, search, float(os.environ.get("MW", 0.4))),
        Player(local, LocalSearch(local).run(), float(os.environ.get("LW", 0.25))),
    ]
    wants_cores, gap = suits_cores(main), main.bound() - main.best.gain
    while not main.tree.exhausted:
        player = min((it for it in players if not it.done), key=lambda it: it.charged)
        if wants_cores and player.charged > main.load_work():
            worker, wants_cores = spawn(), False
            players.append(Player(worker, CoreSearch(worker).run(), 0.03))
            players[-1].charged = player.charged
        worker = player.worker
        worker.best = main.best
        solution = player.step()
        if solution is not None:
            player.fruitful = player.spent
            main.improve_on(solution)
        main.limit_gain(main.best.gain if worker.tree.exhausted else worker.bound())
        if main.bound() - main.best.gain < GAP_CLOSED * gap:
            player.fruitful, gap = player.spent, main.bound() - main.best.gain
        yield solution
