"""when -> sum(weights[i] * views[i]) <= limit, with positive weights.

Bounds consistent. `Linear` makes two passes over its terms, in 128 bits. `LongLinear` keeps the sum
up to date, and looks only at the terms that are wide enough to be narrowed. `Equation` does both
directions of a short equation at once.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import (
    FAST,
    LINEAR,
    WAKE,
    WAKE_BY_OTHERS,
    Engine,
    Propagator,
)
from cython.cimports.fzn_sugar.engine.native import (
    Vec,
    clamp,
    floor_div,
    int32s,
    int64s,
    int128_t,
    to_int128,
    wide,
)
from cython.cimports.fzn_sugar.engine.terms import NONE, TRUE, Literal, View
from cython.cimports.libc.stdint import int32_t, int64_t, uint64_t

from fzn_sugar.light_typing import Any


@cython.cclass
class Linear(Propagator):
    """The widest terms come first.

    A payload is twice the narrowed term, or twice their number for `when`. `Equation` adds one when
    it reasons from the upper bounds.
    """

    weights: Vec[int64_t]
    views: Vec[int32_t]
    limit: int128_t
    when: Literal

    def __init__(
        self, e: Engine, weights: list[int], views: list[int], limit: object, when: Literal
    ) -> None:
        self.weights, self.views = int64s(weights), int32s(views)
        self.limit, self.when = to_int128(limit), when
        e.add(self, FAST if len(views) <= 3 else LINEAR)
        e.on_true(when, self, WAKE)
        self.subscribe(e)

    @cython.cfunc
    def subscribe(self, e: Engine) -> None:
        for view in self.views:
            e.on_lb(view, self, WAKE)

    def row(self, heard: View) -> tuple[list[tuple[int, int]], int]:
        """The terms and the limit, in the direction that has this view. Empty if conditional."""
        limit = clamp(self.limit)
        count = self.views.size() if self.when == TRUE and limit == self.limit else 0
        row = [(self.weights[i], self.views[i]) for i in range(count)]
        if heard in [it[1] for it in row]:
            return row, limit
        return [(it[0], it[1] ^ 1) for it in row], -limit

    def inequalities(self, e: Engine, payload: int32_t) -> list[Any]:
        if not e.is_true(self.when):  # To refute a `when` such as [x <= 5] also moves a bound.
            return []
        e.need(self.when)
        terms = [(self.weights[i], self.views[i] ^ (payload & 1)) for i in range(self.views.size())]
        halves = [cython.cast(int64_t, self.limit >> 64), cython.cast(uint64_t, self.limit)]
        limit = (halves[0] << 64) + halves[1]
        return [(terms, -limit if payload & 1 else limit)]

    @cython.cfunc
    @cython.final
    @cython.nogil
    @cython.exceptval(check=False)
    def current_slack(self, e: Engine) -> int128_t:
        slack = self.limit
        for i in range(self.views.size()):
            slack -= wide(self.weights[i]) * e.lower[self.views[i]]
        return slack

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        if e.is_false(self.when):
            return True
        slack = self.current_slack(e)
        if slack < 0:
            return e.set_false(self.when, 2 * self.views.size())
        if e.is_true(self.when):
            for i in range(self.views.size()):
                view, weight = self.views[i], self.weights[i]
                low = e.lower[view]
                if wide(weight) * -e.lower[view ^ 1] - wide(weight) * low > slack:
                    e.set_ub(view, clamp(low + floor_div(slack, weight)), 2 * i)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        narrowed, mirrored = payload >> 1, payload & 1
        # By how much the lower bounds overshoot what it takes to break the limit.
        spare = (self.limit if mirrored else -self.limit) - 1
        for i in range(self.views.size()):
            if i == narrowed:
                spare += wide(self.weights[i]) * (e.asked_ub(self.views[i] ^ mirrored) + 1)
                e.need(self.when)
            else:
                spare += wide(self.weights[i]) * e.lb_then(self.views[i] ^ mirrored)
        # Spend that on leaving out the narrowest terms, and the rest on the newest integer.
        newest: int32_t = NONE
        newest_weight: int64_t = 1
        for i in range(self.views.size() - 1, -1, -1):
            view: View = self.views[i] ^ mirrored
            if i == narrowed or e.latest[view] == NONE:
                continue
            bound = e.lb_then(view)
            gain = wide(self.weights[i]) * bound - wide(self.weights[i]) * e.root_lower[view]
            if gain <= spare:
                spare -= gain
                continue
            if not e.is_literal(view) and (
                newest == NONE or e.latest[view] > e.latest[e.atoms[newest].view]
            ):
                newest, newest_weight = e.atoms.size(), self.weights[i]
            e.need_lb(view, bound)
        if newest != NONE and spare >= newest_weight:
            e.atoms[newest].bound = clamp(e.atoms[newest].bound - floor_div(spare, newest_weight))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def entailed(self, e: Engine) -> cython.bint:
        most: int128_t = 0
        for i in range(self.views.size()):
            most += wide(self.weights[i]) * e.ub(self.views[i])
        return e.is_false(self.when) or most <= self.limit

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def keeps_pace(self, payload: int32_t, driver: View) -> cython.bint:
        for i in range(self.views.size()):
            if self.views[i] == driver ^ (payload & 1) and payload >> 1 < self.views.size():
                return self.weights[i] >= self.weights[payload >> 1]
        return False


@cython.final
@cython.cclass
class LongLinear(Linear):
    """For sums whose every value fits in 62 bits."""

    reaches: Vec[int64_t]  # How far each term could rise at the start, then 0.
    slack: int64_t
    first: int64_t  # The terms before this are fixed.

    @cython.cfunc
    def subscribe(self, e: Engine) -> None:
        for i in range(self.views.size()):
            e.on_lb(self.views[i], self, i)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def notify(self, e: Engine, tag: int32_t) -> cython.bint:
        if not self.reaches.empty():
            e.save(cython.address(self.slack), self.slack - self.weights[tag] * e.rise())
            if self.slack < (self.reaches[self.first] if e.is_true(self.when) else 0):
                e.schedule(self)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def start(self, e: Engine) -> cython.void:
        self.slack = clamp(self.current_slack(e))
        self.reaches.grow(self.views.size() + 1)
        for i in range(self.views.size() - 1, -1, -1):
            reach = self.weights[i] * (e.ub(self.views[i]) - e.lb(self.views[i]))
            self.reaches[i] = max(reach, self.reaches[i + 1])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        if self.reaches.empty():
            self.start(e)
        slack = self.slack
        if slack < 0:
            return e.set_false(self.when, 2 * self.views.size())
        if not e.is_true(self.when):
            return True
        i = self.first
        first: int64_t = i
        while self.reaches[i] > slack:
            view, weight = self.views[i], self.weights[i]
            low = e.lower[view]
            if weight * (-e.lower[view ^ 1] - low) > slack:
                e.set_ub(view, low if slack < weight else low + slack // weight, 2 * i)
            first += first == i and e.is_fixed(view)
            i += 1
        if first != self.first:
            e.save(cython.address(self.first), first)
        return True


@cython.final
@cython.cclass
class Equation(Linear):
    """when -> the sum equals the limit. For sums whose every value fits in 62 bits."""

    @cython.cfunc
    def subscribe(self, e: Engine) -> None:
        # With unit weights nothing is rounded, so one run is enough. A literal may move an integer.
        tag: int32_t = WAKE_BY_OTHERS
        for i in range(self.views.size()):
            if self.weights[i] > 1 or e.is_literal(self.views[i]):
                tag = WAKE
        for view in self.views:
            e.on_bounds(view, self, tag)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        if e.is_false(self.when):
            return True
        count = self.views.size()
        room_up: int64_t = cython.cast(int64_t, self.limit)
        room_down: int64_t = -room_up
        for i in range(count):
            room_up -= self.weights[i] * e.lower[self.views[i]]
            room_down -= self.weights[i] * e.lower[self.views[i] ^ 1]
        if room_up < 0 or room_down < 0:
            return e.set_false(self.when, 2 * count + (room_down < 0))
        for i in range(count if e.is_true(self.when) else 0):
            view, weight = self.views[i], self.weights[i]
            low, high = e.lower[view], -e.lower[view ^ 1]
            reach = weight * (high - low)
            if reach > room_up:
                e.set_ub(view, low + (room_up if weight == 1 else room_up // weight), 2 * i)
            if reach > room_down:
                bound = high - (room_down if weight == 1 else room_down // weight)
                if not e.set_lb(view, bound, 2 * i + 1):
                    return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def entailed(self, e: Engine) -> cython.bint:
        return e.is_false(self.when) or (self.current_slack(e) == 0 and Linear.entailed(self, e))
