"""What travels to the workers and back. It goes as bytes, which Dask does not look into."""

import pickle
import zlib
from typing import Any, NamedTuple

from fzn_sugar.cluster import snapshots  # noqa: F401
from fzn_sugar.model.model import Model
from fzn_sugar.search.branching.subtree import Path
from fzn_sugar.search.options import Options
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.task import WayBack


class Problem(NamedTuple):
    """Sent once to each worker."""

    model: Model
    options: Options
    sizes: dict[str, int]  # Of the sender's engine. Paths mean nothing to one that differs.
    postsolve: WayBack | None = None  # For --verify.


class Order(NamedTuple):
    path: Path | None  # None asks for a spell of the helper strategies.
    seconds: float
    gain: int | None  # Of the best solution so far,
    best: bytes  # which is packed once for all the orders that carry it.


class Report(NamedTuple):
    """All that an order comes to. If it is lost, the order can simply be given again."""

    solutions: list[Solution]
    rest: list[Path] | None  # What was not searched. None if no helper is left to run.
    bound: int  # No solution has a greater gain, if it beats these and the order's.
    seconds: float
    counts: dict[str, int | float]


def pack(message: object) -> bytes:
    return zlib.compress(pickle.dumps(message), 1)


def unpack(data: bytes) -> Any:
    return pickle.loads(zlib.decompress(data))
