"""The engine's limited propagation and the state of its propagators, for Python."""

import cython
from cython.cimports.fzn_sugar.engine.engine import QUEUES, Engine, Propagator
from cython.cimports.libc.stdint import INT64_MAX, int32_t, int64_t

from fzn_sugar.modelling.waiting import run_stoppable

SHORT = 4000  # The pops that need no thread. They end before the first leap, which runs Python.


def propagate_at_root(e: Engine, max_pops: int | None, max_queue: int | None) -> bool:
    """False on a conflict. Ctrl-C stops it."""
    queue = QUEUES if max_queue is None else min(max_queue, QUEUES)
    pops, before = INT64_MAX if max_pops is None else min(max_pops, INT64_MAX), e.pops
    outcomes = [_propagate(e, min(pops, SHORT), queue)]
    if outcomes[0] and SHORT <= e.pops - before < pops:
        try:
            run_stoppable(
                lambda: outcomes.append(_propagate(e, pops - (e.pops - before), queue)),
                lambda: setattr(e, "interrupted", True),
            )
        finally:
            e.interrupted = False
    return outcomes[-1]


def _propagate(e: Engine, pops: int64_t, queue: int32_t) -> bool:
    with cython.nogil:
        consistent = e.propagate_lightly(pops, queue)
    return bool(consistent)


def any_connected(e: Engine, numbers: range) -> bool:
    return any(not cython.cast(Propagator, e.owned[number]).disconnected for number in numbers)
