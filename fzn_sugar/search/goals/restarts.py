"""`on_restart`: a search whose every restart fixes the values of status(), sol() and the like.

A restart ends at a solution, when it has none, or at the annotation's limit. One engine runs them
all. The run is complete when the model says so, or when no values at all of those functions would
give a better solution.
"""

from collections.abc import Generator, Iterator
from copy import copy
from functools import cached_property
from itertools import repeat
from time import perf_counter
from typing import Any

from fzn_sugar.constraints.builder import Unsatisfiable
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import ON_RESTART, Annotation, ModelError, Output, Var
from fzn_sugar.search.annotations import luby
from fzn_sugar.search.branching.brancher import Brancher, Hints
from fzn_sugar.search.goals.confinement import Confinement, deciding
from fzn_sugar.search.goals.extraction import extract
from fzn_sugar.search.goals.memory import SAT, START, UNKNOWN, UNSAT, Memory, Settings
from fzn_sugar.search.goals.watched import beyond_the_limit
from fzn_sugar.search.options import Options
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.solver import Solver
from fzn_sugar.search.task import Task
from fzn_sugar.search.worker import FOREVER, Worker

PROVING_SHARE = 0.1  # Of the work, for the search in which the functions are free.
RESTART_UNIT = 100
NAME = "on_restart"


class RestartSolver(Solver):
    def __init__(self, model: Model, options: Options) -> None:
        staged = any(it.name == "goal_hierarchy" for it in model.annotations)
        if staged or options.all_optimal or options.optimal_limit:
            raise ModelError("on_restart cannot be combined with goal_hierarchy, -a-o or -n-o")
        model, calls = extract(model, ON_RESTART)
        self.memory = Memory(model, calls, options.seed)
        model.outputs.append(Output(NAME, list(self.memory.variables)))
        options = copy(options)
        options.workers = 1
        super().__init__(model, options)
        if self.exact is not None:  # The functions take any floats, and not only multiples.
            self.exact, self.task = None, Task(model, options)
            self.task.ledger = self.ledger
        # The bounds of a float count in the simplex only if an annotation mentions it.
        model.annotations.append(Annotation(NAME, (self.memory.results(),)))
        self._count = 0  # Of the restarts that have begun.
        self._proving_work, self._proving_limits = 0, luby(RESTART_UNIT)
        self._witness: Solution | None = None  # One that the restarts have yet to equal.

    def statistics(self) -> dict[str, int | float]:
        return super().statistics() | {"restarts": max(self._count - 1, 0)}

    def _stream(self) -> Generator[Solution | None, None, None]:
        try:
            self.worker = self._spawn()
        except Unsatisfiable:
            self._conclude_by_proof()
            return
        self.search_started = perf_counter()
        self.worker.name, self.worker.tree.activity.awake = NAME, True
        self.confinement = Confinement(self.worker)
        yield from self._restarts()
        if self.task.interrupt.triggered:
            self.exhausted = False

    def _restarts(self) -> Iterator[Solution | None]:
        plan, branchers, account = self.task.plan, self._branchers(), self.ledger.account(NAME)
        status, cycle, all_finished = START, Cycle(), True
        for limit in plan.restart_limits() if plan.restart_limits else repeat(FOREVER):
            settings = self.memory.settings(status)
            if not self.memory.uniforms and cycle.closes_at(settings):
                yield from self._end_of_cycle()
                return
            status = yield from self._restart(settings, branchers, limit)
            account.seconds = perf_counter() - (self.search_started or 0)
            account.failures = self.worker.tree.conflicts
            all_finished &= status != UNKNOWN
            if status == UNKNOWN or (status == SAT and self.task.optimises):
                cycle = Cycle()
            if self.task.interrupt.triggered:
                return
            if self._is_declared_complete(status, settings):
                self.is_declared, self.exhausted = True, all_finished or self.latest is not None
                return
            if (yield from self._prove_a_little()):
                self._conclude_by_proof()
                return

    def _branchers(self) -> list[Brancher]:
        """A marker of complete() is true only if it must be."""
        hints = Hints()
        markers = self.worker.terms([it for it in self.memory.markers if isinstance(it, Var)])
        hints.reset(markers, [0] * len(markers))
        return [*([] if self.task.options.free_search else self.worker.annotated()), hints]

    def _restart(
        self, settings: Settings, branchers: list[Brancher], limit: int
    ) -> Generator[Solution | None, None, int]:
        """Returns the next status."""
        worker, tree = self.worker, self.worker.tree
        self._count += 1
        self.confinement.enter(settings)
        tree.use(branchers)
        yield None
        # A restart that learns nothing would repeat itself for ever, unless the limit grows.
        end = tree.conflicts + limit + (0 if worker.e.learning else self._count)
        spells = luby(RESTART_UNIT) if self.task.is_free() else repeat(FOREVER)
        while not tree.exhausted and tree.conflicts < end:
            for found in worker.explore(min(next(spells), end - tree.conflicts)):
                if self.task.interrupt.triggered:
                    return UNKNOWN
                yield found and self._accept(found)
                if found is not None:
                    return SAT
            tree.restart()
        return UNSAT if tree.exhausted else UNKNOWN

    def _accept(self, found: Solution) -> Solution:
        memory, shown = self.memory, len(found.values) - len(self.memory.variables)
        memory.in_solution = dict(zip(memory.variables, found.values[shown:], strict=True))
        memory.assigned |= memory.in_solution
        self.ledger.account(NAME).solutions += 1
        if self.task.optimises:
            self.ledger.enter_bound(
                max(self.worker.tree.root_ub(self.worker.gain), found.gain), NAME
            )
            self.worker.improve_on(found)
        return found._replace(values=found.values[:shown])

    # What a restart without a solution leaves behind. The searching engine cannot tell, as its
    # nogoods and its bound may refute the values before anything has followed from them.

    def _is_declared_complete(self, status: int, settings: Settings) -> bool:
        """It also brings last_val up to date."""
        memory = self.memory
        if status == SAT or not (memory.markers or memory.last_vals):
            return status == SAT and memory.is_complete(memory.in_solution)
        is_consistent = self._preview.enter(settings)
        memory.assigned |= self._preview.fixed([argument for argument, _ in memory.last_vals])
        if is_consistent or not memory.markers:
            return memory.is_complete(self._preview.fixed(memory.markers))
        preview = self._markers_preview
        return preview.enter(settings) and memory.is_complete(preview.fixed(memory.markers))

    @cached_property
    def _preview(self) -> Confinement:
        return Confinement(self._spawn())

    @cached_property
    def _markers_preview(self) -> Confinement:
        model = deciding(self.model, self.memory.markers)
        worker = Worker(Task(model, self.task.options), 0)
        worker.load()
        return Confinement(worker)

    # Proving that no restart can give a better solution.

    def _prove_a_little(self) -> Generator[None, None, bool]:
        tree = self.worker.tree
        if tree.exhausted and self.worker.e.level == 0:
            return True
        if self._proving_work > PROVING_SHARE * tree.work():
            return False
        return (yield from self._prove(next(self._proving_limits)))

    def _prove(self, conflicts: int) -> Generator[None, None, bool]:
        if not self._may_be_proved():
            return False
        tree, before = self.worker.tree, self.worker.tree.work()
        self.confinement.enter([])
        for found in self.worker.explore(conflicts):
            if found is not None or self.task.interrupt.triggered:
                self._witness = found
                break
            yield None
        self._proving_work += tree.work() - before
        return tree.exhausted

    def _may_be_proved(self) -> bool:
        best, witness = self.latest, self._witness
        if not self.task.optimises:
            return best is None and witness is None
        return witness is None or (best is not None and best.gain >= witness.gain)

    def _end_of_cycle(self) -> Iterator[None]:
        while self._may_be_proved() and not self.task.interrupt.triggered:
            if (yield from self._prove(next(self._proving_limits))):
                self._conclude_by_proof()
                return
        self.doubt = "the restarts of on_restart only repeat themselves"

    def _conclude_by_proof(self) -> None:
        self._conclude(True)
        if self.exhausted and self.task.clipped:
            from fzn_sugar.search.horizon import Horizon

            horizon = Horizon(self)
            horizon.best = None if self.latest is None else self.latest.objective
            if name := horizon.doubt():
                self.exhausted, self.doubt = False, beyond_the_limit(name)


class Cycle:
    """Finds a repetition in a sequence, in constant memory, by Brent's method."""

    def __init__(self) -> None:
        self.seen: Any = None
        self.count = 0

    def closes_at(self, item: Any) -> bool:
        if item == self.seen:
            return True
        self.count += 1
        if self.count & (self.count - 1) == 0:
            self.seen = item
        return False
