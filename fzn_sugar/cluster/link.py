"""The client's side of Dask: orders go out, reports come back, and failures become OSError."""

import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from time import perf_counter
from typing import Any
from uuid import uuid4

from distributed import Client, KilledWorker
from distributed.utils import silence_logging_cmgr

from fzn_sugar.cluster import remote
from fzn_sugar.cluster.messages import Order, Problem, Report, pack, unpack
from fzn_sugar.cluster.roster import Roster, WrongVersion
from fzn_sugar.model.values import ModelError
from fzn_sugar.search.solution import WrongSolution

CONNECT_SECONDS = 5
ROLL_CALL = 0.5  # Seconds between two looks at the workers' heartbeats.
dask_client: Any = Client  # Dask has few type annotations.


@contextmanager
def connect(address: str, problem: Problem) -> Iterator["Link"]:
    with silence_logging_cmgr(logging.CRITICAL):
        try:
            client = dask_client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except Exception as error:
            cause = "no answer" if isinstance(error, OSError) else _summary(error)
            raise OSError(f"cannot reach a Dask scheduler at {address} ({cause})") from None
        link = Link(client, address, pack(problem))
        try:
            yield link
        finally:
            with suppress(Exception):
                link.roster.dismiss()
            client.close()


class Link:
    def __init__(self, client: Any, address: str, parcel: bytes) -> None:
        self.client, self.address, self.name = client, address, uuid4().hex
        self.roster = Roster(client, self.name, parcel)
        self.under_way: dict[Any, Any] = {}  # By future: the tag that it was submitted with.
        self.finished: SimpleQueue[Any] = SimpleQueue()
        self.stranded: set[Any] = set()  # The futures that are with workers who are passed over.
        self.called = 0.0

    def slots(self) -> int:
        """How many orders the workers that are heard from can run at once."""
        return sum(self.roster.threads.values())

    def equip(self) -> None:
        """Start sending the problem to the workers. Those that join later get it too."""
        with self._failures():
            self._call_roll()
            self.roster.await_deliveries(every=False)

    def submit(self, tag: object, order: Order) -> None:
        with self._failures():
            ready, preference = self.roster.ready(), {}
            if ready and self.roster.passed_over():
                preference = {"workers": ready, "allow_other_workers": True}
            parcel = self.name, pack(order)
            future = self.client.submit(remote.serve, *parcel, pure=False, **preference)
        self.under_way[future] = tag
        future.add_done_callback(self.finished.put)

    def receive(self, seconds: float) -> tuple[Any, Report | None] | None:
        """A tag with its report, or with None if the order must be given again.

        Each tag comes back once, so a worker that wakes up reports to no one.
        """
        with self._failures():
            if perf_counter() > self.called + ROLL_CALL:
                self._call_roll()
            if self.stranded:
                future, report = self.stranded.pop(), None
            else:
                try:
                    future = self.finished.get(timeout=seconds)
                except Empty:
                    return None
                if future not in self.under_way:
                    return None
                report = self._fetch(future)
            self.stranded.discard(future)
            future.release()
        return self.under_way.pop(future), report

    def _call_roll(self) -> None:
        self.roster.census()
        self.called = perf_counter()
        if absent := self.roster.passed_over():
            running, finished = self.client.processing(absent), self.client.has_what(absent)
            keys = set().union(*running.values(), *finished.values())
            self.stranded = {future for future in self.under_way if future.key in keys}

    def _fetch(self, future: Any) -> Report | None:
        """If the task's worker has died, Dask runs it again by itself."""
        if future.status == "error":  # Most likely on a worker that has only just joined.
            self.roster.census()
            self.roster.await_deliveries(every=True)
            self.roster.ready()
        try:
            result = future.result(self.roster.patience)
        except TimeoutError:  # The worker has stopped since it finished, or the report is vast.
            self._call_roll()
            self.roster.patience *= 1 if self.roster.silent else 2
            return None
        if result is None:
            for address in self.client.who_has([future])[future.key]:
                self.roster.deliver_again(address)
            self.equip()
            return None
        report: Report = unpack(result)
        return report

    @contextmanager
    def _failures(self) -> Iterator[None]:
        try:
            yield
        except (ModelError, WrongSolution, WrongVersion):
            raise
        except KilledWorker:
            raise OSError("every worker that tries one of the subproblems dies") from None
        except (Exception, CancelledError) as error:
            if self.client.status != "running" or isinstance(error, CancelledError):
                raise OSError(f"lost the Dask scheduler at {self.address}") from None
            raise OSError(f"the cluster at {self.address} failed: {_summary(error)}") from None


def _summary(error: BaseException) -> str:
    return (str(error).strip() or type(error).__name__).splitlines()[0]
