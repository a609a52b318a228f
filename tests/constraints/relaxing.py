"""Holds the relaxation of a loaded model to all its solutions: rows, cuts, bounds and reasons."""

from fzn_sugar.relaxation.cuts.separation import Separation
from fzn_sugar.relaxation.formulation import Formulation
from fzn_sugar.relaxation.inspection import InspectedRelaxation
from fzn_sugar.relaxation.linearisation import Linearisation
from fzn_sugar.relaxation.objective import expand
from fzn_sugar.relaxation.products import multiply_rows
from fzn_sugar.relaxation.program import Program
from fzn_sugar.relaxation.simplex.inspection import InspectedSimplex

DIVES = 3


class ForcedFormulation(Formulation):
    """As if some more variables were in rows, which brings in their definitions and links."""

    def __init__(self, r, gain, forced):
        self.forced = [x for x in forced if r.lb(2 * x) < r.ub(2 * x)]
        super().__init__(r, expand(r, gain))

    def _close(self, used):
        used.update(self.forced)
        return super()._close(used)


class RelaxationCheck:
    """It works on a `Workbench` that knows its solutions, and stands at the root."""

    def __init__(self, bench, gain=None, liar=None):
        self.bench, self.b, self.e, self.inspector = bench, bench.b, bench.e, bench.inspector
        self.random, self.liar = bench.random, liar
        self.values = list(zip(*bench.solutions, strict=False))  # By variable, then by solution.
        self.gain = self.random.choice([*bench.terms, self.b.constant(0)]) if gain is None else gain
        if gain is None and self.random.random() < 0.5:
            self.gain = self.b.negated(self.gain)

    def run(self):
        """Returns the relaxation's statistics."""
        if self.random.random() < 0.5 and self.inspector.first_open() is not None:
            self.bench.decide()
            self.inspector.propagate()
        self.build()
        self.inspector.backtrack(0)
        self.check_rows(self.relaxation.program.rows.listed())
        self.check_objective()
        self.check_cuts()
        feasible = self.random.random() < 0.3 or self.visit(None)
        for _ in range(DIVES if feasible else 0):
            self.dive()
        self.check_rows(self.relaxation.program.rows.listed()[self.relaxation.program.model_rows :])
        assert all(gain <= self.relaxation.ceiling for gain in self.gains)
        if feasible:
            self.check_reformulation()
        return self.relaxation.statistics()

    def check_reformulation(self):
        r = Linearisation(self.e, self.bench.permanent)
        objective = self.relaxation.blueprint(True).lay_out(r)
        self.formulation = Formulation(r, objective)
        self.check_rows(self.formulation.program.rows.listed())
        self.check_objective()

    def build(self):
        r = Linearisation(self.e, self.bench.permanent)
        r.read(self.b.record, lean=self.random.random() < 0.2)
        multiply_rows(r)
        for weights, limit, equal in [*r.sums, *(it for x in r.definitions.values() for it in x)]:
            self.check_sum(weights, limit if equal else None, limit)
        x, sign, offset = r.parts(self.gain)
        self.gains = [total + offset for total in self.totals({x: sign} if x >= 0 else {})]
        share = self.random.choice([0, 0.5, 1, 1])
        forced = [x for x in range(self.bench.permanent) if self.random.random() < share]
        self.formulation = ForcedFormulation(r, self.gain, forced)
        self.bounds = [(r.lb(2 * x), r.ub(2 * x)) for x in self.formulation.variables]
        self.relaxation = InspectedRelaxation(self.e, self.formulation, self.gain)
        self.relaxation.listen_to(self.liar)

    def totals(self, weights):
        totals = [0] * len(self.bench.solutions)
        for x, weight in weights.items() if totals else ():
            totals = [a + weight * value for a, value in zip(totals, self.values[x], strict=True)]
        return totals

    def check_sum(self, weights, lower, upper):
        if totals := self.totals(weights):
            assert lower is None or lower <= min(totals), f"a solution breaks {lower} <= {weights}"
            assert upper is None or max(totals) <= upper, f"a solution breaks {weights} <= {upper}"

    def check_rows(self, rows):
        variables = self.formulation.variables
        for weights, lower, upper in rows:
            self.check_sum({variables[column]: a for column, a in weights.items()}, lower, upper)

    def check_objective(self):
        weights, factor, step, constant = self.formulation.objective
        for gain, score in zip(self.gains, self.totals(weights), strict=True):
            assert factor * gain <= step * score + constant

    def check_cuts(self):
        """At points that the simplex would never give."""
        program = Program()  # A copy, as this changes which rows are active.
        for low, high in self.bounds:
            program.add_column(low, high)
        for row in self.relaxation.program.rows.listed():
            program.rows.add(*row)
            program.model_rows += 1
        separation = Separation(program, InspectedSimplex().simplex)
        for circuit in self.formulation.circuits():
            separation.add_circuit(*circuit)
        for resource in self.formulation.resources():
            separation.add_resource(*resource)
        for shares in ([0, 0.5, 0.5, 1], [0, 0, 0, 0.3, 0.9, 1]):
            point = [low + (high - low) * self.random.choice(shares) for low, high in self.bounds]
            separation.separate_at(point, list(range(program.model_rows)))
            self.check_rows(cut for _, cut in separation.offered())

    def dive(self):
        """Each visit is to the present node, or to one on the way to it."""
        moments, consistent = [0], True
        while consistent and self.inspector.first_open() is not None:
            if self.random.random() < 0.4 and not self.b.is_fixed(self.gain):
                low, high = self.b.lb(self.gain), self.b.ub(self.gain)
                wanted = self.random.choice([*self.gains[:1], max(self.gains, default=high), high])
                self.inspector.decide_lb(self.gain, max(low + 1, min(wanted, high)))
            else:
                self.bench.decide()
            consistent = self.inspector.propagate()
            moments.append(self.relaxation.present(self.e))
            if consistent and self.random.random() < 0.8:
                consistent = self.visit(self.random.choice([None, self.random.choice(moments)]))
        self.inspector.backtrack(0)

    def visit(self, moment):
        first = self.relaxation.present(self.e)
        self.relaxation.begin(self.e, moment)
        consistent = self.inspector.propagate()
        while consistent and self.relaxation.resume(self.e):
            consistent = self.inspector.propagate()
        if self.e.level:
            self.bench.check_reasons(consistent, first)
        else:
            assert consistent or not self.bench.solutions
            for x, values in enumerate(self.values[: self.bench.permanent]):
                assert self.b.lb(2 * x) <= min(values) and max(values) <= self.b.ub(2 * x)
        return consistent
