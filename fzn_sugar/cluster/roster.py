"""Which workers of a cluster can take orders: those that have the problem, and are heard from.

A worker that is stopped keeps its connections open, so Dask goes on counting it for minutes. Hence
each worker is spoken to alone and in the background, and one whose heartbeat lags is left out.
"""

from asyncio import run_coroutine_threadsafe
from collections.abc import Callable
from concurrent.futures import ALL_COMPLETED, FIRST_COMPLETED, Future, wait
from pkgutil import resolve_name
from typing import Any

from fzn_sugar import __version__
from fzn_sugar.cluster import remote

SILENCE = 5.0  # Seconds without a heartbeat, after which a worker is left out.
BRIEFLY = 0.2  # The most seconds to wait for answers that the run can do without.


class Roster:
    def __init__(self, client: Any, name: str, parcel: bytes) -> None:
        self.client, self.name, self.parcel = client, name, parcel
        self.threads: dict[str, int] = {}  # By address, for the workers that are heard from.
        self.silent: set[str] = set()
        self.patience = SILENCE
        self.deliveries: dict[str, Future[bool]] = {}  # Of the problem, by address.

    def census(self) -> None:
        """Ask the scheduler who is there, and start sending the problem to those that lack it."""
        workers = self.client.scheduler_info(n_workers=-1).get("workers", {})
        # Against the latest heartbeat, which needs no common clock and never leaves everyone out.
        latest = max((it["last_seen"] for it in workers.values()), default=0)
        limit = latest - self.patience - len(workers) / 100  # Large clusters beat more slowly.
        self.threads = {at: it["nthreads"] for at, it in workers.items() if it["last_seen"] > limit}
        if self.silent & self.threads.keys():
            self.patience *= 2  # It may only have been busy, as with loading a large model.
        self.silent = workers.keys() - self.threads.keys()
        for address in self.threads:
            delivery = self.deliveries.get(address)
            if delivery is None or (delivery.done() and not delivery.result()):
                self.deliveries[address] = self._start(self._deliver(address))

    def ready(self) -> list[str]:
        """Raises WrongVersion, once a worker has answered so."""
        delivered = (at for at, it in self.deliveries.items() if it.done() and it.result())
        return [address for address in delivered if address in self.threads]

    def passed_over(self) -> list[str]:
        """The workers that should have no order, as others can take it."""
        ready = self.ready()
        return [*self.silent, *(self.threads.keys() - ready if ready else ())]

    def await_deliveries(self, every: bool) -> None:
        """Briefly, for all of them or for the first."""
        wait(self.deliveries.values(), BRIEFLY, ALL_COMPLETED if every else FIRST_COMPLETED)

    def deliver_again(self, address: str) -> None:
        if address in self.deliveries and self.deliveries[address].done():
            self.deliveries[address] = self._start(self._deliver(address))

    def dismiss(self) -> None:
        """A worker that misses this drops the problem by itself, later."""
        for delivery in self.deliveries.values():
            delivery.cancel()
        heard = self.deliveries.keys() & self.threads.keys()
        wait([self._start(self._ask(at, remote.remove, self.name)) for at in heard], BRIEFLY)

    def _start(self, coroutine: Any) -> Future[Any]:
        return run_coroutine_threadsafe(coroutine, self.client.loop.asyncio_loop)

    # On the client's event loop.

    async def _deliver(self, address: str) -> bool:
        """False if the worker cannot be reached."""
        version = await self._ask(address, resolve_name, "fzn_sugar:__version__")
        if isinstance(version, ImportError):
            raise WrongVersion(f"the worker {address} does not have fzn-sugar {__version__}")
        if not isinstance(version, str):
            return False
        if version != __version__:
            raise WrongVersion(f"the worker {address} has fzn-sugar {version}, not {__version__}")
        if await self._ask(address, remote.holds, self.name) is True:
            return True
        return await self._ask(address, remote.install, self.name, self.parcel, address) is None

    async def _ask(self, address: str, function: Callable[..., object], *arguments: Any) -> object:
        """The function's result on that worker, or else the exception."""
        answers = await self.client.run(function, *arguments, workers=[address], on_error="return")
        return answers[address]


class WrongVersion(OSError):
    """A worker has another fzn-sugar, or none."""
