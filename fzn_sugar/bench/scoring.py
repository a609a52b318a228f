"""The MiniZinc Challenge's pairwise scoring."""

import math

from .results import Result


def is_better(goal: str, objective: float, other: float) -> bool:
    """Integers are compared exactly, and floats beyond the precision that solvers print."""
    inexact = isinstance(objective, float) or isinstance(other, float)
    if inexact and math.isclose(objective, other, rel_tol=1e-6, abs_tol=1e-9):
        return False
    return objective > other if goal == "maximize" else objective < other


def points(mine: Result, theirs: Result) -> float:
    """What `mine` takes of the one point at stake on an instance."""
    if mine.status == "unknown":
        return 0.0
    if theirs.status == "unknown":
        return 1.0
    if mine.finished != theirs.finished:
        return float(mine.finished)
    if mine.objective is not None and theirs.objective is not None:
        if is_better(mine.goal, mine.objective, theirs.objective):
            return 1.0
        if is_better(mine.goal, theirs.objective, mine.objective):
            return 0.0
    return _scored_time(theirs) / (_scored_time(mine) + _scored_time(theirs))


def _scored_time(result: Result) -> float:
    # An unfinished run is charged the whole limit: giving up early earns nothing.
    limit = result.settings.time_limit
    return max(1.0, min(result.time, limit) if result.finished else limit)
