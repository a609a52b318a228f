"""Optimising under free search: complete search takes turns with others, each on its own engine.

The others pass it their solutions and their bounds, and it alone says when the search is over.
"""

import os
from collections.abc import Callable, Iterator

from fzn_sugar.search.free import free_search
from fzn_sugar.search.worker import Solution, Worker

HEAD_START = 1_000_000  # The work that complete search does alone, as easy models need no more.


class Player:
    def __init__(self, worker: Worker, search: Iterator[Solution | None], weight: float) -> None:
        self.worker, self.search, self.weight = worker, search, weight
        self.charged = 0.0  # Work, over its weight. The least charged player goes next.
        self.last_success = 0


def portfolio_search(main: Worker, spawn: Callable[[], Worker]) -> Iterator[Solution | None]:
    search = free_search(main)
    for solution in search:
        yield solution
        if main.best is not None and main.tree.work() > HEAD_START:
            break
    if main.tree.exhausted or main.best is None:
        return

    from fzn_sugar.search.local import LocalSearch

    local = spawn()
    local.best = main.best
    players = [
        Player(main, search, 1.0),
        Player(local, LocalSearch(local).run(), float(os.environ.get("LW", 1.0))),
    ]
    clock = 0
    while not main.tree.exhausted:
        player = min(players, key=lambda it: it.charged)
        worker = player.worker
        before = worker.tree.work()
        try:
            solution = next(player.search)
        except StopIteration:
            players.remove(player)
            solution = None
        work = worker.tree.work() - before + 100
        clock += work
        recency = (player.last_success + HEAD_START) / (clock + HEAD_START)
        player.charged += work / (player.weight * (0.25 + recency))
        if solution is not None:
            player.last_success = clock
            local.best = solution
            main.improve_on(solution)
        if worker is not main:
            main.limit_gain(worker.bound())
        yield solution
