"""Neighbourhoods round the relaxed solution, as in RINS: hold the columns on which it agrees with
the best solution, less a share of them, and search the rest by pseudo-costs."""

from collections.abc import Iterator
from itertools import cycle
from random import Random

from fzn_sugar.relaxation.propagator import Relaxation
from fzn_sugar.search.branching.brancher import Brancher, Hints, Pause
from fzn_sugar.search.branching.pseudo_costs import PseudoCosts
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.strategies.neighbourhoods.repairs import place
from fzn_sugar.search.strategies.relaxation.agreement import Agreement
from fzn_sugar.search.strategies.relaxation.following import Follower
from fzn_sugar.search.worker import Worker

CONFLICTS = 100  # For one neighbourhood.


class RelaxedNeighbourhoods(Follower):
    def __init__(self, worker: Worker) -> None:
        super().__init__(worker)
        self.random, self.hints, self.pause = Random(worker.seed), Hints(), Pause()
        self.shares = [0.0, 0.2]  # Of the columns to free: beside those that differ, or alone.
        self.costs: PseudoCosts | None = None
        self.tree.activity.awake = True

    def set_up(self, relaxation: Relaxation, every_node: Brancher) -> None:
        self.agreement = Agreement(relaxation, self.random.getrandbits(62))
        self.every_node, self.costs = every_node, PseudoCosts(self.tree, relaxation, self.costs)

    def run(self) -> Iterator[Solution | None]:
        worker, tree = self.worker, self.tree
        for way in cycle(range(2)):
            yield self.to_root()
            if tree.exhausted:
                return
            best = worker.best
            assert best is not None
            tree.activity.follow(best.snapshot)
            yield from place(worker, self.every_node, self.pause)
            if tree.exhausted:
                return
            tree.restart()
            self.agreement.hold(self.hints, best.snapshot, self.shares[way], way == 0)
            conflicts = tree.conflicts
            yield from self._search()
            too_small = tree.conflicts - conflicts < CONFLICTS
            share = self.shares[way]
            self.shares[way] = min(0.9, share * 1.3 + 0.02) if too_small else share / 1.3

    def _search(self) -> Iterator[Solution | None]:
        worker, tree = self.worker, self.tree
        yield from place(worker, self.hints, self.pause)
        if not self.pause.reached:
            return
        held, end = tree.raise_floor(), tree.conflicts + CONFLICTS
        assert self.costs is not None
        tree.use([self.every_node, self.costs])
        while tree.floor == held and tree.conflicts < end and not tree.exhausted:
            for solution in worker.explore(1):
                if solution is not None:
                    tree.impose(worker.gain, solution.gain + 1)
                yield solution
