"""Branch and bound on the floats of a leaf, when some constraints are not linear.

A node is linearised, which may refute or narrow it. Then descents look for a point, if they are
due. Then the argument whose function strays most from the linearisation is halved. A point may lie
anywhere in the box that the other branchers left, and not only in the node.

A linearisation costs as much as dozens of nodes, and saves all or none. So spells with it and
without it take turns, and what is learnt carries over.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.reals import floor_of
from cython.cimports.fzn_sugar.engine.terms import NONE, Atom, View, make_atom, opposite
from cython.cimports.fzn_sugar.intervals.operations import evaluate
from cython.cimports.fzn_sugar.search.branching.brancher import AGAIN, PAUSE, Brancher
from cython.cimports.fzn_sugar.search.branching.tree import Tree
from cython.cimports.fzn_sugar.search.floats.attempts import Attempts
from cython.cimports.fzn_sugar.search.floats.halves import (
    can_split,
    is_out_of_range,
    lower_half,
    middle,
)
from cython.cimports.fzn_sugar.search.floats.network import ROW, Network
from cython.cimports.fzn_sugar.search.floats.outer import NARROWED, REFUTED, SOLVED, UNSOLVED, Outer
from cython.cimports.fzn_sugar.search.floats.point import Point
from cython.cimports.libc.math import INFINITY, fabs, isfinite
from cython.cimports.libc.stdint import int32_t, int64_t

from fzn_sugar.constraints.floats.system import Floats
from fzn_sugar.search.options import Options

FAINT = cython.declare(cython.double, 1e-3)  # The say of a function that has no multiplier.
SPELL = cython.declare(int64_t, 20_000_000)  # The work of one with linearisations: about 0.1 s.


@cython.final
@cython.cclass
class NonLinear(Brancher):
    """It passes with a point, or with a box that it can do nothing with."""

    tree: Tree
    network: Network
    outer: Outer
    point: Point
    attempts: Attempts
    floats: Floats
    gain: View  # Or NONE.
    relaxes: cython.bint
    is_hasty = cython.declare(cython.bint, visibility="public")  # To pause after one descent.
    gave_up = cython.declare(cython.bint, visibility="public")

    # Each pair is equal until backtracking undoes the leaf, or the node is left.
    leaves: int64_t
    leaf: int64_t
    visits: int64_t
    visit: int64_t
    leaf_level: int32_t
    fruitful_leaf: int64_t
    is_listing: cython.bint  # Whether each point has to lie in its node.
    decisions: Vec[Atom]  # By level: the last that it made there.

    outcome: int32_t  # Of the node's linearisation.
    scores: Vec[cython.double]  # By column.
    widths: Vec[cython.double]  # The same, before any search.
    has_point: cython.bint
    stuck = cython.declare(cython.bint, visibility="public")

    def __init__(
        self, tree: Tree, floats: Floats, options: Options, gain: int | None, seed: int = 0
    ) -> None:
        self.tree, self.floats, self.gain = tree, floats, NONE if gain is None else gain
        self.network = Network(floats, gain)
        self.outer, self.point = Outer(self.network), Point(self.network)
        self.attempts = Attempts(self.point, options.float_tolerance, options.float_gap, seed)
        self.relaxes = options.relaxation != "off"
        self.leaf = self.visit = self.fruitful_leaf = NONE
        for column in range(self.network.floats):
            bounds = self.network.bounds(tree.e, column)
            self.widths.push(bounds.high - bounds.low)

    def pruning(self) -> Brancher:
        return Pruning(self)

    def suggest(self, values: dict[int, float]) -> None:
        """Where the first descent starts."""
        if self.attempts.count == 0:
            for x, value in values.items():
                self.attempts.best[self.network.columns[x]] = value
            self.attempts.has_best = True

    def complete(self) -> dict[int, float] | None:
        """The point that it passed with."""
        if self.has_point:
            point = {x: self.attempts.best[i] for i, x in enumerate(self.floats.declared)}
            if self.floats.accepts(point, self.attempts.tolerance):
                return point
        self.stuck = True
        return None

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def decide(self, e: Engine) -> Atom:
        before = self.point.work
        decision = self.advance(e)
        e.work += self.point.work - before
        self.visits += decision.view != AGAIN
        return decision

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def advance(self, e: Engine) -> Atom:
        self.follow_leaf(e)
        if self.is_hasty:
            if self.attempts.next(e, cython.NULL):
                return self.hand_over()
            self.gave_up = True
            return make_atom(PAUSE, 0)
        if self.narrows(e):
            return make_atom(AGAIN, 0)
        advice = self.outer.values.data() if self.outcome == SOLVED else cython.NULL
        if self.attempts.is_due(e.work - self.point.work):
            return self.hand_over() if self.attempts.next(e, advice) else make_atom(AGAIN, 0)
        if self.attempts.look_at(e, advice):
            return self.hand_over()
        column = self.choose(e)
        if column != NONE:
            return self.split(e, column)
        if self.attempts.last(e, advice):
            return self.hand_over()
        self.has_point = False
        return make_atom(AGAIN if e.interrupted else NONE, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def narrows(self, e: Engine) -> cython.bint:
        """Linearise the node, if that is still to do. True if it changed the engine."""
        if self.visit == self.visits:
            return False
        events, before = e.events.size(), self.outer.work
        self.outcome = UNSOLVED
        if self.linearises(e):
            self.outcome = self.outer.run(e, self.attempts.best.data())
        e.work += self.outer.work - before
        self.visits += 1
        if self.outcome == REFUTED:
            self.tree.recover()
        elif self.outcome != NARROWED:
            e.save(cython.address(self.visit), self.visits)
        return self.outcome == REFUTED or e.events.size() > events

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def linearises(self, e: Engine) -> cython.bint:
        """In two spells of three with an objective, in one without, and before giving a box up."""
        spell = (e.work - self.point.work) // SPELL % 3
        is_due: cython.bint = spell == 0 or (spell == 1 and self.gain != NONE)
        return (self.relaxes and is_due) or self.choose(e) == NONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def hand_over(self) -> Atom:
        self.has_point, self.fruitful_leaf = True, self.leaves
        return make_atom(NONE, 0)

    # The box in which points are wanted.

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def follow_leaf(self, e: Engine) -> cython.void:
        # Only a listing of solutions asks a leaf for more, with no float objective to improve.
        self.is_listing |= self.gain == NONE and self.leaf == self.fruitful_leaf == self.leaves
        is_new_node: cython.bint = self.visit != self.visits
        if self.leaf != self.leaves or (self.is_listing and is_new_node) or self.is_led(e):
            self.leaves += 1
            e.save(cython.address(self.leaf), self.leaves)
            self.leaf_level = e.level
            self.point.enter(e)
            self.attempts.is_fresh = True
        self.attempts.floor = -INFINITY
        if self.gain != NONE:
            limits = self.point.limits[self.network.goal]
            least = max(e.root_lb(self.gain), self.imposed())
            self.attempts.floor = max(
                floor_of(least), -limits.high if self.gain & 1 else limits.low
            )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_led(self, e: Engine) -> cython.bint:
        """Whether another brancher has made a decision within the leaf."""
        for level in range(self.leaf_level, e.level):
            if level >= self.decisions.size():
                return True
            event, own = e.events[e.levels[level].events], self.decisions[level]
            if event.view != own.view or event.bound != own.bound:
                return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def imposed(self) -> int64_t:
        for fact in self.tree.facts:
            if fact.view == self.gain:
                return fact.bound
        return self.tree.e.root_lb(self.gain)

    # Bisection.

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose(self, e: Engine) -> int32_t:
        """The column of the best score, or NONE if splitting is of no more use."""
        self.scores.assign(self.network.floats, 0.0)
        for index in range(self.network.relations.size()):
            relation = self.network.relations[index]
            if relation.operation != ROW:
                urgency = self.urgency(index)
                for place in range(2):
                    column = self.network.operand(relation, place)
                    if is_out_of_range(e, self.network.views[column]):
                        return NONE
                    if can_split(e, self.network.views[column]):
                        self.scores[column] += max(urgency * self.breadth(e, column), 1e-300)
        best: int32_t = 0
        for column in range(self.scores.size()):
            if self.scores[column] > self.scores[best]:
                best = column
        return best if self.scores[best] > 0 else NONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def urgency(self, index: int32_t) -> cython.double:
        """What a function's error at the simplex's point is worth."""
        if self.outcome != SOLVED:
            return 1
        relation, values = self.network.relations[index], self.outer.values.data()
        x, y = self.network.operand(relation, 0), self.network.operand(relation, 1)
        z = self.network.operand(relation, 2)
        error = fabs(evaluate(relation.operation, values[x], values[y]) - values[z])
        error = error + 1e-14 if isfinite(error) else 1.0
        return error * (self.outer.stakes[index] + FAINT / self.extent(z, values[z]))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def breadth(self, e: Engine, column: int32_t) -> cython.double:
        """The share of its first range that a float still has."""
        bounds = self.network.bounds(e, column)
        return (bounds.high - bounds.low) / self.extent(column, middle(bounds.low, bounds.high))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def extent(self, column: int32_t, value: float) -> cython.double:
        width, size = self.widths[column], max(1.0, fabs(value))
        return min(width, 1e3 * size) if width > 1e-12 * size else size

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def split(self, e: Engine, column: int32_t) -> Atom:
        """The half with the simplex's point goes first, but one that is bounded before that."""
        bounds, decision = self.network.bounds(e, column), lower_half(e, self.network.views[column])
        target = 0.0
        if self.outcome == SOLVED and bounds.high - bounds.low < INFINITY:
            target = self.outer.values[column]
        if target >= middle(bounds.low, bounds.high):
            decision = opposite(decision)
        self.decisions.grow(e.level + 1)
        self.decisions[e.level] = decision
        return decision


@cython.final
@cython.cclass
class Pruning(Brancher):
    """Linearises a node for another brancher, and passes when that is done."""

    search: NonLinear

    def __init__(self, search: NonLinear) -> None:
        self.search = search

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def decide(self, e: Engine) -> Atom:
        if self.search.narrows(e):
            return make_atom(AGAIN, 0)
        self.search.visits += 1
        return make_atom(NONE, 0)
