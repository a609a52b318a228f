"""A loop of solving and cutting, as the root of a search runs it."""

from math import inf

from fzn_sugar.relaxation.cuts.separation import Separation
from fzn_sugar.relaxation.program import Program
from fzn_sugar.relaxation.simplex.inspection import InspectedSimplex


def activity(weights, point):
    return sum(weight * point[column] for column, weight in weights.items())


def holds(row, point):
    weights, lower, upper = row
    total = activity(weights, point)
    return (lower is None or lower <= total) and (upper is None or total <= upper)


class Loop:
    """Minimise the costs. `distort` changes a row on its way into the simplex."""

    def __init__(self, bounds, rows, costs, distort=lambda weights: weights):
        self.program, self.simplex, self.distort = Program(), InspectedSimplex(), distort
        self.active, self.size = [], 0
        for (low, high), cost in zip(bounds, costs, strict=True):
            self.program.add_column(low, high)
            self.simplex.add_column(cost, low, high)
        for row in rows:
            self.add(row)
        self.program.model_rows = len(rows)
        self.separation = Separation(self.program, self.simplex.simplex)

    def add(self, row):
        weights, lower, upper = row
        self.program.rows.add(weights, lower, upper)
        self.simplex.add_row(
            self.distort(weights),
            -inf if lower is None else lower,
            inf if upper is None else upper,
        )
        self.active.append(self.size)
        self.size += 1

    def solve(self):
        return self.simplex.solve(10**7) == "optimal"

    def cut(self, point, cheap=False):
        cuts = self.separation.separate_at(point, self.active, cheap).listed()
        for cut in cuts:
            self.add(cut)
        return cuts

    def bound(self, rounds, cheap=False):
        for _ in range(rounds):
            if not self.solve() or not self.cut(self.simplex.values(), cheap):
                break
        assert self.solve()
        return self.simplex.objective()
