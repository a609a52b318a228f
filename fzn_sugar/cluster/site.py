"""What runs on a Dask worker: it keeps the problem and its engines from one task to the next."""

from collections import defaultdict
from random import Random
from threading import Lock, Timer

from fzn_sugar.cluster.crafts import Craft, Improving, Listing, Proving
from fzn_sugar.cluster.messages import Order, Problem, Report, pack, unpack
from fzn_sugar.search.worker import Task, Worker

EXPIRY = 60  # Idle seconds after which a problem is dropped, as its client may have been killed.


class Site:
    def __init__(self, parcel: bytes, address: str) -> None:
        self.parcel, self.address = parcel, address
        self.task: Task | None = None
        self.idle: dict[type[Craft], list[Craft]] = defaultdict(list)
        self.lock = Lock()
        self.expiry: Timer | None = None

    def serve(self, order: Order) -> Report:
        """Several threads may be here at once, each with an engine to itself."""
        with self.lock:
            task = self.task or self._open()
            kind = Listing if task.enumerates else Improving if order.path is None else Proving
            craft = self.idle[kind].pop() if self.idle[kind] else kind(self._load(task))
        report = craft.carry_out(order)
        self.idle[kind].append(craft)
        return report

    def _open(self) -> Task:
        problem: Problem = unpack(self.parcel)
        self.task, self.sizes = Task(problem.model, problem.options), problem.sizes
        self.parcel, self.random = b"", Random(f"{problem.options.seed} {self.address}")
        return self.task

    def _load(self, task: Task) -> Worker:
        worker = Worker(task, self.random.getrandbits(62))
        worker.load()
        if worker.sizes() != self.sizes:
            raise OSError(f"the worker {self.address} has another build of fzn-sugar")
        return worker


_sites: dict[str, Site] = {}  # By the name of the run.


def holds(name: str) -> bool:
    return name in _sites


def install(name: str, parcel: bytes, address: str) -> None:
    _keep(name, Site(parcel, address))


def remove(name: str) -> None:
    site = _sites.pop(name, None)
    if site is not None and site.expiry is not None:
        site.expiry.cancel()


def serve(name: str, order: bytes) -> bytes | None:
    """The task. None says that this worker does not have the problem."""
    site = _sites.get(name)
    if site is None:
        return None
    report = site.serve(unpack(order))
    _keep(name, site)
    return pack(report)


def _keep(name: str, site: Site) -> None:
    if site.expiry is not None:
        site.expiry.cancel()
    _sites[name] = site
    site.expiry = expiry = Timer(EXPIRY, remove, [name])
    expiry.daemon = True
    expiry.start()
