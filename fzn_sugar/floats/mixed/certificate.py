"""The rows added up with the simplex's multipliers, and what follows however wrong those are.

After Neumaier and Shcherbina (2004): each weight of the sum is kept with a bound on its error,
which also covers the difference between a decimal and its double. An error times a variable that
has no bounds proves nothing. Then `enclosure.py` shows that multipliers which remove it lie nearby,
or `cancelling.py` finds them.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.reals import cap, is_worthwhile, number_of
from cython.cimports.fzn_sugar.engine.terms import NONE, TRUE, View
from cython.cimports.fzn_sugar.floats.mixed.enclosure import Enclosure
from cython.cimports.fzn_sugar.floats.mixed.pool import ULP, MixedPool
from cython.cimports.libc.math import INFINITY, fabs, log2
from cython.cimports.libc.stdint import int8_t, int32_t, int64_t

from fzn_sugar.floats.mixed.cancelling import cancel

if not cython.compiled:
    from cython.cimports.fzn_sugar.floats.mixed.certificate import Share

TINY = cython.declare(cython.double, 1e-100)  # A multiplier that might underflow is dropped.
NEGLIGIBLE = cython.declare(cython.double, 1e-12)  # Of the side, for one share.
SEVERAL = cython.declare(int32_t, -2)


class SafeSum:
    if not cython.compiled:
        pool: MixedPool
        multipliers: Vec[float]  # By row of the simplex. A positive one takes the upper side.
        radii: Vec[float]  # How far those are from the ones that are meant.
        enclosure: Enclosure
        weights: Vec[float]  # By column, as are the next two.
        errors: Vec[float]
        cancelled: Vec[int8_t]  # Whether the weight is known to be exactly 0.
        shares: Vec[Share]
        side: float  # The sum is at most this,
        slack: float  # which exceeds the shares that are finite by at most this.
        endless: int32_t  # The share that is not finite, NONE, or SEVERAL.
        narrowings: int

    def __init__(self, pool: MixedPool) -> None:
        self.pool, self.enclosure = pool, Enclosure(pool)

    def start(self) -> None:
        """With new multipliers. Those that are mere noise are dropped."""
        greatest = 0.0
        for row in range(self.multipliers.size()):
            unit = self.pool.simplex.units[self.pool.simplex.slacks[row]]
            greatest = max(greatest, fabs(self.multipliers[row]) * unit)
        for row in range(self.multipliers.size()):
            unit = self.pool.simplex.units[self.pool.simplex.slacks[row]]
            size = fabs(self.multipliers[row])
            if size * unit < 1e-15 * greatest or not TINY < size < 1 / TINY:
                self.multipliers[row] = 0
        self.radii.assign(self.multipliers.size(), 0)
        self.cancelled.assign(self.pool.views.size(), False)

    def add_up(self, e: Engine) -> bool:
        """False if the multipliers take a side that does not hold."""
        self.weights.assign(self.pool.views.size(), 0)
        self.errors.assign(self.pool.views.size(), 0)
        self.side, error = 0.0, 0.0
        for row in range(self.multipliers.size()):
            times, radius = self.multipliers[row], self.radii[row]
            if times == 0 and radius == 0:
                continue
            line = self.pool.lines[self.pool.active[row]]
            side: cython.double = line.upper if times > 0 else line.lower
            is_sure: cython.bint = radius < fabs(times) or line.lower == line.upper
            if not (fabs(side) < INFINITY and is_sure and e.is_true(line.when)):
                return False
            radius += 2 * ULP * fabs(times)
            self.side += times * side
            error += radius * fabs(side) + ULP * fabs(self.side)
            for k in range(line.first, line.end):
                column, weight = self.pool.columns[k], self.pool.weights[k]
                self.weights[column] += times * weight
                self.errors[column] += radius * fabs(weight) + ULP * fabs(self.weights[column])
            self.pool.work += 2 * (line.end - line.first)
        self.side += error
        self.weigh(e)
        return fabs(self.slack) < INFINITY

    def weigh(self, e: Engine) -> None:
        """Find the shares, and the slack."""
        self.shares.clear()
        self.slack, self.endless, error = self.side, NONE, 0.0
        for column in range(self.weights.size()):
            weight, doubt = fabs(self.weights[column]), self.errors[column]
            if doubt == 0 or self.cancelled[column]:
                continue
            if weight > doubt:
                term = self.add_share(
                    e, column, self.weights[column] < 0, weight - doubt, weight + doubt
                )
            else:  # Not even its sign is known.
                term = self.add_share(e, column, 0, 0, 2 * doubt)
                term += self.add_share(e, column, 1, 0, 2 * doubt)
            self.slack -= term
            error += 2 * fabs(term) + fabs(self.slack)
        self.slack += ULP * error
        self.pool.work += 4 * self.weights.size()

    def add_share(
        self, e: Engine, column: int32_t, side: int32_t, least: float, most: float
    ) -> float:
        """Returns the least that it brings, or 0 if that is not finite."""
        share = cython.declare(Share)
        share.view, share.column = self.pool.views[column] ^ side, column
        share.least, share.most = least, most
        share.bound = number_of(e.lower[share.view], self.pool.is_float(column))
        at_root = number_of(e.root_lower[share.view], self.pool.is_float(column))
        term: cython.double = share.bound * (least if share.bound > 0 else most)
        root_term: cython.double = at_root * (least if at_root > 0 else most)
        share.rise = (term - root_term) + ULP * (fabs(term) + fabs(root_term))
        if share.bound == at_root or share.rise <= NEGLIGIBLE * fabs(self.side):
            share.bound, share.rise, term = at_root, 0, root_term
        self.shares.push(share)
        if term > -INFINITY:
            return term
        self.endless = self.shares.size() - 1 if self.endless == NONE else SEVERAL
        return 0

    def ceiling(self, view: View) -> float:
        """The upper bound that follows for a view."""
        for index in range(self.shares.size()):
            if self.shares[index].view == view and self.endless in (NONE, index):
                return _ceiling(self.shares[index], self.slack)
        return INFINITY

    def refute(self, e: Engine) -> bool:
        """With a negative slack, which is spent on leaving out the bounds that matter least."""
        order, keys = cython.declare(Vec[int32_t]), cython.declare(Vec[int64_t])
        keys.grow(self.shares.size())
        for index in range(self.shares.size()):
            rise = self.shares[index].rise
            if rise > 0:
                order.push(index)
                keys[index] = cython.cast(int64_t, 1e6 * log2(min(rise, 1e300)))
        order.sort_by(keys)
        spare = -0.99 * self.slack
        for index in order:
            view = self.shares[index].view
            spare -= self.shares[index].rise
            if spare <= 0:
                e.need_lb(view, e.lower[view])
        self.need_conditions(e)
        return e.fail(e.seal())

    def narrow(self, e: Engine, gain: View) -> bool:
        """Reduced-cost fixing of the integers. At the root, of the floats too."""
        payload: int32_t = 0
        for index in range(self.shares.size()):
            share = self.shares[index]
            is_float = self.pool.is_float(share.column)
            if self.endless not in (NONE, index) or (is_float and e.level > 0):
                continue
            bound = _ceiling(share, self.slack)
            if is_float:
                if share.view == gain or not is_worthwhile(e, share.view ^ 1, -bound):
                    continue
            elif not bound < e.ub(share.view):
                continue
            if payload == 0:
                for other in self.shares:
                    if other.rise > 0:
                        e.need_lb(other.view, e.lower[other.view])
                self.need_conditions(e)
                payload = e.seal()
            self.narrowings += 1
            if not cap(e, share.view, is_float, bound, payload):
                return False
        return True

    def need_conditions(self, e: Engine) -> None:
        for row in range(self.multipliers.size()):
            when = self.pool.lines[self.pool.active[row]].when
            if self.multipliers[row] != 0 and when != TRUE:
                e.need(when)

    def find_vague(self, e: Engine, gain: View) -> bool:
        """Whether there are columns whose weights are noise, and whose bounds make that matter."""
        self.enclosure.columns.clear()
        self.enclosure.residuals.clear()
        for column in range(self.weights.size()):
            view, is_float = self.pool.views[column], self.pool.is_float(column)
            weight, doubt = fabs(self.weights[column]), self.errors[column]
            reach = -min(number_of(e.lower[view], is_float), number_of(e.lower[view ^ 1], is_float))
            matters: cython.bint = (weight + doubt) * reach > 10 * NEGLIGIBLE * fabs(self.side)
            is_basic: cython.bint = self.pool.simplex.is_basic(column) and reach == INFINITY
            is_noise: cython.bint = (matters and weight < 1e8 * doubt) or (is_basic and doubt == 0)
            if is_noise and view >> 1 != gain >> 1:
                self.enclosure.columns.push(column)
                self.enclosure.residuals.push(weight + doubt)
        return not self.enclosure.columns.empty()

    def enclose(self, e: Engine) -> bool:
        """Add up again, with multipliers that cancel the vague columns and are known to be near."""
        self.enclosure.movable.clear()
        for row in range(self.multipliers.size()):
            line = self.pool.lines[self.pool.active[row]]
            is_free: cython.bint = line.lower == line.upper and line.when == TRUE
            self.enclosure.movable.push(is_free or self.multipliers[row] != 0)
        if not self.enclosure.find():
            return False
        self.radii.swap(self.enclosure.radii)
        for column in self.enclosure.columns:
            self.cancelled[column] = True
        return self.add_up(e)

    def cancel_exactly(self, e: Engine) -> bool:
        """The same, with multipliers that are computed in rationals."""
        vague: dict[int, dict[int, float]] = {}
        for column in self.enclosure.columns:
            vague[column] = {}
        support = {}
        for row in range(self.multipliers.size()):
            if self.multipliers[row] != 0:
                support[row] = self.multipliers[row]
                for index, weight in self.pool.entries(self.pool.active[row]).items():
                    vague.get(index, {})[row] = weight
        cuts = {it for it in support if self.pool.active[it] >= self.pool.model_lines}
        exact, work = cancel(list(vague.values()), support, cuts)
        self.pool.work += work
        self.radii.assign(self.multipliers.size(), 0)
        for number, times in exact.items():
            self.multipliers[number] = times
        for column in self.enclosure.columns:
            self.cancelled[column] = bool(exact)
        return self.add_up(e)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _ceiling(share: Share, slack: cython.double) -> cython.double:
    """The greatest value of a share's view, if all the others are at their bounds."""
    if share.least == 0:
        return INFINITY
    term: cython.double = 0
    if share.bound > -INFINITY:
        term = share.bound * (share.least if share.bound > 0 else share.most)
    room: cython.double = slack + term + 4 * ULP * (fabs(slack) + fabs(term))
    return room / (share.least if room > 0 else share.most)
