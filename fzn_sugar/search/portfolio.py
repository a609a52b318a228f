"""Optimising under free search: complete search takes turns with others, each on its own engine.

The others pass it their solutions and their bounds, and it alone says when the search is over.
"""

from collections.abc import Callable, Iterator

from fzn_sugar.search.free import free_search
from fzn_sugar.search.players import COMPLETE, Player, core_player, local_player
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

    from fzn_sugar.search.cores import suits_cores

    players = [Player(main, search, COMPLETE), local_player(spawn())]
    wants_cores = suits_cores(main)
    while not main.tree.exhausted:
        player = min((it for it in players if not it.done), key=lambda it: it.charged)
        if wants_cores and player.charged > main.load_work():
            players.append(core_player(spawn()))
            players[-1].charged, wants_cores = player.charged, False
        solution = player.step(main.best)
        if solution is not None:
            main.improve_on(solution)
        main.limit_gain(player.bound())
        yield solution
