"""The xs differ: no variable may take one of a set of values that others fill, a Hall set.

Domain consistent (Regin). A matching of variables to values is kept from run to run and repaired.
A variable points to the owners of its other values, and a strongly connected component of that
graph which reaches no vacant value is a Hall set. Linear in the sum of the domain sizes.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import SLOWEST, WAKE, Engine
from cython.cimports.fzn_sugar.engine.native import Vec, int32s, int64s
from cython.cimports.fzn_sugar.engine.terms import NONE, Literal, Term
from cython.cimports.fzn_sugar.propagators.redundant import Redundant
from cython.cimports.libc.stdint import INT32_MAX, int32_t, int64_t

# In place of a variable's rank in the search.
UNSEEN = cython.declare(int32_t, -1)
ESCAPES = cython.declare(int32_t, -2)  # It reaches a vacant value.
CONFINED = cython.declare(int32_t, INT32_MAX)  # It is in a Hall set.


@cython.final
@cython.cclass
class HallSets(Redundant):
    """An edge is a value of a variable. Values are known by their place in `values`."""

    xs: Vec[int64_t]
    values: Vec[int64_t]
    starts: Vec[int32_t]  # By variable: its first edge.
    literals: Vec[int32_t]  # By edge.
    targets: Vec[int32_t]  # By edge: its value.
    matches: Vec[int32_t]  # By variable: its edge, or NONE.
    owners: Vec[int32_t]  # By value: its variable, or NONE.
    ranks: Vec[int32_t]
    seen: int32_t
    stack: Vec[int32_t]  # The variables that have been seen, and are in no Hall set so far.
    path: Vec[int32_t]  # The variables that a depth-first search is in the middle of.
    cursors: Vec[int32_t]  # By variable on the path: the edge that it has come to,
    first_ranks: Vec[int32_t]  # and the rank that it was given.
    # The Hall sets of this run.
    members: Vec[int32_t]  # Set after set, each ended by NONE.
    sets: Vec[int32_t]  # By variable: where its set starts in `members`.
    reasons: Vec[int32_t]  # By that place: the sealed reason, or 0.

    def __init__(
        self, e: Engine, xs: list[Term], domains: list[list[tuple[int, Literal]]], insistent: bool
    ) -> None:
        values = sorted({value for domain in domains for value, _ in domain})
        places = {value: place for place, value in enumerate(values)}
        self.xs, self.values, self.insistent = int64s(xs), int64s(values), insistent
        self.matches = self.ranks = self.sets = int32s([NONE] * len(xs))
        self.cursors = self.first_ranks = self.ranks
        self.owners.assign(len(values), NONE)
        e.add(self, SLOWEST)
        self.starts.push(0)
        for domain in domains:
            for value, literal in domain:
                self.literals.push(literal)
                self.targets.push(places[value])
                e.on_false(literal, self, WAKE)
            self.starts.push(self.literals.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def prune(self, e: Engine) -> cython.bint:
        count = self.xs.size()
        for i in range(count):
            if self.matches[i] != NONE and e.is_false(self.literals[self.matches[i]]):
                self.owners[self.targets[self.matches[i]]] = self.matches[i] = NONE
        self.begin_search()
        for i in range(count):
            if self.matches[i] == NONE:
                if not self.augment(e, i):
                    self.members.push(NONE)
                    return e.fail(self.reason_for(e, 0))
                self.forget_tried()
        self.reasons.assign(2 * count, 0)
        for i in range(count):
            if self.ranks[i] == UNSEEN and not e.is_fixed(self.xs[i]) and not self.search(e, i):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def begin_search(self) -> cython.void:
        self.ranks.assign(self.xs.size(), UNSEEN)
        self.sets.assign(self.xs.size(), NONE)
        self.members.clear()
        self.stack.clear()
        self.path.clear()
        self.seen = 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def forget_tried(self) -> cython.void:
        """Only those, or the first matching would take quadratic time."""
        for member in self.members:
            self.sets[member] = NONE
        self.members.clear()
        self.path.clear()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def augment(self, e: Engine, i: int32_t) -> cython.bint:
        """Find i another value. If there is none, the variables tried have too few between them."""
        found = self.displace(e, i)
        while not found and not self.path.empty():
            owner = self.next_owner(e, self.path.back())
            if owner == NONE:
                self.path.pop()
            else:
                found = self.displace(e, owner)
        for moved in self.path:
            self.matches[moved] = self.cursors[moved]
            self.owners[self.targets[self.cursors[moved]]] = moved
        return found

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def displace(self, e: Engine, i: int32_t) -> cython.bint:
        """Put i on the path. Returns whether it has a vacant value to move to."""
        self.sets[i] = 0
        self.members.push(i)
        self.path.push(i)
        for edge in range(self.starts[i], self.starts[i + 1]):
            if not e.is_false(self.literals[edge]) and self.owners[self.targets[edge]] == NONE:
                self.cursors[i] = edge
                return True
        self.cursors[i] = self.starts[i]
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def next_owner(self, e: Engine, i: int32_t) -> int32_t:
        """A variable not yet tried that has one of i's values, or NONE."""
        for edge in range(self.cursors[i], self.starts[i + 1]):
            owner = self.owners[self.targets[edge]]
            if not e.is_false(self.literals[edge]) and self.sets[owner] == NONE:
                self.cursors[i] = edge
                return owner
        return NONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def search(self, e: Engine, i: int32_t) -> cython.bint:
        """Tarjan's search, which leaves in `ranks` the least rank that a variable reaches."""
        edge = self.enter(i)
        while True:
            if edge == self.starts[i + 1]:
                self.leave(self.path.pop())
                if self.path.empty():
                    return True
                i = self.path.back()
                edge = self.cursors[i]
            elif e.is_false(self.literals[edge]):
                edge += 1
                continue
            owner = self.owners[self.targets[edge]]
            if owner == NONE:
                self.ranks[i] = ESCAPES
            elif self.ranks[owner] == UNSEEN:
                self.cursors[i] = edge
                i, edge = owner, self.enter(owner)
                continue
            elif self.ranks[owner] != CONFINED:
                self.ranks[i] = min(self.ranks[i], self.ranks[owner])
            elif not self.exclude(e, edge, self.sets[owner]):
                return False
            edge += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def enter(self, i: int32_t) -> int32_t:
        """Returns the variable's first edge."""
        self.ranks[i] = self.first_ranks[i] = self.seen
        self.seen += 1
        self.stack.push(i)
        self.path.push(i)
        return self.starts[i]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def leave(self, i: int32_t) -> cython.void:
        """If i reaches nothing earlier, it is a Hall set with all that is above it on the stack."""
        if self.ranks[i] == self.first_ranks[i]:
            hall = self.members.size()
            while self.ranks[i] != CONFINED:
                member = self.stack.pop()
                self.ranks[member], self.sets[member] = CONFINED, hall
                self.members.push(member)
            self.members.push(NONE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def exclude(self, e: Engine, edge: int32_t, hall: int32_t) -> cython.bint:
        if not self.reasons[hall]:
            self.reasons[hall] = self.reason_for(e, hall)
        return e.set_false(self.literals[edge], self.reasons[hall])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def reason_for(self, e: Engine, hall: int32_t) -> int32_t:
        """That the members of a set have only the values that they own."""
        if not e.learning:
            return e.seal()
        least: int32_t = INT32_MAX
        most: int32_t = 0
        end = hall
        while self.members[end] != NONE:
            edge = self.matches[self.members[end]]
            if edge != NONE:
                least, most = min(least, self.targets[edge]), max(most, self.targets[edge])
            end += 1
        for place in range(hall, end):
            i = self.members[place]
            e.need_lb(self.xs[i], self.values[least])
            e.need_ub(self.xs[i], self.values[most])
            for edge in range(self.starts[i], self.starts[i + 1]):
                value = self.targets[edge]
                owner = self.owners[value]
                if least < value < most and (owner == NONE or self.sets[owner] != hall):
                    e.need(self.literals[edge] ^ 1)
        return e.seal()
