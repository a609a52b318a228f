"""Linear programs as plain data, families of random ones, and HiGHS as their oracle."""

from dataclasses import dataclass, field
from math import inf

import highspy

from fzn_sugar.relaxation.simplex.inspection import InspectedSimplex


@dataclass
class Program:
    costs: list = field(default_factory=list)
    bounds: list = field(default_factory=list)  # By column: lower, upper.
    rows: list = field(default_factory=list)  # Coefficients by column, lower, upper.

    def simplex(self):
        simplex = InspectedSimplex()
        for cost, bounds in zip(self.costs, self.bounds, strict=True):
            simplex.add_column(cost, *bounds)
        for row in self.rows:
            simplex.add_row(*row)
        return simplex

    def highs(self):
        highs = highspy.Highs()
        settings = {"output_flag": False, "presolve": "off", "solver": "simplex", "threads": 1}
        for name, value in settings.items():
            highs.setOptionValue(name, value)
        for cost, bounds in zip(self.costs, self.bounds, strict=True):
            highs.addCol(cost, *bounds, 0, [], [])
        for entries, lower, upper in self.rows:
            highs.addRow(lower, upper, len(entries), list(entries), list(entries.values()))
        return highs

    def answer(self):
        """The status, and the optimum if there is one."""
        highs = self.highs()
        highs.run()
        if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            return "optimal", highs.getObjectiveValue()
        highs = Program([0] * len(self.costs), self.bounds, self.rows).highs()
        highs.run()
        feasible = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return "unbounded" if feasible else "infeasible", None

    def combination(self, multipliers):
        """By column, the sum of the multiplied rows."""
        total = [0.0] * len(self.costs)
        for multiplier, (entries, _, _) in zip(multipliers, self.rows, strict=True):
            for column, value in entries.items():
                total[column] += multiplier * value
        return total

    def lagrangian(self, multipliers, costs):
        """The lower bound that any multipliers give. Noise on an unbounded column counts as 0."""
        reduced = [a - b for a, b in zip(costs, self.combination(multipliers), strict=True)]
        sides = [row[1:] for row in self.rows] + self.bounds
        terms = [
            (factor, lower if factor > 0 else upper)
            for factor, (lower, upper) in zip(multipliers + reduced, sides, strict=True)
        ]
        return sum(factor * side for factor, side in terms if abs(side) < inf or abs(factor) > 1e-7)


def random_row(rng, point, spread=0):
    """A row that the point satisfies, or misses by about the spread at most."""
    columns = rng.sample(range(len(point)), rng.randint(1, min(len(point), 8)))
    entries = {column: rng.choice([-1, 1]) * rng.choice([1, 1, 2, 3, 7, 20]) for column in columns}
    centre = sum(value * point[column] for column, value in entries.items())
    centre += rng.randint(-spread, spread)
    lower, upper = centre - rng.choice([0, 0, 2, 9]), centre + rng.choice([0, 0, 2, 9])
    return entries, *rng.choice([(lower, upper), (lower, inf), (-inf, upper)])


def boxed(rng, spread=0):
    size = rng.choice([3, 10, 40, 90])
    point = [rng.randint(-5, 5) for _ in range(size)]
    return Program(
        [rng.choice([0, rng.randint(-30, 30), rng.randint(-3000, 3000)]) for _ in point],
        [(x - rng.randint(0, 6), x + rng.randint(0, 6)) for x in point],
        [random_row(rng, point, spread) for _ in range(rng.randint(1, size * 3 // 2))],
    )


def doubtful(rng):
    return boxed(rng, spread=rng.choice([3, 30]))


def open_ended(rng):
    program, chance = boxed(rng, spread=rng.choice([0, 0, 10])), rng.choice([0.1, 0.5, 0.9])
    program.bounds = [
        (-inf if rng.random() < chance else lower, inf if rng.random() < chance else upper)
        for lower, upper in program.bounds
    ]
    return program


def assignment(rng):
    size, dearest = rng.randint(2, 16), rng.choice([0, 2, 100])
    lines = [range(i * size, (i + 1) * size) for i in range(size)]
    lines += [range(i, size * size, size) for i in range(size)]
    costs = [rng.randint(0, dearest) for _ in range(size * size)]
    return Program(costs, [(0, 1)] * len(costs), [(dict.fromkeys(it, 1), 1, 1) for it in lines])


def partitioning(rng):
    size, dearest = rng.choice([6, 30, 70]), rng.choice([0, 1, 3, 1000])
    sets = [rng.sample(range(size), rng.randint(2, 6)) for _ in range(4 * size)]
    sides = rng.choice([(1, 1), (1, inf)])
    rows = [({j: 1 for j, it in enumerate(sets) if i in it}, *sides) for i in range(size)]
    costs = [rng.randint(min(1, dearest), dearest) for _ in sets]
    return Program(costs, [(0, 1)] * len(sets), rows)


def fixed_charges(rng):
    """Wide flows that each need a switch, by a big M, and an objective that is a column."""
    size, big = rng.choice([4, 15, 40]), 10 ** rng.randint(2, 6)
    rows = [({flow: 1, size + flow: -big}, -inf, 0) for flow in range(size)]
    for _ in range(size):
        flows = rng.sample(range(size), rng.randint(2, 4))
        rows.append(({flow: rng.randint(1, 9) for flow in flows}, rng.randint(1, big), inf))
    prices = [rng.randint(1, 20) for _ in range(size)] + [rng.randint(1, big) for _ in range(size)]
    rows.append((dict(enumerate([*prices, -1])), 0, 0))
    bounds = [(0, big)] * size + [(0, 1)] * size + [(0, 10**10)]
    return Program([0] * 2 * size + [1], bounds, rows)


def rescaled(rng, program, digits):
    """The same program, with other units for each row and column."""
    units = [10 ** rng.uniform(-digits, digits) for _ in program.costs]
    rows = []
    for entries, lower, upper in program.rows:
        factor = 10 ** rng.uniform(-digits, digits)
        scaled = {column: value * factor * units[column] for column, value in entries.items()}
        rows.append((scaled, lower * factor, upper * factor))
    return Program(
        [cost * unit for cost, unit in zip(program.costs, units, strict=True)],
        [
            (low / unit, high / unit)
            for (low, high), unit in zip(program.bounds, units, strict=True)
        ],
        rows,
    )


FAMILIES = [boxed, doubtful, open_ended, assignment, partitioning, fixed_charges]
