"""One solver's result on one instance, and the JSON Lines file that keeps results."""

import json
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any

from .messages import BenchError

FORMAT = 1
GOALS = ("satisfy", "minimize", "maximize")
STATUSES = ("optimal", "unsatisfiable", "solution", "unknown")
BOUND = "objectiveBound"  # The statistic.
NO_BOUND = 1e20  # From here on, MIP solvers mean infinity.
_LINE_START = b'{"format":'


@dataclass(frozen=True)
class Known:
    """What an instance list says of an instance."""

    satisfiable: bool
    objective: float | None = None
    proven: bool = False


@dataclass(frozen=True)
class Settings:
    """The rules of a race. Only results under the same rules are compared."""

    time_limit: float
    seed: int
    same_flatzinc: bool


@dataclass
class Result:
    """A line of the results file; docs/benchmark.md describes each field."""

    problem: str
    instance: str
    solver: str
    settings: Settings
    flatzinc_key: str = ""
    solver_id: str = ""
    solver_version: str = ""
    minizinc_version: str = ""
    processor: str = ""
    date: str = ""
    jobs: int = 1
    unfair: list[str] = field(default_factory=list)
    known: Known | None = None
    goal: str = "satisfy"
    status: str = "unknown"
    objective: float | None = None
    solutions: int = 0
    time: float = 0.0
    peak_memory: int | None = None
    flatzinc_bytes: int = 0
    error: str = ""
    statistics: dict[str, float | str] = field(default_factory=dict)
    history: list[tuple[float, float]] = field(default_factory=list)
    # Readers of format 1 pass over fields that they do not know, and files may lack these.
    bounds: list[tuple[float, float]] = field(default_factory=list)
    unbounded: bool = False
    precompiled: bool = False

    @property
    def verdict(self) -> str:
        return "unbounded" if self.unbounded else self.status

    @property
    def bound(self) -> float | None:
        """What no objective can beat, as far as the solver has said."""
        if self.status == "optimal":
            return self.objective
        if self.finished or self.goal == "satisfy":
            return None
        last = self.bounds[-1][1] if self.bounds else self.statistics.get(BOUND)
        return last if isinstance(last, int | float) and abs(last) < NO_BOUND else None

    @property
    def finished(self) -> bool:
        """Whether the instance was solved to the end."""
        proved = self.verdict in ("optimal", "unsatisfiable", "unbounded")
        return proved or (self.goal == "satisfy" and self.status == "solution")


def read_results(path: Path) -> list[Result]:
    """Every result in the file, oldest first. A missing file has none."""
    if not path.exists():
        return []
    *lines, last = path.read_bytes().split(b"\n")
    if not _is_cut_short(last):
        lines.append(last)
    return [_parse(line, f"{path}:{n}") for n, line in enumerate(lines, 1) if line.strip()]


def prepare_to_append(path: Path) -> None:
    """Create the file, or end the line that an interrupted run left. Read the file first."""
    with path.open("ab+") as file:
        file.seek(0)
        last = file.read().rpartition(b"\n")[2]
        if last and _is_cut_short(last):
            file.truncate(file.tell() - len(last))
        elif last:
            file.write(b"\n")


def append_result(path: Path, result: Result) -> None:
    line = json.dumps({"format": FORMAT, **asdict(result)}, separators=(",", ":"))
    with path.open("ab", buffering=0) as file:
        file.write(line.encode() + b"\n")


def _is_cut_short(line: bytes) -> bool:
    # Only the start of one of our own lines qualifies: it is about to be deleted.
    if not _LINE_START.startswith(line[: len(_LINE_START)]):
        return False
    try:
        json.loads(line)
    except ValueError:
        return True
    return False


def _parse(line: bytes, where: str) -> Result:
    try:
        record = json.loads(line)
        if record["format"] > FORMAT:
            raise BenchError(
                f"{where}: these results have format {record['format']}, and this version reads "
                f"format {FORMAT}. Upgrade fzn-sugar, or choose another file with --results"
            )
        return _result(record)
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise BenchError(f"{where}: this line is not a benchmark result") from None


def _result(record: dict[str, Any]) -> Result:
    result = Result(**{f.name: record[f.name] for f in fields(Result) if f.name in record})
    result.settings = Settings(**record["settings"])
    result.known = Known(**record["known"]) if record.get("known") else None
    result.history = [(float(time), objective) for time, objective in result.history]
    result.bounds = [(float(time), bound) for time, bound in result.bounds]

    texts = [getattr(result, f.name) for f in fields(Result) if f.type is str] + result.unfair
    numbers = [result.time, result.solutions, result.flatzinc_bytes, result.settings.time_limit]
    numbers += [result.objective or 0, result.peak_memory or 0]
    numbers += [value for _, value in (*result.history, *result.bounds)]
    if not (
        all(isinstance(text, str) for text in texts)
        and all(isinstance(number, int | float) for number in numbers)
        and isinstance(result.statistics, dict)
        and result.settings.time_limit > 0
        and result.goal in GOALS
        and result.status in STATUSES
    ):
        raise ValueError
    return result
