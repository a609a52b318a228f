"""A leaf is a node at which every integer is fixed. It is a solution if the floats have a point.

The point is a vertex of the simplex, or of an exact one where that does not settle it. With
non-linear constraints, it is whatever their search of the leaf finds.

A solution's gain is the cell just below its objective plus the gap. So one more is the least that
counts as better, as it is for an integer.
"""

from collections.abc import Iterator
from math import inf
from typing import Any

from fzn_sugar.constraints.floats.system import Point, floats_of
from fzn_sugar.constraints.loader import Loader
from fzn_sugar.engine.reals import cell
from fzn_sugar.floats.mixed.layout import Layout
from fzn_sugar.floats.mixed.leaf import ExactLeaf
from fzn_sugar.floats.mixed.rational import OutOfWork
from fzn_sugar.floats.mixed.relaxation import MixedRelaxation
from fzn_sugar.model.values import LIMIT, ModelError, Var
from fzn_sugar.relaxation.linearisation import Linearisation
from fzn_sugar.search.branching.brancher import Brancher
from fzn_sugar.search.branching.tree import Tree
from fzn_sugar.search.floats.visits import Visits, decisions_above, last_splits, refute, ub_above
from fzn_sugar.search.task import Task

LEAST_GAP = 1e-9
MARGINS = 1e-6, 5e-8  # By which the simplex is asked to keep strict rows.
# A strict row must hold by more than the others are broken, or x < y and x = y could both pass.
STRICT_MARGIN, STRICT_TOLERANCE = 1e-10, 1e-12
# Their digits, and the noise round them: that of the simplex, or of a bound that has given way.
SHORT_DECIMALS = (11, 1e-14), (8, 2e-12)
PATIENCE = 16  # The square of a streak of abandoned boxes, over this, is the levels to leave.
EXACT_WORK = 60  # The engine's work for an operation on fractions.
VIEW = (1 << 32) - 1  # The bits of a term that are its view.


class Leaves:
    def __init__(self, task: Task, loader: Loader, tree: Tree, gain: int, seed: int) -> None:
        self.task, self.loader, self.tree, self.b = task, loader, tree, loader.builder
        self.floats = floats = floats_of(self.b)
        self.any_gain = gain
        self.gain = gain if task.optimises and gain & ~1 in floats.declared else None  # If a float.
        self.gap = max(task.options.float_gap, LEAST_GAP)
        self.is_unbounded = False  # Whether a ray leads from the last point.
        self.abandoned = self.exact_solves = 0
        self.streak = 0  # The boxes of this leaf that have been abandoned since the last point.
        self.point: Point = {}  # The last that was found.
        if task.enumerates:
            floats.box(*(x for _, x in self.places(task.outputs) if x not in floats.integers))
        r = Linearisation(tree.e, tree.first_transient)
        self.relaxation = MixedRelaxation(tree.e, Layout(floats, r, self.gain, guides=False))
        tree.activity.pass_over(list(floats.declared))
        tree.trailing = [Visits(self.relaxation, False)]
        self.nonlinear: Any = None
        if floats.nonlinear:
            from fzn_sugar.search.floats.nonlinear import NonLinear

            self.nonlinear = NonLinear(tree, floats, task.options, self.gain, seed)
            tree.trailing.append(self.nonlinear)
        tree.use([])

    def guide(self, is_rationed: bool) -> tuple[MixedRelaxation, Brancher]:
        """A relaxation of the whole model, for any node, and the brancher that has it solved."""
        r = Linearisation(self.tree.e, self.tree.first_transient)
        r.read(self.b.record)
        gain = self.any_gain & VIEW if self.task.optimises else None
        guide = MixedRelaxation(self.tree.e, Layout(self.floats, r, gain, guides=True))
        return guide, Visits(guide, is_rationed)

    def is_one_program(self) -> bool:
        """Whether the model is a linear program, so that the root is the only leaf."""
        model, floats = self.task.model, self.floats
        is_linear = not floats.nonlinear and len(floats.in_force()) == len(floats.rows)
        return is_linear and model.variable_count() == len(model.float_ranges)

    def places(self, variables: list[Var]) -> list[tuple[int, int]]:
        """Of each float among them, its place and its term."""
        floats = self.task.model.float_ranges
        return [(i, self.loader.term(x)) for i, x in enumerate(variables) if x.index in floats]

    def fill_in(self, values: list[Any], variables: list[Var]) -> list[Any]:
        for place, x in self.places(variables):
            values[place] = self.point[x]
        return values

    def statistics(self) -> dict[str, int]:
        return {"exactLeaves": self.exact_solves, "abandonedNodes": self.abandoned}

    def score(self) -> tuple[float, int]:
        """The objective, which must be a float, and the gain."""
        assert self.gain is not None
        if self.is_unbounded:
            return self.task.sign * inf, LIMIT
        gain = cell(self._reach(self.point, 1))
        if abs(gain) == cell(inf):
            raise ModelError("the objective has passed 10^76 in size, so it may be unbounded")
        return self.point[self.gain & ~1], gain - 1

    def _reach(self, point: Point, gaps: float) -> float:
        """The value of the gain, and some gaps more."""
        assert self.gain is not None
        value = -point[self.gain ^ 1] if self.gain & 1 else point[self.gain]
        return value + gaps * self.gap * max(1.0, abs(value))

    def _improves(self, point: Point) -> bool:
        return self.gain is None or cell(self._reach(point, 0.5)) >= self.b.lb(self.gain)

    # Finding a point.

    def complete(self) -> bool:
        """At a leaf: whether it has a point. If not, the tree can go on."""
        point = self._find()
        if point is not None:
            self.point, self.streak = point, 0
        return point is not None

    def _find(self) -> Point | None:
        vertex = self._filled(self.relaxation.point()) if self.relaxation.is_solved() else None
        if self.nonlinear is not None:
            point = self.nonlinear.complete()
            if point is None and self.nonlinear.stuck:
                self.nonlinear.stuck = False
                self._solve_exactly(vertex or self.relaxation.point())
            return None if point is None else self._tidied(point)
        is_strict = any(row.strict for row in self.floats.in_force())
        for point in () if vertex is None else self._vertices(vertex, is_strict):
            if self._holds(point, is_strict) and self._improves(point):
                return point
        return self._solve_exactly(vertex or self.relaxation.point())

    def _vertices(self, vertex: Point, is_strict: bool) -> Iterator[Point]:
        yield from (self._filled(_polished(vertex)), vertex)
        for margin in MARGINS if is_strict else ():
            if (inner := self.relaxation.point_within(self.tree.e, margin)) is not None:
                inner = self._filled(_polished(inner))
                if self.gain is None or self._reach(inner, 0.5) >= self._reach(vertex, 0):
                    yield inner

    def _holds(self, point: Point, is_strict: bool) -> bool:
        tolerance = self.task.options.float_tolerance / 100
        if is_strict:
            return self.floats.accepts(point, min(tolerance, STRICT_TOLERANCE), STRICT_MARGIN)
        return self.floats.accepts(point, tolerance)

    def _solve_exactly(self, start: Point) -> Point | None:
        """The last resort. It sees only the rows, so beside functions it only refutes."""
        leaf = ExactLeaf(self.floats, self.gain, start)
        self.exact_solves += 1
        budget = leaf.tableau.budget
        try:
            if (atoms := leaf.refutation()) is not None:
                refute(self.tree, atoms)
                return None
            for point in map(self._tidied, () if self.nonlinear else leaf.points(self.gap)):
                holds = self.floats.accepts(point, self.task.options.float_tolerance)
                if holds and self._improves(point):
                    self.is_unbounded = leaf.is_unbounded
                    return point
        except OutOfWork:
            pass
        finally:
            self.tree.charge(EXACT_WORK * (budget - leaf.tableau.budget + len(leaf.rows)))
        self.abandon()
        return None

    def _filled(self, values: Point) -> Point:
        """With every float, within its bounds. One that no row has is as near to 0 as it can be."""
        floats, point = self.floats, {}
        for x, (low, high) in floats.written.items():
            if x not in values and x in floats.boxed:
                low, high = max(low, floats.low(x)), min(high, floats.high(x))
            point[x] = min(max(values.get(x, 0.0), low), high) + 0.0
        return point | {x: float(self.b.lb(integer)) for x, integer in floats.integers.items()}

    def _tidied(self, values: Point) -> Point:
        """Filled, but with the values as they are if the written bounds break a constraint."""
        point = self._filled(values)
        holds = self.floats.accepts(point, self.task.options.float_tolerance)
        return point if holds else point | values

    def abandon(self) -> None:
        """Leave a node that can be neither solved nor refuted. Such boxes may be endless in
        number, so while they keep coming, ever more of their surroundings go with them."""
        splits = last_splits(self.tree, self.floats.declared) if self.nonlinear else 0
        height = min(self.streak**2 // PATIENCE, splits)
        self.abandoned += 1
        self.streak = self.streak + 1 if height < splits else 0
        most = ub_above(self.tree, height, self.any_gain)
        self.task.abandoned.append(most if self.task.optimises else LIMIT)
        refute(self.tree, decisions_above(self.tree, height))


def _polished(point: Point) -> Point:
    return {x: _shortened(value) for x, value in point.items()}


def _shortened(value: float) -> float:
    """Without the noise in the last digits, where that leaves a short decimal."""
    for digits, noise in SHORT_DECIMALS:
        short = float(f"{value:.{digits}g}") if abs(value) > 1e-14 else 0.0
        if abs(short - value) <= max(1e-14, noise * abs(value)):
            return short
    return value
