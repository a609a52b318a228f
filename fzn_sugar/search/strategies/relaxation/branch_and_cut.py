"""Complete search with the relaxation at every node, branching by pseudo-costs.

Its share of the time follows how much the relaxation is seen to do.
"""

from collections.abc import Iterator

from fzn_sugar.relaxation.propagator import Relaxation
from fzn_sugar.search.annotations import luby
from fzn_sugar.search.branching.pseudo_costs import PseudoCosts
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.strategies.strides import Strides
from fzn_sugar.search.worker import Worker

RESTART_UNIT = 200  # Conflicts, times the Luby sequence.


class BranchAndCut:
    def __init__(self, worker: Worker) -> None:
        self.worker = worker

    def run(self) -> Iterator[Solution | None]:
        worker, tree = self.worker, self.worker.tree
        relaxation, every_node = worker.relax()
        costs, strides = PseudoCosts(tree, relaxation), Strides(worker)
        tree.activity.awake = True
        for limit in luby(RESTART_UNIT):
            tree.use([strides.brancher, every_node, costs])
            for solution in strides.follow(worker.search(limit)):
                costs.guided = worker.best is not None
                self._judge(relaxation)
                yield solution
            if tree.exhausted:
                return
            worker.restart()

    def _judge(self, relaxation: Relaxation) -> None:
        worker = self.worker
        pays = (
            relaxation.cutting.at_root or 4 * relaxation.refutations >= worker.tree.conflicts - 20
        )
        worker.favour = 5 if pays else 0.1
        worker.task.relaxation_pays = pays and not relaxation.cutting.at_root
