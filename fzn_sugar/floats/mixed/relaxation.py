"""The propagator that solves a mixed program at a node.

It is a `Relaxation` to the branchers, which see only its integer columns. A float's column has its
declared bounds, unless it is boxed: those that rows imply would only blur the vertices.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import SLOWEST, Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.reals import high, number_of, set_high
from cython.cimports.fzn_sugar.engine.terms import NONE, View
from cython.cimports.fzn_sugar.floats.mixed.certificate import SafeSum
from cython.cimports.fzn_sugar.floats.mixed.pool import MixedPool
from cython.cimports.fzn_sugar.relaxation.propagator import CLOSED, SOLVED, UNDER_WAY, Relaxation
from cython.cimports.fzn_sugar.relaxation.simplex.simplex import (
    CUTOFF,
    INFEASIBLE,
    OPTIMAL,
    UNBOUNDED,
    UNFINISHED,
)
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libc.stdint import INT64_MAX, int8_t, int32_t, int64_t

from fzn_sugar.floats.mixed.layout import Layout

SLICE = cython.declare(int64_t, 400_000)  # Of work: some 2 ms.
PATIENCE = cython.declare(int64_t, 20_000)  # The work on one node, for each entry of the program.
IDLE = cython.declare(int32_t, 30)  # The solves after which a slack row may leave.
ENDLESS = cython.declare(cython.double, 1e15)  # To the simplex, a bound beyond this is none.
TOLERANCE = cython.declare(cython.double, 1e-9)  # It only decides what to try.


class Separator:
    """What adds cuts. This one adds none."""

    if not cython.compiled:
        count: int64_t

    def separate(self, e: Engine) -> bool:
        """At an optimal point. Returns whether the program must be solved again."""
        return False


class MixedRelaxation(Relaxation):
    if not cython.compiled:
        rows: MixedPool
        proof: SafeSum
        separator: Separator
        declared: Vec[float]  # By twice the column, plus one for its negation: a lower bound.
        follows: Vec[int8_t]  # By column: whether it has the engine's bounds.
        is_condition: Vec[int8_t]  # By literal.
        gain_view: View  # Or NONE.
        has_float_gain: bool
        offset: float  # With the simplex's objective, it makes minus the gain.
        definition: int32_t  # The row that is in the costs, which never leaves,
        times: float  # so many times.
        status: int32_t  # Of the last solve.

    def __init__(self, e: Engine, layout: Layout) -> None:
        floats = layout.floats
        self.rows, self.separator = MixedPool(layout), Separator()
        self.simplex, self.proof = self.rows.simplex, SafeSum(self.rows)
        self.program = layout.formulation.program
        for column in range(self.rows.whole):
            self.views.push(self.rows.views[column])
        self.columns.assign(e.roles.size(), NONE)
        self.is_condition.grow(2 * e.roles.size())
        for column, view in enumerate(layout.views):
            self.columns[view >> 1] = column
            self.follows.push(view not in floats.declared or view in floats.boxed)
            lower, upper = floats.written.get(view, (-INFINITY, INFINITY))
            self.declared.push(cython.cast(cython.double, lower))
            self.declared.push(cython.cast(cython.double, -upper))
        for row in layout.rows:
            self.is_condition[row.when] = True
        self.ceiling = INT64_MAX  # The gain's own bound says all.
        self.gain_view = NONE if layout.gain is None else layout.gain
        self.has_float_gain = self.gain_view & ~1 in floats.declared
        self.offset, (self.definition, self.times) = layout.constant, layout.definition
        self.state, self.patience, self.arity = CLOSED, PATIENCE * (self.size() + 100), 1 << 20
        e.add(self, SLOWEST)

    def size(self) -> int:
        return self.rows.columns.size() + self.rows.views.size()

    def statistics(self) -> dict[str, int]:
        return {
            "relaxationNodes": self.nodes,
            "relaxationPivots": self.simplex.pivots,
            "relaxationCuts": self.separator.count,
            "relaxationFailures": self.refutations,
            "relaxationNarrowings": self.proof.narrowings,
        }

    # For a leaf.

    def is_solved(self) -> bool:
        return self.state == SOLVED

    def point(self) -> dict[int, float]:
        """Where the simplex stands, on the floats, whether or not that is a solution."""
        columns = range(self.rows.whole, self.rows.views.size())
        return {self.rows.views[column]: self.simplex.value(column) for column in columns}

    def point_within(self, e: Engine, margin: float) -> dict[int, float] | None:
        """The vertex at which strict rows hold by a margin."""
        self.rows.margin, self.nodes = margin, self.nodes + 1
        with cython.nogil:
            self.load_bounds(e)
            status = self.solve(self.patience, INFINITY)
            while status == OPTIMAL and self.rows.activate_violated(e, False):
                status = self.solve(self.patience, INFINITY)
        self.rows.margin, self.state = 0, CLOSED
        return self.point() if status == OPTIMAL else None

    # Solving.

    def propagate(self, e: Engine) -> bool:
        if self.state != UNDER_WAY:
            return True
        self.load_bounds(e)
        consistent = self.take_step(e, SLICE)
        self.rows.work += 400
        work: int64_t = self.simplex.work + self.rows.work
        e.work += work - self.spent
        self.spent = work
        if not consistent or (self.state == UNDER_WAY and work > self.begun + self.patience):
            self.state = CLOSED
        return consistent

    def take_step(self, e: Engine, max_work: int64_t) -> bool:
        self.status = self.solve(max_work, self.cutoff(e) if self.trusts_cutoff else INFINITY)
        if self.status == OPTIMAL:
            return self.use_point(e)
        if self.status == CUTOFF:
            self.trusts_cutoff = False
            return self.advise(e, True)
        if self.status == UNBOUNDED and self.rows.activate_violated(e, True):
            return True
        if self.status != UNFINISHED:
            self.state = CLOSED
        return self.status != INFEASIBLE or self.advise(e, False)

    def bound_of(self, e: Engine, column: int32_t, side: int32_t) -> float:
        """The lower bound that the simplex is to have for a column, or for its negation."""
        bound = self.declared[2 * column + side]
        if self.follows[column]:
            bound = number_of(e.lower[self.rows.views[column] ^ side], self.rows.is_float(column))
        return bound

    def load_bounds(self, e: Engine) -> None:
        self.rows.follow(e)
        self.rows.work += self.rows.views.size()
        for column in range(self.rows.views.size()):
            lower, upper = self.bound_of(e, column, 0), -self.bound_of(e, column, 1)
            is_wide: cython.bint = lower < upper
            self.simplex.set_bounds(
                column,
                -INFINITY if is_wide and lower < -ENDLESS else lower,
                INFINITY if is_wide and upper > ENDLESS else upper,
            )

    def read_point(self) -> None:
        for column in range(self.rows.views.size()):
            self.rows.values[column] = self.simplex.value(column)
        for column in range(self.views.size()):
            self.program.values[column] = self.rows.values[column]

    def cutoff(self, e: Engine) -> float:
        if self.gain_view == NONE:
            return INFINITY
        least = number_of(e.lower[self.gain_view], self.has_float_gain)
        return 1e-11 * (fabs(least) + fabs(self.offset) + 1) - least - self.offset

    def use_point(self, e: Engine) -> bool:
        if self.rows.activate_violated(e, False):
            return True
        if self.gain_view != NONE and (e.level == 0 or self.could_narrow(e)):
            if not self.advise(e, True):
                return False
        if not self.separator.separate(e):
            count = self.rows.active.size()
            self.rows.retire(IDLE)
            if self.rows.active.size() == count:
                self.state = SOLVED
        return True

    def could_narrow(self, e: Engine) -> bool:
        room = self.cutoff(e) - self.simplex.objective()
        self.rows.work += self.views.size()
        for column in range(self.views.size()):
            width = cython.cast(cython.double, e.ub(self.views[column])) - e.lb(self.views[column])
            if width > 0 and width * fabs(self.simplex.reduced_cost(column)) > room:
                return True
        return room < 0

    def is_stale(self, e: Engine, first: int32_t) -> bool:
        """Whether the events from one on call for another solve. With NONE, also those of the
        root, which are not kept."""
        if self.state == CLOSED:
            return e.events.size() > first and e.level > 0
        conditions: cython.bint = first == NONE
        for index in range(max(first, 0), e.events.size()):
            view = e.events[index].view
            conditions |= view < self.is_condition.size() and self.is_condition[view] != 0
            if self.is_cut_off(e, view):
                return True
        for view in range(2 * self.columns.size() if first == NONE else 0):
            if self.is_cut_off(e, view):
                return True
        for index in range(self.rows.model_lines if conditions else 0):
            line = cython.address(self.rows.lines[index])
            is_idle: cython.bint = line.place == NONE or (
                self.simplex.variables[self.simplex.slacks[line.place]].given_upper == INFINITY
                and line.upper < INFINITY
            )
            if is_idle and self.rows.is_violated(e, index):
                return True
        return False

    def is_cut_off(self, e: Engine, view: View) -> bool:
        """Whether the lower bound of a view has moved past the point."""
        if view >> 1 >= self.columns.size() or self.columns[view >> 1] == NONE:
            return False
        column = self.columns[view >> 1]
        it = cython.address(self.simplex.variables[self.simplex.columns[column]])
        bound, value = self.bound_of(e, column, view & 1), self.rows.values[column]
        loaded: cython.double = it.given_lower
        if view & 1:
            value, loaded = -value, -it.given_upper
        return bound > max(loaded, -ENDLESS) and bound > value + TOLERANCE * (1 + fabs(value))

    # Reasoning.

    def advise(self, e: Engine, with_score: bool) -> bool:
        """Infer from the simplex's duals, or from its ray."""
        self.proof.multipliers.clear()
        for row in range(self.simplex.row_count()):
            self.proof.multipliers.push(
                -(self.simplex.dual(row) if with_score else self.simplex.ray(row))
            )
        if with_score and self.times != 0:
            self.proof.multipliers.data()[self.definition] = (
                self.proof.multipliers[self.definition] + self.times
            )
        self.proof.start()
        if not self.proof.add_up(e):
            return True
        gain: View = self.gain_view if with_score else NONE
        if not self.is_conclusive(e, with_score) and self.proof.find_vague(e, gain):
            is_valid: cython.bint = self.proof.enclose(e)
            if self.refutes(e, with_score) and not (is_valid and self.is_conclusive(e, with_score)):
                with cython.gil:
                    is_valid = self.proof.cancel_exactly(e)
            if not is_valid:
                return True
        if self.proof.endless == NONE and self.proof.slack < 0:
            self.refutations += 1
            return self.proof.refute(e)
        if e.level == 0 and self.has_float_gain:
            bound = self.proof.ceiling(self.gain_view)
            is_news: cython.bint = bound + TOLERANCE * fabs(bound) < high(e, self.gain_view)
            if is_news and not set_high(e, self.gain_view, bound, e.seal()):
                return False
        return self.proof.narrow(e, self.gain_view)

    def refutes(self, e: Engine, with_score: bool) -> bool:
        """Whether the simplex's answer, if it is right, refutes the node."""
        return not with_score or self.simplex.objective() > self.cutoff(e)

    def is_conclusive(self, e: Engine, with_score: bool) -> bool:
        """Whether the sum bears out what matters of the simplex's answer."""
        if self.refutes(e, with_score):
            return self.proof.endless == NONE and self.proof.slack < 0
        claimed = -self.simplex.objective() - self.offset
        noise: cython.double = 1e-7 * (1 + fabs(claimed))
        return e.level > 0 or self.proof.ceiling(self.gain_view) < claimed + noise
