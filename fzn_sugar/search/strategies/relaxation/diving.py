"""Dives by each rule in turn, each from the root and given up after a few conflicts."""

from collections.abc import Iterator

from fzn_sugar.relaxation.propagator import Relaxation
from fzn_sugar.search.branching.brancher import Brancher
from fzn_sugar.search.branching.diving import RULES, Dive
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.strategies.relaxation.following import Follower

CONFLICTS = 10
PATIENCE = 12  # It retires after so many fruitless dives, once there is a solution.


class Diving(Follower):
    def set_up(self, relaxation: Relaxation, every_node: Brancher) -> None:
        self.dive = Dive(relaxation, self.worker.seed)
        self.tree.use([every_node, self.dive])

    def run(self) -> Iterator[Solution | None]:
        worker, dives, fruitful = self.worker, 0, 0
        while worker.best is None or dives < fruitful + PATIENCE:
            yield self.to_root()
            if self.tree.exhausted:
                return
            self.dive.rule, self.dive.holds_whole = dives % len(RULES), dives % 3 == 0
            dives += 1
            for solution in worker.explore(CONFLICTS):
                yield solution
                if solution is not None:
                    fruitful = dives
                    break
