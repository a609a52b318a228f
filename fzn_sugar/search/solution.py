"""What a search finds."""

from fzn_sugar.light_typing import Any, NamedTuple
from fzn_sugar.search.branching.activity import Snapshot


class Solution(NamedTuple):
    values: list[Any]  # Of `Task.outputs`.
    objective: int | float | None
    gain: int  # The objective, with the sign that makes more better.
    snapshot: Snapshot
    source: str = ""  # The strategy that found it.


class WrongSolution(Exception):
    """--verify has caught a fault in the solver."""
