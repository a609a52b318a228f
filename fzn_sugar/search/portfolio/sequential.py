"""Optimising under free search: complete search takes turns with others, each on its own engine.

The others pass it their solutions, bounds and nogoods, and it alone says when the search is over.
"""

from collections.abc import Callable, Iterator

from fzn_sugar.search.strategies.activity import free_search
from fzn_sugar.search.worker import Solution, Worker

HEAD_START = 1_000_000  # The work that complete search does alone, as easy models need no more.


def portfolio_search(main: Worker, spawn: Callable[[], Worker]) -> Iterator[Solution | None]:
    search = free_search(main)
    for solution in search:
        yield solution
        if main.best is not None and main.tree.work() > HEAD_START:
            break
    if main.tree.exhausted or main.best is None:
        return

    from fzn_sugar.search.portfolio.exchange import Receiver
    from fzn_sugar.search.portfolio.players import COMPLETE, Player, Rota, Scout

    receiver, rota = Receiver(main.tree), Rota(spawn, cores=True)
    rota.players.insert(0, Player(main, search, COMPLETE))
    while not main.tree.exhausted:
        player = rota.next()
        solution = player.step(main.best, rota.best_pace())
        if solution is not None:
            main.improve_on(solution)
        main.limit_gain(player.bound())
        if isinstance(player, Scout):
            receiver.deliver(player.sender.collect())
        yield solution
