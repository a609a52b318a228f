"""A list of allowed rows, as clauses. Unit propagation on them is domain consistent.

Each row has a literal that says it is the one taken. Where a column tells the rows apart, as the
index of a constant array does, that column's own literals [x = v] serve.
"""

from collections.abc import Iterable, Sequence

from fzn_sugar.constraints.builder import Builder
from fzn_sugar.flatzinc.values import IntSet


def post_tuples(b: Builder, xs: list[int], allowed: Iterable[Sequence[int]]) -> None:
    rows = [row for row in dict.fromkeys(map(tuple, allowed)) if all(map(b.contains, xs, row))]
    if not rows:
        b.clause([])
    columns = list(zip(*rows, strict=True))
    for x, column in zip(xs, columns, strict=True):
        b.restrict(x, IntSet.of(set(column)))
    literals = [dict(b.values(x)) for x in xs]
    key = next((i for i, column in enumerate(columns) if len(set(column)) == len(rows)), None)
    if key is None:
        taken = [b.new_bool() for _ in rows]
        b.clause(taken)
    else:
        taken = [b.equals(xs[key], value) for value in columns[key]]
    for i, column in enumerate(columns):
        if i != key:
            supports: dict[int, list[int]] = {value: [] for value in column}
            for value, row in zip(column, taken, strict=True):
                supports[value].append(row)
            for value, rows_with_value in supports.items():
                literal = literals[i].get(value)
                b.tie(b.equals(xs[i], value) if literal is None else literal, rows_with_value)
