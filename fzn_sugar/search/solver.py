"""From a model and options to a stream of solutions, for the command and the Python API alike."""

from collections.abc import Callable, Generator, Iterator
from time import perf_counter

from fzn_sugar.constraints.builder import Unsatisfiable
from fzn_sugar.model.model import Model
from fzn_sugar.search.options import Options
from fzn_sugar.search.worker import Solution, Task, Worker

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fzn_sugar.search.portfolio.crew import Crew


class Solver:
    """Raises ModelError, at once or from `solutions`, for a model that cannot be solved."""

    def __init__(self, model: Model, options: Options) -> None:
        self.task = Task(model, options)
        self.workers: list[Worker] = []
        self.exhausted = False  # Whether every solution, or an optimal one, has been given.
        self.search_started: float | None = None
        self.crew: Crew | None = None  # The threads, if there is more than the caller's.
        self.final = False  # Whether the process ends with the search, and need wait for nothing.

    def solutions(self) -> Generator[Solution | None, None, None]:
        """Each is better than the last, or new. None comes every few milliseconds in between."""
        try:
            worker = self._spawn()
        except Unsatisfiable:
            self.exhausted = True
            return
        self.search_started = perf_counter()
        self.crew = _crew(self.workers)
        if self.crew is not None:
            yield from self._together(self.crew)
            return
        for solution in _strategy(worker, self._spawn):
            yield solution
            if solution and not self.task.optimises and not self.task.enumerates:
                return
        self.exhausted = any(it.tree.exhausted for it in self.workers)

    def _together(self, crew: "Crew") -> Iterator[Solution | None]:
        try:
            yield from crew.solutions()
            self.exhausted = crew.exhausted
        finally:
            crew.stop()
            if not self.final:
                crew.join()

    def _spawn(self) -> Worker:
        worker = Worker(self.task, self.task.options.seed + len(self.workers))
        worker.load()
        self.workers.append(worker)
        return worker

    def statistics(self) -> dict[str, int | float]:
        """Another thread may ask for these during the search."""
        totals: dict[str, int | float] = {}
        for worker in self.workers:
            for name, value in worker.counts().items():
                totals[name] = totals.get(name, 0) + value
        for name, value in (self.crew.counts() if self.crew else {}).items():
            totals[name] = totals.get(name, 0) + value
        for worker in self.workers[:1]:
            totals |= worker.sizes()
            if gains := [it.best.gain for it in self.workers if it.best is not None]:
                bound = max(gains) if self.exhausted else max(worker.bound(), *gains)
                totals["objectiveBound"] = self.task.sign * bound
            totals["peakDepth"] = max(it.tree.peak_depth for it in self.workers)
        return totals


def _crew(workers: list[Worker]) -> "Crew | None":
    task = workers[0].task
    if task.options.cluster is not None:
        from fzn_sugar.cluster.coordinator import Coordinator

        return Coordinator(workers)
    if task.options.workers == 1:
        return None
    if task.enumerates:
        from fzn_sugar.search.portfolio.enumeration import Enumeration

        return Enumeration(workers)
    from fzn_sugar.search.portfolio.race import Race

    return Race(workers)


def _strategy(worker: Worker, spawn: Callable[[], Worker]) -> Iterator[Solution | None]:
    task = worker.task
    free = task.is_free()
    race = None
    if free and task.optimises:
        from fzn_sugar.search.portfolio.sequential import portfolio_search

        search = portfolio_search(worker, spawn)
    elif free:
        from fzn_sugar.search.strategies.activity import free_search

        search = free_search(worker)
    elif task.options.learning == "auto" and task.plan.restart_limits is None:
        from fzn_sugar.search.learning_race import LearningRace

        race = LearningRace(worker, spawn)
        search = race.run()
    else:
        from fzn_sugar.search.strategies.annotation import guided_search

        search = guided_search(worker)
    if task.enumerates:
        from fzn_sugar.search.strategies.enumeration import enumerate_solutions

        return enumerate_solutions(task, search, lambda: race.leader.worker if race else worker)
    return search
