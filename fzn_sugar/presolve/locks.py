"""What stands in the way of moving each variable up or down, in a solution that must stay as good.

An equation stands in the way of both, unless one of its variables can follow the others in some
direction: the objective, a term of the objective, a slack. Then it counts as an inequality. So does
a reified inequality whose result may always become true, or always false.
"""

from fzn_sugar.constraints.simplify import EQ, LE
from fzn_sugar.model.values import Var
from fzn_sugar.presolve.draft import Draft
from fzn_sugar.presolve.rows import Row

UP, DOWN = 1, -1


class Locks:
    def __init__(self, draft: Draft) -> None:
        self.draft, self.occurrences = draft, draft.occurrences()
        self.held = set(draft.called())  # These never move by themselves.
        self.counts = {UP: [0] * len(draft.kinds), DOWN: [0] * len(draft.kinds)}
        # By row: the way that its sum must not move, or 0 if it must not move at all.
        self.senses = {row: UP if row.is_plain(LE) else 0 for row in draft.living_rows(2)}
        for row, sense in self.senses.items():
            for way in [sense] if sense else [UP, DOWN]:
                self._count(row, way, 1)
            if row.result is not None:
                self.counts[UP][row.result] += 1
                self.counts[DOWN][row.result] += 1
        self.objective = None
        if isinstance(draft.model.objective, Var) and draft.model.goal != "satisfy":
            self.objective, sign, _ = draft.find(draft.model.objective.index)
            self.counts[sign if draft.model.goal == "minimize" else -sign][self.objective] += 1
        pending = list(self.occurrences)
        while pending:
            pending += self._follow(pending.pop())

    def _count(self, row: Row, way: int, step: int) -> None:
        along, against = self.counts[way], self.counts[-way]
        for x, a in row.weights.items():
            (along if a > 0 else against)[x] += step

    def _follow(self, x: int) -> list[int]:
        """Let x follow the only row that locks it one way. Returns the variables that it frees."""
        ways = [way for way in (UP, DOWN) if self.counts[way][x] == 1]
        if not ways or x in self.held or x in self.draft.holes:
            return []
        self.draft.spend(1 + len(self.occurrences[x]) // 8)
        row = next((it for it in self.occurrences[x] if not self.senses[it]), None)
        for way in ways if row else ():
            if row and (sense := self._sense(x, way, row)):
                self.senses[row] = sense
                self._count(row, -sense, -1)
                self.held.add(x)
                return list(row.weights)
        return []

    def _sense(self, x: int, way: int, row: Row) -> int:
        """The way that the rest of a row must not move, if x can follow it the other way."""
        if row.result is not None:
            return way if row.result == x and row.relation == LE else 0
        if row.relation != EQ or abs(row.weights[x]) != 1:
            return 0
        return way * row.weights[x] if self.draft.implied(x, row)[way == UP] else 0
