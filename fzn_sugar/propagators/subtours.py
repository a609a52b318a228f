"""The successors form one cycle, and every node off it is its own successor.

Given that the successors differ, this checks cycles and keeps each path of fixed arcs from closing
while a node outside it has to be visited (Caseau and Laburthe). One pass over the nodes.
`NoCircuit` is the negation.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import LINEAR, WAKE, Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import Vec, int32s, int64s
from cython.cimports.fzn_sugar.engine.terms import NONE, Literal, Term, as_atom
from cython.cimports.libc.stdint import int32_t, int64_t


@cython.final
@cython.cclass
class Subtours(Propagator):
    """Nodes count from 0, and the xs from `first`. Every value of the xs has its literal."""

    xs: Vec[int64_t]
    first: int64_t
    skipped: Vec[int32_t]  # By node: the literal that it is its own successor.
    successors: Vec[int32_t]  # NONE unless it is fixed to another node.
    entered: Vec[int32_t]
    paths: Vec[int32_t]  # By node: the start of its path.
    ends: Vec[int32_t]  # By that start.

    def __init__(self, e: Engine, xs: list[Term], first: int, skipped: list[Literal]) -> None:
        self.xs, self.first, self.skipped = int64s(xs), first, int32s(skipped)
        self.successors = self.ends = int32s([NONE] * len(xs))
        e.add(self, LINEAR)
        for i in range(self.xs.size()):
            e.on_fix(self.xs[i], self, WAKE)
            e.on_false(self.skipped[i], self, WAKE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        count = self.xs.size()
        self.entered.assign(count, 0)
        self.paths.assign(count, NONE)
        for i in range(count):
            self.successors[i] = NONE
            if e.is_fixed(self.xs[i]) and not e.is_true(self.skipped[i]):
                successor = self.successors[i] = e.lb(self.xs[i]) - self.first
                if self.entered[successor]:
                    return True  # The successors do not differ, which is about to be noticed.
                self.entered[successor] = 1
        for i in range(count):
            if not self.entered[i]:
                self.trace(i)
        for i in range(count):
            if self.paths[i] == NONE:
                self.trace(i)
                return self.skip_all_outside(e, i)
        return self.keep_paths_open(e)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def trace(self, start: int32_t) -> cython.void:
        node = start
        while node != NONE and self.paths[node] == NONE:
            self.paths[node], self.ends[start] = start, node
            node = self.successors[node]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def skip_all_outside(self, e: Engine, cycle: int32_t) -> cython.bint:
        if e.learning:
            self.need_path(e, cycle)
            e.need_value(self.xs[self.ends[cycle]])
        reason = e.seal()
        for i in range(self.xs.size()):
            if self.paths[i] != cycle and not e.set_true(self.skipped[i], reason):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def keep_paths_open(self, e: Engine) -> cython.bint:
        oldest = self.visited_outside(e, NONE)
        if oldest == NONE:
            return True
        other = self.visited_outside(e, self.paths[oldest])
        for start in range(self.xs.size()):
            if self.entered[start] or self.successors[start] == NONE:
                continue
            witness = other if self.paths[oldest] == start else oldest
            last = self.xs[self.ends[start]]
            if witness != NONE and e.contains(last, self.first + start):
                if e.learning:
                    self.need_path(e, start)
                    e.need(self.skipped[witness] ^ 1)
                if not e.exclude(last, self.first + start, e.seal()):
                    return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def visited_outside(self, e: Engine, path: int32_t) -> int32_t:
        """Of the nodes off a path, the one that has had to be visited for longest, or NONE."""
        found: int32_t = NONE
        since = e.events.size()
        for i in range(self.xs.size()):
            if self.paths[i] != path and e.is_false(self.skipped[i]):
                event = e.event_of(as_atom(self.skipped[i] ^ 1))
                if event == NONE:
                    return i
                if event < since:
                    found, since = i, event
        return found

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def need_path(self, e: Engine, start: int32_t) -> cython.void:
        node = start
        while node != self.ends[start]:
            e.need_value(self.xs[node])
            node = self.successors[node]


@cython.final
@cython.cclass
class NoCircuit(Propagator):
    """when -> the successors are not a circuit, or a subcircuit. It waits until all are fixed."""

    xs: Vec[int64_t]
    first: int64_t
    may_skip: cython.bint
    when: Literal

    def __init__(
        self, e: Engine, xs: list[Term], first: int, may_skip: bool, when: Literal
    ) -> None:
        self.xs, self.first, self.may_skip, self.when = int64s(xs), first, may_skip, when
        e.add(self, LINEAR)
        for i in range(self.xs.size()):
            e.on_fix(self.xs[i], self, WAKE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        visited: int32_t = 0
        start: int64_t = 0
        for i in range(self.xs.size()):
            x: Term = self.xs[i]
            if not e.is_fixed(x) or not self.first <= e.lb(x) < self.first + self.xs.size():
                return True
            if e.lb(x) != self.first + i:
                visited, start = visited + 1, i
            elif not self.may_skip:
                return True
        node = start
        for step in range(1, visited + 1):
            node = e.lb(self.xs[node]) - self.first
            if (node == start) != (step == visited):
                return True
        return e.set_false(self.when, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        for i in range(self.xs.size()):
            e.need_value(self.xs[i])
