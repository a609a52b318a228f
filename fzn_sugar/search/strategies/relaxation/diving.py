"""Dives by each rule in turn, each from the root and given up after a few conflicts."""

from collections.abc import Iterator
from itertools import count

from fzn_sugar.search.branching.diving import RULES, Dive
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.worker import Worker

CONFLICTS = 20
PATIENCE = 12  # It retires after so many fruitless dives, once there is a solution.


class Diving:
    def __init__(self, worker: Worker) -> None:
        self.worker = worker

    def run(self) -> Iterator[Solution | None]:
        worker, tree = self.worker, self.worker.tree
        relaxation, every_node = worker.relax()
        dive, fruitful = Dive(relaxation, worker.seed), 0
        tree.use([every_node, dive])
        for number in count():
            tree.restart()
            if worker.best is not None:
                tree.impose(worker.gain, worker.best.gain + 1)
            if tree.exhausted or (worker.best is not None and number >= fruitful + PATIENCE):
                return
            dive.rule = number % len(RULES)
            for solution in worker.explore(CONFLICTS):
                yield solution
                if solution is not None:
                    fruitful = number
                    break
