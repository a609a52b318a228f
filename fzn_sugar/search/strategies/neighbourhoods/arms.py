"""Sharing work among the ways to spend it, by how well each has paid of late."""

from fzn_sugar.light_typing import Generic, TypeVar

LEAST = 0.08  # The weight of a way that does not pay, beside 1 for the best.
MEMORY = 0.3  # The share of all the work so far that counts as recent.

Way = TypeVar("Way")


class Arm(Generic[Way]):
    def __init__(self, way: Way) -> None:
        self.way = way
        self.reward = self.work = 0.0  # Recent totals.
        self.charged = 0.0  # Work, over its weight. The least charged arm goes next.


class Bandit(Generic[Way]):
    def __init__(self, ways: list[Way]) -> None:
        self.arms = list(map(Arm, ways))
        self.spent = 0

    def choose(self) -> Arm[Way]:
        return min(self.arms, key=lambda it: it.charged)

    def charge(self, arm: Arm[Way], work: int, reward: float) -> None:
        self.spent += work
        fading = 1 - work / (work + MEMORY * self.spent)
        for it in self.arms:
            it.reward, it.work = fading * it.reward, fading * it.work
        arm.reward, arm.work = arm.reward + reward, arm.work + work
        # Each arm is taken to have paid once at the common rate, so that one try decides nothing.
        total = sum(it.reward for it in self.arms) + 1
        prior = sum(it.work for it in self.arms) / total
        rates = [(it.reward + 1) / (it.work + prior) for it in self.arms]
        standing = rates[self.arms.index(arm)] / max(rates)
        arm.charged += work / max(LEAST, standing**2)
