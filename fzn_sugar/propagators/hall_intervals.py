"""The xs differ: no variable may lie in an interval of values that others fill, a Hall interval.

Bounds consistent. In order of upper bound, each variable takes the least value that is left, found
by union-find (Puget; Lopez-Ortiz et al.). About linear, as the orders change little between runs.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import SLOW, WAKE, Engine
from cython.cimports.fzn_sugar.engine.native import Vec, int32s, int64s
from cython.cimports.fzn_sugar.engine.terms import Term, negated
from cython.cimports.fzn_sugar.propagators.redundant import Redundant
from cython.cimports.libc.stdint import INT64_MAX, int32_t, int64_t


@cython.final
@cython.cclass
class HallIntervals(Redundant):
    """It raises lower bounds, then turns the xs into their negations and does so again."""

    xs: Vec[int64_t]
    lows: Vec[int64_t]  # The bounds at the start of the run.
    highs: Vec[int64_t]
    by_low: Vec[int32_t]
    by_high: Vec[int32_t]
    # Bucket k has the values from the k-th lower bound up to the next.
    buckets: Vec[int32_t]  # By variable.
    floors: Vec[int64_t]  # Its first value.
    vacancies: Vec[int64_t]  # Its first value that is not taken.
    taken_from: Vec[int64_t]  # Where the run of taken values below that starts.
    onward: Vec[int32_t]  # Itself, or a later bucket if it is full.
    hall_lows: Vec[int64_t]  # The Hall intervals so far: disjoint, and ascending.
    hall_highs: Vec[int64_t]

    def __init__(self, e: Engine, xs: list[Term], insistent: bool) -> None:
        self.xs, self.insistent = int64s(xs), insistent
        self.lows = self.highs = int64s([0] * len(xs))
        self.by_low = self.by_high = self.buckets = self.onward = int32s(range(len(xs)))
        self.floors = self.vacancies = self.taken_from = int64s([0] * (len(xs) + 1))
        self.read_bounds(e)
        self.by_low.sort_by(self.lows)
        self.by_high.sort_by(self.highs)
        e.add(self, SLOW)
        for x in self.xs:
            e.on_bounds(x, self, WAKE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def read_bounds(self, e: Engine) -> cython.void:
        for i in range(self.xs.size()):
            self.lows[i], self.highs[i] = e.lb(self.xs[i]), e.ub(self.xs[i])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def prune(self, e: Engine) -> cython.bint:
        self.read_bounds(e)
        _resort(self.by_low.data(), self.lows.data(), self.xs.size())
        _resort(self.by_high.data(), self.highs.data(), self.xs.size())
        if not self.raise_bounds(e):
            return False
        self.mirror()
        return self.raise_bounds(e)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def mirror(self) -> cython.void:
        last = self.xs.size() - 1
        for i in range(last + 1):
            self.xs[i] = negated(self.xs[i])
            low, ranked = self.lows[i], self.by_low[i]
            self.lows[i], self.by_low[i] = -self.highs[i], self.by_high[last - i]
            self.highs[i], self.by_high[last - i] = -low, ranked

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def raise_bounds(self, e: Engine) -> cython.bint:
        count = self.xs.size()
        self.floors[count] = INT64_MAX
        for k in range(count - 1, -1, -1):
            i = self.by_low[k]
            self.buckets[i] = k
            self.floors[k] = self.vacancies[k] = self.taken_from[k] = self.lows[i]
            self.onward[k] = self.onward[k + 1] if self.lows[i] == self.floors[k + 1] else k
        self.hall_lows.clear()
        self.hall_highs.clear()
        for i in self.by_high:
            hall = self.hall_lows.size() - 1
            while hall >= 0 and self.hall_lows[hall] > self.lows[i]:
                hall -= 1
            # If no value is left for it, then it lies inside a Hall interval, and this fails.
            if hall >= 0 and self.lows[i] <= self.hall_highs[hall]:
                end = self.hall_highs[hall]
                if e.lb(self.xs[i]) <= end and not self.push_past(e, i, end):
                    return False
            k = self.take_value(self.buckets[i])
            if self.vacancies[k] > self.highs[i]:
                while not self.hall_lows.empty() and self.hall_lows.back() >= self.taken_from[k]:
                    self.hall_lows.pop()
                    self.hall_highs.pop()
                self.hall_lows.push(self.taken_from[k])
                self.hall_highs.push(self.highs[i])
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def take_value(self, bucket: int32_t) -> int32_t:
        """Take the first vacancy from this bucket on. Returns the bucket of the next one."""
        k = self.first_with_room(bucket)
        self.vacancies[k] += 1
        if self.vacancies[k] < self.floors[k + 1]:
            return k
        after = self.onward[k] = self.first_with_room(k + 1)
        self.taken_from[after] = self.taken_from[k]
        return after

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def first_with_room(self, bucket: int32_t) -> int32_t:
        onward = self.onward.data()
        while onward[bucket] != bucket:
            onward[bucket] = onward[onward[bucket]]
            bucket = onward[bucket]
        return bucket

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def push_past(self, e: Engine, pushed: int32_t, end: int64_t) -> cython.bint:
        """The reason is the shortest Hall interval that has this end and the variable's bound."""
        if e.learning:
            k = self.xs.size()
            start: int64_t = end + 1
            inside: int64_t = 0
            while start > self.lows[pushed] or start + inside <= end:
                k -= 1
                i = self.by_low[k]
                if self.highs[i] <= end and i != pushed:
                    start = self.lows[i]
                    inside += 1
            e.need_lb(self.xs[pushed], start)
            for rank in range(k, self.xs.size()):
                i = self.by_low[rank]
                if self.highs[i] <= end and i != pushed:
                    e.need_lb(self.xs[i], start)
                    e.need_ub(self.xs[i], end)
        return e.set_lb(self.xs[pushed], end + 1, e.seal())


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _resort(
    order: cython.pointer[int32_t], keys: cython.pointer[int64_t], count: int32_t
) -> cython.void:
    """Insertion sort, for an order that is nearly right."""
    for k in range(1, count):
        item, place = order[k], k
        while place and keys[order[place - 1]] > keys[item]:
            order[place] = order[place - 1]
            place -= 1
        order[place] = item
