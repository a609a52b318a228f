"""The MiniZinc Challenge's pairwise scoring."""

import math

from .results import Result

# MIP solvers call a relative gap of 1e-4 optimal, and their rivals' rounding comes on top.
TOLERANCE = 2e-4


def is_better(goal: str, objective: float, other: float, tolerance: float) -> bool:
    """Integers are compared exactly. For floats the tolerance is relative, or absolute below 1."""
    inexact = isinstance(objective, float) or isinstance(other, float)
    if inexact and math.isclose(objective, other, rel_tol=tolerance, abs_tol=tolerance):
        return False
    return objective > other if goal == "maximize" else objective < other


def points(mine: Result, theirs: Result, tolerance: float = TOLERANCE) -> float:
    """What `mine` takes of the one point at stake on an instance."""
    if mine.verdict == "unknown":
        return 0.0
    if theirs.verdict == "unknown":
        return 1.0
    if mine.finished != theirs.finished:
        return float(mine.finished)
    if (
        not mine.unbounded
        and not theirs.unbounded
        and mine.objective is not None
        and theirs.objective is not None
    ):
        if is_better(mine.goal, mine.objective, theirs.objective, tolerance):
            return 1.0
        if is_better(mine.goal, theirs.objective, mine.objective, tolerance):
            return 0.0
    return _scored_time(theirs) / (_scored_time(mine) + _scored_time(theirs))


def _scored_time(result: Result) -> float:
    # An unfinished run is charged the whole limit: giving up early earns nothing.
    limit = result.settings.time_limit
    return max(1.0, min(result.time, limit) if result.finished else limit)
