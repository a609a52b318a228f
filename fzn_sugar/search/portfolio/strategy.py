"""What a row of the table of strategies says."""

from collections.abc import Callable

from fzn_sugar.light_typing import Any, NamedTuple
from fzn_sugar.search.task import Task
from fzn_sugar.search.worker import Search, Worker


class Strategy(NamedTuple):
    name: str

    # Called once, at the root of an engine that the strategy has to itself.
    start: Callable[[Worker], Search]

    # Its share of the time, against the others' weights, when it has no successes.
    weight: float

    # A complete search looks only for solutions better than the best, takes in the bounds and
    # nogoods of the others, and ends the run when its tree is exhausted. A helper only gives.
    complete: bool = False

    # It waits for a first solution, so it runs only when optimising.
    needs_solution: bool = False

    # It looks for a first solution only, so it does not start once there is one.
    scouts: bool = False

    # It is for models with continuous floats only.
    needs_floats: bool = False

    # It waits until this is true.
    awaits: Callable[[Task], bool] = lambda task: True

    # And until its thread has done so much work.
    after: int = 0

    # Asked when it is due, of an engine that may be in mid-search: root bounds are what holds.
    applies: Callable[[Worker], bool] = lambda worker: True

    # How long the others go on before it joins, in the times that an engine takes to load.
    delay: float = 1.0

    # And for how much work beyond that, where it has more to set up than an engine.
    preparation: Callable[[Worker], float] = lambda worker: 0

    # It is the main search of a thread, and never joins another.
    main: bool = False

    # It searches depth first in a fixed order, so that --learning auto can race it.
    depth_first: bool = False


def lazy(name: str) -> Callable[[Worker], Any]:
    """The class or function `module.name` of the strategies, imported when it is first called."""
    module, _, member = f"fzn_sugar.search.strategies.{name}".rpartition(".")
    return lambda worker: getattr(__import__(module, fromlist=[member]), member)(worker)
