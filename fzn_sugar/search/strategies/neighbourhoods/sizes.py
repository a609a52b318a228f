"""How much to relax: so much that about half of the neighbourhoods are searched to the end."""

from collections import defaultdict
from collections.abc import Hashable

FIRST_SHARE, GREATEST_SHARE = 0.15, 0.95
FIRST_STEP, LEAST_STEP = 1.3, 1.03


class Factor:
    """It moves by steps that settle down."""

    def __init__(self) -> None:
        self.value, self.step = 1.0, FIRST_STEP

    def move(self, up: bool) -> None:
        self.value *= self.step if up else 1 / self.step
        self.step = max(LEAST_STEP, self.step**0.9)


class Sizes:
    """A share is a product, of one factor for each trait of a neighbourhood and its search.

    So what is learnt of one carries over to those that are like it.
    """

    def __init__(self) -> None:
        self.factors: dict[Hashable, Factor] = defaultdict(Factor)

    def share(self, traits: list[Hashable]) -> float:
        share = FIRST_SHARE
        for trait in traits:
            share *= self.factors[trait].value
        return min(share, GREATEST_SHARE)

    def adapt(self, traits: list[Hashable], least: float, too_small: bool) -> None:
        share = self.share(traits)
        if share < GREATEST_SHARE if too_small else share > least:
            for trait in traits:
                self.factors[trait].move(up=too_small)
