"""Complete search with the relaxation at every node, branching by pseudo-costs.

Its share of the time follows what the relaxation is seen to do. Once many columns are fixed for
good it formulates the rest anew, which makes the program smaller and its rows tighter.
"""

from collections.abc import Iterator

from fzn_sugar.search.annotations import luby
from fzn_sugar.search.branching.pseudo_costs import PseudoCosts
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.strategies.relaxation.merit import PAYS, Merit
from fzn_sugar.search.strategies.strides import Strides
from fzn_sugar.search.task import Lead
from fzn_sugar.search.worker import Worker

RESTART_UNIT = 200  # Conflicts, times the Luby sequence.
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
        self.first_cuts: tuple[float, float, float] | None = None  # Their effect.
        self.lent: object = None  # The relaxation that the other strategies were last given.
        self.tree.activity.awake = True

    def run(self) -> Iterator[Solution | None]:
        worker, tree, strides = self.worker, self.tree, Strides(self.worker)
        for limit in luby(RESTART_UNIT):
            tree.use([strides.brancher, self.every_node, self.costs])
            is_outdated = False
            for solution in strides.follow(worker.search(limit)):
                is_outdated = self._review()
                yield solution
                if is_outdated:
                    break
            worker.restart()
            if tree.exhausted:
                return
            if is_outdated:
                self._reformulate()
            elif self.has_cuts:
                self.relaxation.cutting.resume()

    def _review(self) -> bool:
        """Returns whether it is time to formulate the relaxation anew."""
        worker, relaxation = self.worker, self.relaxation
        worker.favour = self.merit.favour(relaxation, is_solved=self.first_cuts is not None)
        worker.task.relaxation_favour = worker.favour
        if relaxation.cutting.at_root:
            return False
        self.first_cuts = self.first_cuts or relaxation.effect_of_cuts()
        if (
            worker.favour >= PAYS
            and self.merit.is_promising(relaxation)
            and self.lent is not relaxation
        ):
            self.lent = relaxation
            worker.task.lead = Lead(
                relaxation.blueprint(True), self.tree.root_bounds(), worker.best
            )
        return relaxation.open_share(worker.e) < SHRUNK or self._cuts_pay() != self.has_cuts

    def _cuts_pay(self) -> bool:
        """Once there is a best solution, a better one can only make it so."""
        if self.first_cuts is None or self.worker.best is None:
            return True
        before, after, bulk = self.first_cuts
        return bulk < LIGHT or before - after >= CUTS_PAY * (before - self.worker.best.gain)

    def _reformulate(self) -> None:
        self.has_cuts = self._cuts_pay()
        blueprint = self.relaxation.blueprint(self.has_cuts)
        self.relaxation, self.every_node = self.worker.relax(blueprint)
        if not self.has_cuts:
            self.relaxation.cutting.rounds_left = 0
        self.costs = PseudoCosts(self.tree, self.relaxation, self.costs)
