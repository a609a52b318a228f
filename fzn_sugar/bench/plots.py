"""The cactus plot and the objective over time, as SVG."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from .markup import Markup, tag
from .results import Result
from .scoring import TOLERANCE, is_better
from .standings import Row, Standings

# Told apart with any kind of colour vision; the dashes tell them apart in grey too.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333")
_DASHES = ("none", "7 3", "2 3", "9 3 2 3")
_INK, _GRID = "#444444", "#e3e3e3"

Point = tuple[float, float]


@dataclass(frozen=True)
class _Axis:
    """Maps values from `low` to `high` on to pixels from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float
    logarithmic: bool = False

    def at(self, value: float) -> float:
        value = min(max(value, self.low), self.high)
        if self.high == self.low:
            part = 0.5
        elif self.logarithmic:
            part = math.log(value / self.low) / math.log(self.high / self.low)
        else:
            part = (value - self.low) / (self.high - self.low)
        return self.start + part * (self.end - self.start)


def cactus(standings: Standings) -> Markup:
    """For each solver, how many instances it solves to the end within each time."""
    limit = standings.settings.time_limit
    times = [sorted(r.time for r in standings.of(s) if r.finished) for s in standings.solvers]
    most = max(1, *map(len, times))
    fastest = min([limit / 10, *(max(own[0], 0.001) for own in times if own)])
    first_decade = math.floor(math.log10(fastest))
    x = _Axis(0, most, 64, 500)
    y = _Axis(10.0**first_decade, limit, 310, 16, logarithmic=True)

    parts = []
    decades = [10.0**power for power in range(first_decade, math.ceil(math.log10(limit / 1.4)))]
    for seconds in (*decades, limit):
        parts += _level(x, y.at(seconds), f"{seconds:g}")
    for count in range(0, most + 1, _round_step(most)):
        parts.append(_text(str(count), x.at(count), y.start + 18))
    parts.append(_text("instances solved to the end", (x.start + x.end) / 2, y.start + 40))
    parts.append(tag("g", _text("seconds", -(y.start + y.end) / 2, 16), transform="rotate(-90)"))
    for index, (solver, own) in enumerate(zip(standings.solvers, times, strict=True)):
        curve = [(x.at(count), y.at(time)) for count, time in enumerate(own, 1)]
        parts += [_line(index, curve), *(_dot(index, point) for point in curve)]
        height = 24 + 22 * index
        parts.append(_line(index, [(520, height), (548, height)]))
        parts.append(_text(f"{solver} ({len(own)})", 556, height + 4, "start"))
    width = 610 + 7 * max(map(len, standings.solvers))
    return _svg("Cactus plot", width, max(360, 30 + 22 * len(times)), parts)


def objective_over_time(row: Row, solvers: Sequence[str]) -> Markup:
    """Each solver's best objective, and its bound, as time passes. A dot marks a proof."""
    runs = {i: row.results[s] for i, s in enumerate(solvers) if s in row.results}
    runs = {i: run for i, run in runs.items() if run.history or _bounds(run)}
    if not runs:
        return Markup("")
    end = max(min(run.time, run.settings.time_limit) for run in runs.values())
    x = _Axis(0, end, 76, 310)
    y = _Axis(*_range(list(runs.values())), 88, 8)

    parts = [_text("0", x.start, 108), _text(f"{end:.3g} s", x.end, 108, "end")]
    levels = {y.low, y.high}
    if objectives := [run.history[-1][1] for run in runs.values() if run.history]:
        best = max(objectives) if row.goal == "maximize" else min(objectives)
        if y.end + 13 < y.at(best) < y.start - 13:
            levels.add(best)
    for value in sorted(levels):
        parts += _level(x, y.at(value), _short(value))
    for index, run in runs.items():
        if bounds := _bounds(run):
            bounds = [point for point in bounds[:-1] if y.low <= point[1] <= y.high] + bounds[-1:]
            steps = _steps(bounds, run.time, x, y)
            parts += [_line(index, steps, width=1), _dot(index, steps[-1], hollow=True)]
    for index, run in runs.items():
        if run.history:
            steps = _steps(run.history, run.time, x, y)
            if not run.finished:  # A solution of the last moment must show too.
                steps.append((max(steps[-1][0], x.at(run.history[-1][0]) + 8), steps[-1][1]))
            parts.append(_line(index, steps, width=2.5))
            if run.finished:
                parts.append(_dot(index, steps[-1]))
    return _svg(f"Objective and bound over time on {row.instance}", 320, 114, parts)


def _bounds(run: Result) -> list[Point]:
    """The bounds that a solver gave, up to the one with which it ended."""
    if run.bound is None or (run.finished and not run.bounds):
        return []
    # A bound beyond the last is a placeholder, such as the 0 that HiGHS gives a linear program.
    sound = [p for p in run.bounds if not is_better(run.goal, run.bound, p[1], TOLERANCE)]
    return [*sound, (run.time, run.bound)]


def _range(runs: Sequence[Result]) -> tuple[float, float]:
    """Room for the objectives and the last bounds. An early bound may not flatten them."""
    values = [value for run in runs for _, value in run.history]
    values += [run.bound for run in runs if run.bound is not None]
    low, high = min(values), max(values)
    reach = max(high - low, abs(high) / 10)
    values += [v for run in runs for _, v in _bounds(run) if low - reach <= v <= high + reach]
    low, high = min(values), max(values)
    # Stretched over the whole plot, rounding noise would look like a difference.
    return (low, low) if isinstance(high - low, float) and math.isclose(low, high) else (low, high)


def _steps(history: Sequence[Point], until: float, x: _Axis, y: _Axis) -> list[Point]:
    steps: list[Point] = []
    for time, value in [*history, (until, history[-1][1])]:
        steps += [(x.at(time), height) for _, height in steps[-1:]]
        steps.append((x.at(time), y.at(value)))
    return steps


def _short(value: float) -> str:
    """A label that fits beside the plot."""
    if 1e5 <= abs(value) < 1e8:
        return f"{value:.0f}"
    labels = (f"{value + 0.0:.{digits}g}" for digits in range(6, 0, -1))
    return next(label for label in labels if len(label) <= 9)


def key(index: int) -> Markup:
    """A sample of the line of the solver with this index."""
    return tag("svg", _line(index, [(0, 5), (26, 5)]), width=32, height=10, aria_hidden="true")


def _round_step(most: int) -> int:
    """The least of 1, 2, 5, 10, 20... that reaches `most` in ten steps."""
    power = int(10 ** max(0, len(str(most)) - 2))
    return next(step * power for step in (1, 2, 5, 10) if step * power * 10 >= most)


def _svg(title: str, width: int, height: int, parts: Sequence[Markup]) -> Markup:
    return tag(
        "svg",
        tag("title", title),
        tag("rect", width=width, height=height, fill="white"),
        *parts,
        xmlns="http://www.w3.org/2000/svg",
        role="img",
        width=width,
        height=height,
        viewBox=f"0 0 {width} {height}",
        font_family="sans-serif",
        font_size=12,
    )


def _level(x: _Axis, height: float, label: str) -> list[Markup]:
    rule = tag("line", x1=x.start, x2=x.end, y1=height, y2=height, stroke=_GRID)
    return [rule, _text(label, x.start - 6, height + 4, "end")]


def _text(text: str, x: float, y: float, anchor: str = "middle") -> Markup:
    return tag("text", text, x=x, y=y, text_anchor=anchor, fill=_INK)


def _line(index: int, points: Sequence[Point], width: float = 2) -> Markup:
    return tag(
        "polyline",
        points=" ".join(dict.fromkeys(f"{x:.1f},{y:.1f}" for x, y in points)),
        fill="none",
        stroke=_COLOURS[index % len(_COLOURS)],
        stroke_width=width,
        stroke_dasharray=_DASHES[index % len(_DASHES)],
    )


def _dot(index: int, point: Point, hollow: bool = False) -> Markup:
    colour = _COLOURS[index % len(_COLOURS)]
    fill = "white" if hollow else colour
    return tag("circle", cx=point[0], cy=point[1], r=3, fill=fill, stroke=colour)
