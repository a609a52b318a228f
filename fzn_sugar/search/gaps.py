"""How far the best objective is from its bound, and whether that is near enough to stop."""

from fzn_sugar.search.options import Options


def relative_gap(objective: float, bound: float) -> float:
    """As a share of the objective."""
    if objective == bound:
        return 0.0
    return abs(objective - bound) / abs(objective) if objective else float("inf")


def is_near_enough(options: Options, objective: float | None, bound: float | None) -> bool:
    """Not if the gap is closed: the search is then about to end by itself, with a proof."""
    if objective is None or bound is None or objective == bound:
        return False
    return (
        abs(objective - bound) <= options.absolute_gap
        or relative_gap(objective, bound) <= options.relative_gap
    )
