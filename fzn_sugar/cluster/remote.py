"""What runs on a Dask worker: it keeps the problem and its engines from one task to the next."""

from collections import defaultdict
from random import Random
from threading import Lock, Timer

from fzn_sugar.cluster.executors import Executor, Helping, Listing, Proving
from fzn_sugar.cluster.messages import Order, Problem, Report, pack, unpack
from fzn_sugar.search.task import Task
from fzn_sugar.search.worker import Worker

EXPIRY = 60  # Idle seconds after which a problem is dropped, as its client may have been killed.


class Host:
    def __init__(self, parcel: bytes, address: str) -> None:
        self.parcel, self.address = parcel, address
        self.task: Task | None = None
        self.idle: dict[type[Executor], list[Executor]] = defaultdict(list)
        self.lock = Lock()
        self.expiry: Timer | None = None

    def serve(self, order: Order) -> Report:
        """Several threads may be here at once, each with engines to itself."""
        with self.lock:
            task = self.task or self._open()
            kind = Listing if task.enumerates else Helping if order.path is None else Proving
            executor = self.idle[kind].pop() if self.idle[kind] else kind(self._load)
        report = executor.carry_out(order)
        self.idle[kind].append(executor)
        return report

    def _open(self) -> Task:
        problem: Problem = unpack(self.parcel)
        self.task = Task(problem.model, problem.options, problem.postsolve)
        self.sizes = problem.sizes
        self.parcel, self.random = b"", Random(f"{problem.options.seed} {self.address}")
        return self.task

    def _load(self) -> Worker:
        assert self.task is not None
        worker = Worker(self.task, self.random.getrandbits(62))
        worker.load()
        if worker.sizes() != self.sizes:
            raise OSError(f"the worker {self.address} has another build of fzn-sugar")
        return worker


_hosts: dict[str, Host] = {}  # By the name of the run.


def holds(name: str) -> bool:
    return name in _hosts


def install(name: str, parcel: bytes, address: str) -> None:
    _keep(name, Host(parcel, address))


def remove(name: str) -> None:
    host = _hosts.pop(name, None)
    if host is not None and host.expiry is not None:
        host.expiry.cancel()


def serve(name: str, order: bytes) -> bytes | None:
    """The task. None says that this worker does not have the problem."""
    host = _hosts.get(name)
    if host is None:
        return None
    report = host.serve(unpack(order))
    _keep(name, host)
    return pack(report)


def _keep(name: str, host: Host) -> None:
    if host.expiry is not None:
        host.expiry.cancel()
    _hosts[name] = host
    host.expiry = expiry = Timer(EXPIRY, remove, [name])
    expiry.daemon = True
    expiry.start()
