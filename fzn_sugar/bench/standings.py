"""What a set of results adds up to. The terminal and the report both show this."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import permutations

from .checks import contradictions
from .results import Known, Result
from .scoring import TOLERANCE, points


@dataclass(frozen=True)
class Row:
    """The results on one instance, by solver."""

    instance: str
    results: dict[str, Result]
    tolerance: float

    @property
    def goal(self) -> str:
        # A model that fails to compile, or is refuted by the compiler, loses its objective.
        return next((r.goal for r in self.results.values() if r.goal != "satisfy"), "satisfy")

    @property
    def known(self) -> Known | None:
        return next((r.known for r in self.results.values() if r.known), None)

    def contradictions(self) -> list[str]:
        results = list(self.results.values())
        return list(contradictions(results, self.goal, self.known, self.tolerance))

    def is_unbeaten(self, result: Result) -> bool:
        return all(points(result, r, self.tolerance) > 0.495 for r in self.results.values())


class Standings:
    """Results under the same settings. Of two for the same run, the later one counts."""

    def __init__(
        self, results: Sequence[Result], solvers: Sequence[str], tolerance: float = TOLERANCE
    ) -> None:
        rows: dict[str, Row] = {}
        for result in results:
            row = rows.setdefault(result.instance, Row(result.instance, {}, tolerance))
            row.results[result.solver] = result
        self.rows = list(rows.values())
        self.solvers = list(solvers)
        self.settings = results[0].settings
        self._tolerance = tolerance
        self._points = partial(points, tolerance=tolerance)
        self._all = [result for solver in solvers for result in self.of(solver)]

    def of(self, solver: str) -> list[Result]:
        return [row.results[solver] for row in self.rows if solver in row.results]

    def share(self, solver: str, rival: str) -> float | None:
        """The solver's part of the points that the two took, if they took any."""
        duels = list(self._duels(solver, rival))
        won = sum(self._points(mine, theirs) for mine, theirs in duels)
        lost = sum(self._points(theirs, mine) for mine, theirs in duels)
        return won / (won + lost) if won + lost else None

    def losses(self) -> Iterator[tuple[str, list[list[str]]]]:
        """For each pair a title and a table of the instances lost, the worst first."""
        for solver, rival in permutations(self.solvers, 2):
            duels = sorted(self._duels(solver, rival), key=lambda duel: self._points(*duel))
            # Less than a hundredth of a point behind is noise in the timing.
            lost = [
                [mine.instance, f"{self._points(mine, theirs):.2f}", outcome(mine), outcome(theirs)]
                for mine, theirs in duels
                if self._points(theirs, mine) - self._points(mine, theirs) >= 0.01
            ]
            if lost:
                title = f"{solver} loses to {rival} on {len(lost)} of {len(duels)}"
                yield title, [["instance", "points", solver, rival], *lost]

    def table(self) -> list[list[str]]:
        """A header, and a line for each solver."""
        lines = [["solver", "version", "solved", "with a solution", "errors"]]
        lines[0] += [f"vs {rival}" for rival in self.solvers]
        for solver in self.solvers:
            own = self.of(solver)
            shares = [None if r == solver else self.share(solver, r) for r in self.solvers]
            lines.append(
                [
                    solver,
                    _distinct([result.solver_version for result in own]),
                    f"{sum(result.finished for result in own)}/{len(own)}",
                    f"{sum(result.solutions > 0 for result in own)}/{len(own)}",
                    str(sum(bool(result.error) for result in own)),
                    *("-" if share is None else f"{share:.1%}" for share in shares),
                ]
            )
        return lines

    def conditions(self) -> str:
        settings = self.settings
        jobs = max(result.jobs for result in self._all)
        same = settings.same_flatzinc or all(result.precompiled for result in self._all)
        parts = [
            f"{len(self.rows)} instance{'s' * (len(self.rows) != 1)}",
            f"{settings.time_limit:g} s each",
            f"seed {settings.seed}",
            "the same FlatZinc" if same else "each solver's own library",
            "one run at a time" if jobs == 1 else f"up to {jobs} runs at a time",
            f"MiniZinc {_distinct([result.minizinc_version for result in self._all])}",
            _distinct([result.processor for result in self._all]),
        ]
        if any(isinstance(result.objective, float) for result in self._all):
            parts.insert(3, f"floats equal within {self._tolerance:g}")
        return ", ".join(parts)

    def contradictions(self) -> list[str]:
        return [f"{row.instance}: {text}" for row in self.rows for text in row.contradictions()]

    def errors(self) -> list[str]:
        return [f"{r.solver} on {r.instance}: {r.error}" for r in self._all if r.error]

    def unfairness(self) -> list[str]:
        faults = [f"{r.solver}: {fault}" for r in self._all for fault in r.unfair]
        if len({result.processor for result in self._all}) > 1:
            faults.append("the results come from different processors")
        return list(dict.fromkeys(faults))

    def _duels(self, solver: str, rival: str) -> Iterator[tuple[Result, Result]]:
        for row in self.rows:
            if solver in row.results and rival in row.results:
                yield row.results[solver], row.results[rival]


def outcome(result: Result) -> str:
    """A result in a few words."""
    if result.verdict == "unknown":
        return "error" if result.error else "no answer"
    text = result.verdict
    if result.objective is not None and not result.unbounded:
        text += f" {figure(result.objective)}"
    if result.finished:
        text += f" in {result.time:.2f} s"
    return f"{text}, then an error" if result.error else text


def figure(number: float) -> str:
    """An integer in full, and a float without the digits that are noise."""
    return str(number) if isinstance(number, int) else f"{number + 0.0:.10g}"


def _distinct(texts: Sequence[str]) -> str:
    return " and ".join(dict.fromkeys(texts))
