"""How the rarer calls are scored. A global is many nodes, each with a weight of its own."""

from fzn_sugar.search.strategies.violations.scorers import (
    arithmetic,
    counting,
    schedules,
    sequences,
    sets,
)
from fzn_sugar.search.strategies.violations.scorers.registry import CONDITIONS, SCORERS

__all__ = ["CONDITIONS", "SCORERS", "arithmetic", "counting", "schedules", "sequences", "sets"]
