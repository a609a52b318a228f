"""Neighbourhoods of variables that constraints tie closely together."""

import cython
from cython.cimports.fzn_sugar.constraints.translation import Translation
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec, int32s
from cython.cimports.fzn_sugar.engine.terms import NONE, view_of
from cython.cimports.fzn_sugar.model.model import Model
from cython.cimports.fzn_sugar.model.words import ARRAY, VARIABLE, Word, payload_of, tag_of
from cython.cimports.fzn_sugar.search.branching.activity import Snapshot
from cython.cimports.fzn_sugar.search.strategies.neighbourhoods.group import Group
from cython.cimports.libc.stdint import int8_t, int32_t

from fzn_sugar.model.values import Constraint

SMALL = cython.declare(int32_t, 8)  # A larger call says little of which variables belong together,
CROSSINGS = cython.declare(int32_t, 2)  # so each visit leads to only so many of them.


@cython.final
@cython.cclass
class ConstraintGraph:
    """Between the calls of the model and the variables of an engine."""

    e: Engine
    members: Vec[int32_t]  # Of one call after another,
    starts: Vec[int32_t]  # which begin here.
    calls: Vec[Vec[int32_t]]  # By variable.
    terms: Vec[int32_t]  # The views in the objective,
    weights: Vec[cython.double]  # and their weights.
    seen: Vec[int8_t]
    frontier: Vec[int32_t]

    def __init__(self, loader: Translation, objective: dict[int, int]) -> None:
        model, self.e = loader.model, loader.builder.e
        self.terms = int32s(objective)
        for weight in objective.values():
            self.weights.push(weight)
        self.calls.grow(self.e.roles.size())
        for call in model.calls:
            self.starts.push(self.members.size())
            for i in range(call.count):
                word: Word = model.words[call.first + i]
                self.link(loader, word)
                for k in range(model.length(word) if tag_of(word) == ARRAY else 0):
                    self.link(loader, model.item(word, k))
        self.starts.push(self.members.size())
        self.e.work += 8 * self.members.size()

    @cython.cfunc
    def link(self, loader: Translation, word: Word) -> None:
        if tag_of(word) == VARIABLE and loader.terms[payload_of(word)] != NONE:
            view = view_of(loader.terms[payload_of(word)])
            if self.e.root_lb(view) < self.e.root_ub(view):
                self.members.push(view >> 1)
                self.calls[view >> 1].push(self.starts.size() - 1)

    def relax_related(self, group: Group, count: int32_t, solution: Snapshot) -> None:
        """Round any variable of the group."""
        self.spread(group, count, view_of(group.nodes[group.below(group.nodes.size())]) >> 1)

    def relax_costly(self, group: Group, count: int32_t, solution: Snapshot) -> None:
        """Round a term of the objective, drawn by how far it falls short of its best."""
        losses = cython.declare(Vec[cython.double])
        total: cython.double = 0
        for i in range(self.terms.size()):
            best: cython.double = self.e.root_ub(self.terms[i])
            total += max(0.0, self.weights[i] * (best - solution.value(self.terms[i]))) ** 0.5
            losses.push(total)
        drawn: cython.double = total * group.below(1 << 30) / (1 << 30)
        chosen: int32_t = 0
        while chosen + 1 < losses.size() and losses[chosen] <= drawn:
            chosen += 1
        self.spread(group, count, self.terms[chosen] >> 1)

    @cython.cfunc
    def spread(self, group: Group, count: int32_t, origin: int32_t) -> None:
        """Grow a region at random, until it has so many variables of the group."""
        places = cython.declare(Vec[int32_t])
        places.assign(self.calls.size(), NONE)
        for i in range(group.nodes.size()):
            places[view_of(group.nodes[i]) >> 1] = i
        group.relaxed.assign(group.nodes.size(), False)
        self.seen.assign(self.calls.size(), False)
        self.frontier.clear()
        self.e.work += self.calls.size() // 4
        self.reach(origin)
        while count > 0 and not self.frontier.empty():
            i = group.below(self.frontier.size())
            variable = self.frontier[i]
            self.frontier[i] = self.frontier.back()
            self.frontier.pop()
            if places[variable] != NONE:
                group.relaxed[places[variable]] = True
                count -= 1
            self.expand(group, variable)

    @cython.cfunc
    def expand(self, group: Group, variable: int32_t) -> None:
        self.e.work += 4 * self.calls[variable].size()
        for call in self.calls[variable]:
            first, size = self.starts[call], self.starts[call + 1] - self.starts[call]
            for i in range(size if size <= SMALL else CROSSINGS):
                self.reach(self.members[first + (i if size <= SMALL else group.below(size))])

    @cython.cfunc
    def reach(self, variable: int32_t) -> None:
        if not self.seen[variable]:
            self.seen[variable] = True
            self.frontier.push(variable)


def calls_to(model: Model, names: list[str]) -> list[Constraint]:
    wanted = int32s([name in names for name in model.predicates])
    return [model.constraint(i) for i in range(model.calls.size()) if wanted[model.calls[i].name]]
