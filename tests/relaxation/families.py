"""Mid-sized integer programs of several families, for the solver and for HiGHS."""

import highspy

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Annotation, Constraint, IntSet, Output


class Program:
    """Minimise the cost. A row is at most its side, or equal to it."""

    def __init__(self):
        self.bounds, self.costs, self.rows = [], [], []

    def column(self, cost, high=1, low=0):
        self.bounds.append((low, high))
        self.costs.append(cost)
        return len(self.costs) - 1

    def row(self, weights, side, equal=False):
        self.rows.append((weights, side, equal))

    def cost_of(self, values):
        """In exact integers. None unless they are a solution."""
        for weights, side, equal in self.rows:
            total = sum(weight * values[column] for column, weight in weights.items())
            if total > side or (equal and total < side):
                return None
        return sum(cost * value for cost, value in zip(self.costs, values, strict=True))

    def model(self):
        model = Model()
        xs = [model.new_int(IntSet([it])) for it in self.bounds]
        for weights, side, equal in self.rows:
            arguments = [list(weights.values()), [xs[it] for it in weights], side]
            model.add(Constraint("int_lin_eq" if equal else "int_lin_le", arguments))
        model.goal, model.objective = "minimize", model.new_int(IntSet([(-(10**9), 10**9)]))
        model.add(Constraint("int_lin_eq", [[*self.costs, -1], [*xs, model.objective], 0]))
        model.outputs.append(Output("xs", xs, ((1, len(xs)),)))
        order = (xs, Annotation("input_order"), Annotation("indomain_split"))
        model.annotations = [Annotation("int_search", order)]
        return model

    def optimum(self):
        """By HiGHS. None if there is no solution."""
        highs = highspy.Highs()
        for name, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
            highs.setOptionValue(name, value)
        for column, (cost, bounds) in enumerate(zip(self.costs, self.bounds, strict=True)):
            highs.addCol(cost, *bounds, 0, [], [])
            highs.changeColIntegrality(column, highspy.HighsVarType.kInteger)
        for weights, side, equal in self.rows:
            lower = side if equal else -highspy.kHighsInf
            highs.addRow(lower, side, len(weights), list(weights), list(weights.values()))
        highs.run()
        if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            return None
        assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        cost = self.cost_of(list(map(round, highs.getSolution().col_value)))
        assert cost is not None, "HiGHS's solution does not survive rounding"
        return cost


def knapsacks(p, random):
    xs = [p.column(-random.randint(30, 99), random.choice([1, 1, 3])) for _ in range(22)]
    for _ in range(4):
        p.row({x: random.randint(10, 99) for x in xs}, random.randint(500, 700))


def covering(p, random):
    xs = [p.column(random.randint(5, 12)) for _ in range(40)]
    for _ in range(70):
        p.row(dict.fromkeys(random.sample(xs, 4), -1), -1)


def independent_set(p, random):
    xs = [p.column(-random.randint(5, 12)) for _ in range(36)]
    for _ in range(130):
        p.row(dict.fromkeys(random.sample(xs, 2), 1), 1)


def generalised_assignment(p, random):
    """The capacities are so tight that some have no solution."""
    jobs = [[p.column(random.randint(5, 40)) for _ in range(4)] for _ in range(12)]
    for job in jobs:
        p.row(dict.fromkeys(job, 1), 1, equal=True)
    for machine in zip(*jobs, strict=True):
        p.row({x: random.randint(5, 25) for x in machine}, random.randint(26, 38))


def fixed_charges(p, random):
    flows = [[p.column(random.randint(1, 9), 90) for _ in range(5)] for _ in range(3)]
    for shop in zip(*flows, strict=True):
        p.row(dict.fromkeys(shop, 1), random.randint(20, 60), equal=True)
    for depot in flows:
        p.row(dict.fromkeys(depot, 1), random.randint(70, 100))
        for flow in depot:
            p.row({flow: 1, p.column(random.randint(50, 200)): -90}, 0)


def lot_sizing(p, random):
    before = p.column(0, 0)
    for _ in range(12):
        made, stock = p.column(random.randint(1, 4), 900), p.column(1, 900)
        p.row({before: 1, made: 1, stock: -1}, random.randint(10, 90), equal=True)
        p.row({made: 1, p.column(random.randint(80, 300)): -random.randint(100, 200)}, 0)
        before = stock


def general_integers(p, random):
    xs = [p.column(random.randint(-20, 20), 60, -60) for _ in range(8)]
    for _ in range(14):
        p.row(
            {x: random.randint(-30, 30) or 1 for x in random.sample(xs, 5)}, random.randint(0, 200)
        )


FAMILIES = [
    knapsacks,
    covering,
    independent_set,
    generalised_assignment,
    fixed_charges,
    lot_sizing,
    general_integers,
]
