"""Random linear and mixed programs: as models, and as HiGHS solves them."""

from math import inf
from random import Random

import highspy

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Constraint, IntSet, Output
from fzn_sugar.search.horizon import Horizon
from fzn_sugar.search.options import Options
from fzn_sugar.search.solver import Solver

KINDS = ("plain", "degenerate", "scaled", "free", "tight", "conditional", "charges")


class Program:
    """Minimise the costs. A row is its weights, its side, whether it is an equation, and the 0/1
    column that switches it on, if any."""

    def __init__(self, seed):
        self.random = random = Random(seed)
        self.kind = KINDS[seed % len(KINDS)]
        size = random.choice([6, 14, 14, 30])
        share = random.choice([0, 0.3, 0.6])
        self.whole = [random.random() < share for _ in range(random.randint(1, size))]
        self.bounds = list(map(self._bounds, self.whole))
        self.costs = [self._number() * (random.random() < 0.85) for _ in self.whole]
        self.rows = []
        self.point = [min(max(random.randint(-4, 6), low), high) for low, high in self.bounds]
        for _ in range(random.randint(1, size)):
            self._add_row()
        if self.kind == "charges":
            self._add_charges()
        if self.kind == "conditional":
            self._add_disjunctions()
        self.units = [1.0] * len(self.whole)
        self.row_units = [1.0] * len(self.rows)
        if self.kind == "scaled":
            self.units = [1.0 if it else 10.0 ** random.randint(-4, 4) for it in self.whole]
            self.row_units = [10.0 ** random.randint(-3, 5) for _ in self.rows]

    def _bounds(self, is_whole):
        random = self.random
        low = random.choice([0, 0, random.randint(-9, 3)])
        high = low + random.choice([0, 1, 1, 5, 20])
        if is_whole or self.kind in ("conditional", "charges"):
            return low, high + (0 if is_whole else 7.5)
        chance = 0.7 if self.kind == "free" else 0.15
        return (
            -inf if random.random() < chance else low,
            inf if random.random() < 2 * chance else high,
        )

    def _number(self):
        if self.kind == "degenerate":
            return self.random.choice([-1, 1, 1, 2])
        return self.random.randint(-99, 99) / 10 or 1

    def _add_row(self, switch=None):
        random, count = self.random, len(self.point)
        columns = random.sample(range(count), random.randint(1, min(count, 6)))
        weights = {column: self._number() for column in columns}
        if self.kind == "degenerate" and self.rows and random.random() < 0.3:
            weights = {x: -a for x, a in random.choice(self.rows)[0].items()}
        equal = random.random() < 0.25
        room = 0 if equal or self.kind == "degenerate" else random.randint(0, 150) / 10
        if switch is not None or (self.kind in ("tight", "free") and random.random() < 0.3):
            room -= random.randint(0, 120) / 10
        side = round(sum(a * self.point[x] for x, a in weights.items()) + room, 1)
        self.rows.append((weights, side, equal, switch))

    def _new_switch(self, cost):
        self.whole.append(True)
        self.bounds.append((0, 1))
        self.costs.append(cost)
        return len(self.whole) - 1

    def _add_charges(self):
        for x, (low, _) in enumerate(self.bounds[:]):
            switch = self._new_switch(self.random.randint(1, 300) / 10)
            self.rows.append(({x: 1, switch: -self.random.choice([30, 1000])}, low, False, None))

    def _add_disjunctions(self):
        for _ in range(self.random.randint(1, 5)):
            switches = [self._new_switch(self._number()) for _ in range(2)]
            for switch in switches:
                self._add_row(switch)
            self.rows.append((dict.fromkeys(switches, -1), -1, False, None))

    def model(self):
        """With each column and row in its own unit."""
        model, xs, integers = Model(), [], {}
        for column, (low, high) in enumerate(self.bounds):
            unit = self.units[column]
            xs.append(model.new_float(_short(low / unit), _short(high / unit)))
            if self.whole[column]:
                integers[column] = model.new_int(IntSet([(low, high)]))
                model.add(Constraint("int2float", [integers[column], xs[-1]]))
        for (weights, side, equal, switch), unit in zip(self.rows, self.row_units, strict=True):
            name = "float_lin_eq" if equal else "float_lin_le"
            scaled = [_short(a * unit * self.units[x]) for x, a in weights.items()]
            arguments = [scaled, [xs[x] for x in weights], _short(side * unit)]
            if switch is not None:
                holds, is_on = model.new_bool(), model.new_bool()
                name, arguments = f"{name}_reif", [*arguments, holds]
                model.add(Constraint("bool2int", [is_on, integers[switch]]))
                model.add(Constraint("bool_clause", [[holds], [is_on]]))
            model.add(Constraint(name, arguments))
        model.goal, model.objective = "minimize", model.new_float(-inf, inf)
        costs = [_short(cost * unit) for cost, unit in zip(self.costs, self.units, strict=True)]
        model.add(Constraint("float_lin_eq", [[*costs, -1.0], [*xs, model.objective], 0.0]))
        model.outputs.append(Output("xs", xs, ((1, len(xs)),)))
        return model

    def answer(self):
        """By HiGHS, without the units: the optimum, "infeasible" or "unbounded"."""
        if self._highs([0] * len(self.costs))[0] == "kInfeasible":
            return "infeasible"
        status, objective = self._highs(self.costs)
        assert status in ("kOptimal", "kUnbounded", "kUnboundedOrInfeasible"), status
        return objective if status == "kOptimal" else "unbounded"

    def _highs(self, costs):
        highs = highspy.Highs()
        options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "presolve": "off"}
        options |= {"mip_feasibility_tolerance": 1e-9, "mip_heuristic_run_feasibility_jump": False}
        for name, value in options.items():
            highs.setOptionValue(name, value)
        for column, (cost, bounds) in enumerate(zip(costs, self.bounds, strict=True)):
            highs.addCol(cost, *bounds, 0, [], [])
            if self.whole[column]:
                highs.changeColIntegrality(column, highspy.HighsVarType.kInteger)
        for weights, side, equal, switch in self.rows:
            for sign in [1, -1] if equal else [1]:
                row = {x: sign * a for x, a in weights.items()}
                big = 0 if switch is None else 5000
                row |= {switch: big} if big else {}
                highs.addRow(-inf, sign * side + big, len(row), list(row), list(row.values()))
        highs.run()
        return highs.getModelStatus().name, highs.getObjectiveValue()


def _short(number):
    return float(f"{number:.12g}")


def solve(model, **settings):
    """The solver, once it has ended, and its solutions, each of which has been verified."""
    options = Options()
    vars(options).update(settings, verify=True)
    solver, found = Solver(model, options), []
    horizon = Horizon(solver) if solver.task.clipped else None
    for solution in filter(None, solver.solutions()):
        found.append(solution)
        if horizon and horizon.is_unbounded_from(solution):
            solver.unbounded = True
            break
    solver.exhausted = solver.exhausted and not (horizon and horizon.doubt())
    return solver, found


def outcome(solver, found):
    if not solver.exhausted:
        return "unbounded" if solver.unbounded else "unknown"
    return found[-1].objective if found else "infeasible"
