"""Visiting nodes by hand from Python, and falsifying what the simplex says. It is for the tests."""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.relaxation.propagator import PRESENT, UNDER_WAY, Relaxation
from cython.cimports.libc.stdint import int32_t, int64_t

from fzn_sugar.light_typing import Any


@cython.final
@cython.cclass
class InspectedRelaxation(Relaxation):
    liar: Any

    def listen_to(self, liar: Any) -> None:
        """Its methods `status`, `point`, `duals` and `ray` each get the truth and give a lie."""
        self.liar = liar

    def present(self, e: Engine) -> int:
        """The moment by which the present node can be visited later."""
        return e.events.size()

    def begin(self, e: Engine, moment: int | None = None) -> None:
        self.visit(e, PRESENT if moment is None else moment)

    def resume(self, e: Engine) -> bool:
        """Schedule the next slice of a visit, if there is one."""
        if self.state == UNDER_WAY:
            e.schedule(self)
        return self.state == UNDER_WAY

    def point(self) -> list[float]:
        return _listed(self.program.values)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def solve(self, max_work: int64_t, cutoff: cython.double) -> int32_t:
        status: int32_t = Relaxation.solve(self, max_work, cutoff)
        with cython.gil:
            if self.liar is not None:
                status = self.liar.status(status)
                self.read_point()
                self.program.values = _packed(self.liar.point(self.point()))
        return status

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def infer(self, e: Engine, with_score: cython.bint) -> cython.bint:
        with cython.gil:
            if self.liar is not None:
                lie = self.liar.duals if with_score else self.liar.ray
                self.certificate.multipliers = _packed(lie(_listed(self.certificate.multipliers)))
        return Relaxation.infer(self, e, with_score)


@cython.cfunc
def _listed(numbers: Vec[cython.double]) -> list[float]:
    return [numbers[i] for i in range(numbers.size())]


@cython.cfunc
def _packed(numbers: list[float]) -> Vec[cython.double]:
    packed = cython.declare(Vec[cython.double])
    for number in numbers:
        packed.push(cython.cast(cython.double, number))
    return packed
