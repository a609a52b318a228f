"""The client's side of Dask: orders go out, reports come back, and failures become OSError."""

import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from pkgutil import resolve_name
from queue import Empty, SimpleQueue
from typing import Any
from uuid import uuid4

from distributed import Client, KilledWorker
from distributed.utils import silence_logging_cmgr

from fzn_sugar import __version__
from fzn_sugar.cluster import remote
from fzn_sugar.cluster.messages import Order, Problem, Report, pack, unpack
from fzn_sugar.model.values import ModelError
from fzn_sugar.search.solution import WrongSolution

CONNECT_SECONDS = 5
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
                client.run(remote.remove, link.name, on_error="ignore")
            client.close()


class Link:
    def __init__(self, client: Any, address: str, parcel: bytes) -> None:
        self.client, self.address, self.parcel = client, address, parcel
        self.name = uuid4().hex
        self.under_way: dict[Any, Any] = {}  # By future: the tag that it was submitted with.
        self.finished: SimpleQueue[Any] = SimpleQueue()

    def slots(self) -> int:
        """How many orders the workers that are there now can run at once."""
        with self._failures():
            return sum(self.client.nthreads().values())

    def equip(self) -> None:
        """Send the problem to each worker that lacks it. One that cannot be reached is left out."""
        self._check_versions()
        with self._failures():
            for address, held in self.client.run(
                remote.holds, self.name, on_error="ignore"
            ).items():
                if not held:
                    parcel = self.name, self.parcel, address
                    self.client.run(remote.install, *parcel, workers=[address], on_error="ignore")

    def submit(self, tag: object, order: Order) -> None:
        with self._failures():
            future = self.client.submit(remote.serve, self.name, pack(order), pure=False)
        self.under_way[future] = tag
        future.add_done_callback(self.finished.put)

    def receive(self, seconds: float) -> tuple[Any, Report | None] | None:
        """A tag with its report, or with None if the order must be given again."""
        try:
            future = self.finished.get(timeout=seconds)
        except Empty:
            return None
        if future.status == "error":
            self._check_versions()  # The likeliest cause, in a worker that has joined since.
        with self._failures():
            result = future.result()  # If its worker is lost, Dask runs the task again.
        if result is None:
            self.equip()
        return self.under_way.pop(future), result and unpack(result)

    def _check_versions(self) -> None:
        with self._failures():
            versions = self.client.run(resolve_name, "fzn_sugar:__version__", on_error="return")
        for address, version in versions.items():
            if isinstance(version, ImportError):
                raise OSError(f"the worker {address} does not have fzn-sugar {__version__}")
            if isinstance(version, str) and version != __version__:
                raise OSError(f"the worker {address} has fzn-sugar {version}, not {__version__}")

    @contextmanager
    def _failures(self) -> Iterator[None]:
        try:
            yield
        except (ModelError, WrongSolution):
            raise
        except KilledWorker:
            raise OSError("every worker that tries one of the subproblems dies") from None
        except (Exception, CancelledError) as error:
            if self.client.status != "running" or isinstance(error, CancelledError):
                raise OSError(f"lost the Dask scheduler at {self.address}") from None
            raise OSError(f"the cluster at {self.address} failed: {_summary(error)}") from None


def _summary(error: BaseException) -> str:
    return (str(error).strip() or type(error).__name__).splitlines()[0]
