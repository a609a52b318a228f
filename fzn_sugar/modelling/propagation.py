"""The engine's limited propagation and the state of its propagators, for Python."""

from collections.abc import Iterator

import cython
from cython.cimports.fzn_sugar.engine.engine import QUEUES, Engine, Propagator
from cython.cimports.libc.stdint import INT64_MAX, int32_t, int64_t

from fzn_sugar.constraints.builder import Unsatisfiable

SLICE = 1 << 18  # The pops between two chances to stop: enough to notice bounds that creep.


def propagation_slices(e: Engine, max_pops: int | None, max_queue: int | None) -> Iterator[None]:
    """Propagate at the root, and yield now and then. Raises Unsatisfiable on a conflict."""
    queue: int32_t = QUEUES if max_queue is None else min(max_queue, QUEUES)
    left: int64_t = INT64_MAX if max_pops is None else min(max_pops, INT64_MAX)
    while True:
        before, pops = e.pops, cython.cast(int64_t, min(left, SLICE))
        with cython.nogil:
            consistent = e.propagate_lightly(pops, queue)
        if not consistent:
            raise Unsatisfiable
        left -= e.pops - before
        if left <= 0 or e.pops - before < pops:
            return
        yield


def any_connected(e: Engine, numbers: range) -> bool:
    return any(not cython.cast(Propagator, e.owned[number]).disconnected for number in numbers)
