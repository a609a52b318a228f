"""Branch and cut on a model with floats: its relaxation at every node, and pseudo-costs."""

from collections.abc import Iterator

from fzn_sugar.floats.mixed.cutting import MixedCutting
from fzn_sugar.search.annotations import luby
from fzn_sugar.search.branching.diving import RULES, Dive
from fzn_sugar.search.branching.pseudo_costs import PseudoCosts
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.worker import Worker

RESTART_UNIT = 200  # Conflicts, times the Luby sequence.
DIVE_CONFLICTS = 10
FIRST_ROUNDS, LATER_ROUNDS = int(__import__("os").environ.get("FR",40)), int(__import__("os").environ.get("LR",3))  # Of cuts: at first, and at each restart.
LEAST_FAVOUR, MOST_FAVOUR = 0.05, 10.0


class MixedSearch:
    def __init__(self, worker: Worker) -> None:
        self.worker, self.tree = worker, worker.tree
        self.relaxation, self.visits = worker.relax()
        self.cutting = self.relaxation.separator = MixedCutting(self.relaxation.rows, FIRST_ROUNDS)
        self.costs = PseudoCosts(self.tree, self.relaxation)
        self.dive = Dive(self.relaxation, worker.seed)
        self.dive.rule = RULES.index("up")
        self.tree.activity.awake = True

    def run(self) -> Iterator[Solution | None]:
        for limit in luby(RESTART_UNIT):
            self.cutting.rounds_left = max(self.cutting.rounds_left, LATER_ROUNDS)
            self.dive.holds_whole = not self.dive.holds_whole
            for brancher, conflicts in [(self.dive, DIVE_CONFLICTS), (self.costs, limit)]:
                self.worker.restart()
                if self.tree.exhausted:
                    return
                self.tree.use([self.visits, brancher])
                for solution in self.worker.search(conflicts):
                    self._review()
                    yield solution

    def _review(self) -> None:
        """Its share of the time follows the share of its conflicts that the relaxation finds."""
        found = (self.relaxation.refutations + 50) / (self.tree.conflicts + 50)
        self.worker.favour = max(LEAST_FAVOUR, MOST_FAVOUR * min(1.0, 2 * found) ** 2)
