"""How much of the time the relaxation deserves, as the favour of branch and cut.

What counts is the share of the gap that it leaves, and whether it refutes nodes itself. Neither
tells much before it has been tried: solved and, if that moved the bound, searched for a while. Till
then it is trusted, the more so the more of the model is in tight rows.
"""

from fzn_sugar.relaxation.propagator import Relaxation
from fzn_sugar.search.prospects import Prospect
from fzn_sugar.search.worker import Worker

LEAST, UNTRIED, PAYS, TRUSTED, MOST = 0.015, 0.15, 1.0, 5.0, 6.0  # Of the favour.
NARROW, WIDE = 0.06, 0.6  # Shares of the gap: one that earns the most, and one that earns no trust.
TRUST, IDLE_TRUST, PROMISING_TRUST = 1_000_000, 4_000_000, 12_000_000  # Of work.
PLAIN = 0.9  # So plain a model is promising whatever the gap.
TRIED = 10  # Conflicts.
REFUTING = 0.2  # The share of the conflicts that it has to find itself,
FEW_CONFLICTS = 30  # once there are more than these.


class Merit:
    def __init__(self, worker: Worker) -> None:
        """Before the worker has its relaxation."""
        self.worker, self.unrelaxed = worker, worker.bound()
        self.prospect = Prospect(worker.tree)

    def favour(self, relaxation: Relaxation, is_solved: bool) -> float:
        worker, tree, left = self.worker, self.worker.tree, self._gap_left(relaxation)
        is_promising, has_moved = self.is_promising(relaxation), relaxation.ceiling < self.unrelaxed
        trust = TRUST + worker.relaxing_work + PROMISING_TRUST * is_promising
        claims = [TRUSTED * (trust / (trust + tree.work())) ** 4]
        if not is_solved or (has_moved and tree.conflicts <= TRIED):
            is_idle = worker.task.optimises and not has_moved
            fading = min(1, (IDLE_TRUST if is_idle else PROMISING_TRUST) / (tree.work() + 1)) ** 2
            claims.append((PAYS if is_promising else UNTRIED) * fading)
            claims.append(TRUSTED * worker.plainness ** (3 / fading**0.5))
        if has_moved and worker.plainness > PLAIN:
            claims.append(2 * PAYS * min(1, 2 * PROMISING_TRUST / (tree.work() + 1)) ** 2)
        if left is not None:
            claims.append(MOST * (NARROW / max(left, NARROW)) ** 2)
        refuted = worker.counts()["relaxationFailures"] + REFUTING * FEW_CONFLICTS
        refuting = min(1, refuted / (REFUTING * tree.conflicts + 1)) ** 2
        return max(LEAST, max(claims) * refuting / self._lag())

    def _lag(self) -> float:
        """Above 1 if the free search has a proof within reach, and is nearer to it."""
        self.prospect.note(self.worker.best)
        rival = self.worker.task.prospect
        if rival is None:
            return 1
        return max(1, min(rival.favour() ** 2, self.prospect.distance() - rival.distance()))

    def is_promising(self, relaxation: Relaxation) -> bool:
        has_moved = relaxation.ceiling < self.unrelaxed or not self.worker.task.optimises
        left = self._gap_left(relaxation)
        is_narrow = self.worker.task.optimises and (left is None or left < WIDE)
        return has_moved and (is_narrow or self.worker.plainness > PLAIN)

    def _gap_left(self, relaxation: Relaxation) -> float | None:
        best = self.worker.best
        if best is None or best.gain >= self.unrelaxed:
            return None
        return (relaxation.ceiling - best.gain) / (self.unrelaxed - best.gain)
