"""A simplex whose answers are false, in every way that floating point could make them."""

from collections import Counter
from math import inf, nan
from random import Random

from fzn_sugar.relaxation.inspection import InspectedRelaxation
from fzn_sugar.relaxation.simplex.inspection import STATUSES

WILD = [nan, inf, -inf, 1e308, -1e308, 2.0**63, -(2.0**63), 2.0**62, 1e17, -1e12, 5e-324, 1e-99]
LIES = [
    lambda x, random: x + random.gauss(0, 1e-7),
    lambda x, random: x * random.gauss(1, 0.1),
    lambda x, random: x + random.choice([-1, -0.5, 0.5, 1]),
    lambda x, random: -x,
    lambda x, random: 0.0,
    lambda x, random: random.uniform(-3, 3),
    lambda x, random: x * 10.0 ** random.randint(-30, 30),
    lambda x, random: random.choice(WILD),
]


class Liar:
    """Of each kind of answer it falsifies none, some or all."""

    def __init__(self, seed, told=None):
        self.random, self.told = Random(seed), Counter() if told is None else told
        kinds = "status", "point", "duals", "ray"
        self.rates = {kind: self.random.choice([0, 0.2, 0.6, 1]) for kind in kinds}
        self.statuses = self.random.sample(range(len(STATUSES)), self.random.randint(1, 4))

    def lies_about(self, kind):
        lies = self.random.random() < self.rates[kind]
        self.told[kind] += lies
        return lies

    def falsified(self, kind, numbers):
        if not self.lies_about(kind):
            return numbers
        random, lie, share = self.random, self.random.choice(LIES), self.random.choice([0.2, 1])
        return [lie(x, random) if random.random() < share else x for x in numbers]

    def status(self, status):
        return self.random.choice(self.statuses) if self.lies_about("status") else status

    def point(self, values):
        return self.falsified("point", values)

    def duals(self, values):
        return self.falsified("duals", values)

    def ray(self, values):
        return self.falsified("ray", values)


def corrupt(patch, seed, told):
    """From now on, give every engine a simplex that lies."""

    def make(*arguments):
        relaxation = InspectedRelaxation(*arguments)
        relaxation.listen_to(Liar(seed, told))
        return relaxation

    patch.setattr("fzn_sugar.search.relaxing.Relaxation", make)
