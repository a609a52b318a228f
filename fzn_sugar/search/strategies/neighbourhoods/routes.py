"""Neighbourhoods of a circuit: a few stretches of the route, round nodes that lie close."""

from random import Random

from fzn_sugar.search.branching.activity import Snapshot
from fzn_sugar.search.strategies.neighbourhoods.group import Group


class Route:
    def __init__(
        self, successors: list[int], first: int, costs: dict[int, dict[int, int]], random: Random
    ) -> None:
        """Nodes count from `first`, and from 0 in `costs`: of the arcs from some of the nodes."""
        self.successors, self.first, self.costs, self.random = successors, first, costs, random
        places = list(range(len(successors)))
        self.group = Group(successors, places, places, random.getrandbits(62))

    def relax(self, count: int, solution: Snapshot) -> None:
        random = self.random
        after = [node - self.first for node in solution.read(self.successors)]
        before = dict(zip(after, range(len(after)), strict=True))
        longest = random.randint(2, max(2, count))
        chosen: set[int] = set()
        for node in self._near(random.randrange(len(after))):
            if len(chosen) >= count:
                break
            if node not in chosen:
                length = random.randint(2, max(2, min(longest, count - len(chosen))))
                for _ in range(random.randrange(1, length)):
                    node = before[node]
                for _ in range(length):
                    chosen.add(node)
                    node = after[node]
        self.group.relax_only(list(chosen))

    def _near(self, node: int) -> list[int]:
        """The node, and then the others: the nearest first, where the model tells."""
        others = list(range(len(self.successors)))
        self.random.shuffle(others)
        if costs := self.costs.get(node):
            others = sorted((it for it in others if it in costs), key=costs.__getitem__)
        return [node, *others]
