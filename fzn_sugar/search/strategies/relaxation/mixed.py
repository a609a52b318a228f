"""Branch and cut on a model with floats: its relaxation at every node, and pseudo-costs.

Between restarts it dives, and as in RINS searches near the best solution. The values that it holds
for that are decisions, so what it learns stays true.
"""

from collections.abc import Iterator

from fzn_sugar.floats.mixed.cutting import MixedCutting
from fzn_sugar.search.annotations import luby
from fzn_sugar.search.branching.brancher import Brancher, Hints, Pause
from fzn_sugar.search.branching.diving import RULES, Dive
from fzn_sugar.search.branching.pseudo_costs import PseudoCosts
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.strategies.relaxation.agreement import Agreement
from fzn_sugar.search.worker import Worker

RESTART_UNIT = 200  # Conflicts, times the Luby sequence.
DIVE_CONFLICTS, NEAR_CONFLICTS = 10, 50
FIRST_ROUNDS, LATER_ROUNDS = 40, 3  # Of cuts: at first, and at each restart.
LEAST_FAVOUR, MOST_FAVOUR = 0.05, 10.0


class MixedSearch:
    def __init__(self, worker: Worker) -> None:
        self.worker, self.tree = worker, worker.tree
        self.relaxation, self.visits = worker.relax()
        self.cutting = MixedCutting(self.relaxation, FIRST_ROUNDS)
        self.costs = PseudoCosts(self.tree, self.relaxation)
        self.dive = Dive(self.relaxation, worker.seed)
        self.dive.rule = RULES.index("up")
        self.agreement, self.hints = Agreement(self.relaxation, worker.seed), Hints()
        self.tree.activity.awake = True

    def run(self) -> Iterator[Solution | None]:
        self.cutting.level = self.tree.base
        for limit in luby(RESTART_UNIT):
            if self.tree.exhausted:
                return
            self.cutting.rounds_left = max(self.cutting.rounds_left, LATER_ROUNDS)
            self.dive.holds_whole = not self.dive.holds_whole
            yield from self._search([self.visits, self.dive], DIVE_CONFLICTS)
            yield from self._search_near_best()
            yield from self._search([self.visits, self.costs], limit)

    def _search_near_best(self) -> Iterator[Solution | None]:
        """Hold the columns on which the best solution agrees with the root's point."""
        pause = Pause()
        for solution in self._search([self.visits, pause], NEAR_CONFLICTS):
            yield solution
            if pause.reached:
                break
        if self.worker.best is not None:
            self.agreement.hold(self.hints, self.worker.best.snapshot, 0, True)
            yield from self._search([self.hints, self.visits, self.costs], NEAR_CONFLICTS)

    def _search(self, branchers: list[Brancher], conflicts: int) -> Iterator[Solution | None]:
        self.worker.restart()
        self.tree.use(branchers)
        for solution in self.worker.search(conflicts):
            # Its share of the time follows the share of its conflicts that the relaxation finds.
            found = (self.relaxation.refutations + 50) / (self.tree.conflicts + 50)
            self.worker.favour = max(LEAST_FAVOUR, MOST_FAVOUR * min(1.0, 2 * found) ** 2)
            yield solution
