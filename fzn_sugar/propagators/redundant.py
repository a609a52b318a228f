"""The base of costly propagators that only strengthen a constraint which others enforce.

Such a propagator may skip a run. Unless the model insists on it, it skips more of them the longer
it has gone without finding anything, so that it costs little where it does not help.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine, Propagator
from cython.cimports.libc.stdint import int32_t

DOUBT_PER_SKIP = cython.declare(int32_t, 16)
MAX_DOUBT = cython.declare(int32_t, 2048)


class Redundant(Propagator):
    if not cython.compiled:
        insistent: bool
        doubt: int32_t  # Rises with each run that finds no conflict, and falls with each that does.
        pause: int32_t  # The runs still to skip.

    def prune(self, e: Engine) -> bool:
        """Narrow, and return False on a conflict."""
        return True

    def propagate(self, e: Engine) -> bool:
        if self.insistent or e.level == 0:
            return self.prune(e)
        if self.pause:
            self.pause -= 1
            return True
        events = e.events.size()
        if not self.prune(e):
            self.doubt //= 2
            return False
        if e.events.size() == events:
            self.doubt = min(self.doubt + 1, MAX_DOUBT)
        else:
            self.doubt -= self.doubt // 16
        self.pause = self.doubt // DOUBT_PER_SKIP
        return True
