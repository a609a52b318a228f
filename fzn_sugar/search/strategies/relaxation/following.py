"""What the helpers share: they start from the rows and the root of branch and cut."""

from fzn_sugar.relaxation.propagator import Relaxation
from fzn_sugar.search.branching.brancher import Brancher
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.task import Lead
from fzn_sugar.search.worker import Worker

SHARE = 0.6  # Of the favour of branch and cut.


class Follower:
    def __init__(self, worker: Worker) -> None:
        self.worker, self.tree = worker, worker.tree
        self.lead: Lead | None = None

    def set_up(self, relaxation: Relaxation, every_node: Brancher) -> None:
        """Make the branchers for a new relaxation."""
        raise NotImplementedError

    def to_root(self) -> Solution | None:
        """Restart, to look for better solutions only. Pass on the one that is returned.

        A lead holds only for what beats that, and on a cluster the others may not have it.
        """
        worker, lead, known = self.worker, self.worker.task.lead, None
        assert lead is not None
        worker.favour = SHARE * worker.task.relaxation_favour
        self.tree.restart()
        if worker.best is not None:
            self.tree.impose(worker.gain, worker.best.gain + 1)
        if lead is not self.lead and not self.tree.exhausted:
            self.lead, known = lead, lead.best
            self.tree.impose_all(lead.bounds)
            relaxation, every_node = worker.relax(lead.blueprint)
            relaxation.cutting.rounds_left = 0
            self.set_up(relaxation, every_node)
        return known
