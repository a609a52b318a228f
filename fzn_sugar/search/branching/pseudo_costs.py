"""Reliability branching: on the column whose two branches are expected to cost the score the most.

The expectation is the pseudo-cost, the mean loss so far for a unit of rounding. Until that is
reliable, both branches are tried in the simplex. Activity tells equal columns apart.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE, Atom
from cython.cimports.fzn_sugar.relaxation.propagator import Relaxation
from cython.cimports.fzn_sugar.relaxation.simplex.simplex import CUTOFF, INFEASIBLE
from cython.cimports.fzn_sugar.search.branching.fractions import Fractions
from cython.cimports.fzn_sugar.search.branching.tree import Tree
from cython.cimports.libc.math import INFINITY, floor, llrint
from cython.cimports.libc.stdint import int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.search.branching.pseudo_costs import Mean

RELIABLE = cython.declare(int32_t, 3)  # Observations in each direction.
LOOKAHEAD = cython.declare(int32_t, 6)  # Trials running that find no better column.
TRIAL_SHARE = cython.declare(cython.double, 0.4)  # Of the relaxation's work.
ACTIVITY_WEIGHT = cython.declare(cython.double, 0.02)
# From this fraction on, the upward branch goes first, as it settles more.
UPWARD = cython.declare(cython.double, 0.3)
LEAST_LOSS = cython.declare(cython.double, 1e-6)


@cython.final
@cython.cclass
class PseudoCosts(Fractions):
    tree: Tree
    losses: Vec[Mean]  # By twice the variable, plus one for up. The last is that of all together.
    trial_work: int64_t
    # The last decision, until its loss is known.
    branch: int32_t
    distance: cython.double
    before: cython.double
    room: cython.double  # The loss that refutes it.
    conflicts: int64_t
    level: int32_t

    def __init__(self, tree: Tree, r: Relaxation, earlier: "PseudoCosts | None" = None) -> None:
        """It keeps what an earlier one on the same engine has observed."""
        Fractions.__init__(self, r)
        self.tree, self.branch = tree, NONE
        self.losses.grow(2 * tree.first_transient + 1)
        if earlier is not None:
            self.losses = cython.cast(PseudoCosts, earlier).losses

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def mean(self, branch: int32_t) -> cython.pointer[Mean]:
        """A branch is twice the column, plus one for up."""
        return self.losses.data() + self.r.views[branch >> 1] + (branch & 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose(self, e: Engine) -> Atom:
        self.observe_last(e)
        self.before = self.r.simplex.objective()
        self.room = self.r.cutoff(e) - self.before
        self.rank(e)
        self.branch = self.try_out(e)
        self.distance = self.distance_of(self.branch)
        self.conflicts, self.level = self.tree.conflicts, e.level
        return self.rounded(e, self.branch >> 1, self.branch & 1 == 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def observe_last(self, e: Engine) -> cython.void:
        if self.branch == NONE:
            return
        if self.tree.conflicts != self.conflicts:
            self.observe(self.branch, self.room / self.distance)
        elif e.level == self.level + 1:
            self.observe(self.branch, (self.r.simplex.objective() - self.before) / self.distance)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def observe(self, branch: int32_t, loss: cython.double) -> cython.void:
        if loss < 1e15:
            self.mean(branch)[0].total += max(loss, 0)
            self.mean(branch)[0].count += 1
            self.losses.back().total += max(loss, 0)
            self.losses.back().count += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def distance_of(self, branch: int32_t) -> cython.double:
        return 1 - self.fraction(branch >> 1) if branch & 1 else self.fraction(branch >> 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def expected(self, branch: int32_t) -> cython.double:
        mean = self.mean(branch)[0]
        if not mean.count:
            mean = self.losses.back()
        return self.distance_of(branch) * (mean.total / mean.count if mean.count else 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def worth(self, column: int32_t, down: cython.double, up: cython.double) -> cython.double:
        """Each of the two measures is scaled to lie between 0 and 1."""
        typical = self.losses.back().total / (2 * self.losses.back().count + 1) + LEAST_LOSS
        product = max(down / typical, LEAST_LOSS) * max(up / typical, LEAST_LOSS)
        activity = self.tree.activity.scores[self.r.views[column] >> 1]
        activity /= activity + 10 * self.tree.activity.increment
        return product / (product + 1) + ACTIVITY_WEIGHT * activity

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def rank(self, e: Engine) -> cython.void:
        """Put the fractional columns in order, the worthiest first."""
        keys, order = cython.declare(Vec[int64_t]), cython.declare(Vec[int32_t])
        for column in self.fractional:
            worth = self.worth(column, self.expected(2 * column), self.expected(2 * column + 1))
            order.push(keys.size())
            keys.push(-llrint(1e15 * worth))
        order.sort_by(keys)
        for i in range(order.size()):
            order[i] = self.fractional[order[i]]
        self.fractional.swap(order)
        e.work += 20 * order.size()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def try_out(self, e: Engine) -> int32_t:
        """The branch to take. One that the simplex refutes goes first, to be learnt from."""
        best, best_worth, misses, saved = self.fractional[0], -1.0, 0, False
        for column in self.fractional:
            down, up = self.expected(2 * column), self.expected(2 * column + 1)
            count = min(self.mean(2 * column)[0].count, self.mean(2 * column + 1)[0].count)
            if count < RELIABLE and self.can_afford_trial():
                if not saved:
                    self.r.simplex.checkpoint()
                saved, down = True, self.trial(e, 2 * column)
                up = 0 if down == INFINITY else self.trial(e, 2 * column + 1)
                if max(down, up) == INFINITY:
                    return 2 * column + (up == INFINITY)
            worth = self.worth(column, down, up)
            misses += 1
            if worth > best_worth:
                best, best_worth, misses = column, worth, 0
            if misses > LOOKAHEAD:
                break
        return 2 * best + (self.fraction(best) > UPWARD)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def can_afford_trial(self) -> cython.bint:
        return self.fractional.size() > 1 and self.trial_work <= TRIAL_SHARE * self.r.spent

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def trial(self, e: Engine, branch: int32_t) -> cython.double:
        """The loss of a branch, or as much of it as a short solve finds."""
        column, start = branch >> 1, self.r.simplex.work
        view, below = self.r.views[column], llrint(floor(self.r.program.values[column]))
        if branch & 1:
            self.r.confine(column, below + 1, e.ub(view))
        else:
            self.r.confine(column, e.lb(view), below)
        usual: int64_t = (self.r.spent - self.trial_work) // (self.r.nodes + 20)
        status = self.r.simplex.solve(2 * usual + 2000, self.before + self.room)
        loss: cython.double = (
            self.room if status == INFEASIBLE else self.r.simplex.objective() - self.before
        )
        self.r.simplex.rollback()
        self.trial_work += self.r.simplex.work - start
        self.observe(branch, loss / self.distance_of(branch))
        return INFINITY if status in (CUTOFF, INFEASIBLE) else loss
