"""Whether a search that finished within ±2^62 has missed nothing beyond.

Suppose that it missed a solution: any at all, a better one than its best, or one that it has not
listed. Either of two things refutes that, as the search would then have found one.

1. Every variable of such a solution is confined to the limit. Intervals show it, helped by sums of
   rows and by probes beyond the limit.
2. For the variables that are not, there is then also a small solution: see `small_solutions.py`.
"""

from collections import Counter
from collections.abc import Iterator
from math import inf

from fzn_sugar.constraints.unbounded.cone import Cone
from fzn_sugar.constraints.unbounded.intervals import Inference
from fzn_sugar.constraints.unbounded.rows import Row
from fzn_sugar.constraints.unbounded.small_solutions import without_small_solutions
from fzn_sugar.model.values import LIMIT, Var

PROBING, PIVOTING = 60_000, 3_000_000  # The budgets, of about a second each.


def doubtful(inference: Inference, best: float | None, listed: dict[Var, int]) -> Var | None:
    """A variable for which neither argument holds, if there is one.

    `best` is the objective to beat. `listed` has the greatest size of each output, if the search
    listed solutions. One that is new has each output at a value up to that size, or beyond it.
    """
    objective, numbers = inference.model.objective, dict(listed)
    if isinstance(objective, Var) and isinstance(best, int):
        numbers[objective] = abs(best) + 1
    for attempt in _attempts(inference, best):
        doubt = next(without_small_solutions(attempt, numbers), None)
        if doubt is None:
            break
    return doubt


def _attempts(inference: Inference, best: float | None) -> Iterator[Inference]:
    """Ever tighter intervals, at ever greater cost."""
    yield _beating(inference, best)
    inference = _beating(Inference(inference.model, thorough=True), best)
    yield inference
    inference = _add_rows_up(inference)
    yield inference
    for _ in range(2):  # One variable that is confined may let another be.
        inference = _probe(inference)
        yield inference


def _beating(inference: Inference, best: float | None) -> Inference:
    model = inference.model
    if best is None:
        return inference
    step = isinstance(best, int)
    low, high = (-inf, best - step) if model.goal == "minimize" else (best + step, inf)
    return inference.assuming(model.objective, low, high)


def _open_ends(inference: Inference, x: Var) -> list[int]:
    low, high = inference.interval(x)
    return [] if inference.contradictory else [-1] * (low < -LIMIT) + [1] * (high > LIMIT)


def _capped(inference: Inference, x: Var, sign: int, bound: int) -> Inference:
    return inference.assuming(x, *((-inf, bound) if sign > 0 else (-bound, inf)))


def _add_rows_up(inference: Inference) -> Inference:
    """Where the linear constraints leave no ray along a variable, a sum of them bounds it."""
    clipped = dict.fromkeys(inference.clipped())
    rows = [
        half
        for call in inference.calls
        if isinstance(call, Row) and inference.interval(call.switch)[0] == 1
        if not clipped.keys().isdisjoint(call.weights)
        for half in call.halves()
    ]
    for x in clipped:
        ends = zip((-1, 1), inference.interval(x), strict=True)
        rows += [Row({x: sign}, "le", sign * end) for sign, end in ends if abs(end) < inf]
    vectors = [{x.index: a for x, a in row.weights.items() if x in clipped} for row in rows]
    cone = Cone([(it, False) for it in vectors], PIVOTING)
    for x in clipped:
        for sign in _open_ends(inference, x):
            if cone.budget > 0 and cone.ray({x.index: sign}) is None and cone.budget > 0:
                inference = inference.given(_sum(rows, cone.multipliers()))
                cone.budget -= 10 * inference.work
    return inference


def _sum(rows: list[Row], multipliers: dict[int, int]) -> Row:
    weights, right = Counter[Var](), 0
    for i, multiplier in multipliers.items():
        if multiplier > 0:
            weights.update({x: multiplier * a for x, a in rows[i].weights.items()})
            right += multiplier * rows[i].right
    return Row({x: a for x, a in weights.items() if a}, "le", right)


def _probe(inference: Inference) -> Inference:
    """Confine each variable whose passing the limit leads to a contradiction."""
    work = 0
    for x in inference.clipped():
        for sign in _open_ends(inference, x) if work < PROBING else ():
            beyond = _capped(inference, x, -sign, -LIMIT - 1)
            if beyond.contradictory:
                inference = _capped(inference, x, sign, LIMIT)
                work += inference.work
            work += beyond.work
    return inference
