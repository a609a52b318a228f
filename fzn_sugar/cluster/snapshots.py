"""Importing this lets a solution's snapshot be pickled."""

import copyreg
from typing import Any

import cython
from cython.cimports.fzn_sugar.engine.native import int64s
from cython.cimports.fzn_sugar.search.branching.activity import Snapshot


def restore(values: list[int]) -> Snapshot:
    snapshot = cython.declare(Snapshot, Snapshot.__new__(Snapshot))
    snapshot.values = int64s(values)
    return snapshot


def reduce(snapshot: Snapshot) -> tuple[Any, tuple[list[int]]]:
    return restore, ([snapshot.values[i] for i in range(snapshot.values.size())],)


copyreg.pickle(Snapshot, reduce)
