"""Searches for the Python API."""

import sys
from collections.abc import Callable, Iterator
from copy import copy
from time import monotonic, perf_counter
from typing import Any

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import ModelError
from fzn_sugar.modelling.algebra import Constraint
from fzn_sugar.modelling.checks import plain
from fzn_sugar.modelling.nodes import Application, inner_first
from fzn_sugar.modelling.solutions import Legend, Solution
from fzn_sugar.modelling.waiting import run_stoppable
from fzn_sugar.search.options import Options
from fzn_sugar.search.progress import Progress
from fzn_sugar.search.solver import Solver

MAX_BATCH = 256  # Solutions that are found ahead of the caller, to spare a thread for each.


class Outcome:
    """What a problem remembers of its latest search."""

    def __init__(self, assumptions: list[Constraint], terms: list[Any]) -> None:
        self.assumptions = assumptions
        self.terms = terms  # Of the objective and the order. Like xs[i], they may constrain.
        self.best: Solution | None = None
        self.refuted = False

    def __getstate__(self) -> tuple[Any, ...]:
        """Pickle meets the inner nodes first, and so need not go deep."""
        return inner_first([*self.assumptions, *self.terms], as_written=True), self.__dict__

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self.__dict__.update(state[1])

    def refutes_the_problem(self) -> bool:
        """Whether the posted constraints alone are known to have no solution."""
        if not self.refuted or self.assumptions:
            return False
        return not any(isinstance(it, Application) for it in inner_first(self.terms))


class Search:
    """One search of a model that no one else holds."""

    def __init__(
        self,
        model: Model,
        legend: Legend,
        options: Options,
        deadline: float,
        outcome: Outcome,
        on_solution: Callable[[Solution], object] | None,
    ) -> None:
        self.legend, self.options, self.deadline = legend, options, deadline
        self.outcome, self.on_solution = outcome, on_solution
        self.started = perf_counter()
        try:
            self.solver = _solver(model, options)
        except ModelError as error:
            raise ValueError(error.cause) from None
        self.stream = self.solver.solutions()
        self.progress: Progress | None = None
        self.count = 0
        self.found: list[Solution] = []  # The batch.
        self.stopped = self.ended = False
        self.has_enough = False  # Whether the caller has asked for no more.

    def best(self) -> Solution | None:
        """The first solution, or with an objective the best."""
        try:
            self._advance(None)
        finally:
            self._close()
        if self.solver.unbounded:
            raise OverflowError("the objective is unbounded")
        if self.outcome.best is None:
            self._check_exhausted("a solution or a proof that there is none")
        return self.outcome.best

    def every(self) -> Iterator[Solution]:
        batch = 1
        try:
            while not self.ended and not self.stopped:
                self._advance(batch)
                found, self.found, batch = self.found, [], min(2 * batch, MAX_BATCH)
                statistics = self._statistics()
                for solution in found:
                    solution.statistics = solution.statistics or statistics.copy()
                    yield solution
        finally:
            self._close()
        if not self.has_enough:
            self._check_exhausted("the last solution was certain")

    def _check_exhausted(self, wanted: str) -> None:
        if self.solver.exhausted:
            return
        if self.solver.doubt and not self.stopped:
            raise ArithmeticError(f"the search ended before {wanted}: {self.solver.doubt}")
        raise TimeoutError(f"the time ran out before {wanted}")

    def _advance(self, batch: int | None) -> None:
        """Search for a batch of solutions, or to the end for the last one."""
        if self.options.verbose and self.progress is None:
            self.progress = Progress(self.solver, _say, self.started)
        try:
            run_stoppable(lambda: self._work(batch), self._stop, self.deadline)
        except ModelError as error:
            raise ValueError(error.cause) from None

    def _work(self, batch: int | None) -> None:
        for found in self.stream:
            if self.progress is not None:
                self.progress.see(found)
            if found is not None:
                self._accept(Solution(self.legend, found.values, found.objective), bool(batch))
            is_late = monotonic() >= self.deadline
            best = self.outcome.best
            is_near = best is not None and self.solver.is_near_enough(best.objective)
            if self.stopped or is_late or self.has_enough or is_near:
                self.stopped = True
                return
            if batch and self.found and (found is None or len(self.found) >= batch):
                return
        self.ended = True

    def _accept(self, solution: Solution, keep: bool) -> None:
        self.count += 1
        self.outcome.best, solution.bound = solution, self.solver.objective_bound()
        if keep:
            self.found.append(solution)
        if self.on_solution is not None:
            solution.statistics = self._statistics()
            self.has_enough = plain(self.on_solution(solution)) is True

    def _stop(self) -> None:
        self.stopped = True
        self.solver.task.interrupt.trigger()

    def _close(self) -> None:
        solver, outcome = self.solver, self.outcome
        try:
            self.stream.close()
        finally:
            if self.progress is not None:
                verdict = "complete" if self.count else "unsatisfiable"
                self.progress.close(verdict if solver.exhausted else "stopped")
        outcome.refuted = solver.exhausted and not self.count
        if outcome.best is not None:
            best = outcome.best = copy(outcome.best)  # A callback may have kept the first.
            best.optimal = best.objective is not None and solver.exhausted
            best.bound, best.statistics = solver.objective_bound(), self._statistics()

    def _statistics(self) -> dict[str, int | float]:
        now = perf_counter()
        searching = self.solver.search_started or now
        times = {"initTime": searching - self.started, "solveTime": now - searching}
        return times | {"solutions": self.count} | self.solver.statistics()


def _solver(model: Model, options: Options) -> Solver:
    if options.cluster is None:
        return Solver(model, options)
    from fzn_sugar.cluster.coordinator import Coordinator

    return Solver(model, options, Coordinator)


def _say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)
