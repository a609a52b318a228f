"""The standings as a table with a row for each run, for a spreadsheet."""

from collections.abc import Iterator

from .sheets import Cell
from .standings import Standings

_HEADER = (
    *("problem", "instance", "solver", "version", "goal", "status", "objective", "bound"),
    *("seconds", "solutions", "peak_memory", "best", "error", "contradictions"),
)


def runs(standings: Standings) -> Iterator[tuple[Cell, ...]]:
    yield _HEADER
    for row in standings.rows:
        best = row.known.objective if row.known else None
        wrong = ". ".join(row.contradictions())
        for run in (row.results[s] for s in standings.solvers if s in row.results):
            yield (
                *(run.problem, run.instance, run.solver, run.solver_version, row.goal),
                *(run.verdict, run.objective, run.bound, run.time, run.solutions),
                *(run.peak_memory, best, run.error, wrong),
            )
