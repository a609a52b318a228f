"""Searches for the Python API, and the solutions that they give."""

from collections.abc import Iterable, Iterator
from numbers import Real
from time import monotonic
from typing import Any, overload

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import ModelError, Output
from fzn_sugar.modelling.checks import described, integer, listed
from fzn_sugar.modelling.expressions import Expression, IntVar, Operand, as_expression, functions_in
from fzn_sugar.modelling.waiting import run_stoppable
from fzn_sugar.resources import usable_cores
from fzn_sugar.search.options import Options
from fzn_sugar.search.solution import Solution as Found
from fzn_sugar.search.solver import Solver

MAX_WORKERS = 1024
MAX_BATCH = 256  # Solutions that are found ahead of the caller, to spare a thread for each.


class Solution:
    """The values of a problem's variables, read as solution[x]."""

    objective: int | None
    """The objective's value, after `minimize` and `maximize`."""

    optimal: bool
    """Whether it is proven that no solution has a better objective."""

    __iter__ = None

    def __init__(self, places: dict[IntVar, int], found: Found, optimal: bool) -> None:
        self._places, self._values = places, found.values
        self.objective, self.optimal = found.objective, optimal

    @overload
    def __getitem__(self, item: Operand) -> int: ...
    @overload
    def __getitem__(self, item: Iterable[Any]) -> list[Any]: ...

    def __getitem__(self, item: Any) -> Any:
        """The value of a variable or an expression, or a list of those of a sequence."""
        if isinstance(item, IntVar):
            return self._value(item, {})
        if isinstance(item, Iterable):
            return [self[it] for it in listed(item, "what is looked up in a solution")]
        expression = as_expression(item)
        known: dict[Expression, int] = {}
        for function in functions_in([expression], known):
            known[function] = function.value([self._sum(it, known) for it in function.operands])
        return self._sum(expression, known)

    def _sum(self, expression: Expression, known: dict[Expression, int]) -> int:
        total = expression._as_sum()
        return total.constant + sum(a * self._value(x, known) for x, a in total.weights.items())

    def _value(self, item: Expression, known: dict[Expression, int]) -> int:
        if not isinstance(item, IntVar):
            return known[item]
        if item not in self._places:
            raise ValueError(f"{item} belongs to another problem, or is newer than this solution")
        value: int = self._values[self._places[item]]
        return value

    def __repr__(self) -> str:
        parts = [f"{x}={value}" for x, value in zip(self._places, self._values, strict=True)]
        parts[20:] = ["..."] * (len(parts) > 20)
        if self.objective is not None:
            parts += [f"objective={self.objective}", f"optimal={self.optimal}"]
        return f"Solution({', '.join(parts)})"


class Search:
    """One search of a model that no one else holds. Its time runs from its making."""

    def __init__(
        self, model: Model, variables: list[IntVar], time_limit: Any, workers: Any, every: bool
    ) -> None:
        options = Options()
        options.all_solutions, options.workers = every, integer(workers, "workers")
        if not 0 <= options.workers <= MAX_WORKERS:
            raise ValueError(f"workers must be between 0 and {MAX_WORKERS}, not {workers}")
        options.workers = options.workers or usable_cores()
        self.deadline = monotonic() + _seconds(time_limit)
        if _seconds(time_limit) < 10**9:
            options.time_limit = int(1000 * _seconds(time_limit))  # For the budget of presolve.
        self.places = {x: place for place, x in enumerate(variables)}
        model.outputs.extend(Output(x.name, x._variable) for x in variables)
        self.solver = Solver(model, options)
        self.stream = self.solver.solutions()
        self.found: list[Found] = []
        self.stopped = self.ended = False

    def best(self) -> Solution | None:
        """The first solution, or with an objective the best."""
        try:
            self._advance(None)
        finally:
            self.stream.close()
        if self.found:
            proven = self.solver.task.optimises and self.solver.exhausted
            return Solution(self.places, self.found[-1], proven)
        if not self.solver.exhausted:
            raise TimeoutError("the time ran out before a solution or a proof that there is none")
        return None

    def every(self) -> Iterator[Solution]:
        batch = 1
        try:
            while not self.ended and not self.stopped:
                self._advance(batch)
                found, self.found, batch = self.found, [], min(2 * batch, MAX_BATCH)
                yield from (Solution(self.places, it, False) for it in found)
        finally:
            self.stream.close()
        if not self.solver.exhausted:
            raise TimeoutError("the time ran out, and there may be more solutions")

    def _advance(self, batch: int | None) -> None:
        """Search for a batch of solutions, or to the end for the last one."""

        def work() -> None:
            for solution in self.stream:
                if solution is not None:
                    self.found[len(self.found) if batch else 0 :] = [solution]
                if self.stopped or monotonic() >= self.deadline:
                    self.stopped = True
                    return
                if batch and self.found and (solution is None or len(self.found) >= batch):
                    return
            self.ended = True

        try:
            run_stoppable(work, self._stop, self.deadline)
        except ModelError as error:
            raise ValueError(error.cause) from None

    def _stop(self) -> None:
        self.stopped = True
        self.solver.task.interrupt.trigger()


def _seconds(time_limit: Any) -> float:
    if time_limit is None:
        return float("inf")
    if not isinstance(time_limit, Real):
        raise TypeError(f"time_limit must be a number of seconds, not {described(time_limit)}")
    if not float(time_limit) >= 0:
        raise ValueError(f"time_limit must be at least 0 seconds, not {time_limit}")
    return float(time_limit)
