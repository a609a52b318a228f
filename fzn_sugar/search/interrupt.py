"""Stopping all the engines of a search from another thread, even those that are still loading."""

from fzn_sugar.engine.engine import Engine


class Brake:
    def __init__(self) -> None:
        self._engines: list[Engine] = []
        self._applied = False

    def fit(self, e: Engine) -> None:
        self._engines.append(e)
        if self._applied:
            e.interrupted = True

    def apply(self) -> None:
        """For good: the engines search no further."""
        self._applied = True
        for e in self._engines:
            e.interrupted = True
