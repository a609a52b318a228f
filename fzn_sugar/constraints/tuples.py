"""A list of allowed rows, in the cheapest form that is domain consistent.

Two columns need no new literal, as each value implies one of its partners. Nor does a column that
tells the rows apart, as its literals [x = v] name them. Other rows become a decision diagram if
that is small, since its literals can be learnt on, and otherwise go to a propagator.
"""

from collections.abc import Iterable, Sequence

import cython
from cython.cimports.fzn_sugar.constraints.builder import Builder
from cython.cimports.fzn_sugar.engine.terms import TRUE, Literal

from fzn_sugar.constraints.diagrams import Layer, Moves, allow, post_diagram, tie, unroll
from fzn_sugar.light_typing import Any
from fzn_sugar.model.values import IntSet
from fzn_sugar.propagators.compact_table import CompactTable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fzn_sugar.relaxation.linearisation import Linearisation

# A diagram is small if it has this few edges, or this many rows for each edge.
FEW_EDGES, ROWS_PER_EDGE = 256, 8
MOST_ROWS = 20_000  # No diagram is tried for more.


def post_tuples(
    b: Builder,
    xs: list[int],
    allowed: Iterable[Sequence[int]],
    when: Literal = TRUE,
    holds: bool = True,
) -> None:
    """when -> whether xs is one of the rows is `holds`."""
    rows = [row for row in dict.fromkeys(map(tuple, allowed)) if _is_possible(b, xs, row)]
    free = [i for i in range(len(xs)) if not b.e.is_fixed(xs[i])]
    if not rows or not free:
        b.imply(when, TRUE ^ (bool(rows) != holds))
        return
    if len(free) < len(xs):
        xs, rows = [xs[i] for i in free], [tuple([row[i] for i in free]) for row in rows]
    if not (holds and b.e.is_true(when)):
        post_diagram(b, xs, _diagram(b, xs, rows), when, holds)
        return
    columns = [_rows_by_value(rows, i) for i in range(len(xs))]
    literals = [allow(b, xs[i], list(columns[i]), TRUE) for i in range(len(xs))]
    sizes = list(map(len, columns))
    if len(rows) in sizes:
        key = sizes.index(len(rows))
        b.record.promise(len(rows) * len(xs), _keyed_rows, xs, columns, literals, key, tight=True)
        with b.record:
            _post_keyed(b, rows, columns, literals, key)
    elif len(xs) == 2:
        _post_pairs(b, rows, columns, literals)
    elif not _post_if_small(b, xs, rows):
        CompactTable(b.e, len(rows), columns, literals)
        b.record.promise(len(rows) * len(xs), _projected_rows, xs, rows, literals)


def _keyed_rows(
    r: "Linearisation", xs: list[int], columns: list[Any], literals: list[Any], key: int
) -> None:
    """Each other column, and each of its literals, is a sum of the literals that name the rows."""
    taken = {numbers[0]: r.term(literals[key][value]) for value, numbers in columns[key].items()}
    for i in range(len(xs)):
        if i != key:
            r.define(xs[i], [(value, taken[k]) for value in columns[i] for k in columns[i][value]])
            for value, numbers in columns[i].items() if len(columns[i]) > 2 else ():
                r.define(r.term(literals[i][value]), [(1, taken[k]) for k in numbers])


def _projected_rows(
    r: "Linearisation", xs: list[int], rows: list[Any], literals: list[Any]
) -> None:
    """The last column, as a rule the result, lies within what each other one allows it."""
    for i in range(len(xs) - 1):
        partners: dict[int, list[int]] = {}
        for row in rows:
            partners.setdefault(literals[i][row[i]], []).append(row[-1])
        r.at_most([*r.chosen([(min(partners[it]), it) for it in partners]), (-1, xs[-1])], 0)
        r.at_least([*r.chosen([(max(partners[it]), it) for it in partners]), (-1, xs[-1])], 0)


@cython.cfunc
def _is_possible(b: Builder, xs: list[int], row: tuple[int, ...]) -> cython.bint:
    for i in range(len(xs)):
        try:
            if not b.e.contains(xs[i], row[i]):
                return False
        except OverflowError:
            return False
    return True


@cython.cfunc
def _rows_by_value(rows: list[Any], i: cython.Py_ssize_t) -> dict[int, list[int]]:
    column: dict[int, list[int]] = {}
    for k in range(len(rows)):
        column.setdefault(rows[k][i], []).append(k)
    return column


@cython.cfunc
def _post_pairs(b: Builder, rows: list[Any], columns: list[Any], literals: list[Any]) -> None:
    for i in range(2):
        _post_supports(b, rows, columns[i], literals[i], 1 - i, literals[1 - i])


@cython.cfunc
def _post_supports(
    b: Builder,
    rows: list[Any],
    column: dict[int, list[int]],
    literals: dict[int, int],
    other: int,
    partners: dict[int, int],
) -> None:
    for value, numbers in column.items():
        if len(numbers) == len(partners) - 1:
            [banned] = partners.keys() - {rows[k][other] for k in numbers}
            b.imply(literals[value], partners[banned] ^ 1)
        elif len(numbers) < len(partners):
            b.clause([literals[value] ^ 1, *[partners[rows[k][other]] for k in numbers]])


@cython.cfunc
def _post_keyed(
    b: Builder, rows: list[Any], columns: list[Any], literals: list[Any], key: int
) -> None:
    if len(columns) == 2:
        _post_pairs(b, rows, columns, literals)
        return
    taken = [literals[key][row[key]] for row in rows]
    for i in range(len(columns)):
        if i != key:
            for value, numbers in columns[i].items():
                tie(b, literals[i][value], [taken[k] for k in numbers])


def _post_if_small(b: Builder, xs: list[int], rows: list[Any]) -> bool:
    # Models tend to use one table many times. A wrong match here costs only speed.
    key = "large diagram", hash(tuple(rows))
    if len(rows) > MOST_ROWS or key in b.shared:
        return False
    layers = _diagram(b, xs, rows)
    edges = sum([len(node) for layer in layers or () for node in layer])
    if edges > max(FEW_EDGES, len(rows) // ROWS_PER_EDGE):
        b.shared[key] = True
        return False
    post_diagram(b, xs, layers, TRUE, True)
    return True


def _diagram(b: Builder, xs: list[int], rows: list[Any]) -> list[Layer] | None:
    """Reduce the trie that reads the rows from state 1 to state 0."""
    moves: Moves = [[], []]
    for row in sorted(rows):
        leaving = moves[1]
        for value in row[:-1]:
            if not leaving or leaving[-1][0] != value:
                leaving.append((value, len(moves)))
                moves.append([])
            leaving = moves[leaving[-1][1]]
        leaving.append((row[-1], 0))
    return unroll(b, xs, moves, 1, IntSet.of([0]))
