"""How near a learning search is to a proof, by the nogoods that it has learnt of late.

A nogood that spans g levels, its glue, rules out about one part in 2^g of the tree. So the searches
that end are those of little glue, and of two with the same, the one that learns faster ends first.
No proof is near while better solutions keep coming.
"""

from math import log2

from fzn_sugar.search.branching.tree import Tree
from fzn_sugar.search.solution import Solution

EVEN = 14  # The glue at which a search has a favour of 1.
LEAST, MOST = 0.5, 8.0  # Of the favour.
PATIENCE = 400_000_000  # The work without a proof that halves the most: some 20 seconds.
MEMORY = 0.3  # The share of all the work so far that counts as recent.


class Prospect:
    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self.work = self.glue = self.nogoods = 0.0  # Recent totals.
        self.noted = tree.work(), tree.glue_total, tree.nogoods
        self.best: Solution | None = None
        self.improved = 0  # The work when that came.

    def note(self, best: Solution | None) -> None:
        """Call it after each turn."""
        now = self.tree.work(), self.tree.glue_total, self.tree.nogoods
        work, glue, nogoods = (new - old for new, old in zip(now, self.noted, strict=True))
        fading, self.noted = 1 - work / (work + MEMORY * now[0] + 1), now
        self.work = fading * self.work + work
        self.glue = fading * self.glue + glue
        self.nogoods = fading * self.nogoods + nogoods
        if best is not self.best:
            self.best, self.improved = best, now[0]

    def favour(self) -> float:
        """Above 1 if a proof is within reach, and 1 until there is a solution."""
        if self.best is None:
            return 1.0
        spent = self.noted[0]
        settled = min(1.0, (spent - self.improved) / (MEMORY * spent + 1))
        most = 1 + (MOST - 1) * settled * PATIENCE / (PATIENCE + spent)
        return min(max((EVEN / self._mean_glue()) ** 4, LEAST), most)

    def distance(self) -> float:
        """The logarithm of the work that a proof would take, up to a constant."""
        return self._mean_glue() + log2((self.work + 1) / (self.nogoods + 1))

    def _mean_glue(self) -> float:
        return (self.glue + EVEN) / (self.nogoods + 1)
