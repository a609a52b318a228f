"""The propagator that solves the relaxation at a node, and reasons exactly from the answer.

It hears of no event. The search says which node to visit: the present one, or one on the way to it.
Each run is a slice of the work on that node. Until the rounds of cuts at the root are over, every
visit goes to the root.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import SLOWEST, Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE, Term, View
from cython.cimports.fzn_sugar.relaxation.certificate import Certificate
from cython.cimports.fzn_sugar.relaxation.cutting import Cutting
from cython.cimports.fzn_sugar.relaxation.inference import Inference
from cython.cimports.fzn_sugar.relaxation.pool import Pool
from cython.cimports.fzn_sugar.relaxation.program import Program
from cython.cimports.fzn_sugar.relaxation.rows import ENDLESS, LARGEST, Rows
from cython.cimports.fzn_sugar.relaxation.simplex.simplex import (
    CUTOFF,
    INFEASIBLE,
    OPTIMAL,
    UNBOUNDED,
    Simplex,
)
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libc.stdint import int32_t, int64_t

from fzn_sugar.relaxation.formulation import Blueprint, Formulation

if not cython.compiled:
    from cython.cimports.fzn_sugar.relaxation.propagator import CLOSED, SOLVED, UNDER_WAY

SLICE = cython.declare(int64_t, 400_000)  # Of work: some 2 ms.
PATIENCE = cython.declare(int64_t, 1000)  # The work on one node, for each entry of the program.
# What the engine charges for a run. Were it taken for the search's work, visits could earn visits.
RUN = cython.declare(int64_t, 400)
TOLERANCE = cython.declare(cython.double, 1e-6)  # It only decides what to try.


class Relaxation(Inference):
    if not cython.compiled:
        program: Program
        formulation: Formulation
        simplex: Simplex
        pool: Pool
        cutting: Cutting
        columns: Vec[int32_t]  # By variable: its column, or NONE.
        moment: int32_t  # The node, as the number of events before it.
        state: int32_t
        trusts_cutoff: bool  # Until the simplex stops at one that the certificate does not confirm.
        patience: int64_t
        begun: int64_t  # The work before this node.
        spent: int64_t  # The work that the engine has been charged.
        nodes: int64_t

    def __init__(self, e: Engine, formulation: Formulation, gain: Term) -> None:
        self.program, self.simplex, costs = formulation.program, Simplex(), formulation.costs()
        self.formulation = formulation
        self.columns.assign(e.roles.size(), NONE)
        for column, variable in enumerate(formulation.variables):
            self.columns[variable] = self.simplex.add_column(-costs[column], 0, 0)
            self.views.push(2 * variable)
        self.bounds.grow(2 * self.views.size())
        self.pool = Pool(self.program, self.simplex)
        self.cutting = Cutting(self.pool, formulation)
        self.certificate = Certificate(self.pool, costs)
        self.gain, self.state = gain, CLOSED
        self.ceiling = e.root_ub(gain) if e.level else e.ub(gain)
        _, self.factor, self.step, self.constant = formulation.objective
        self.patience = PATIENCE * (self.size() + 100)
        self.arity = 1 << 20  # No reason is asked for that is not needed.
        e.add(self, SLOWEST)

    def statistics(self) -> dict[str, int]:
        return {
            "relaxationNodes": self.nodes,
            "relaxationPivots": self.simplex.pivots,
            "relaxationCuts": self.cutting.count,
            "relaxationFailures": self.refutations,
            "relaxationNarrowings": self.narrowings,
        }

    def blueprint(self, with_cuts: bool) -> Blueprint:
        """Of the cuts it takes those that are in the simplex."""
        rows: Rows = Rows()
        for index in range(self.pool.uses.size()):
            if index < self.program.model_rows or (with_cuts and self.pool.uses[index].active):
                rows.copy(self.program.rows, index)
        return Blueprint(self.formulation, rows)

    def size(self) -> int:
        return self.program.rows.entries.size() + self.views.size()

    def open_share(self, e: Engine) -> float:
        """Of the columns, those that are not fixed at the root."""
        count: int32_t = sum([e.root_lb(view) < e.root_ub(view) for view in self.views])
        return (count + 10.0) / (self.views.size() + 10)

    def effect_of_cuts(self) -> tuple[float, float, float]:
        """The bound on the gain before and after the rounds at the root, and the entries of the
        cuts in the simplex for each of the model's rows there."""
        entries = [1, 0]
        for index in self.program.active:
            row = self.program.rows.rows[index]
            entries[index >= self.program.model_rows] += row.end - row.first
        before = (self.constant - self.step * self.cutting.first_bound) / self.factor
        after = (self.constant - self.step * self.cutting.last_bound) / self.factor
        return before, after, float(entries[1]) / entries[0]

    def visit(self, e: Engine, moment: int32_t) -> None:
        """Begin with a node. Schedule the propagator again while the state is UNDER_WAY."""
        self.moment, self.state, self.trusts_cutoff = moment, UNDER_WAY, True
        self.begun = self.spent
        self.nodes += 1
        e.schedule(self)

    def propagate(self, e: Engine) -> bool:
        consistent = True
        if e.ub(self.gain) > self.ceiling:
            consistent = e.set_ub(self.gain, self.ceiling, e.seal())
        if self.state == UNDER_WAY and consistent:
            self.load_bounds(e)
            consistent = self.take_step(e, SLICE)
            self.pool.work += RUN
            work = self.cutting.work()
            e.work += work - self.spent - RUN
            self.spent = work
        if not consistent or (self.state == UNDER_WAY and self.spent > self.begun + self.patience):
            self.state = CLOSED
        return consistent

    def take_step(self, e: Engine, max_work: int64_t) -> bool:
        """Solve, and leave the state UNDER_WAY if that is not the end of it."""
        status = self.solve(max_work, self.cutoff(e) if self.trusts_cutoff else INFINITY)
        if status == OPTIMAL:
            return self.use_point(e)
        if status == CUTOFF:
            self.trusts_cutoff = False
            return self.advise(e, True)
        if status == INFEASIBLE or (status == UNBOUNDED and not self.pool.activate_all()):
            self.state = CLOSED
            self.cutting.leave_root()
        return status != INFEASIBLE or self.advise(e, False)

    def solve(self, max_work: int64_t, cutoff: float) -> int32_t:
        """The simplex's status. If that is OPTIMAL, the program has its point."""
        status = self.simplex.solve(max_work, cutoff)
        if status == OPTIMAL:
            self.read_point()
        return status

    def read_point(self) -> None:
        for column in range(self.views.size()):
            self.program.values[column] = self.simplex.value(column)

    def load_bounds(self, e: Engine) -> None:
        e.moment = 0 if self.cutting.at_root else self.moment
        self.pool.work += 20 + self.views.size() // 2
        for column in range(self.views.size()):
            view = self.views[column]
            low, high = e.lb_then(view), e.ub_then(view)
            if low != self.bounds[2 * column] or high != -self.bounds[2 * column + 1]:
                self.bounds[2 * column], self.bounds[2 * column + 1] = low, -high
                self.confine(column, low, high)
            self.program.lows[column], self.program.highs[column] = e.root_lb(view), e.root_ub(view)

    def confine(self, column: int32_t, low: int64_t, high: int64_t) -> None:
        """Tell the simplex alone."""
        lower: cython.double = -INFINITY if low < -ENDLESS and low < high else low
        upper: cython.double = INFINITY if high > ENDLESS and low < high else high
        self.simplex.set_bounds(column, lower, upper)

    def cutoff(self, e: Engine) -> float:
        """The simplex minimises minus the score. Past this, the node has too little."""
        least = self.least_score(e)
        return INFINITY if least < -LARGEST else 1e-4 + 1e-11 * fabs(least) - least

    def use_point(self, e: Engine) -> bool:
        self.pool.note_solve()
        if self.pool.activate_violated():
            return True
        at_root = self.cutting.at_root
        if (at_root or e.level == 0 or self.could_narrow(e)) and not self.advise(e, True):
            return False
        if not self.cutting.separate() and not (at_root and e.level > 0):
            self.state = SOLVED
        return True

    def could_narrow(self, e: Engine) -> bool:
        """By a look at the reduced costs, which is cheaper than a certificate."""
        room = self.cutoff(e) - self.simplex.objective()
        self.pool.work += self.views.size() // 2
        for column in range(self.views.size()):
            width = cython.cast(cython.double, e.ub(self.views[column])) - e.lb(self.views[column])
            if width > 0 and width * fabs(self.simplex.reduced_cost(column)) > room:
                return True
        return room < 0

    def advise(self, e: Engine, with_score: bool) -> bool:
        """Infer from the simplex's duals, or from its ray."""
        self.certificate.multipliers.clear()
        for row in range(self.simplex.row_count()):
            multiplier = self.simplex.dual(row) if with_score else self.simplex.ray(row)
            self.certificate.multipliers.push(multiplier)
        self.pool.work += 2 * self.views.size()
        return self.infer(e, with_score)

    def cuts_off_point(self, e: Engine, view: View) -> bool:
        """Whether the lower bound of a view does."""
        column: int32_t = self.columns[view >> 1] if view >> 1 < self.columns.size() else NONE
        if column == NONE or e.lower[view] <= self.bounds[2 * column + (view & 1)]:
            return False
        value = self.program.values[column]
        return e.lower[view] > (-value if view & 1 else value) + TOLERANCE
