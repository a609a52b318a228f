"""Read a solver's output into a result, as it arrives."""

import math
import re

from .results import BOUND, NO_BOUND, Result
from .scoring import is_better

LATE = 0.25  # Seconds past the limit in which a solver may still print what it has.
_MOMENTS = 200  # Late in a run, the history keeps a point for each such part of the limit.


class AnswerReader:
    def __init__(self, result: Result, objective: bytes) -> None:
        self._result = result
        self._rest = b""
        self._constant = _number(objective)
        self._objective = self._constant
        # One pattern over whole pieces keeps the reader from slowing a talkative solver.
        self._interesting = re.compile(
            rb"\n(?:(?P<mark>-{10}|={10}|=====[A-Za-z]+=====)"
            rb"|%%%mzn-stat:? +(?P<key>\w+)=(?P<figure>[^\n]*?)"
            rb"|" + re.escape(objective or b"\0") + rb" *= *(?P<value>[^;\n]*);)[ \r]*(?=\n)"
        )

    def read(self, piece: bytes, seconds: float) -> None:
        lines, _, self._rest = (self._rest + piece).rpartition(b"\n")
        in_time = seconds <= self._result.settings.time_limit + LATE
        for match in self._interesting.finditer(b"\n" + lines + b"\n"):
            if match["key"]:
                self._statistic(match["key"].decode(), match["figure"], seconds)
            elif not match["mark"]:
                self._objective = _number(match["value"])
            elif in_time:
                self._mark(match["mark"], seconds)

    def _statistic(self, name: str, value: bytes, seconds: float) -> None:
        result = self._result
        figure = _number(value)
        text = value.decode(errors="replace").strip('"')
        result.statistics[name] = text if figure is None else figure
        if name != BOUND or figure is None or result.goal == "satisfy":
            return
        if abs(figure) < NO_BOUND and not (result.bounds and result.bounds[-1][1] == figure):
            self._remember(result.bounds, min(seconds, result.settings.time_limit), figure)

    def _mark(self, mark: bytes, seconds: float) -> None:
        result = self._result
        if mark == b"----------":
            self._solution(seconds)
        elif mark == b"=====UNSATISFIABLE=====":
            result.status = "unsatisfiable"
        elif mark == b"=====UNBOUNDED=====":
            result.unbounded = True
        elif mark == b"=====ERROR=====":
            result.error = "the solver reported an error"
        elif mark == b"==========" and not result.solutions:
            result.error = result.error or "the solver ended its search without an answer"
        elif mark == b"==========" and result.goal != "satisfy":
            result.status = "optimal"

    def _solution(self, seconds: float) -> None:
        result = self._result
        objective, self._objective = self._objective, self._constant
        if result.goal != "satisfy":
            if objective is None:
                result.error = "the solver printed a solution without its objective"
                return
            best = result.objective
            if best is None or is_better(result.goal, objective, best, tolerance=0):
                result.objective = objective
                self._remember(result.history, seconds, objective)
        result.solutions += 1
        if result.status == "unknown":
            result.status = "solution"

    def _remember(self, history: list[tuple[float, float]], seconds: float, value: float) -> None:
        if len(history) >= 2:
            # Short runs are plotted as large as long ones, so early points are kept closer.
            spacing = min(seconds / 20, self._result.settings.time_limit / _MOMENTS)
            if seconds - history[-2][0] <= spacing:
                history.pop()
        history.append((round(seconds, 4), value))


def _number(text: bytes) -> float | None:
    """An exact integer where the text is one: objectives can exceed a float's precision."""
    for kind in (int, float):
        try:
            number = kind(text)
            return number if math.isfinite(number) else None
        except (ValueError, OverflowError):
            pass
    return None
