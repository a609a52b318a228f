"""The cuts on offer, the choice among them, and what all kinds of separator share.

Efficacy is the distance from the point to a cut. The choice is greedy by efficacy, and passes over
cuts that are nearly parallel to a chosen one.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.relaxation.cuts.inequality import Inequality, Point, rank
from cython.cimports.fzn_sugar.relaxation.program import Program
from cython.cimports.fzn_sugar.relaxation.rows import NO_SIDE, Rows
from cython.cimports.libc.math import fabs, sqrt
from cython.cimports.libc.stdint import int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.relaxation.cuts.selection import KINDS, SUBTOUR, Link, Offer

LEAST_EFFICACY = cython.declare(cython.double, 1e-4)
MOST_PARALLEL = cython.declare(cython.double, 0.9)  # As a cosine.
MOST_CUTS = cython.declare(int32_t, 200)
LONGEST_CUT = cython.declare(int64_t, 10_000)


class Selection:
    if not cython.compiled:
        point: Point
        cuts: Rows
        offers: Vec[Offer]
        longest: int64_t  # The most entries of one cut in this round,
        room: int64_t  # and of all that are chosen.
        order: Vec[int32_t]
        keys: Vec[int64_t]
        counts: Vec[int64_t]  # By kind: how many were ever chosen.
        heads: Vec[int32_t]  # By column: the last of its links, or -1.
        links: Vec[Link]  # The entries of the chosen cuts, at unit length.
        cosines: Vec[float]  # By chosen cut.

    def __init__(self, point: Point) -> None:
        self.point, self.cuts = point, Rows()
        self.counts.grow(KINDS)

    def start_round(self) -> None:
        """Dense cuts are allowed only until cuts have doubled the entries of the simplex."""
        self.cuts.truncate(0)
        self.offers.clear()
        of_model: int64_t = 0
        of_cuts: int64_t = 0
        for index in self.point.program.active:
            row = self.point.program.rows.rows[index]
            if index < self.point.program.model_rows:
                of_model += row.end - row.first
            else:
                of_cuts += row.end - row.first
        self.point.work += self.point.program.active.size() // 2
        sparse = min(200 + self.point.values.size() // 8, 2000)
        self.longest = max(sparse, min(of_model // 3, of_model - of_cuts, LONGEST_CUT))
        self.room = 5 * sparse + of_model // 8

    def offer(self, cut: Inequality, kind: int32_t) -> bool:
        """Simplify a cut, and keep it if it is violated and sparse enough."""
        if cut.broken or not cut.simplify():
            return False
        if cut.entries.size() > self.longest and kind != SUBTOUR:
            return False
        violation, size, squares = -cython.cast(cython.double, cut.side), 0.0, 0.0
        for entry in cut.entries:
            weight: cython.double = entry.weight
            term = weight * self.point.program.values[entry.column]
            violation, size, squares = (
                violation + term,
                size + fabs(term),
                squares + weight * weight,
            )
        offer = cython.declare(Offer)
        offer.kind, offer.norm = kind, sqrt(squares)
        offer.efficacy = violation / offer.norm
        if not (offer.efficacy > LEAST_EFFICACY and violation > 1e-11 * size):
            return False
        for entry in cut.entries:
            self.cuts.push(entry.column, entry.weight)
        self.cuts.close(-NO_SIDE, cython.cast(int64_t, cut.side))
        self.offers.push(offer)
        return True

    def choose(self, found: Rows) -> None:
        self.sort()
        self.heads.assign(self.point.values.size(), -1)
        self.links.clear()
        self.cosines.clear()
        for index in self.order:
            if self.cosines.size() == MOST_CUTS or self.links.size() > self.room:
                break
            if not self.is_parallel(index):
                self.link(index)
                found.copy(self.cuts, index)
                self.counts[self.offers[index].kind] += 1

    def sort(self) -> None:
        self.order.clear()
        self.keys.clear()
        for index in range(self.offers.size()):
            length = self.cuts.rows[index].end - self.cuts.rows[index].first
            self.order.push(index)
            self.keys.push(rank(-self.offers[index].efficacy / (1.0 + length / 300.0)))
        self.order.sort_by(self.keys)
        self.point.work += 15 * self.order.size()

    def is_parallel(self, index: int32_t) -> bool:
        self.cosines.assign(self.cosines.size(), 0.0)
        steps: int64_t = self.cosines.size()
        for k in range(self.cuts.rows[index].first, self.cuts.rows[index].end):
            entry = self.cuts.entries[k]
            at = self.heads[entry.column]
            while at >= 0:
                self.cosines[self.links[at].cut] += self.links[at].weight * entry.weight
                at, steps = self.links[at].previous, steps + 1
        self.point.work += steps // 2
        limit = MOST_PARALLEL * self.offers[index].norm
        for cosine in self.cosines:
            if cosine > limit:
                return True
        return False

    def link(self, index: int32_t) -> None:
        link = cython.declare(Link)
        link.cut = self.cosines.size()
        for k in range(self.cuts.rows[index].first, self.cuts.rows[index].end):
            entry = self.cuts.entries[k]
            link.weight = entry.weight / self.offers[index].norm
            link.previous = self.heads[entry.column]
            self.heads[entry.column] = self.links.size()
            self.links.push(link)
        self.cosines.push(0.0)


class Separator:
    """One kind of cut. Its `separate` offers what it finds until the point's deadline."""

    if not cython.compiled:
        selection: Selection
        point: Point
        program: Program
        cut: Inequality

    def __init__(self, selection: Selection) -> None:
        self.selection, self.point = selection, selection.point
        self.program, self.cut = self.point.program, Inequality(self.point)
