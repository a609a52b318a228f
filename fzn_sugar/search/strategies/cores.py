"""Core-guided bounds on an objective that is a sum: the OLL algorithm, with strata of weights.

Assume that every term is at its best. If some of them cannot all be, their sum becomes a new term
with a lower bound on its loss, and the bound on the objective moves. The engine is its own.
"""

from collections.abc import Iterator

from fzn_sugar.constraints.builder import TRUE
from fzn_sugar.constraints.linear import LONG_SUM
from fzn_sugar.propagators.linear import Linear, LongLinear
from fzn_sugar.search.annotations import luby
from fzn_sugar.search.branching.assumptions import Assumptions
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.worker import Worker

FEWEST_TERMS = 4
WIDEST = 1 << 40  # Sums of terms within this cannot overflow.


def suits_cores(worker: Worker) -> bool:
    views = worker.sum.weights
    narrow = all(worker.tree.root_ub(view ^ side) < WIDEST for view in views for side in (0, 1))
    return worker.e.learning and narrow and len(views) >= FEWEST_TERMS


class CoreSearch:
    def __init__(self, worker: Worker) -> None:
        self.worker, self.tree = worker, worker.tree
        self.weights = dict(worker.sum.weights)  # With the constant, at least the gain.
        self.assumptions = Assumptions()
        self.stratum = max(self.weights.values())  # Lighter terms are not assumed yet,
        self.waiting: set[int] = set()  # and nor are new ones, which keeps the cores small.

    def run(self) -> Iterator[Solution | None]:
        """Needs `worker.best`, and yields only what beats it. The bound is `worker.bound()`."""
        worker, tree, limits = self.worker, self.tree, luby(100)
        tree.leading.clear()
        tree.use([self.assumptions])
        tree.activity.awake = tree.activity.saves_phases = True
        while self._tighten():
            heavy = [view for view, weight in self.weights.items() if weight >= self.stratum]
            self.assumptions.reset([view for view in heavy if view not in self.waiting])
            for solution in worker.explore(next(limits)):
                if solution is not None:
                    yield solution if worker.best and solution.gain > worker.best.gain else None
                    if not self._assume_more():
                        self._tighten()  # The terms' bounds may have moved during that search.
                        return
                    break
                if not tree.exhausted and (core := self.assumptions.core(worker.e)):
                    self.waiting.add(self._merge(core))
                    break
                yield None
            else:
                self._assume_more()
            yield None

    def _assume_more(self) -> bool:
        lighter = [weight for weight in self.weights.values() if weight < self.stratum]
        if not self.waiting and not lighter:
            return False
        if not self.waiting:
            self.stratum = min(max(lighter), self.stratum // 2 + 1)
        self.waiting.clear()
        return True

    def _tighten(self) -> bool:
        """At the root: bound the gain by the terms, and each term by what it can afford to lose."""
        worker, tree = self.worker, self.tree
        assert worker.best is not None
        tree.restart()
        best = {view: tree.root_ub(view) for view in self.weights}
        bound = worker.sum.constant + sum(self.weights[view] * best[view] for view in best)
        worker.limit_gain(max(bound, worker.best.gain))
        spare = bound - worker.best.gain - 1
        for view, weight in self.weights.items():
            if spare >= 0 and best[view] - spare // weight > worker.builder.lb(view):
                tree.impose(view, best[view] - spare // weight)
        return spare >= 0 and not tree.exhausted

    def _merge(self, core: dict[int, int]) -> int:
        """Move weight from the views of a core to their sum, and return that."""
        b, tree = self.worker.builder, self.tree
        most = sum(map(tree.root_ub, core)) - min(core.values())
        least = -sum(tree.root_ub(view ^ 1) for view in core)
        tree.restart()
        total = b.new_view(min(least, most), most)
        views = [total, *(view ^ 1 for view in core)]
        (LongLinear if len(views) >= LONG_SUM else Linear)(b.e, [1] * len(views), views, 0, TRUE)
        moved = self.weights[total] = min(self.weights[view] for view in core)
        for view in core:
            self.weights[view] -= moved
            if not self.weights[view]:
                del self.weights[view]
        return total
