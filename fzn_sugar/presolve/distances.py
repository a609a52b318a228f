"""Distances that are only compared with constants: |x - y| <= k is x - y <= k and y - x <= k.

The comparisons then run on x and y themselves. The distance goes, and `unused.py` takes out the
difference. Those two would move with every bound of x and of y.
"""

from fzn_sugar.constraints.simplify import EQ, LE
from fzn_sugar.light_typing import Any
from fzn_sugar.model.values import Constraint, Var
from fzn_sugar.presolve.draft import Draft
from fzn_sugar.presolve.rows import Row, Weights, opposite


def split_distances(draft: Draft) -> None:
    if any(call.name == "int_abs" for call, _ in draft.calls):
        distances = Distances(draft)
        draft.calls = [it for it in draft.calls if not distances.split(it.constraint)]


class Difference:
    """A weighted sum, plus a constant."""

    def __init__(self, draft: Draft, weights: Weights, constant: int) -> None:
        self.draft, self.weights, self.constant = draft, weights, constant

    def widest(self) -> int:
        return max(abs(end + self.constant) for end in self.draft.span(self.weights))

    def at_most(self, limit: int, result: int | None) -> Row:
        """The row that bounds its size, for the caller to add."""
        return Row(dict.fromkeys(self._compare(LE, limit), -1), LE, -2, result)

    def exactly(self, size: int) -> Row:
        return Row(dict.fromkeys(self._compare(EQ, size), -1), LE, -1)

    def _compare(self, relation: str, right: int) -> list[int]:
        """Two new Booleans: whether it stands in the relation, and whether its negation does."""
        plus, minus = self.draft.new_bool(), self.draft.new_bool()
        self.draft.add(Row(self.weights.copy(), relation, right - self.constant, plus))
        self.draft.add(Row(opposite(self.weights), relation, right + self.constant, minus))
        return [plus, minus]


class Distances:
    def __init__(self, draft: Draft) -> None:
        self.draft, self.occurrences, self.uses = draft, draft.occurrences(), draft.pins()

    def split(self, call: Constraint) -> bool:
        """Returns whether rows have taken the place of the call."""
        if call.name != "int_abs":
            return False
        draft, (operand, size) = self.draft, call.arguments
        difference = self._difference(operand)
        if difference is None:
            return False
        if isinstance(size, int):
            draft.add(difference.exactly(size) if size >= 0 else difference.at_most(size, None))
        elif isinstance(size, Var) and self._is_only_compared(size.index):
            self._replace(size.index, difference)
            draft.definitions.append((size.index, call))
        else:
            return False
        draft.counts["Distances"] += 1
        return True

    def _is_private(self, x: int) -> bool:
        return self.uses[x] == 1 and x not in self.draft.links and x not in self.draft.holes

    def _difference(self, operand: Any) -> Difference | None:
        """If the operand is there only to hand one on."""
        if type(operand) is not Var or not self._is_private(operand.index):
            return None
        x, rows = operand.index, self.occurrences[operand.index]
        if len(rows) != 1 or not rows[0].is_plain(EQ) or len(rows[0].weights) != 3:
            return None
        sign = rows[0].weights[x]
        weights = {y: -sign * a for y, a in rows[0].weights.items() if y != x}
        return Difference(self.draft, weights, sign * rows[0].right) if abs(sign) == 1 else None

    def _is_only_compared(self, x: int) -> bool:
        rows, alone = self.occurrences[x], ({x: 1}, {x: -1})
        return self._is_private(x) and all(it.relation == LE and it.weights in alone for it in rows)

    def _replace(self, size: int, difference: Difference) -> None:
        """Say of the difference what the rows and the domain said of its size."""
        draft, rows = self.draft, self.occurrences[size]
        comparisons = [(it.weights[size], it.right, it.result) for it in rows]
        if draft.highs[size] < difference.widest():
            comparisons.append((1, draft.highs[size], None))
        if draft.lows[size] > 0:
            comparisons.append((-1, -draft.lows[size], None))
        for sign, right, result in comparisons:
            row = difference.at_most(right if sign > 0 else -right - 1, result)
            if sign < 0:
                row.negate()
            draft.add(row)
        for row in rows:
            row.alive = False
