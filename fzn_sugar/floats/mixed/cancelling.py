"""Changing the multipliers of rows a little, so that some columns cancel exactly.

Each column is an equation on the multipliers. Gaussian elimination in rationals picks one
multiplier for each, and the others keep their values.
"""

from fractions import Fraction
from heapq import heapify, heappop, heappush

from fzn_sugar.engine.reals import meant

BUDGET = 200_000  # Of operations on fractions,
WORK = 500  # each of which is worth so much of the simplex's.

Equation = dict[int, Fraction]


def cancel(
    columns: list[dict[int, float]], multipliers: dict[int, float], cuts: set[int]
) -> tuple[dict[int, float], int]:
    """The doubles nearest to such multipliers, or none if that takes too long, and the work.

    A column has its weight in each row. Those of cuts are no decimals, but mean what they are.
    """
    equations = [
        {row: Fraction(a) if row in cuts else meant(a) for row, a in column.items()}
        for column in columns
    ]
    solved, steps = _eliminate(equations, multipliers)
    if steps > BUDGET:
        return {}, WORK * steps
    exact = {row: Fraction(times) for row, times in multipliers.items()}
    for row, equation in reversed(solved):
        rest = sum(a * exact[other] for other, a in equation.items() if other != row)
        exact[row] = -rest / equation[row]
    if not all(it == 0 or 1e-100 < abs(it) < 1e100 for it in exact.values()):
        return {}, WORK * steps
    return {row: float(times) for row, times in exact.items()}, WORK * steps


def _eliminate(
    equations: list[Equation], sizes: dict[int, float]
) -> tuple[list[tuple[int, Equation]], int]:
    """The shortest equation goes first. Each is returned with the row that it is solved for."""
    users: dict[int, set[int]] = {row: set() for row in sizes}
    for number, equation in enumerate(equations):
        for row in equation:
            users[row].add(number)
    queue = [(len(equation), number) for number, equation in enumerate(equations)]
    heapify(queue)
    solved, steps = [], sum(map(len, equations))
    while queue and steps <= BUDGET:
        length, number = heappop(queue)
        equation = equations[number]
        if not equation or length != len(equation):
            continue
        equations[number] = {}
        for row in equation:
            users[row].remove(number)
        terms = {row: abs(a * sizes[row]) for row, a in equation.items()}
        large = 0.1 * max(terms.values())  # The noise is small beside such a term.
        pivot = min((row for row in terms if terms[row] >= large), key=lambda it: len(users[it]))
        solved.append((pivot, equation))
        for other in list(users[pivot]):
            _subtract(equations[other], other, equation, pivot, users)
            heappush(queue, (len(equations[other]), other))
            steps += len(equation) * (1 + equation[pivot].denominator.bit_length() // 256)
    return solved, steps


def _subtract(
    target: Equation, number: int, source: Equation, pivot: int, users: dict[int, set[int]]
) -> None:
    times = target[pivot] / source[pivot]
    for row, a in source.items():
        if rest := target.pop(row, 0) - times * a:
            target[row] = rest
            users[row].add(number)
        else:
            users[row].remove(number)
