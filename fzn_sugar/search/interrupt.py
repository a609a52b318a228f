"""Stopping all the engines of a search from another thread, even those that are still loading."""

from fzn_sugar.engine.engine import Engine


class Interrupt:
    def __init__(self) -> None:
        self._engines: list[Engine] = []
        self.triggered = False

    def cover(self, e: Engine) -> None:
        self._engines.append(e)
        if self.triggered:
            e.interrupted = True

    def release(self, e: Engine) -> None:
        self._engines = [it for it in self._engines if it is not e]

    def trigger(self) -> None:
        """For good: the engines search no further, and prove nothing."""
        self.triggered = True
        for e in self._engines:
            e.interrupted = True
