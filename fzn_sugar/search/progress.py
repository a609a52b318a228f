"""The account of a run that -v gives, and `log=True` in Python."""

from collections import Counter
from collections.abc import Callable
from threading import Event, RLock, Thread
from time import perf_counter

from fzn_sugar.model.model import Model
from fzn_sugar.search.gaps import relative_gap
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.solver import Solver

HEARTBEAT = 3.0  # Seconds of silence.
BOUND_PAUSE = 0.1  # Seconds after a line, in which better bounds wait to be told together.
COMMONEST = 5  # Predicates to name.
SAMPLE = 20_000  # Calls to count them on, at most.


class Progress:
    """It is shown all that a solver yields. A thread of its own beats until it is closed."""

    def __init__(self, solver: Solver, say: Callable[[str], object], started: float) -> None:
        self.solver, self.started, self._say = solver, started, say
        self.objective: float | None = None
        self.bound: float | None = None
        self.solutions = 0
        self.told_presolve = self.has_heading = False
        self.last_line = perf_counter()
        self.lock, self.closed = RLock(), Event()
        self._line(f"Model, read in {self._elapsed():.2f} s: {_sizes(solver.model)}")
        self._line(f"Goal: {solver.model.goal}. Commonest calls: {_commonest(solver.model)}")
        Thread(target=self._beat, name="fzn-sugar heartbeat", daemon=True).start()

    def see(self, solution: Solution | None) -> None:
        with self.lock:
            self._tell_presolve()
            if solution is not None:
                self.solutions += 1
                self.objective = solution.objective
                if solution.objective is not None or self.solutions == 1:
                    self._row(f"solution by {solution.source or 'search'}")
            elif perf_counter() > self.last_line + BOUND_PAUSE:
                self._tell_bound()

    def close(self, outcome: str) -> None:
        with self.lock:
            if not self.closed.is_set():
                self._tell_presolve()
                self._row(outcome)
                self._tell_accounts()
                self.closed.set()

    def _beat(self) -> None:
        while not self.closed.wait(self.last_line + HEARTBEAT - perf_counter()):
            with self.lock:
                if perf_counter() >= self.last_line + HEARTBEAT and not self.closed.is_set():
                    self._row(self._activity())

    def _activity(self) -> str:
        if self.solver.search_started is None:
            return "loading"
        failures = sum(it.failures for it in list(self.solver.ledger.accounts.values()))
        failures = failures or int(self.solver.statistics().get("failures", 0))
        return f"searching: {_count(failures, 'failure')}, {_count(self.solutions, 'solution')}"

    def _tell_bound(self) -> None:
        if self.solver.objective_bound() not in (None, self.bound):
            self._row(f"bound by {self.solver.ledger.bound_source}")

    def _tell_presolve(self) -> None:
        if self.told_presolve or self.solver.presolved is None:
            return
        self.told_presolve = True
        figures = self.solver.statistics()
        seconds = figures.pop("presolveTime", 0)
        reductions = ", ".join(
            f"{name.removeprefix('presolve')} {count:,}"
            for name, count in figures.items()
            if name.startswith("presolve")
        )
        self._line(f"Presolve, in {seconds:.2f} s: {reductions}")
        self._line(f"Left: {_sizes(self.solver.presolved)}")

    def _tell_accounts(self) -> None:
        accounts = dict(self.solver.ledger.accounts)
        if accounts:
            self._line(
                f"{'Strategy':24}{'seconds':>9}{'failures':>12}{'solutions':>11}{'bounds':>8}"
            )
        for name, it in accounts.items():
            self._line(
                f"{name:24}{it.seconds:9.2f}{it.failures:12,}{it.solutions:11,}{it.bounds:8,}"
            )

    def _row(self, event: str) -> None:
        if self.solver.model.goal == "satisfy":
            self._line(f"{self._elapsed():8.2f} s  {event}")
            return
        if not self.has_heading:
            self.has_heading = True
            self._line(f"{'time':>10} {'objective':>14} {'bound':>14} {'gap':>8}")
        objective, bound = self.objective, self.solver.objective_bound()
        self.bound, gap = bound, "-"
        if objective is not None and bound is not None:
            share = relative_gap(objective, bound)
            gap = f"{share:.2%}" if share < 10 else "large"
        figures = f"{_number(objective):>14} {_number(bound):>14} {gap:>8}"
        self._line(f"{self._elapsed():8.2f} s {figures}  {event}")

    def _line(self, text: str) -> None:
        self._say(f"% {text}")
        self.last_line = perf_counter()

    def _elapsed(self) -> float:
        return perf_counter() - self.started


def _sizes(model: Model) -> str:
    kinds = ", ".join(f"{count:,} {kind}" for kind, count in model.kind_counts().items() if count)
    variables = _count(model.variable_count(), "variable") + (f" ({kinds})" if kinds else "")
    return f"{variables}, {_count(model.constraint_count(), 'constraint')}"


def _commonest(model: Model) -> str:
    """By their shares, which a sample gives as well as a count of millions would."""
    sample = range(0, model.constraint_count(), model.constraint_count() // SAMPLE | 1)
    counts = Counter(model.constraint(index).name for index in sample)
    shares = [f"{name} {count / len(sample):.0%}" for name, count in counts.most_common(COMMONEST)]
    return ", ".join(shares) or "none"


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _number(value: float | None) -> str:
    return "-" if value is None else f"{value:.8g}" if isinstance(value, float) else str(value)
