"""How much of the time the relaxation deserves, as the favour of branch and cut.

What counts is the share of the gap that it leaves, and whether it refutes nodes itself. A poor best
solution makes that share look large, so it is trusted for a while: longer if it has moved the
bound, and longest if the model is made of little but tight rows.
"""

from fzn_sugar.relaxation.propagator import Relaxation
from fzn_sugar.search.worker import Worker

LEAST, PAYS, TRUSTED, MOST = 0.04, 2.0, 6.0, 10.0  # Of the favour.
NARROW, WIDE = 0.07, 0.6  # Shares of the gap: one that earns the most, and one that earns no trust.
TRUST, PROMISING_TRUST, PLAIN_TRUST = 1_000_000, 12_000_000, 100_000_000  # Of work.
PLAIN = 0.9  # With no objective, a model must be so plain for its relaxation to be promising.
REFUTING = 0.2  # The share of the conflicts that it has to find itself,
FEW_CONFLICTS = 30  # once there are more than these.


class Merit:
    def __init__(self, worker: Worker) -> None:
        """Before the worker has its relaxation."""
        self.worker, self.unrelaxed = worker, worker.bound()

    def favour(self, relaxation: Relaxation, is_solved: bool) -> float:
        worker, work, left = self.worker, self.worker.tree.work(), self._gap_left(relaxation)
        is_promising = self.is_promising(relaxation)
        trust: float = TRUST + worker.relaxing_work + PROMISING_TRUST * is_promising
        if is_promising or not is_solved:
            trust += PLAIN_TRUST * worker.plainness**4
        favour = TRUSTED * (trust / (trust + work)) ** 4
        if left is not None:
            favour = max(favour, MOST * (NARROW / max(left, NARROW)) ** 2)
        refuted = worker.counts()["relaxationFailures"] + REFUTING * FEW_CONFLICTS
        return max(LEAST, favour * min(1, refuted / (REFUTING * worker.tree.conflicts + 1)) ** 2)

    def is_promising(self, relaxation: Relaxation) -> bool:
        if not self.worker.task.optimises:
            return self.worker.plainness > PLAIN
        return relaxation.ceiling < self.unrelaxed and (self._gap_left(relaxation) or 0) < WIDE

    def _gap_left(self, relaxation: Relaxation) -> float | None:
        best = self.worker.best
        if best is None or best.gain >= self.unrelaxed:
            return None
        return (relaxation.ceiling - best.gain) / (self.unrelaxed - best.gain)
