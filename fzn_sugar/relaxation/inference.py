"""What follows from a certificate: a conflict, reduced-cost fixing, and a bound on the gain.

It is propagated and explained as any linear constraint is, in exact integers. Of each certificate
that narrows, only the terms that have left their root bounds are kept, for no other is in a reason.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import Vec, ceil_div, clamp, floor_div, int128_t, wide
from cython.cimports.fzn_sugar.engine.terms import NONE, Term, View
from cython.cimports.fzn_sugar.relaxation.certificate import Certificate
from cython.cimports.fzn_sugar.relaxation.rows import ENDLESS, LARGEST
from cython.cimports.libc.math import log2
from cython.cimports.libc.stdint import int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.relaxation.inference import Part, Proof


class Inference(Propagator):
    """A payload is the part that was narrowed, which has the view NONE for a conflict."""

    if not cython.compiled:
        certificate: Certificate
        views: Vec[View]  # By column.
        bounds: Vec[int64_t]  # By twice the column, plus one for its negation: a lower bound
        # that it had at some node on the way to the present one.
        gain: Term  # factor * gain <= step * score + constant
        factor: int64_t
        step: int64_t
        constant: int64_t
        ceiling: int64_t  # A bound on the gain that holds everywhere.
        refutations: int64_t
        narrowings: int64_t
        explanations: int64_t
        parts: Vec[Part]
        proofs: Vec[Proof]
        kept: int64_t  # The proofs that the trail still needs.

    def least_score(self, e: Engine) -> int64_t:
        """What the gain's lower bound asks for. Below -2^62 it asks for nothing."""
        return clamp(ceil_div(wide(self.factor) * e.lb(self.gain) - self.constant, self.step))

    def infer(self, e: Engine, with_score: bool) -> bool:
        """Propagate the certificate of the multipliers that it has been given."""
        if not self.certificate.add_up(with_score, False):
            return True
        if self.rests_on_infinity() and not self.certificate.add_up(with_score, True):
            return True
        if with_score:
            self.lower_ceiling(e)
        least = self.least_score(e)
        if with_score and least < -LARGEST:
            return True
        return self.conclude(e, self.slack(least))

    def side_of(self, column: int32_t) -> int32_t:
        """1 if the certificate holds the column up, and so rests on its upper bound. Else 0."""
        return self.certificate.weights[column] > 0

    def weight_of(self, column: int32_t) -> int64_t:
        return max(self.certificate.weights[column], -self.certificate.weights[column])

    def slack(self, score: int64_t) -> int128_t:
        total = -self.certificate.side - wide(self.certificate.scale) * score
        for column in range(self.views.size()):
            total -= wide(self.weight_of(column)) * self.bounds[2 * column + self.side_of(column)]
        return total

    def rests_on_infinity(self) -> bool:
        for column in range(self.views.size()):
            if self.bounds[2 * column + self.side_of(column)] < -ENDLESS and self.weight_of(column):
                return True
        return False

    def lower_ceiling(self, e: Engine) -> None:
        total = -self.certificate.side
        for column in range(self.views.size()):
            view: View = self.views[column] ^ self.side_of(column)
            total -= wide(self.weight_of(column)) * e.root_lower[view]
        score = clamp(floor_div(total, self.certificate.scale))
        if score <= LARGEST:
            most = floor_div(wide(self.step) * score + self.constant, self.factor)
            self.ceiling = min(self.ceiling, clamp(most))

    def conclude(self, e: Engine, slack: int128_t) -> bool:
        if slack < 0:
            self.refutations += 1
            self.open_proof(e, slack)
            return e.fail(self.add_part(NONE, 0, 0))
        payload: int32_t = NONE
        for column in range(self.views.size()):
            side, weight = self.side_of(column), self.weight_of(column)
            view: View = self.views[column] ^ side
            low = self.bounds[2 * column + side]
            if wide(weight) * (wide(e.ub(view)) - low) > slack:
                if payload == NONE:
                    self.open_proof(e, slack)
                payload = self.add_part(view, weight, low)
                self.narrowings += 1
                if not e.set_ub(view, clamp(low + floor_div(slack, weight)), payload):
                    return False
        return True

    def open_proof(self, e: Engine, slack: int128_t) -> None:
        """Keep the premises of the certificate, in place of those that the trail is done with."""
        kept: int32_t = cython.cast(int32_t, self.kept) if e.level else 0
        if kept < self.proofs.size():
            self.parts.truncate(self.proofs[kept].first)
            self.proofs.truncate(kept)
        e.save(cython.address(self.kept), kept + 1)
        proof = cython.declare(Proof)
        proof.slack, proof.first, proof.sorted = slack, self.parts.size(), False
        proof.gain = e.lb(self.gain) if self.certificate.scale else e.root_lb(self.gain)
        self.proofs.push(proof)
        for column in range(self.views.size()):
            view: View = self.views[column] ^ self.side_of(column)
            low = self.bounds[2 * column + self.side_of(column)]
            if low > e.root_lower[view] and self.weight_of(column):
                self.add_part(view, self.weight_of(column), low)
        self.proofs.back().end = self.parts.size()

    def add_part(self, view: View, weight: int64_t, bound: int64_t) -> int32_t:
        part = cython.declare(Part)
        part.view, part.weight, part.bound, part.proof = view, weight, bound, self.proofs.size() - 1
        self.parts.push(part)
        return self.parts.size() - 1

    def explain(self, e: Engine, payload: int32_t) -> None:
        narrowed = self.parts[payload]
        self.explanations += 1
        proof = cython.address(self.proofs[narrowed.proof])
        if not proof.sorted:
            self.sort_premises(e, proof)  # type: ignore[arg-type]
        # By how much the premises overshoot what it takes. That is spent on leaving some out.
        spare: int128_t = -proof.slack - 1
        if narrowed.view != NONE:
            spare += wide(narrowed.weight) * (wide(e.asked_ub(narrowed.view)) + 1 - narrowed.bound)
        e.need_lb(self.gain, proof.gain)
        for index in range(proof.first, proof.end):
            part = self.parts[index]
            if part.view == narrowed.view:
                continue
            rise = wide(part.bound) - e.root_lower[part.view]
            given_up = min(rise, floor_div(spare, part.weight)) if spare >= part.weight else 0
            spare -= given_up * part.weight
            if given_up < rise:
                e.need_lb(part.view, clamp(part.bound - given_up))

    def sort_premises(self, e: Engine, proof: cython.pointer[Proof]) -> None:
        """Those that contribute least come first."""
        order, keys = cython.declare(Vec[int32_t]), cython.declare(Vec[int64_t])
        before = cython.declare(Vec[Part])
        for index in range(proof[0].first, proof[0].end):
            part = self.parts[index]
            rise = cython.cast(cython.double, wide(part.bound) - e.root_lower[part.view])
            order.push(before.size())
            before.push(part)
            keys.push(cython.cast(int64_t, 1e6 * log2(max(1.0, rise * part.weight))))
        order.sort_by(keys)
        for i in range(order.size()):
            self.parts[proof[0].first + i] = before[order[i]]
        proof[0].sorted = True
        e.work += 10 * order.size()
