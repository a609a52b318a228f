"""Substitution through equations, where no row gets more than a few terms longer.

The equation stays, until `unused.py` finds that nothing needs its variable.
"""

from math import gcd

from fzn_sugar.constraints.simplify import EQ
from fzn_sugar.presolve.draft import Draft
from fzn_sugar.presolve.rows import Row

Occurrences = dict[int, list[Row]]
MAX_DEFINITION = 3  # Terms. A longer sum is worth its variable, which nogoods can speak of.


def substitute_equations(draft: Draft) -> None:
    occurrences, pinned = draft.occurrences(), draft.pinned()
    for row in draft.living_rows():
        if row.is_plain(EQ) and len(row.weights) == 2:
            _substitute_pair(draft, row, occurrences)
        elif row.is_plain(EQ) and len(row.weights) == MAX_DEFINITION:
            for x in row.weights:
                if x not in pinned and is_intermediate(draft, x, row, occurrences):
                    substitute(draft, x, row, occurrences)
                    break


def is_intermediate(draft: Draft, x: int, equation: Row, occurrences: Occurrences) -> bool:
    """Whether x only hands the rest of an equation on to one other row, and does not bound it."""
    rows = occurrences[x]
    if len(rows) != 2 or abs(equation.weights[x]) != 1 or x in draft.holes or draft.is_binary(x):
        return False
    return all(it.result is None for it in rows) and all(draft.implied(x, equation))


def substitute(draft: Draft, x: int, equation: Row, occurrences: Occurrences) -> None:
    """For a variable of weight ±1, in all its other rows."""
    for row in occurrences[x].copy():
        if row is not equation and row.alive and x in row.weights:
            draft.spend(2 + len(equation.weights))
            for y in equation.weights.keys() - row.weights.keys():
                occurrences[y].append(row)
            row.add(-row.weights[x] * equation.weights[x], equation)
            if not row.weights:
                row.weights[x] = 0  # So that it is looked at again.
            draft.changed.update(equation.weights)
            draft.changed.add(next(iter(row.weights)))
            draft.counts["Substitutions"] += 1


def _substitute_pair(draft: Draft, row: Row, occurrences: Occurrences) -> None:
    """The solutions of a x + b y = c are x = x0 + b t and y = y0 - a t, for any integer t."""
    (x, a), (y, b) = sorted(row.weights.items(), key=lambda it: abs(it[1]))
    if abs(a) == 1:
        if not draft.is_binary(x):
            substitute(draft, x, row, occurrences)
    elif gcd(a, b) == 1 and len(occurrences[x]) + len(occurrences[y]) > 2:
        x0 = draft.lows[x] + (row.right * pow(a, -1, abs(b)) - draft.lows[x]) % abs(b)
        y0, step = (row.right - a * x0) // b, a if b > 0 else -a
        t = draft.new_int(0, max(0, (draft.highs[x] - x0) // abs(b)))
        row.alive = False
        equations = {x: Row({x: 1, t: -abs(b)}, EQ, x0), y: Row({y: 1, t: step}, EQ, y0)}
        for variable, equation in equations.items():
            draft.add(equation)
            occurrences[variable].append(equation)
            occurrences[t].append(equation)
        for variable, equation in equations.items():
            substitute(draft, variable, equation, occurrences)
