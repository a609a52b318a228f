"""The branchers of `float_search`, and of a warm start on floats."""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec, int64s
from cython.cimports.fzn_sugar.engine.reals import cell_of, high, low
from cython.cimports.fzn_sugar.engine.terms import NONE, Atom, Term, make_atom, opposite, view_of
from cython.cimports.fzn_sugar.search.branching.activity import Activity
from cython.cimports.fzn_sugar.search.branching.brancher import Brancher, Hints, draw
from cython.cimports.fzn_sugar.search.branching.variable_order import (
    ANTI_FIRST_FAIL,
    INPUT_ORDER,
    LARGEST,
    MAX,
    OCCURRENCE,
    OUT,
    RANDOM,
    RANDOM_ORDER,
    REVERSE_SPLIT,
    SMALLEST,
    SPLIT_RANDOM,
)
from cython.cimports.fzn_sugar.search.floats.halves import can_split, lower_half
from cython.cimports.libc.stdint import INT64_MAX, int32_t, int64_t, uint64_t

from fzn_sugar.light_typing import Any
from fzn_sugar.search.annotations import Labelling, WarmStart
from fzn_sugar.search.branching.variable_order import VALUE_CHOICES, VARIABLE_CHOICES


def brancher(worker: Any, step: Labelling | WarmStart) -> Brancher:
    xs = [worker.loader.term(it) for it in step.variables]
    nonlinear = worker.leaves.nonlinear
    if isinstance(step, Labelling):
        pruning = Brancher() if nonlinear is None else nonlinear.pruning()
        return FloatOrder(xs, step, worker.tree.activity, pruning, worker.seed)
    hints = Hints()
    if nonlinear is None:
        hints.reset(xs, [cell_of(it) for it in step.values])
    else:  # A guess is seldom a solution to the last digit, but it may lead to one.
        nonlinear.suggest(dict(zip(xs, step.values, strict=True)))
    return hints


@cython.final
@cython.cclass
class FloatOrder(Brancher):
    """Halves floats until none is wider than the precision. A choice of value picks a half.

    Once an optimisation has a solution, it passes. Or each next one would be better by one box.
    """

    xs: Vec[int64_t]
    activity: Activity
    pruning: Brancher
    precision: cython.double
    variable_choice: int32_t
    value_choice: int32_t
    random: uint64_t

    def __init__(
        self, xs: list[Term], step: Labelling, activity: Activity, pruning: Brancher, seed: uint64_t
    ) -> None:
        self.activity, self.pruning = activity, pruning
        self.xs, self.precision, self.random = int64s(xs), step.precision, seed
        self.variable_choice = VARIABLE_CHOICES[step.variable_choice]
        self.value_choice = VALUE_CHOICES[step.value_choice]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def decide(self, e: Engine) -> Atom:
        if self.activity.record == INT64_MAX:  # It follows a best solution.
            return make_atom(NONE, 0)
        best: Term = NONE
        least = 0.0
        e.work += 2 * self.xs.size()
        for x in self.xs:
            if high(e, x) - low(e, x) > self.precision and can_split(e, x):
                rank = self.rank(e, x)
                if best == NONE or rank < least:
                    best, least = x, rank
        if best == NONE:
            return make_atom(NONE, 0)
        pruned = self.pruning.decide(e)
        if pruned.view != NONE:
            return pruned
        choice = self.value_choice & ~OUT
        upper: cython.bint = choice in (MAX, REVERSE_SPLIT)
        if choice in (RANDOM, SPLIT_RANDOM):
            upper = draw(cython.address(self.random), 2) == 1
        if self.value_choice & OUT:
            upper = not upper
        return opposite(lower_half(e, best)) if upper else lower_half(e, best)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def rank(self, e: Engine, x: Term) -> cython.double:
        """The first float of the least rank is chosen. The narrowest is the default."""
        choice, width = self.variable_choice, high(e, x) - low(e, x)
        if choice == INPUT_ORDER:
            return 0
        if choice in (SMALLEST, LARGEST):
            return low(e, x) if choice == SMALLEST else -high(e, x)
        if choice == OCCURRENCE:
            return -(e.subscribers[view_of(x)].size() + e.subscribers[view_of(x) ^ 1].size())
        if choice == RANDOM_ORDER:
            return draw(cython.address(self.random), 1 << 30)
        return -width if choice == ANTI_FIRST_FAIL else width
