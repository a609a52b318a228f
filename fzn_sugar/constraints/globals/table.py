"""Constraints given by a list of rows: table, and looking up a constant matrix."""

from itertools import product

from fzn_sugar.constraints.builder import Builder
from fzn_sugar.constraints.catalogue import constraint, relation
from fzn_sugar.constraints.tuples import post_tuples
from fzn_sugar.model.values import IntSet, ModelError


@relation("fzn_table_int", "var[] int[]")
def table(b: Builder, xs: list[int], cells: list[int], when: int, holds: bool) -> None:
    if len(cells) % len(xs) if xs else cells:
        raise ModelError(f"{len(cells)} cells do not make rows for {len(xs)} variables")
    post_tuples(b, xs, zip(*[iter(cells)] * len(xs), strict=True), when, holds)


@relation("fzn_table_bool", "lit[] bool[]")
def _bool_table(b: Builder, ps: list[int], cells: list[bool], when: int, holds: bool) -> None:
    table(b, list(map(b.as_term, ps)), list(map(int, cells)), when, holds)


@constraint("sugar_matrix_element", "var var set set int[] var")
def _matrix_element(
    b: Builder, i: int, j: int, rows: IntSet, columns: IntSet, cells: list[int], value: int
) -> None:
    if rows.size() * columns.size() != len(cells):
        raise ModelError(f"{len(cells)} cells do not fill the matrix")
    places = product(rows, columns) if cells else ()
    post_tuples(b, [i, j, value], [(*at, cell) for at, cell in zip(places, cells, strict=True)])
