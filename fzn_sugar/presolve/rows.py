"""The one form that presolve gives to comparisons, sums, clauses and their reified versions."""

from fzn_sugar.constraints.simplify import EQ, LE, NE

Weights = dict[int, int]  # By variable.
Form = frozenset[tuple[int, int]]


class Row:
    """`sum(weight * variable) relation right`. With a result, that Boolean says if it holds."""

    __slots__ = ("alive", "relation", "result", "right", "weights")

    def __init__(self, weights: Weights, relation: str, right: int, result: int | None = None):
        self.weights, self.relation, self.right, self.result = weights, relation, right, result
        self.alive = True

    def is_plain(self, relation: str) -> bool:
        return self.result is None and self.relation == relation

    def negate(self) -> None:
        if self.relation == LE:
            self.weights, self.right = opposite(self.weights), -self.right - 1
        else:
            self.relation = NE if self.relation == EQ else EQ

    def form(self) -> tuple[Form, int]:
        """What parallel rows have in common, and the sign that gives this row's weights."""
        if self.weights[min(self.weights)] > 0:
            return frozenset(self.weights.items()), 1
        return frozenset(opposite(self.weights).items()), -1

    def holds_at(self, total: int) -> bool:
        if self.relation == LE:
            return total <= self.right
        return (total == self.right) == (self.relation == EQ)

    def truth(self, least: int, most: int) -> bool | None:
        """Whether it holds, if that is the same for every sum in a range."""
        if self.relation == LE:
            return True if most <= self.right else False if least > self.right else None
        if least == most or not least <= self.right <= most:
            return self.holds_at(least)
        return None

    def add(self, times: int, equation: "Row") -> None:
        for x, a in equation.weights.items():
            if total := self.weights.pop(x, 0) + times * a:
                self.weights[x] = total
        self.right += times * equation.right


def opposite(weights: Weights) -> Weights:
    return {x: -a for x, a in weights.items()}
