"""Neighbourhoods of a schedule, in which the tasks that are held keep their order and may move.

On each resource, every such task follows those from which it takes over its share.
"""

import cython
from cython.cimports.fzn_sugar.engine.domains import PLAIN
from cython.cimports.fzn_sugar.engine.engine import LINEAR, WAKE, Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import Vec, clamp, int64s, wide
from cython.cimports.fzn_sugar.engine.terms import FALSE, Literal, Term, as_term
from cython.cimports.fzn_sugar.search.branching.activity import Snapshot
from cython.cimports.fzn_sugar.search.branching.brancher import Hints
from cython.cimports.fzn_sugar.search.branching.tree import Tree
from cython.cimports.fzn_sugar.search.strategies.neighbourhoods.group import Group
from cython.cimports.libc.stdint import int32_t, int64_t

from fzn_sugar.light_typing import Any


@cython.final
@cython.cclass
class KeptOrder(Propagator):
    """guard -> start[tail] + lag <= start[head], for each arc. New arcs come with a new guard."""

    starts: Vec[int64_t]
    guard: Literal
    tails: Vec[int32_t]
    heads: Vec[int32_t]
    lags: Vec[int64_t]
    arcs_of: Vec[Vec[int32_t]]  # By 2 * task: those that leave it. Then those that enter.

    def __init__(self, e: Engine, starts: list[Term]) -> None:
        self.starts, self.guard = int64s(starts), FALSE
        self.arcs_of.grow(2 * self.starts.size())
        e.add(self, LINEAR)
        for task in range(self.starts.size()):
            e.on_lb(self.starts[task], self, 2 * task)
            e.on_ub(self.starts[task], self, 2 * task + 1)

    @cython.cfunc
    def renew(self, tree: Tree) -> None:
        """At the root."""
        tree.impose(as_term(self.guard ^ 1), 1)
        self.guard = tree.e.new_literal(PLAIN)
        tree.e.on_true(self.guard, self, WAKE)
        self.tails.clear()
        self.heads.clear()
        self.lags.clear()
        for i in range(self.arcs_of.size()):
            self.arcs_of[i].clear()

    @cython.cfunc
    def add(self, tail: int32_t, head: int32_t, lag: int64_t) -> None:
        self.arcs_of[2 * tail].push(self.lags.size())
        self.arcs_of[2 * head + 1].push(self.lags.size())
        self.tails.push(tail)
        self.heads.push(head)
        self.lags.push(lag)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        count: int32_t = self.lags.size() if e.is_true(self.guard) else 0
        for arc in range(count):
            if not self.push(e, arc, 0) or not self.push(e, count - 1 - arc, 1):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def notify(self, e: Engine, tag: int32_t) -> cython.bint:
        if e.is_true(self.guard) and not e.superseded():
            for arc in self.arcs_of[tag]:
                if not self.push(e, arc, tag & 1):
                    return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def push(self, e: Engine, arc: int32_t, backwards: int32_t) -> cython.bint:
        tail, head = self.starts[self.tails[arc]], self.starts[self.heads[arc]]
        e.work += 1
        if backwards:
            return e.set_ub(tail, clamp(wide(e.ub(head)) - self.lags[arc]), 2 * arc + 1)
        return e.set_lb(head, clamp(wide(e.lb(tail)) + self.lags[arc]), 2 * arc)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        arc = payload >> 1
        tail, head = self.starts[self.tails[arc]], self.starts[self.heads[arc]]
        e.need(self.guard)
        if payload & 1:
            e.need_ub(head, e.asked_ub(tail) + self.lags[arc])
        else:
            e.need_lb(tail, e.asked_lb(head) - self.lags[arc])


@cython.final
@cython.cclass
class Chains:
    """One resource."""

    tasks: Vec[int32_t]  # Their places in the group.
    durations: Vec[int64_t]
    demands: Vec[int64_t]
    presences: Vec[int64_t]
    capacity: Term

    def __init__(self, rows: list[tuple[int, int, int, int]], capacity: Term) -> None:
        self.capacity = capacity
        for place, duration, demand, present in rows:
            self.tasks.push(place)
            self.durations.push(duration)
            self.demands.push(demand)
            self.presences.push(as_term(present))

    @cython.cfunc
    def link(self, group: Group, solution: Snapshot, kept: KeptOrder) -> None:
        """A task takes what was never used, and then what has been free for longest."""
        by_start, by_end = cython.declare(Vec[int32_t]), cython.declare(Vec[int32_t])
        starts, ends = cython.declare(Vec[int64_t]), cython.declare(Vec[int64_t])
        left = cython.declare(Vec[int64_t])  # Of each task's share, to hand on.
        for i in range(self.tasks.size()):
            starts.push(solution.value(group.nodes[self.tasks[i]]))
            ends.push(clamp(wide(starts[i]) + solution.value(self.durations[i])))
            left.push(solution.value(self.demands[i]) * solution.value(self.presences[i]))
            if not group.relaxed[self.tasks[i]] and left[i] > 0 and ends[i] > starts[i]:
                by_start.push(i)
                by_end.push(i)
        by_start.sort_by(starts)
        by_end.sort_by(ends)
        unused, oldest = solution.value(self.capacity), 0
        for i in by_start:
            wanted: int64_t = max(0, left[i] - unused)
            unused -= left[i] - wanted
            while wanted > 0 and oldest < by_end.size() and ends[by_end[oldest]] <= starts[i]:
                giver = by_end[oldest]
                kept.add(self.tasks[giver], self.tasks[i], ends[giver] - starts[giver])
                taken: int64_t = min(wanted, left[giver])
                wanted, left[giver] = wanted - taken, left[giver] - taken
                oldest += left[giver] == 0


@cython.final
@cython.cclass
class Tasks(Group):
    """Its nodes are the starts."""

    tree: Tree
    resources: list[Any]
    kept: Any

    def __init__(self, tree: Tree, starts: list[Term], resources: list[Any], seed: int) -> None:
        Group.__init__(self, starts, list(range(len(starts))), [0] * len(starts), seed)
        self.tree, self.resources, self.kept = tree, resources, KeptOrder(tree.e, starts)

    def hold(self, hints: Hints, solution: Snapshot) -> None:
        """At the root. A task that is held also keeps its duration, demands and presence."""
        kept: KeptOrder = self.kept
        resource: Chains
        kept.renew(self.tree)
        hints.reset([as_term(kept.guard)], [1])
        for resource in self.resources:
            resource.link(self, solution, kept)
            self.tree.e.work += 16 * resource.tasks.size()
            for i in range(resource.tasks.size()):
                if not self.relaxed[resource.tasks[i]]:
                    self.keep(hints, resource.durations[i], solution)
                    self.keep(hints, resource.demands[i], solution)
                    self.keep(hints, resource.presences[i], solution)

    @cython.cfunc
    def keep(self, hints: Hints, x: Term, solution: Snapshot) -> None:
        if not self.tree.e.is_fixed(x):
            hints.add_at(hints.xs.size(), x, solution.value(x))
