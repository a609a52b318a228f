"""The steps of the search: repair a violated node at the least weighted cost, or raise its weight.

A trial is a chain of changes, each of which repairs a node that those before it broke. On a
permutation, a cardinality or an exactly-one group, that makes a swap. The best prefix counts.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE, at_least, at_most
from cython.cimports.fzn_sugar.engine.trail import DECIDED
from cython.cimports.fzn_sugar.search.branching.brancher import Brancher, Hints
from cython.cimports.fzn_sugar.search.branching.tree import Tree
from cython.cimports.fzn_sugar.search.strategies.violations.network import (
    BUCKET,
    EXTREME,
    FREE,
    SUM,
)
from cython.cimports.fzn_sugar.search.strategies.violations.repairs import Repairs
from cython.cimports.fzn_sugar.search.strategies.violations.scores import (
    Change,
    distance,
    nearest,
)
from cython.cimports.libc.math import INFINITY, exp2
from cython.cimports.libc.stdint import INT32_MAX, INT64_MAX, int32_t, int64_t

EPSILON = cython.declare(cython.double, 1e-7)  # A cost within this of zero is none.
LOOSE = cython.declare(int32_t, 2)  # A node of less looseness needs a chain of changes to keep it.
ADAPTATION = cython.declare(cython.double, 0.1)  # How fast the temperature follows the heat.
MAX_INCREMENT = cython.declare(cython.double, 1e4)  # Beyond it, all weights are scaled down.


def hinted_values(brancher: Brancher) -> dict[int, int]:
    """Those of a warm start, by term."""
    hints: Hints = cython.cast(Hints, brancher)
    return {hints.xs[k]: hints.values[k] for k in range(hints.xs.size())}


@cython.final
@cython.cclass
class Walk(Repairs):
    variables: Vec[int32_t]  # The free nodes that matter.
    kept: Vec[int64_t]  # By node: its value when the fewest nodes were violated.
    moved: Vec[int32_t]  # The variables that may have changed since.
    fewest = cython.declare(int32_t, visibility="readonly")
    goal: int32_t  # The node of the gain, or NONE.
    reached = cython.declare(int64_t, visibility="readonly")  # The gain of the kept values.

    samples: int32_t  # The trials of a step.
    depth: int32_t  # The most changes of a trial.
    tenure: int32_t  # The most steps for which a changed variable is tabu.
    growth: float  # Of the increment of weights, at each use.
    base: float  # What any violation costs, beside its size in grains.
    heat: float  # The share of uphill steps to take.
    increment: float
    temperature: float

    best: Vec[Change]  # The best trial of the step,
    least: float  # and its cost.
    tried: Vec[Change]  # The trials of the step that were a single change.
    broken: int32_t  # The node for the trial to repair next, or NONE.

    def __init__(self, e: Engine, seed: int) -> None:
        Repairs.__init__(self)
        self.e, self.random, self.goal = e, seed, NONE

    def finish(self, goal: int32_t) -> None:
        """After `connect`. The goal is a node that nothing reads, or NONE."""
        self.goal = goal
        if goal != NONE:
            self.at(goal).high = INT64_MAX >> 2
        for x in self.order:
            if self.nodes[x].kind == FREE and self.nodes[x].edge_count and not self.is_constant(x):
                self.variables.push(x)
        self.kept.grow(self.nodes.size())

    def terms(self) -> list[int]:
        """Of the variables. NONE for a Boolean that the engine leaves loose."""
        return [self.nodes[x].a for x in self.variables]

    def free_nodes(self) -> list[int]:
        """For the tests."""
        return [x for x in self.variables]  # noqa: C416

    def record(self) -> tuple[int, int]:
        """It changes whenever better values are kept."""
        return self.fewest, self.reached

    def kept_values(self) -> list[int]:
        return [self.kept[x] for x in self.variables]

    def values(self) -> list[int]:
        return [self.nodes[x].value for x in self.variables]

    def random_values(self) -> list[int]:
        return [self.between(self.nodes[x].low, self.nodes[x].high) for x in self.variables]

    def set_style(
        self, samples: int, depth: int, tenure: int, growth: float, base: float, heat: float
    ) -> None:
        self.samples, self.depth, self.tenure = samples, depth, tenure
        self.growth, self.base, self.heat = growth, base, heat

    def start(self, values: list[int]) -> None:
        """From these values of the variables, or the nearest allowed, with equal weights."""
        for k in range(self.variables.size()):
            node = self.at(self.variables[k])
            node.value = nearest(values[k], node.low, node.high)
            node.raw, node.b = self.allowed(self.variables[k], node.value, True), 0
            self.kept[self.variables[k]] = node.raw
        self.work += 12 * self.variables.size()
        with cython.nogil:
            self.refresh()
            for x in self.order:
                self.at(x).weight = 1
        self.moved.clear()
        self.increment, self.temperature, self.fewest = 1, 1, INT32_MAX
        self.keep()

    def demand(self, gain: int64_t) -> None:
        """From now on, a lesser gain is a violation. The kept values are given up."""
        node = self.at(self.goal)
        node.low = gain
        node.value = max(node.raw, gain)
        self.note_violation(self.goal)
        self.fewest = INT32_MAX
        self.keep()

    def confirm(self, tree: Tree) -> bool:
        """From the root, have the engine take the kept values at once, and complete them.

        Decisions that share a level cannot be analysed, so at a conflict this only returns False.
        The caller restarts in either case.
        """
        with cython.nogil:
            holds: cython.bint = tree.settle()
            self.e.open_level()
            for x in self.variables:
                term: int64_t = self.nodes[x].a
                value: int64_t = self.kept[x]
                if holds and term != NONE:
                    holds = self.e.enforce(at_least(term, value), DECIDED, 0)
                    holds = holds and self.e.enforce(at_most(term, value), DECIDED, 0)
            holds = holds and self.e.propagate()
            while holds and not self.e.interrupted:
                decision = tree.activity.decide(self.e)
                if decision.view == NONE:
                    break
                self.e.decide(decision)
                holds = self.e.propagate()
            self.work += 4 * self.variables.size()
        return bool(holds and not self.e.interrupted)

    def run(self, work: int64_t) -> None:
        """For so much work, or until nothing is violated and there is no goal to raise."""
        with cython.nogil:
            end = self.work + work
            while self.work < end and not self.violated.empty():
                self.step()
                self.keep()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def keep(self) -> cython.void:
        """Note a record. Past a solution, the walk goes on for a better one."""
        if self.violated.size() >= self.fewest and not self.violated.empty():
            return
        self.fewest = self.violated.size()
        for x in self.moved:
            self.kept[x] = self.nodes[x].value
        self.moved.clear()
        if self.goal != NONE:
            node = self.at(self.goal)
            self.reached = node.raw
            if self.fewest == 0:
                node.low = node.value = node.raw + 1
                self.note_violation(self.goal)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def step(self) -> cython.void:
        self.steps += 1
        self.work += 10
        x: int32_t = self.violated[self.below(self.violated.size())]
        self.least = INFINITY
        self.tried.clear()
        for sample in range(self.samples):
            change = self.repair(x)
            if change.node != NONE and self.is_new(change):
                self.try_chain(change)
            if self.least < -EPSILON and 2 * sample >= self.samples:
                break
        if self.least >= -EPSILON:
            self.raise_weight(x)
        if self.least < INFINITY and self.accepts(self.least):
            self.take_best()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def accepts(self, cost: float) -> cython.bint:
        """As in annealing, at a temperature that follows the heat."""
        if cost < EPSILON:
            return cost < -EPSILON or self.one_in(2)
        if self.heat == 0:
            return False
        accepted: cython.bint = self.below(1 << 30) < exp2(30 - cost / self.temperature)
        self.temperature *= 1 + ADAPTATION * (self.heat - accepted)
        return accepted

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_new(self, change: Change) -> cython.bint:
        for other in self.tried:
            if other.node == change.node and other.value == change.value:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def try_chain(self, change: Change) -> cython.void:
        while change.node != NONE:
            self.chain.push(change)
            self.change(change.node, change.value)
            cost = self.assess()
            if cost < self.least:
                self.least = cost
                self.best.clear()
                for link in self.chain:
                    self.best.push(link)
            if self.broken == NONE or self.chain.size() >= self.depth:
                break
            change = self.repair(self.broken)
            if change.node == NONE:
                change = self.repair(self.broken)
        if self.chain.size() == 1:
            self.tried.push(self.chain[0])
        self.chain.clear()
        self.undo()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def assess(self) -> cython.double:
        """What the trial costs. It goes on with a node that only a further change can keep, or
        else with the one that it hurt most, if mending that would make it the best."""
        cost: float = 0
        worst: float = 0
        rigid: int32_t = NONE
        lowest: int32_t = LOOSE
        self.broken = NONE
        for old in self.log:
            node = self.at(old.node)
            before = distance(old.value, node.low, node.high)
            after = distance(node.raw, node.low, node.high)
            if before == after:
                continue
            extra: float = (after - before) / cython.cast(cython.double, node.grain)
            extra = node.weight * (extra + self.base * ((after > 0) - (before > 0)))
            cost += extra
            if extra > worst:
                worst, self.broken = extra, old.node
            if extra > 0 and self.looseness(old.node) < lowest:
                rigid, lowest = old.node, self.looseness(old.node)
        self.work += 6 + self.log.size()
        if rigid != NONE:
            self.broken = rigid
        elif cost - worst >= min(self.least, 0):
            self.broken = NONE
        return cost

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def looseness(self, x: int32_t) -> int32_t:
        """Less than LOOSE for a crowded count, an equation or a fixed distance of the variables."""
        node = self.at(x)
        if node.kind == BUCKET:
            tally = self.at(self.inputs[node.first])
            is_crowded: cython.bint = 5 * tally.count >= 4 * tally.b
            return node.level - 2 if is_crowded else LOOSE
        if node.low == node.high and node.kind in (SUM, EXTREME):
            return node.level - (node.kind == EXTREME)
        return LOOSE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def take_best(self) -> cython.void:
        for change in self.best:
            self.change(change.node, change.value)
            self.at(change.node).b = self.steps + 1 + self.below(self.tenure + 1)
            self.moved.push(change.node)
        self.commit()
        if self.moved.size() > 2 * self.variables.size():
            self.moved.clear()
            for x in self.variables:
                self.moved.push(x)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def raise_weight(self, x: int32_t) -> cython.void:
        """A growing increment makes the older raises fade."""
        self.at(x).weight += self.increment
        self.increment *= self.growth
        if self.increment > MAX_INCREMENT:
            for y in self.order:
                self.at(y).weight = max(1.0, self.nodes[y].weight / self.increment)
            self.temperature /= self.increment
            self.increment = 1
            self.work += self.order.size()
