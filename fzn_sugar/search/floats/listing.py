"""Listing solutions that print floats: each differs from all the others by the precision.

When a leaf gives a point near one that has been listed, the search splits the surroundings of that
one off, and refutes them. So in the end every solution is near a listed one.
"""

from collections.abc import Iterator
from math import floor, inf

from fzn_sugar.engine.reals import cell
from fzn_sugar.search.floats.leaves import Leaves
from fzn_sugar.search.floats.visits import decide, refute
from fzn_sugar.search.solution import Solution

NEAR = 0.99  # Of the precision. A vertex on the edge of the surroundings is a new solution.


class Listing:
    def __init__(self, leaves: Leaves, discrete: list[int]) -> None:
        """The terms are those of the outputs that are no floats."""
        self.leaves, self.tree, self.b = leaves, leaves.tree, leaves.b
        self.precision = max(leaves.task.options.float_precision, 1e-12)
        integers, places = leaves.floats.integers, leaves.places(leaves.task.outputs)
        self.discrete = discrete + [integers[x] for _, x in places if x in integers]
        self.places = {x: place for place, x in places if x not in integers}
        self.listed: dict[tuple[int, ...], list[list[float]]] = {}

    def filter(self, found: Iterator[Solution | None]) -> Iterator[Solution | None]:
        """The search must stay at the leaf of each solution."""
        for solution in found:
            yield solution if solution is not None and self._is_new(solution) else None

    def _is_new(self, solution: Solution) -> bool:
        values = [solution.values[place] for place in self.places.values()]
        key = tuple(map(self.b.lb, self.discrete))
        band = floor(sum(it / len(values) for it in values) / self.precision)
        for other in (it for step in (0, -1, 1) for it in self.listed.get((*key, band + step), ())):
            if all(abs(a - b) < NEAR * self.precision for a, b in zip(values, other, strict=True)):
                self._leave(other)
                return False
        self.listed.setdefault((*key, band), []).append(values)
        return True

    def _leave(self, centre: list[float]) -> None:
        b, edges = self.b, []
        for x, value in zip(self.places, centre, strict=True):
            edges += [(x, cell(value - self.precision)), (x ^ 1, cell(-value - self.precision))]
        if any(b.ub(x) < bound for x, bound in edges):
            self._halve()
        elif undecided := [(x, bound) for x, bound in edges if b.lb(x) < bound]:
            decide(self.tree, *undecided[0])
        else:
            fixed = [(x, b.lb(x)) for it in self.discrete for x in (it, b.negated(it))]
            refute(self.tree, edges + fixed)

    def _halve(self) -> None:
        """The point was found outside the node's box, so a smaller box may be refuted."""
        floats = self.leaves.floats
        x = max(self.places, key=lambda it: floats.high(it) - floats.low(it))
        low, high = floats.low(x), floats.high(x)
        middle = cell(low / 2 + high / 2) if high - low < inf else (cell(low) + cell(high)) // 2
        if high - low > 1e-6 * self.precision and self.b.lb(x) < middle <= self.b.ub(x):
            decide(self.tree, x, middle)
        else:
            self.leaves.abandon()
