"""The rows that tie an integer to its literals: the convex hull of what they can say together.

The literals [x >= v] cut the domain into stretches, of which x lies in one. In a stretch x has
the value of a literal [x = v], or else lies among the values that have none.
"""

from bisect import bisect_left, bisect_right
from itertools import pairwise

from fzn_sugar.relaxation.linearisation import ALWAYS, NEVER, Linearisation


class Link:
    """The literals of one integer that the rows use, by their values."""

    def __init__(self, r: Linearisation, variable: int) -> None:
        self.r, self.variable, self.x = r, variable, 2 * variable
        self.equals: dict[int, int] = {}
        self.at_least: dict[int, int] = {}

    def add_rows(self, with_integer: bool) -> None:
        """Without the integer, the rows are those among its literals."""
        r, known = self.r, self.r.values(self.x)
        if 2 * len(self.equals) >= len(known):
            self.equals = known  # Or the rows would not hear of it when the others are ruled out.
        values = sorted(self.equals)
        unnamed = self._unnamed(values)
        edges = [(r.lb(self.x), ALWAYS), *sorted(self.at_least.items()), (r.ub(self.x) + 1, NEVER)]
        least, most = [(-1, self.x)], [(-1, self.x)]
        for (start, reached), (end, passed) in pairwise(edges):
            named = values[bisect_left(values, start) : bisect_left(values, end)]
            rest = r.chosen([(1, reached), (-1, passed), *((-1, self.equals[v]) for v in named)])
            hull = _hull(unnamed, start, end - 1)
            (r.at_least if hull else r.equal)(rest, 0)
            for side, value in zip((least, most), hull or (start, start), strict=True):
                side += r.chosen((v, self.equals[v]) for v in named)
                side += [(value * weight, x) for weight, x in rest]
        if with_integer and least == most:
            r.equal(least, 0)
        elif with_integer:
            r.at_most(least, 0)
            r.at_least(most, 0)

    def _unnamed(self, values: list[int]) -> list[tuple[int, int]]:
        """The ranges of the values that have no literal."""
        ranges = []
        for low, high in self.r.domain(self.variable).ranges:
            named = values[bisect_left(values, low) : bisect_right(values, high)]
            ranges += [
                (a + 1, z - 1) for a, z in pairwise([low - 1, *named, high + 1]) if z > a + 1
            ]
        return ranges


def _hull(ranges: list[tuple[int, int]], low: int, high: int) -> tuple[int, int] | None:
    """The least and the greatest value that the ranges have between two bounds."""
    first = bisect_left(ranges, low, key=lambda it: it[1])
    last = bisect_right(ranges, high, key=lambda it: it[0]) - 1
    return (max(low, ranges[first][0]), min(high, ranges[last][1])) if first <= last else None
