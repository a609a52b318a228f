"""One run of the command, from reading the file to the last line of output.

A second thread does all the work. The main one only waits for the time limit or a signal, so the
run can end at once wherever the work is. Whoever ends it takes the output lock and keeps it.
"""

import _signal  # type: ignore[import-not-found]  # `signal` would import `enum`, which is slow.
import _thread
import os
import sys
from time import perf_counter

from fzn_sugar.command.solvers import solver_for
from fzn_sugar.engine import memory
from fzn_sugar.flatzinc import printer
from fzn_sugar.flatzinc.reader import read_model
from fzn_sugar.light_typing import NoReturn
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import ASSUME, ON_RESTART, ModelError
from fzn_sugar.search.options import Options
from fzn_sugar.search.solution import Solution, WrongSolution
from fzn_sugar.search.solver import Solver

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fzn_sugar.explain.inquest import Inquest
    from fzn_sugar.search.progress import Progress

STOP_SIGNALS = {_signal.SIGINT, _signal.SIGTERM, _signal.SIGALRM}  # The last is the time limit.
RESERVE = 1 << 22  # Bytes that are never touched, and are given up to finish when memory runs out.
FLUSH_AFTER = 0.01  # Seconds for which solutions may gather, when they come thick and fast.
SWITCH_AFTER = 0.0003  # Seconds for which a thread may keep a search waiting for the GIL.


class Run:
    def __init__(self, path: str, options: Options, started: float) -> None:
        self.path, self.options, self.started = path, options, started
        self.lock = _thread.RLock()
        self.solver: Solver | None = None
        self.progress: Progress | None = None
        self.inquest: Inquest | None = None  # Once it is known that there is no solution.
        self.found = self.turns = 0
        self.best: Solution | None = None
        self.withheld = False  # Whether the best solution has yet to be printed.
        self.unbounded = False  # Whether the objective is known to have no best value.
        self.pending: list[str] = []
        self.flushed = 0.0
        self.reserve = bytes(RESERVE)

    def supervise(self) -> NoReturn:
        if self.options.workers > 1:
            sys.setswitchinterval(SWITCH_AFTER)
        memory.handlers.append(self._out_of_memory)
        _signal.pthread_sigmask(_signal.SIG_BLOCK, STOP_SIGNALS)
        for number in STOP_SIGNALS:
            _signal.signal(number, _signal.SIG_DFL)  # An ignored signal would never be pending.
        _thread.start_new_thread(self._work, ())
        if self.options.time_limit is not None:
            seconds = self.options.time_limit / 1000 - self._elapsed()
            # 0 would cancel the timer, and macOS takes no more than 10^8.
            _signal.setitimer(_signal.ITIMER_REAL, min(max(seconds, 1e-6), 1e8))
        _signal.sigwait(STOP_SIGNALS)
        self._end()

    def _elapsed(self) -> float:
        return perf_counter() - self.started

    def _work(self) -> None:
        try:
            self._end(complete=self._solve())
        except ModelError as error:
            place = f":{error.line}:{error.column}" if error.line else ""
            self._end(error=f"{self.path}{place}: {error.cause}")
        except MemoryError:
            self._out_of_memory()
        except (WrongSolution, OSError) as error:
            self._end(error=f"fzn-sugar: {error}")
        except BaseException:
            sys.excepthook(*sys.exc_info())
            self._end(error="fzn-sugar: internal error")

    def _solve(self) -> bool:
        """Returns whether the search is complete."""
        options = self.options
        model = read_model(self.path, keep_origins=options.explain)
        self.printer = printer.Printer(model)
        solver = self.solver = solver_for(_assumed(model)[0], options)
        solver.final = True
        if options.verbose:
            from fzn_sugar.search.progress import Progress

            self.progress = Progress(solver, _say, self.started)
        for name in solver.task.plan.unknown:
            _say(f"fzn-sugar: warning: the annotation {name} is unknown, and is ignored")
        if not self._search(solver):
            return False
        if not self.found and (options.explain or ASSUME in model.predicates):
            self._explain(solver, model)
        return True

    def _search(self, solver: Solver) -> bool:
        options = self.options
        prints_each = not solver.task.optimises or options.all_solutions or options.intermediate
        prints_each |= options.solution_limit is not None
        for solution in solver.solutions():
            self.turns += 1
            with self.lock:
                if solution is not None:
                    self._accept(solver, solution, prints_each)
                if self.progress is not None:
                    self.progress.see(solution)
                if self.pending and perf_counter() > self.flushed + FLUSH_AFTER:
                    self._flush()
            objective = None if self.best is None else self.best.objective
            if self.found == options.solution_limit or solver.is_near_enough(objective):
                return False
        if solver.unbounded:
            with self.lock:
                self.unbounded, self.best = True, None
        if solver.doubt:
            _say(f"fzn-sugar: warning: {solver.doubt}, so the search is not called complete")
        return solver.exhausted and not solver.unbounded

    def _explain(self, solver: Solver, model: Model) -> None:
        from fzn_sugar.explain.inquest import Inquest
        from fzn_sugar.search.goals.extraction import extract

        if solver.is_declared:
            return  # By complete() of on_restart, so the constraints may not conflict at all.
        with self.lock:
            model, assumptions = _assumed(extract(model, ON_RESTART)[0])
            self.inquest = Inquest(model, self.options, assumptions)
            if self.progress is not None:
                self.progress.close(self._outcome(True))
        self.inquest.run(self.turns)

    def _accept(self, solver: Solver, solution: Solution, print_now: bool) -> None:
        if solver.is_listing:
            print_now = True  # This is a further optimal solution, so the last was one too.
            if self.best is not None and self.withheld:
                self._print(self.best)
        if print_now:
            self._print(solution)
        self.found += 1
        self.best, self.withheld = solution, not print_now

    def _print(self, solution: Solution) -> None:
        if self.options.statistics and solution.objective is not None:
            self.pending.append(printer.statistics(self._standing(solution.objective)))
        self.pending.append(self.printer.solution(solution.values))

    def _standing(self, objective: float) -> dict[str, int | float]:
        bound = None if self.solver is None else self.solver.objective_bound()
        return {"objective": objective} | ({} if bound is None else {"objectiveBound": bound})

    def _flush(self) -> None:
        try:
            data = memoryview("".join(self.pending).encode())
            self.pending.clear()
            while data:
                data = data[os.write(1, data) :]
        except BrokenPipeError:
            self._exit(1)
        except OSError as error:
            _say(f"fzn-sugar: cannot write the output: {error.strerror}")
            self._exit(1)
        self.flushed = perf_counter()

    def _out_of_memory(self) -> None:
        self.reserve = b""
        self._end(error="fzn-sugar: out of memory")

    def _end(self, complete: bool = False, error: str | None = None) -> NoReturn:
        self.lock.acquire()
        try:
            if self.best is not None and self.withheld:
                self.pending.append(self.printer.solution(self.best.values))
            if self.inquest is not None:
                complete = True
                self.pending.append(self.inquest.text())
            if self.progress is not None and error is None:
                self.progress.close(self._outcome(complete))
            if self.unbounded:
                self.pending.append(printer.UNBOUNDED)
            elif complete:
                self.pending.append(printer.COMPLETE if self.found else printer.UNSATISFIABLE)
            elif not self.found and error is None:
                self.pending.append(printer.UNKNOWN)
            if self.options.statistics and error is None:
                self.pending.append(printer.statistics(self._statistics()))
            self._flush()
            if error is None:
                self._exit(0)
            _say(error)
        finally:
            self._exit(1)

    def _outcome(self, complete: bool) -> str:
        if self.unbounded:
            return "unbounded"
        if not complete:
            return "stopped"
        return "complete" if self.found else "unsatisfiable"

    def _exit(self, status: int) -> NoReturn:
        try:
            if self.solver is not None and self.solver.pool is not None:
                self.solver.pool.abandon()
        finally:
            os._exit(status)

    def _statistics(self) -> dict[str, int | float]:
        from fzn_sugar.resources import peak_megabytes

        now = perf_counter()
        searching = (self.solver and self.solver.search_started) or now
        figures = {"initTime": searching - self.started, "solveTime": now - searching}
        figures["solutions"] = self.found
        if self.best is not None and self.best.objective is not None:
            figures["objective"] = self.best.objective
        if self.solver is not None:
            counts = self.solver.model.kind_counts()
            figures["variables"] = sum(counts.values())
            figures |= {f"{kind}Variables": count for kind, count in counts.items()}
            figures |= self.solver.statistics()
        return figures | {"peakMem": peak_megabytes()}


def _assumed(model: Model) -> tuple[Model, dict[int, str]]:
    if ASSUME not in model.predicates:
        return model, {}
    from fzn_sugar.search.goals.extraction import assumed

    return assumed(model)


def _say(line: str) -> None:
    """To standard error, which may well be closed."""
    try:
        os.write(2, f"{line}\n".encode(errors="backslashreplace"))
    except OSError:
        pass
