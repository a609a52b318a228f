"""Choosing a neighbourhood: which variables of a group to relax, while the rest are held."""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec, clamp, int64s, wide
from cython.cimports.fzn_sugar.engine.terms import Term, as_term, view_of
from cython.cimports.fzn_sugar.propagators.comparisons import Comparisons
from cython.cimports.fzn_sugar.search.branching.activity import Activity, Snapshot
from cython.cimports.fzn_sugar.search.branching.brancher import Hints, draw
from cython.cimports.libc.stdint import int8_t, int32_t, int64_t, uint64_t

from fzn_sugar.propagators.precedences import Precedences

if not cython.compiled:
    from cython.cimports.fzn_sugar.search.strategies.neighbourhoods.group import Tie


class Group:
    if not cython.compiled:
        nodes: Vec[int64_t]  # The terms that can be relaxed.
        positions: Vec[int64_t]  # How far along its array each is,
        columns: Vec[int64_t]  # and how far along its row.
        ties: Vec[Tie]
        relaxed: Vec[int8_t]
        only_true: bool  # Whether the ties are conditions, which bind only where they are true.
        random: uint64_t

    def __init__(
        self,
        nodes: list[Term],
        positions: list[int],
        columns: list[int],
        seed: uint64_t,
        conditions: list[tuple[Term, int, int]] | None = None,
    ) -> None:
        """Without conditions between pairs of them, the nodes themselves are held."""
        self.nodes, self.positions, self.columns = int64s(nodes), int64s(positions), int64s(columns)
        self.random, self.only_true = seed, conditions is not None
        tie = cython.declare(Tie)
        for tie.x, tie.one, tie.other in conditions or [(x, i, i) for i, x in enumerate(nodes)]:
            self.ties.push(tie)

    def __len__(self) -> int:
        return self.nodes.size()

    def terms(self) -> list[Term]:
        return [self.nodes[i] for i in range(self.nodes.size())]

    def of_ones(self, seed: uint64_t) -> "Group":
        """The same 0/1 nodes, held only where they are 1."""
        ones: Group = Group(self.terms(), [], [], seed)
        ones.positions, ones.columns, ones.only_true = self.positions, self.columns, True
        return ones

    def relax(self, shape: str, count: int32_t, solution: Snapshot) -> None:
        """Choose about so many nodes: anywhere, or close by position, column or value."""
        self.relaxed.assign(self.nodes.size(), False)
        if shape == "random":
            self.relax_at_random(count)
            return
        keys = cython.declare(Vec[int64_t], self.columns if shape == "column" else self.positions)
        if shape == "value":
            for i in range(self.nodes.size()):
                keys[i] = solution.value(self.nodes[i])
        self.relax_runs(keys, count, 1 + self.below(3))

    def relax_only(self, places: list[int]) -> None:
        self.relaxed.assign(self.nodes.size(), False)
        for place in places:
            self.relaxed[place] = True

    def relaxed_places(self) -> list[int]:
        return [i for i in range(self.relaxed.size()) if self.relaxed[i]]

    def below(self, count: int64_t) -> int64_t:
        return draw(cython.address(self.random), count)

    def relax_at_random(self, count: int32_t) -> None:
        for i in range(self.nodes.size()):
            self.relaxed[i] = self.below(self.nodes.size() - i) < count
            count -= self.relaxed[i]

    def relax_runs(self, keys: Vec[int64_t], count: int32_t, runs: int32_t) -> None:
        order = cython.declare(Vec[int32_t])
        size = self.nodes.size()
        for i in range(size):
            order.push(i)
        order.sort_by(keys)
        for _ in range(runs):
            start = self.below(size)
            first = start
            while first > 0 and keys[order[first - 1]] == keys[order[start]]:
                first -= 1
            length: int32_t = (count + runs - 1) // runs
            for step in range(length):
                self.relaxed[order[(max(first, start - length + 1) + step) % size]] = True

    def hold(self, hints: Hints, solution: Snapshot) -> None:
        """Set the hints to what is not relaxed, in a random order."""
        hints.reset([], [])
        for tie in self.ties:
            value = solution.value(tie.x)
            if self.relaxed[tie.one] or self.relaxed[tie.other] or (self.only_true and not value):
                continue
            hints.add_at(self.below(hints.xs.size() + 1), tie.x, value)

    def scatter(self, e: Engine, activity: Activity) -> None:
        """Aim the relaxed nodes at random values, so that the same solution is not found again."""
        for i in range(self.nodes.size()):
            x = self.nodes[i]
            if self.relaxed[i]:
                span = clamp(wide(e.root_ub(x)) - e.root_lb(x))
                activity.aim(x, e.root_lb(x) + self.below(span + 1))


def order_group(e: Engine, seed: uint64_t) -> Group:
    """The group that holds the order of tasks and leaves their times free."""
    nodes: dict[int, int] = {}
    conditions = {}
    for propagator in e.owned:
        if isinstance(propagator, Precedences):
            group: Comparisons = propagator
            for row in group.rows:
                if e.is_open(row.when):
                    one = nodes.setdefault(group.view & ~1, len(nodes))
                    other = nodes.setdefault(view_of(row.other) & ~1, len(nodes))
                    conditions[row.when] = as_term(row.when), one, other
    return Group(list(nodes), list(nodes), list(nodes), seed, list(conditions.values()))
