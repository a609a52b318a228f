"""Random small integer programs, each with all its solutions by brute force.

A variable has few values, but they and the weights may be of any size up to the limits.
"""

import itertools
import math

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import LIMIT, Annotation, Constraint, IntSet, Output
from tests.differential.small_models import Case

ASSIGNMENTS = 4096
# The bits of the weights, and of the values.
SIZES = [(3, 0)] * 5 + [(6, 0)] * 5 + [(20, 0), (40, 0), (57, 0), (62, 0), (3, 20), (25, 30)]
SIZES += [(3, 47), (2, 54), (1, 62), (62, 62)]


class Draft:
    def __init__(self, random):
        self.random, self.model = random, Model()
        self.weight_bits, self.value_bits = random.choice(SIZES)
        domains, room = [], ASSIGNMENTS
        while room >= 2:
            domains.append(self.values(min(room, random.choice([2, 2, 2, 2, 3, 4]))))
            room //= len(domains[-1])
        self.xs = [self.model.new_int(IntSet.of(it)) for it in domains]
        self.domains = domains
        self.left = range(math.prod(map(len, domains)))  # The assignments that are solutions.
        self.results = []  # By further variable: its value in each assignment.

    def values(self, count):
        reach, random = 1 << self.value_bits, self.random
        if self.value_bits and random.random() < 0.3:
            return list({random.randint(-reach, reach) for _ in range(count)} | {0})[:count]
        low = random.choice([0, 0, 0, -1, -reach, reach - count]) if count > 1 else 0
        return list(range(low, low + count))

    def weights(self, density):
        """Large ones may be nearly equal, or beside small ones, which both try floating point."""
        random, most = self.random, 1 << self.weight_bits
        sizes = random.choice([[(1, most)], [(max(1, most - 3), most)], [(1, 3), (1, most)]])
        signs = random.choice([[1], [-1], [1, -1]])
        return [
            random.choice(signs) * random.randint(*random.choice(sizes))
            if random.random() < density
            else 0
            for _ in self.xs
        ]

    def totals(self, weights):
        """By assignment."""
        totals = [0]
        for weight, domain in zip(weights, self.domains, strict=True):
            terms = [weight * value for value in domain]
            totals = [total + term for total in totals for term in terms]
        return totals

    def add_row(self):
        random, weights = self.random, self.weights(self.random.choice([0.4, 0.7, 1, 1]))
        totals = self.totals(weights)
        ordered = sorted(totals[it] for it in self.left)
        side = ordered[int(random.uniform(0.1, 0.7) * len(ordered))] - random.choice([0, 0, 1])
        if abs(side) > LIMIT:
            return
        name = random.choice(["int_lin_le"] * 16 + ["int_lin_eq", "int_lin_le_reif"])
        arguments = [weights, self.xs, side]
        if name == "int_lin_le_reif":
            arguments.append(self.model.new_bool())
            self.results.append([total <= side for total in totals])
        else:
            least = side if name == "int_lin_eq" else -math.inf
            self.left = [it for it in self.left if least <= totals[it] <= side]
        self.model.add(Constraint(name, arguments))

    def add_total(self):
        """A wide variable that equals a sum."""
        weights = self.weights(0.9)
        totals = self.totals(weights)
        reach = min(LIMIT, self.random.choice([LIMIT, 2 * max(max(totals), -min(totals)) + 9]))
        total = self.model.new_int(IntSet([(-reach, reach)]))
        self.results.append(totals)
        self.left = [it for it in self.left if abs(totals[it]) <= reach]
        self.model.add(Constraint("int_lin_eq", [[*weights, -1], [*self.xs, total], 0]))
        return total

    def solutions(self):
        assignments = list(itertools.product(*self.domains))
        return [(*assignments[it], *(values[it] for values in self.results)) for it in self.left]


def random_program(random):
    """It has an annotation with a static order, on all the variables that are printed."""
    draft = Draft(random)
    model, xs = draft.model, draft.xs
    model.goal = random.choice(["satisfy", "minimize", "maximize"])
    most = random.choice([0, 4, 30] if model.goal == "satisfy" else [4, 30, 200])
    for _ in range(12):
        if len(draft.left) > most:
            draft.add_row()
    if model.goal != "satisfy":
        model.objective = draft.add_total()
    model.outputs.append(Output("xs", xs, ((1, len(xs)),)))
    how = Annotation(random.choice(["indomain_min", "indomain_max", "indomain_split"]))
    order = random.sample(xs, len(xs))
    model.annotations = [Annotation("int_search", (order, Annotation("input_order"), how))]
    return Case(model, draft.solutions(), draft.weight_bits + draft.value_bits > 50)
