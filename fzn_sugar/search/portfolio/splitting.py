"""Dividing what is left of a subproblem: along the path of its search, or where probes suggest."""

from itertools import islice

from fzn_sugar.search.branching.subtree import AT_LEAST, Path, Subtree
from fzn_sugar.search.shaving.probes import Prober
from fzn_sugar.search.worker import Worker

CANDIDATES = 40  # The terms that are probed for one split.
DONATIONS = 3


class Splitter:
    def __init__(self, worker: Worker, subtree: Subtree) -> None:
        self.worker, self.subtree, self.prober = worker, subtree, Prober(worker.tree)
        task = worker.task
        variables = dict.fromkeys(task.plan.searched() + task.outputs)
        allowed = set(task.outputs) if task.enumerates else variables
        self.terms = worker.terms([it for it in variables if it in allowed])

    def divide(self) -> list[Path]:
        """Parts with nothing in common. One if no division is found, and none if all is done."""
        tree, subtree = self.worker.tree, self.subtree
        tree.restart(keep_flips=True)
        parts = list(islice(iter(subtree.donate, None), DONATIONS))
        cut = None if parts or tree.exhausted else self._best_cut()
        if tree.exhausted:
            return parts
        rest = subtree.rest()
        if cut is None:
            return [*parts, rest]
        return [[*rest, (x, AT_LEAST, bound, False)] for x, bound in cut]

    def _best_cut(self) -> list[tuple[int, int]] | None:
        """The two halves of the domain that narrow the most. A half that fails is shaved off."""
        builder = self.worker.builder
        best, best_score = None, -1
        for x in islice((x for x in self.terms if not builder.is_fixed(x)), CANDIDATES):
            middle = (builder.lb(x) + builder.ub(x)) // 2
            halves = [(builder.negated(x), -middle), (x, middle + 1)]
            lower, upper = (self.prober.look_ahead(*half) or 0 for half in halves)
            if lower * upper > best_score:  # A product favours halves of the same size.
                best, best_score = halves, lower * upper
        return best
