"""Complete free search: restarts that take turns between activity and the annotation.

Each way of branching gets more of the work the fewer levels its nogoods span, since those are the
nogoods that end a search. So does the search as a whole, among the other strategies.
"""

from collections.abc import Iterator

from fzn_sugar.search.annotations import luby
from fzn_sugar.search.branching.brancher import Brancher
from fzn_sugar.search.prospects import Prospect
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.strategies.strides import Strides
from fzn_sugar.search.worker import Worker

RESTART_UNIT = 100  # Conflicts, times the Luby sequence.
LEAST_SHARE = 0.1  # Of what the best way gets.
ACTIVITY_FAVOUR = 1.2
RECORD_DECAY = 0.98  # Of the longest trail at each restart, so that one dead end does not hold.


class Way:
    def __init__(self, branchers: list[Brancher], favour: float, aims: bool = True) -> None:
        self.branchers, self.favour = branchers, favour
        self.aims = aims  # Whether activity aims at its targets, and not at its last values.
        self.limits = luby(RESTART_UNIT)
        self.charged = 0.0  # Work, over its share. The least charged way goes next.
        self.glue, self.nogoods = 10.0, 1.0  # Recent totals.

    def merit(self) -> float:
        return self.favour * (self.nogoods / self.glue) ** 3


class FreeSearch:
    def __init__(self, worker: Worker, annotated: bool = True) -> None:
        self.worker, self.annotated = worker, annotated
        self.prospect = Prospect(worker.tree)
        worker.task.prospect = worker.task.prospect or self.prospect

    def run(self) -> Iterator[Solution | None]:
        worker = self.worker
        tree, ways, strides = worker.tree, self._ways(), Strides(worker)
        tree.activity.awake = True
        if worker.task.incumbent is not None and worker.best is None:
            tree.use([worker.brancher(worker.task.incumbent)])
            yield from worker.search(RESTART_UNIT)
            worker.restart()
        while not tree.exhausted:
            way = min(ways, key=lambda it: it.charged)
            work, glue, nogoods = tree.work(), tree.glue_total, tree.nogoods
            strides.begin()
            tree.use([strides.brancher, *way.branchers])
            tree.activity.saves_phases = not way.aims
            if worker.best is None:
                tree.activity.record = int(tree.activity.record * RECORD_DECAY)
            for solution in strides.follow(worker.search(next(way.limits))):
                self.prospect.note(worker.best)
                worker.favour = self.prospect.favour()
                yield solution
            way.glue = 0.9 * way.glue + tree.glue_total - glue + 1
            way.nogoods = 0.9 * way.nogoods + tree.nogoods - nogoods + 0.1
            share = way.merit() / max(it.merit() for it in ways)
            way.charged += (tree.work() - work + 1) / max(share, LEAST_SHARE)
            worker.restart()
            if worker.best is not None:
                worker.relax_leanly()

    def _ways(self) -> list[Way]:
        annotated = self.annotated and self.worker.task.plan.steps
        ways = [Way(self.worker.annotated(), 1.0)] if annotated else []
        return [*ways, Way([], ACTIVITY_FAVOUR), Way([], ACTIVITY_FAVOUR, aims=False)]
