"""Run every solver on every instance, except where the results file has the answer already."""

import platform
import threading
from collections.abc import Callable, Collection, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import replace
from datetime import UTC, datetime
from functools import cache
from pathlib import Path

from . import process
from .answers import AnswerReader
from .fairness import library_faults
from .flatzinc import CompileError, Compiler, FlatZinc
from .instances import Instance
from .messages import gist
from .results import Result, Settings, append_result, prepare_to_append, read_results
from .solvers import STANDARD_LIBRARY, Library, MiniZinc, Solver

KILL_AFTER = 1.0  # Seconds past the limit, in which a solver can print its statistics and exit.

Progress = Callable[[int, int, Result], None]


class Race:
    def __init__(self, minizinc: MiniZinc, cache: Path, settings: Settings, jobs: int) -> None:
        self._cancel = threading.Event()
        self._compiler = Compiler(minizinc, cache, self._cancel)
        self._settings = settings
        self._jobs = jobs
        self._faults: dict[Library, list[str]] = {STANDARD_LIBRARY: []}

    def run(
        self,
        instances: Sequence[Instance],
        solvers: Sequence[Solver],
        path: Path,
        rerun: Collection[str],
        progress: Progress,
    ) -> list[Result]:
        """A result for each instance and solver. New ones are appended to the file at `path`."""
        earlier = {_identity(result): result for result in read_results(path)}
        prepare_to_append(path)
        results, pending = [], []
        for instance in instances:
            for solver in solvers:
                result = self._blank(instance, solver)
                if solver.label not in rerun and _identity(result) in earlier:
                    result = replace(earlier[_identity(result)], known=instance.known)
                else:
                    result.unfair = [] if instance.precompiled else self._unfair(solver)
                    pending.append((instance, solver, result))
                results.append(result)

        kept = len(results) - len(pending)
        with ThreadPoolExecutor(self._jobs) as pool:
            try:
                runs = [pool.submit(self._fill, *run) for run in pending]
                for done, run in enumerate(as_completed(runs), kept + 1):
                    append_result(path, run.result())
                    progress(done, len(results), run.result())
            except BaseException:
                self._cancel.set()
                pool.shutdown(cancel_futures=True)
                raise
        return results

    def _library(self, solver: Solver) -> Library:
        return STANDARD_LIBRARY if self._settings.same_flatzinc else solver.library

    def _unfair(self, solver: Solver) -> list[str]:
        library = self._library(solver)
        if library not in self._faults:
            self._faults[library] = library_faults(self._compiler, library)
        return self._faults[library]

    def _blank(self, instance: Instance, solver: Solver) -> Result:
        return Result(
            problem=instance.problem,
            instance=instance.name,
            solver=solver.label,
            settings=self._settings,
            flatzinc_key=self._compiler.key(instance, self._library(solver)),
            solver_id=solver.id,
            solver_version=solver.version,
            minizinc_version=self._compiler.minizinc.version,
            processor=_processor(),
            jobs=self._jobs,
            known=instance.known,
            precompiled=instance.precompiled,
        )

    def _fill(self, instance: Instance, solver: Solver, result: Result) -> Result:
        result.date = datetime.now(UTC).isoformat(timespec="seconds")
        try:
            flatzinc = self._compiler.compile(instance, self._library(solver))
        except CompileError as error:
            result.error = f"compilation failed: {error}"
        else:
            result.goal = flatzinc.goal
            result.flatzinc_bytes = flatzinc.path.stat().st_size
            self._solve(solver, flatzinc, result)
        return result

    def _solve(self, solver: Solver, flatzinc: FlatZinc, result: Result) -> None:
        limit = self._settings.time_limit
        reader = AnswerReader(result, flatzinc.objective)
        ended = process.run(
            solver.command(flatzinc.path, flatzinc.goal, self._settings),
            self._cancel,
            kill_at=limit + KILL_AFTER,
            terminate_at=None if solver.keeps_time else limit,
            listener=reader.read,
        )
        reader.read(b"\n", ended.seconds)  # The last line may lack its end.
        result.time = round(ended.seconds, 4)
        result.peak_memory = ended.peak_memory
        if fault := ended.failure or result.error:
            result.error = ": ".join(filter(None, [fault, gist(ended.stderr)]))


def _identity(result: Result) -> tuple[object, ...]:
    """Two results with the same identity are runs of the same thing."""
    solver = (result.solver, result.solver_id, result.solver_version)
    return (result.instance, result.flatzinc_key, result.settings, *solver)


@cache
def _processor() -> str:
    info = Path("/proc/cpuinfo")
    for line in info.read_text("utf-8", "replace").splitlines() if info.exists() else ():
        if line.startswith("model name"):
            return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()
