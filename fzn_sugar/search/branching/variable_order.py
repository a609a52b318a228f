"""int_search and bool_search: MiniZinc's ways of choosing a variable, and a value for it."""

import cython
from cython.cimports.fzn_sugar.engine.consulting import consult, has_consultants
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.holes import next_hole, nth_value
from cython.cimports.fzn_sugar.engine.native import Vec, clamp, floor_div, int64s, int128_t, wide
from cython.cimports.fzn_sugar.engine.terms import (
    NONE,
    Atom,
    Term,
    as_atom,
    at_least,
    at_most,
    make_atom,
    negated,
    opposite,
    view_of,
)
from cython.cimports.fzn_sugar.search.branching.brancher import AGAIN, Brancher, draw
from cython.cimports.fzn_sugar.search.branching.tree import Tree
from cython.cimports.libc.stdint import int32_t, int64_t, uint64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.search.branching.variable_order import (
        ANTI_FIRST_FAIL,
        DOM_W_DEG,
        FIRST_FAIL,
        IMPACT,
        INPUT_ORDER,
        INTERVAL,
        LARGEST,
        MAX,
        MAX_REGRET,
        MEDIAN,
        MIDDLE,
        MIN,
        MOST_CONSTRAINED,
        OCCURRENCE,
        OUT,
        RANDOM,
        RANDOM_ORDER,
        REVERSE_SPLIT,
        SMALLEST,
        SPLIT,
        SPLIT_RANDOM,
    )

VARIABLE_CHOICES = {
    "input_order": INPUT_ORDER,
    "first_fail": FIRST_FAIL,
    "anti_first_fail": ANTI_FIRST_FAIL,
    "smallest": SMALLEST,
    "largest": LARGEST,
    "max_regret": MAX_REGRET,
    "occurrence": OCCURRENCE,
    "most_constrained": MOST_CONSTRAINED,
    "dom_w_deg": DOM_W_DEG,
    "impact": IMPACT,
    "random_order": RANDOM_ORDER,
}
VALUE_CHOICES = {
    "indomain": MIN,
    "indomain_min": MIN,
    "indomain_max": MAX,
    "indomain_middle": MIDDLE,
    "indomain_median": MEDIAN,
    "indomain_random": RANDOM,
    "indomain_split": SPLIT,
    "indomain_reverse_split": REVERSE_SPLIT,
    "indomain_split_random": SPLIT_RANDOM,
    "indomain_interval": INTERVAL,
    "outdomain_min": OUT | MIN,
    "outdomain_max": OUT | MAX,
    "outdomain_median": OUT | MEDIAN,
    "outdomain_random": OUT | RANDOM,
}
BY_DEGREE = ("occurrence", "most_constrained", "dom_w_deg")


@cython.final
@cython.cclass
class VariableOrder(Brancher):
    tree: Tree
    xs: Vec[int64_t]
    degrees: Vec[int64_t]
    variable_choice: int32_t
    value_choice: int32_t
    first: int64_t  # The terms before this one are fixed.
    consults: cython.bint  # Whether some bounds lag, and the choice depends on them all.
    random: uint64_t
    impacts: Vec[int64_t]  # A running mean of the events that deciding on each term caused.
    last: int32_t  # The latest choice, and the tree's counts at that time.
    last_events: int32_t
    last_conflicts: int64_t

    def __init__(
        self,
        tree: Tree,
        xs: list[Term],
        variable_choice: str,
        value_choice: str,
        degrees: list[int],
        seed: uint64_t,
    ) -> None:
        """Degrees are by variable of the engine, and are needed for the choices BY_DEGREE."""
        self.tree, self.xs, self.random, self.last = tree, int64s(xs), seed, NONE
        self.variable_choice = VARIABLE_CHOICES[variable_choice]
        self.value_choice = VALUE_CHOICES[value_choice]
        if self.variable_choice not in (INPUT_ORDER, OCCURRENCE, IMPACT, RANDOM_ORDER):
            for x in self.xs:
                self.consults |= has_consultants(tree.e, view_of(x))
        if variable_choice in BY_DEGREE:
            self.degrees = int64s([1 + degrees[view_of(x) >> 1] for x in xs])
        if self.variable_choice == DOM_W_DEG:
            tree.failures.grow(tree.e.roles.size())
        if self.variable_choice == IMPACT:
            self.impacts.grow(len(xs))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def decide(self, e: Engine) -> Atom:
        if self.variable_choice == IMPACT:
            self.note_impact(e)
        best = self.first
        while best < self.xs.size() and e.is_fixed(self.xs[best]):
            best += 1
        if best != self.first:
            e.save(cython.address(self.first), best)
        if best == self.xs.size():
            return make_atom(NONE, 0)
        if self.consults and self.catch_up(e):
            return make_atom(AGAIN, 0)
        if self.variable_choice != INPUT_ORDER:
            e.work += 2 * (self.xs.size() - best)
            least = self.rank(e, best)
            for i in range(best + 1, self.xs.size()):
                if not e.is_fixed(self.xs[i]):
                    rank = self.rank(e, i)
                    if rank < least:
                        least, best = rank, i
        self.last, self.last_events = best, e.events.size()
        self.last_conflicts = self.tree.conflicts
        decision = self.split(e, self.xs[best])
        return opposite(decision) if self.value_choice & OUT else decision

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def catch_up(self, e: Engine) -> cython.bint:
        """Update the bounds of the terms that might be chosen. Returns whether any changed."""
        events = e.events.size()
        only_worsens: cython.bint = self.variable_choice in (SMALLEST, LARGEST, ANTI_FIRST_FAIL)
        least = wide(1) << 64
        for i in range(self.first, self.xs.size()):
            if e.is_fixed(self.xs[i]) or (only_worsens and self.rank(e, i) >= least):
                continue
            if not consult(e, view_of(self.xs[i])):
                self.tree.recover()
                return True
            least = min(least, self.rank(e, i))
        return e.events.size() > events

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def rank(self, e: Engine, i: int32_t) -> int128_t:
        """The first term of the least rank is chosen."""
        x, choice = self.xs[i], self.variable_choice
        if choice == FIRST_FAIL:
            return e.size(x)
        if choice == SMALLEST:
            return e.lb(x)
        if choice == LARGEST:
            return -e.ub(x)
        if choice == ANTI_FIRST_FAIL:
            return -e.size(x)
        if choice == MAX_REGRET:
            return wide(e.lb(x)) - e.next_value(x, e.lb(x) + 1)
        if choice == OCCURRENCE:
            return -self.degrees[i]
        if choice == MOST_CONSTRAINED:
            return (wide(e.size(x)) << 32) - self.degrees[i]
        if choice == DOM_W_DEG:
            weight = self.degrees[i] + self.tree.failures[view_of(x) >> 1]
            return floor_div(wide(e.size(x)) << 40, weight)
        if choice == IMPACT:
            return -self.impacts[i]
        return draw(cython.address(self.random), 1 << 30)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def note_impact(self, e: Engine) -> cython.void:
        if self.last != NONE:
            failed: cython.bint = self.tree.conflicts != self.last_conflicts
            impact = e.roles.size() if failed else max(0, e.events.size() - self.last_events)
            self.impacts[self.last] = (3 * self.impacts[self.last] + 16 * impact) // 4
            self.last = NONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def split(self, e: Engine, x: Term) -> Atom:
        choice, low, high = self.value_choice & ~OUT, e.lb(x), e.ub(x)
        middle = clamp((wide(low) + high) >> 1)
        if choice == SPLIT_RANDOM:
            choice = SPLIT if draw(cython.address(self.random), 2) else REVERSE_SPLIT
        if choice == INTERVAL and next_hole(e, x, low) < high:
            return at_most(x, next_hole(e, x, low) - 1)
        if choice in (SPLIT, INTERVAL):
            return at_most(x, middle)
        if choice == REVERSE_SPLIT:
            return at_least(x, middle + 1)
        value = high if choice == MAX else low
        if choice == MIDDLE:
            below, above = -e.next_value(negated(x), -middle), e.next_value(x, middle + 1)
            value = below if wide(below) + above >= wide(low) + high else above
        elif choice == MEDIAN:
            value = nth_value(e, x, (e.size(x) - 1) // 2)
        elif choice == RANDOM:
            value = nth_value(e, x, draw(cython.address(self.random), e.size(x)))
        if value == low:
            return at_most(x, low)
        return at_least(x, high) if value == high else as_atom(e.equals(x, value))
