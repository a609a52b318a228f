"""From a model and options to a stream of solutions, for the command and the Python API alike."""

from collections.abc import Callable, Generator, Iterator
from time import perf_counter

from fzn_sugar.constraints.builder import Unsatisfiable
from fzn_sugar.light_typing import Any
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import LIMIT
from fzn_sugar.search.gaps import is_near_enough
from fzn_sugar.search.options import Options
from fzn_sugar.search.portfolio.allocation import for_one_thread, main_strategy
from fzn_sugar.search.portfolio.board import Board
from fzn_sugar.search.portfolio.scheduler import Scheduler
from fzn_sugar.search.portfolio.subsolver import set_up
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.task import Task
from fzn_sugar.search.worker import Worker, sum_up

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fzn_sugar.search.portfolio.pool import Pool

    Stream = Generator[Solution | None, None, None]
    PoolMaker = Callable[[list[Worker]], Pool]

# The work of searching the model as it was read, before presolve: about what that will cost.
HEAD_START, HEAD_START_BY_SIZE = 4_000_000, 120
PATIENCE, THRIVING = 50, 2.0  # So many times as much, while branch and cut has such a favour.
INFINITY = float("inf")
UNSETTLED = "some values of the floats could be neither accepted nor refuted"


class Solver:
    """Raises ModelError, at once or from `solutions`, for a model that cannot be solved."""

    def __init__(self, model: Model, options: Options, pool: "PoolMaker | None" = None) -> None:
        """A pool, such as a cluster's coordinator, takes the place of the threads of -p."""
        self.model, self.exact = model, _exact(model)
        solved = model if self.exact is None else self.exact.model
        self.task = Task(solved, options, self.exact)  # Presolve replaces it.
        self.make_pool = pool or (_threads if options.workers > 1 else None)
        if self.task.enumerates and solved.has_floats():
            self.make_pool = None  # Which solutions are new depends on those that came before.
        self.workers: list[Worker] = []
        self.exhausted = False  # Whether every solution, or an optimal one, has been given.
        self.unbounded = False  # Whether a float objective is known to have no best value.
        self.doubt: str | None = None  # Why a search that came to an end is not exhausted.
        self.is_listing = False  # Whether the solutions that now come are further optimal ones.
        self.is_declared = False  # Whether it was complete() of on_restart that ended the run.
        self.ledger = self.task.ledger
        self.presolved: Model | None = None  # Once the search has moved to it.
        self.search_started: float | None = None
        self.pool: Pool | None = None  # The threads, if there is more than the caller's.
        self.final = False  # Whether the process ends with the search, and need wait for nothing.
        self._earlier: dict[str, int | float] = {}  # The statistics up to the end of presolve.
        self.latest: Solution | None = None  # In the terms of the task's model.

    def solutions(self) -> Generator[Solution | None, None, None]:
        """Each is better than the last, or new. None comes every few milliseconds in between."""
        stream = self._stream()
        try:
            for found in stream:
                if found is not None and found.objective in (INFINITY, -INFINITY):
                    self.unbounded = True
                    return
                self.latest = found or self.latest
                yield found if found is None or self.exact is None else self._restored(found)
        finally:
            stream.close()

    def _restored(self, found: Solution) -> Solution:
        objective = None if found.objective is None else self.exact.objective(found.objective)
        return found._replace(values=self.exact.values(found.values), objective=objective)

    def _conclude(self, is_done: bool) -> None:
        """The search has come to an end, with nothing left in its tree or not."""
        unsettled = self._unsettled()
        if is_done and unsettled is not None:
            is_done = self.latest is not None and unsettled <= self.latest.gain
            self.doubt = None if is_done else UNSETTLED
        self.exhausted = is_done

    def _unsettled(self) -> int | None:
        """The most gain that a node may have had which floats left unsettled, if there was one."""
        if self.pool is not None and self.task.model.has_floats():
            if self.pool.counts().get("abandonedNodes"):
                return LIMIT  # On a cluster, only their number is known.
        return max(self.task.abandoned, default=None)

    def _stream(self) -> "Stream":
        try:
            worker = self._spawn()
        except Unsatisfiable:
            self.exhausted = True
            return
        self.search_started = perf_counter()
        self.ledger.enter_bound(worker.bound(), "propagation")
        stream = self._search(worker)
        try:
            if self.task.allows_presolve():
                stream = yield from self._presolve(stream)
            yield from stream
        finally:
            stream.close()

    def _presolve(self, stream: "Stream") -> "Generator[Solution | None, None, Stream]":
        """Give a search its head start. Returns it, or a search of the presolved model."""
        best = None
        due = HEAD_START + HEAD_START_BY_SIZE * self.model.size()
        if self.make_pool not in (None, _threads):
            due = 0  # A cluster takes long to start, and starts only once.
        while sum(it.tree.work() for it in self.workers) < due * self._patience():
            try:
                found = next(stream)
            except StopIteration:
                return stream
            yield found
            best = found or best
            if best and not self.task.optimises:
                return stream
        from fzn_sugar.search.presolving import presolved_worker

        started = perf_counter()
        self._pause(True)
        try:
            worker = presolved_worker(self.task, best, self._earlier)
        except Unsatisfiable:
            stream.close()
            self.exhausted = True
            return stream
        finally:
            self._earlier["presolveTime"] = perf_counter() - started
        if worker is None:
            self._pause(False)
            return stream
        stream.close()
        self._earlier, self.presolved = self._counts(), worker.task.model
        worker.task.ledger = self.ledger
        self.task, self.workers, self.pool = worker.task, [worker], None
        return _better_than(best, self._search(worker))

    def _pause(self, is_paused: bool) -> None:
        """What threads find during presolve would be lost with the new start."""
        if self.pool is not None:
            self.pool.pause(is_paused)

    def _patience(self) -> int:
        """Branch and cut makes reductions of its own, and a new start would lose its cuts."""
        return PATIENCE if self.task.relaxation_favour >= THRIVING else 1

    def _search(self, worker: Worker) -> "Stream":
        if self.make_pool is not None:
            self.pool = self.make_pool(self.workers)
            yield from self._together(self.pool)
        elif self.task.enumerates:
            yield from self._enumerate(worker)
        else:
            strategies = for_one_thread(self.task)
            if worker.leaves is not None and worker.leaves.is_one_program():
                strategies = strategies[:1]  # Any other would repeat the same pivots.
            scheduler = Scheduler(strategies, worker, self._spawn, Board(worker.bound()))
            yield from scheduler.run()
            self._conclude(scheduler.exhausted)

    def _enumerate(self, worker: Worker) -> Iterator[Solution | None]:
        from fzn_sugar.search.strategies.enumeration import enumerate_solutions

        strategy = main_strategy(self.task)
        if worker.leaves is not None and self.task.prints_floats:
            from fzn_sugar.search.floats.listing import Listing

            listing = Listing(worker.leaves, worker.outputs.terms)
            yield from listing.filter(strategy.start(worker).run())
        else:
            search = set_up(strategy, worker, self._spawn)
            yield from enumerate_solutions(worker, search, self._spawn)
        self._conclude(not self.task.interrupt.triggered)

    def _together(self, pool: "Pool") -> Iterator[Solution | None]:
        try:
            yield from pool.solutions()
            self._conclude(pool.exhausted)
        finally:
            pool.stop()
            if not self.final:
                pool.join()

    def _spawn(self) -> Worker:
        worker = Worker(self.task, self.task.options.seed + len(self.workers))
        worker.load()
        self.workers.append(worker)
        return worker

    def _counts(self) -> dict[str, int | float]:
        searching = [it.counts() for it in [*self.workers, self.pool] if it is not None]
        return sum_up([*searching, self._earlier.copy()])

    def objective_bound(self) -> int | float | None:
        """No solution has a better objective. None if nothing is known. Any thread may ask."""
        best, bound = self.latest, self.ledger.bound
        if self.exhausted:
            bound = None if best is None else best.gain
        if bound is None or not self.task.optimises or self.unbounded:
            return None
        others = [None if best is None else best.gain, self._unsettled()]
        objective = self.task.objective_at(max([bound, *(it for it in others if it is not None)]))
        objective = objective if self.exact is None else self.exact.objective(objective)
        return objective if abs(objective) < INFINITY else None

    def is_near_enough(self, objective: float | None) -> bool:
        """Whether the options ask to stop at the gap that an objective leaves."""
        options = self.task.options
        has_gap = bool(options.absolute_gap or options.relative_gap)
        return has_gap and is_near_enough(options, objective, self.objective_bound())

    def statistics(self) -> dict[str, int | float]:
        """Another thread may ask for these during the search."""
        totals = self._counts()
        for worker in self.workers[:1]:
            totals |= worker.sizes() | {"variables": self.model.variable_count()}
            if self.latest is not None and (bound := self.objective_bound()) is not None:
                totals["objectiveBound"] = bound
            totals["peakDepth"] = max(it.tree.peak_depth for it in self.workers)
        return totals


def _exact(model: Model) -> Any:
    """The model with integers for the floats that integers determine, if there are such."""
    if not model.has_floats():
        return None
    from fzn_sugar.floats.exact import make_exact

    return make_exact(model)


def _better_than(best: Solution | None, stream: "Stream") -> "Stream":
    try:
        for found in stream:
            yield None if found and best and found.gain <= best.gain else found
    finally:
        stream.close()


def _threads(workers: list[Worker]) -> "Pool":
    if workers[0].task.enumerates:
        from fzn_sugar.search.portfolio.enumeration import ParallelEnumeration

        return ParallelEnumeration(workers)
    from fzn_sugar.search.portfolio.threads import ParallelPortfolio

    return ParallelPortfolio(workers)
