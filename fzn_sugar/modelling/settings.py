"""The options of a search, and the checks on them."""

from collections.abc import Callable, Iterable, Mapping
from difflib import get_close_matches
from typing import Any, Literal, TypedDict

from fzn_sugar.modelling.algebra import Constraints
from fzn_sugar.modelling.checks import described, finite, integer, natural, real, switch
from fzn_sugar.modelling.guidance import Order
from fzn_sugar.modelling.solutions import Solution
from fzn_sugar.resources import usable_cores
from fzn_sugar.search.options import Options

MAX_WORKERS, INT32_MAX = 1024, 2**31 - 1


class Settings(TypedDict, total=False):
    """From `seed` on, they are the command's flags."""

    on_solution: Callable[[Solution], object] | None
    log: bool
    assumptions: "Constraints | None"
    hint: Mapping[Any, Any] | Solution | None
    order: Order | Iterable[Any] | None
    seed: int
    free_search: bool
    absolute_gap: float
    relative_gap: float
    learning: Literal["auto", "on", "off"]
    relaxation: Literal["auto", "on", "off"]
    presolve: bool
    verify: bool
    float_tolerance: float
    float_gap: float
    float_precision: float
    shaving: Literal["off", "bounds", "left", "right", "domain", "auto"]
    shaving_depth: int
    shaving_vars: Literal["search", "objective", "all"]
    shaving_observe: bool
    shaving_max_pops: int | None
    shaving_max_queue: int | None
    cluster: str | None


OWN = ("on_solution", "log", "assumptions", "hint", "order")  # `Options` does not have these.


def options_of(time_limit: Any, workers: Any, settings: Mapping[str, Any]) -> Options:
    options = Options()
    options.workers = integer(workers, "workers")
    if not 0 <= options.workers <= MAX_WORKERS:
        raise ValueError(f"workers must be between 0 and {MAX_WORKERS}, not {workers}")
    options.workers = options.workers or usable_cores()
    if seconds(time_limit) < 10**9:
        options.time_limit = int(1000 * seconds(time_limit))  # For the budget of presolve.
    for name, value in settings.items():
        if name not in Settings.__annotations__:
            similar = get_close_matches(name, [*Settings.__annotations__, "time_limit", "workers"])
            advice = f": did you mean {similar[0]}?" if similar else ""
            raise TypeError(f"a search has no option {name}{advice}")
        if name not in OWN:
            setattr(options, name, _checked(name, value))
    options.verbose = switch(settings.get("log", False), "log")
    callback = settings.get("on_solution")
    if callback is not None and not callable(callback):
        raise TypeError(f"on_solution must be a function, not {described(callback)}")
    return options


def _checked(name: str, value: Any) -> Any:
    kind, default = Settings.__annotations__[name], getattr(Options, name)
    if value is None and default is None:
        return None
    if kind is bool:
        return switch(value, name)
    if kind is float:
        if finite(value, name) < 0:
            raise ValueError(f"{name} must not be negative, and is {value}")
        return float(value)
    if name == "seed":
        return integer(value, name)
    if name == "shaving_depth" and integer(value, name) == -1:
        return -1
    if kind in (int, int | None):
        return min(natural(value, name), INT32_MAX)
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a string, not {described(value)}")
    if name != "cluster" and value not in kind.__args__:
        raise ValueError(f"{name} must be one of {', '.join(kind.__args__)}, not {value!r}")
    return value or None


def seconds(time_limit: Any) -> float:
    if time_limit is None:
        return float("inf")
    if not real(time_limit, "time_limit, in seconds,") >= 0:
        raise ValueError(f"time_limit must be at least 0 seconds, not {time_limit}")
    return float(time_limit)
