"""The scorers by name.

A scorer gets the translation and the call's arguments. It raises Unscored to leave the rest of the
call to the engine, so whatever it has posted by then must follow from the call.
"""

from collections.abc import Callable
from functools import partial

from fzn_sugar.search.strategies.violations.translation import Scorer

SCORERS: dict[str, Scorer] = {}
CONDITIONS: dict[str, Scorer] = {}


def scores(names: str, *settings: object, condition: bool = False) -> Callable[[Scorer], Scorer]:
    """The settings are the scorer's first arguments."""

    def enter(scorer: Scorer) -> Scorer:
        for table in (SCORERS, CONDITIONS) if condition else (SCORERS,):
            table.update(dict.fromkeys(names.split(), partial(scorer, *settings)))
        return scorer

    return enter
