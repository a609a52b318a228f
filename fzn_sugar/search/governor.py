"""--learning auto in a long or divided enumeration, where progress can be measured in solutions.

After each term the other setting gets a short trial, and takes over if it finds solutions faster.
Terms double, but start short again after a change, so that a lucky trial costs little. Where
solutions are too rare to tell, the engine learns.
"""

from fzn_sugar.search.branching.tree import Tree

FIRST_TERM = 400_000  # Of work: some hundredths of a second.
TRIAL = 20  # One part in so many of a term, after a least amount of work:
LEAST_TRIAL = 150_000
ENOUGH = 5  # Solutions to expect of a trial, for it to say anything.
NOGOOD = 600  # The work of learning one clause, which the tree's own measure leaves out.


class Governor:
    def __init__(self, tree: Tree) -> None:
        self.tree, self.max_learnts = tree, tree.max_learnts
        self.term = FIRST_TERM
        self.rate_to_beat: float | None = None  # Set during a trial.
        self._begin(True, self.term)

    def note(self, solutions: int) -> None:
        """Call it between runs, with the number that the last one found."""
        self.solutions += solutions
        work, learning = self._work() - self.started, self.tree.e.learning
        if work < self.length:
            return
        rate = self.solutions / work
        trial = max(LEAST_TRIAL, self.term // TRIAL)
        if self.rate_to_beat is None and rate * trial >= ENOUGH:
            self.rate_to_beat = rate
            self._begin(not learning, trial)
            return
        if self.rate_to_beat is None:
            incumbent, winner = learning, True
        else:
            incumbent = not learning
            winner = learning if rate > self.rate_to_beat else incumbent
        self.term = 2 * self.term if winner == incumbent else FIRST_TERM
        self.rate_to_beat = None
        self._begin(winner, self.term)

    def _work(self) -> int:
        return self.tree.work() + NOGOOD * self.tree.nogoods

    def _begin(self, learning: bool, length: int) -> None:
        tree = self.tree
        if learning != tree.e.learning:
            # Clauses cost time even while none are learnt. A low limit has them dropped.
            tree.max_learnts = self.max_learnts if learning else 2
            tree.set_learning(learning)
        self.started, self.length, self.solutions = self._work(), length, 0
