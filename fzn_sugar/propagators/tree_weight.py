"""A lower bound on the weight of edges by which a graph's root reaches every selected node.

Wong's dual ascent charges for cuts round the selected nodes, the smallest cuts first. That gives a
minimum spanning tree or a shortest path exactly, and comes close for a Steiner tree. An edge is
removed if its reduced cost would pass the limit. A run is cut short at a multiple of the arcs,
and while runs find no conflict and remove no edge, they get an ever smaller share of the work.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import SLOWEST, WAKE, Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import Vec, int64s
from cython.cimports.fzn_sugar.engine.terms import NONE, Literal, Term
from cython.cimports.fzn_sugar.propagators.graph import Arc, Graph
from cython.cimports.libc.stdint import INT32_MAX, INT64_MAX, int32_t, int64_t

MAX_WORK = cython.declare(int64_t, 600)  # For each arc, in one run.
MAX_DOUBT = cython.declare(int64_t, 64)  # A run adds one to the doubt, and a success halves it.
DOUBT_PER_REST = cython.declare(int64_t, 8)  # For a rest as long as the run before it.


@cython.final
@cython.cclass
class TreeWeight(Propagator):
    """Arcs are places in the graph's entering arcs. The weights add up to less than 2^60."""

    g: Graph
    weights: Vec[int64_t]  # By edge.
    limit: Term
    root: int32_t
    bound: int64_t
    costs: Vec[int64_t]  # By arc, reduced. That of a removed arc may become negative.
    least_costs: Vec[int64_t]  # By edge.
    terminals: Vec[int32_t]  # The selected nodes that nothing is known to reach at no cost.
    sizes: Vec[int32_t]  # By node: its cut when last seen, or NONE if it is not among those,
    charges: Vec[int64_t]  # and what has been charged for its cuts.
    searches: int64_t
    seen: Vec[int64_t]  # By node: the last search that found it inside a cut.
    cut: Vec[int32_t]
    doubt: int64_t
    rested: int64_t  # The engine's work from which on to run again.

    def __init__(self, e: Engine, g: Graph, weights: list[int], limit: Term) -> None:
        self.g, self.weights, self.limit = g, int64s(weights), limit
        self.seen.assign(g.nodes.size(), 0)
        self.costs.assign(g.entering.size(), 0)
        e.add(self, SLOWEST)
        e.on_ub(limit, self, WAKE)
        for node in range(g.nodes.size()):
            e.on_true(g.nodes[node], self, WAKE)
        for edge in range(g.edges.size()):
            e.on_true(g.edges[edge], self, WAKE)
            e.on_false(g.edges[edge], self, WAKE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        if e.level and e.work < self.rested:
            return True
        start = e.work
        self.doubt = min(self.doubt + 1, MAX_DOUBT)
        self.root = self.g.root(e)
        consistent: cython.bint = self.root == NONE or self.prune(e)
        self.rested = e.work + (e.work - start) * (self.doubt // DOUBT_PER_REST)
        return consistent

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def prune(self, e: Engine) -> cython.bint:
        self.pay_in_advance(e)
        self.ascend(e)
        self.least_costs.assign(self.g.edges.size(), INT64_MAX)
        for k in range(self.costs.size()):
            edge: int32_t = self.g.entering[k].edge
            if self.costs[k] < self.least_costs[edge]:
                self.least_costs[edge] = self.costs[k]
        most = e.ub(self.limit)
        if self.bound > most:
            self.doubt //= 2
            self.need_bound(e, self.bound - most - 1)
            return e.set_lb(self.limit, most + 1, e.seal())
        # Both reasons are gathered before any narrowing changes the edges.
        rises: cython.bint = self.bound > e.lb(self.limit)
        if rises:
            self.need_bound(e, 0)
        reason: int32_t = e.seal() if rises else 0
        if not self.remove_dear_edges(e, most - self.bound):
            return False
        return not rises or e.set_lb(self.limit, self.bound, reason)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def pay_in_advance(self, e: Engine) -> cython.void:
        """For the edges that are selected, and those that may be and weigh less than nothing."""
        self.bound = 0
        for edge in range(self.g.edges.size()):
            literal: Literal = self.g.edges[edge]
            if e.is_true(literal) or (self.weights[edge] < 0 and not e.is_false(literal)):
                self.bound += self.weights[edge]
        for k in range(self.costs.size()):
            weight: int64_t = self.weights[self.g.entering[k].edge]
            self.costs[k] = 0
            if weight > 0 and not e.is_true(self.g.entering[k].literal):
                self.costs[k] = weight
        e.work += 2 * self.costs.size()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def ascend(self, e: Engine) -> cython.void:
        self.sizes.assign(self.g.nodes.size(), NONE)
        self.charges.assign(self.g.nodes.size(), 0)
        self.terminals.clear()
        for node in range(self.g.nodes.size()):
            if node != self.root and e.is_true(self.g.nodes[node]):
                self.terminals.push(node)
                self.sizes[node] = 0
        deadline: int64_t = e.work + MAX_WORK * self.costs.size()
        while not self.terminals.empty() and e.work < deadline:
            # A round takes the terminals whose cuts are about the smallest.
            small: int32_t = INT32_MAX
            for node in self.terminals:
                size: int32_t = self.sizes[node]
                small = min(small, size + size // 4)
            kept: int32_t = 0
            for i in range(self.terminals.size()):
                node = self.terminals[i]
                if self.sizes[node] <= small and e.work < deadline:
                    last: cython.bint = self.terminals.size() == 1
                    size = self.charge(e, node, INT32_MAX if last else small, deadline)
                    self.sizes[node] = size
                if self.sizes[node] != NONE:
                    self.terminals[kept] = node
                    kept += 1
            self.terminals.truncate(kept)
            e.work += kept

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def charge(self, e: Engine, terminal: int32_t, small: int32_t, deadline: int64_t) -> int32_t:
        """For ever wider cuts round a terminal while they are small. Returns the next one's size,
        or NONE once the root or another terminal reaches this one at no cost."""
        self.searches += 1
        self.cut.clear()
        self.take_in(terminal)
        while self.widen(e):
            size: int32_t = 0
            kept: int32_t = 0
            least: int64_t = INT64_MAX
            for i in range(self.cut.size()):
                k: int32_t = self.cut[i]
                if self.seen[self.g.entering[k].tail] != self.searches:
                    self.cut[kept] = k
                    kept += 1
                    if not e.is_false(self.g.entering[k].literal):
                        cost: int64_t = self.costs[k]
                        size, least = size + 1, min(least, cost)
            self.cut.truncate(kept)
            if size == 0:
                break  # The terminal cannot be reached, which is for `Reachable` to explain.
            if size > small or e.work >= deadline:
                return size
            for k in self.cut:
                self.costs[k] -= least
            self.charges[terminal] += least
            self.bound += least
        return NONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def take_in(self, node: int32_t) -> cython.void:
        self.seen[node] = self.searches
        for k in range(self.g.first_entering[node], self.g.first_entering[node + 1]):
            self.cut.push(k)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def widen(self, e: Engine) -> cython.bint:
        """Move the cut back over arcs that cost nothing. False at the root or another terminal."""
        i: int32_t = 0
        while i < self.cut.size():
            arc: Arc = self.g.entering[self.cut[i]]
            is_free: cython.bint = self.costs[self.cut[i]] == 0 and not e.is_false(arc.literal)
            if is_free and self.seen[arc.tail] != self.searches:
                if arc.tail == self.root or self.sizes[arc.tail] != NONE:
                    return False
                self.take_in(arc.tail)
            i += 1
            e.work += 2
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def remove_dear_edges(self, e: Engine, room: int64_t) -> cython.bint:
        cheapest: int64_t = INT64_MAX
        self.cut.clear()
        for edge in range(self.g.edges.size()):
            cost: int64_t = self.least_costs[edge]
            if cost > room and e.is_open(self.g.edges[edge]):
                self.cut.push(edge)
                cheapest = min(cheapest, cost)
        if self.cut.empty():
            return True
        self.doubt //= 2
        self.need_bound(e, cheapest - room - 1)
        e.need_ub(self.limit, self.bound + room)
        reason = e.seal()
        for edge in self.cut:
            if not e.set_false(self.g.edges[edge], reason):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def need_bound(self, e: Engine, slack: int64_t) -> cython.void:
        """What the bound rests on, but for things that together add no more than the slack."""
        if not e.learning:
            return
        e.need(self.g.nodes[self.root])
        for edge in range(self.g.edges.size()):
            literal: Literal = self.g.edges[edge]
            weight: int64_t = self.weights[edge]
            cost: int64_t = self.least_costs[edge]
            if e.is_true(literal):
                slack = _need_or_spare(e, literal, max(weight, 0), slack)
            elif e.is_false(literal):
                slack = _need_or_spare(e, literal ^ 1, max(-weight, 0) + max(-cost, 0), slack)
        for node in range(self.g.nodes.size()):
            slack = _need_or_spare(e, self.g.nodes[node], self.charges[node], slack)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _need_or_spare(e: Engine, literal: Literal, worth: int64_t, slack: int64_t) -> int64_t:
    """Returns the slack that is left."""
    if worth == 0 or e.latest[literal] == NONE:
        return slack
    if worth <= slack:
        return slack - worth
    e.need(literal)
    return slack
