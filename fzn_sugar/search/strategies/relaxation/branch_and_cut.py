"""Complete search with the relaxation at every node, branching by pseudo-costs.

Its share of the time follows what the relaxation is seen to do. Once many columns are fixed for
good it formulates the rest anew, which makes the program smaller and its rows tighter.
"""

from collections.abc import Iterator

from fzn_sugar.search.annotations import luby
from fzn_sugar.search.branching.diving import Dive
from fzn_sugar.search.branching.pseudo_costs import PseudoCosts
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.strategies.relaxation.merit import PAYS, Merit
from fzn_sugar.search.strategies.strides import Strides
from fzn_sugar.search.task import Lead
from fzn_sugar.search.worker import Worker

RESTART_UNIT = 200  # Conflicts, times the Luby sequence.
FIRST_CONFLICTS = 10  # For the first dive.
SHRUNK = 0.7  # With this share of its columns left open, a relaxation is formulated anew.
CUTS_PAY = 0.2  # The share of the gap that cuts must close, to be worth their slower pivots,
LIGHT = 0.5  # unless they have fewer entries than this, for each of the model's.


class BranchAndCut:
    def __init__(self, worker: Worker) -> None:
        self.worker, self.tree = worker, worker.tree
        self.merit = Merit(worker)
        self.relaxation, self.every_node = worker.relax()
        self.costs = PseudoCosts(self.tree, self.relaxation)
        self.has_cuts = True
        self.root_work = 0  # Of the present relaxation, once its root is done.
        self.first_cuts: tuple[float, float, float] | None = None  # Their effect.
        self.lent: object = None  # The relaxation that the other strategies were last given.
        self.tree.activity.awake = True

    def run(self) -> Iterator[Solution | None]:
        worker, strides = self.worker, Strides(self.worker)
        if self.first_cuts is None:
            yield from self._round()
        for limit in luby(RESTART_UNIT):
            worker.restart()
            if self.tree.exhausted:
                return
            if self._is_outdated():
                self._reformulate()
            elif self.has_cuts:
                self.relaxation.cutting.resume()
            strides.begin()
            self.tree.use([strides.brancher, self.every_node, self.costs])
            for solution in strides.follow(worker.search(limit)):
                self._review()
                yield solution
                if self._is_outdated():
                    break

    def _round(self) -> Iterator[Solution | None]:
        """One dive from the root's point. A good solution at once lets reduced costs fix much."""
        dive = Dive(self.relaxation, self.worker.seed)
        dive.holds_whole = True
        self.tree.use([self.every_node, dive])
        for solution in self.worker.search(FIRST_CONFLICTS):
            self._review()
            yield solution
            if solution is not None:
                return

    def _review(self) -> None:
        """Set the favour, and give the helpers their lead."""
        worker, relaxation = self.worker, self.relaxation
        if not relaxation.cutting.at_root:
            self.first_cuts = self.first_cuts or relaxation.effect_of_cuts()
            self.root_work = self.root_work or relaxation.spent
        worker.favour = self.merit.favour(relaxation, is_solved=self.first_cuts is not None)
        worker.task.relaxation_favour = worker.favour
        is_news = self.root_work > 0 and self.lent is not relaxation
        if is_news and worker.favour >= PAYS and self.merit.is_promising(relaxation):
            self.lent, bounds = relaxation, self.tree.root_bounds()
            worker.task.lead = Lead(relaxation.blueprint(True), bounds, worker.best)

    def _is_outdated(self) -> bool:
        if not self.root_work:
            return False
        may_switch = self.relaxation.spent > 1.5 * self.root_work  # It must be solved again.
        is_shrunk = self.relaxation.open_share(self.worker.e) < SHRUNK
        return is_shrunk or (may_switch and self._cuts_pay() != self.has_cuts)

    def _cuts_pay(self) -> bool:
        """Once there is a best solution, a better one can only make it so."""
        if self.first_cuts is None or self.worker.best is None:
            return True
        before, after, bulk = self.first_cuts
        return bulk < LIGHT or before - after >= CUTS_PAY * (before - self.worker.best.gain)

    def _reformulate(self) -> None:
        self.has_cuts, self.root_work = self._cuts_pay(), 0
        self.worker.limit_gain(self.worker.bound())
        blueprint = self.relaxation.blueprint(self.has_cuts)
        self.relaxation, self.every_node = self.worker.relax(blueprint)
        if not self.has_cuts:
            self.relaxation.cutting.rounds_left = 0
        self.costs = PseudoCosts(self.tree, self.relaxation, self.costs)
