"""Rows times a variable: the reformulation-linearisation technique of Sherali and Adams.

If the model has the product of u with every variable of a row, then the row times u - lb(u), or
times ub(u) - u, is linear too. So the size of one cutting pattern bounds what all its copies yield.
"""

from collections import defaultdict

from fzn_sugar.light_typing import NamedTuple
from fzn_sugar.relaxation.linearisation import Linearisation, Sum

# The entries of the rows that may be multiplied: so many, and so many more for each product.
ROOM, ROOM_BY_PRODUCT = 2000, 4


class Expression(NamedTuple):
    terms: list[tuple[int, int]]  # Each a weight and a term.
    constant: int


def multiply_rows(r: Linearisation) -> None:
    products, room = _products(r), ROOM + ROOM_BY_PRODUCT * len(r.products)
    for row in [it for it in r.sums if len(it.weights) > 1] if products else []:
        for u in min((products.get(v, {}) for v in row.weights), key=len):
            if row.weights.keys() <= products[u].keys():
                room -= len(row.weights)
                if room < 0:
                    return
                _multiply(r, row, u, products[u])


def _products(r: Linearisation) -> dict[int, dict[int, Expression]]:
    """By two variables, in either order."""
    products: dict[int, dict[int, Expression]] = defaultdict(dict)
    for x, y, z in r.products:
        (u, s, a), (v, t, b) = r.parts(x), r.parts(y)  # z = (s * u + a) * (t * v + b)
        if u >= 0 and v >= 0:
            terms = [(s * t, z), (-t * b, 2 * u), (-s * a, 2 * v)]
            products[u][v] = products[v][u] = Expression(terms, -s * t * a * b)
    return products


def _multiply(r: Linearisation, row: Sum, u: int, products: dict[int, Expression]) -> None:
    """The row's excess, its sum less its limit, is never positive."""
    excess = [(weight, 2 * v) for v, weight in row.weights.items()]
    times_u = [(-row.limit, 2 * u)]
    constant = 0
    for v, weight in row.weights.items():
        times_u += [(weight * factor, x) for factor, x in products[v].terms]
        constant += weight * products[v].constant
    if row.equal:
        r.equal(times_u, -constant)
        return
    for add, end in (r.at_most, r.lb(2 * u)), (r.at_least, r.ub(2 * u)):
        add([*times_u, *((-end * weight, x) for weight, x in excess)], -constant - end * row.limit)
