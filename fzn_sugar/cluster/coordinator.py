"""The thread that keeps a cluster supplied with orders, and passes its solutions on."""

from importlib.util import find_spec
from time import perf_counter
from typing import TYPE_CHECKING

from fzn_sugar.cluster.local import LocalCluster
from fzn_sugar.cluster.messages import Problem
from fzn_sugar.cluster.subproblems import Subproblems
from fzn_sugar.resources import usable_cores
from fzn_sugar.search.portfolio.pool import Pool
from fzn_sugar.search.worker import Worker

if TYPE_CHECKING:
    from fzn_sugar.cluster.link import Link

CENSUS = 1.0  # Seconds between two counts of the workers, which may come and go.


class Coordinator(Pool):
    def __init__(self, workers: list[Worker]) -> None:
        if find_spec("distributed") is None:
            raise OSError("--cluster needs Dask: pip install 'fzn-sugar[cluster]'")
        super().__init__(workers)
        self.subproblems: Subproblems | None = None
        self.local = LocalCluster() if self.task.options.cluster == "local" else None

    def start(self) -> None:
        self.launch(self._coordinate)

    def counts(self) -> dict[str, int | float]:
        subproblems = self.subproblems
        return subproblems.counts | {"subproblemTime": subproblems.seconds} if subproblems else {}

    def abandon(self) -> None:
        if self.local is not None:
            self.local.close()

    def _coordinate(self) -> None:
        options = self.task.options
        try:
            if self.local is not None:
                self.local.start(options.workers if options.workers > 1 else usable_cores())
            from fzn_sugar.cluster.link import connect  # Slow, so the local processes go first.

            address = self.local.address() if self.local else str(options.cluster)
            postsolve = self.task.postsolve if options.verify else None
            problem = Problem(self.task.model, options, self.workers[0].sizes(), postsolve)
            with connect(address, problem) as link:
                self._supply(link)
        finally:
            self.abandon()

    def _supply(self, link: "Link") -> None:
        link.equip()
        slots, counted = self._count_slots(link), perf_counter()
        subproblems = self.subproblems = Subproblems(self.workers[0], slots)
        while subproblems.open:
            self.check()
            if perf_counter() > counted + CENSUS:
                slots, counted = self._count_slots(link), perf_counter()
            # No more than can start at once, so that each order has the latest bound.
            while len(link.under_way) < slots and (issued := subproblems.issue(slots)):
                link.submit(*issued)
            if (received := link.receive(0.05)) is None:
                continue
            item, report = received
            if report is None:
                subproblems.retract(item)
            elif solutions := subproblems.settle(item, report):
                self.send(solutions)
                if not self.task.optimises and not self.task.enumerates:
                    self.stop()
        self.finish()

    def _count_slots(self, link: "Link") -> int:
        """At least one: a waiting task is what makes an adaptive cluster start workers."""
        if self.local:
            return max(1, self.local.living_workers() - len(link.roster.silent))
        return max(1, link.slots())
