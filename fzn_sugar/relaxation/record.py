"""What the constraints say for a relaxation while they are posted. Few models come to need one.

So sums and clauses are only copied, and any other constraint leaves a promise: a function that
will give its rows. Whatever passes the limits is left out, which only weakens the relaxation.
"""

from collections.abc import Callable

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE, TRUE, Literal
from cython.cimports.fzn_sugar.relaxation.rows import NO_SIDE, Rows
from cython.cimports.libc.stdint import int32_t

from fzn_sugar.light_typing import Any

MAX_IN_SUMS = cython.declare(int32_t, 2_000_000)  # Entries.
MAX_IN_CLAUSES = cython.declare(int32_t, 500_000)
MAX_PROMISED = cython.declare(int32_t, 1_000_000)


class Record:
    """Within `with record:` it is muted, for an encoding whose constraint has better rows."""

    if not cython.compiled:
        sums: Rows  # On the engine's variables.
        conditions: Vec[Literal]  # By sum.
        clauses: Vec[Literal]  # Each ends with NONE.
        promises: list[tuple[Callable[..., None], tuple[Any, ...], bool]]  # With whether tight.
        promised: int32_t  # About how many entries they will give.
        tight: int32_t  # The entries of rows that say all that their constraint does.
        muted: int32_t

    def __init__(self) -> None:
        self.sums, self.promises = Rows(), []

    def __enter__(self) -> None:
        self.muted += 1

    def __exit__(self, *details: object) -> None:
        self.muted -= 1

    def size(self) -> int:
        """About how many entries the rows will have."""
        return self.sums.entries.size() + self.clauses.size() + self.promised

    def plainness(self) -> float:
        """1 if all entries are in tight rows, and 0 if a third are not. Clauses count little."""
        loose = self.size() - self.tight - 0.9 * self.clauses.size()
        return max(0.0, 1 - 3 * loose / (self.tight + loose + 1))

    def release(self) -> None:
        """Once it has been read."""
        self.sums, self.promises = Rows(), []
        self.conditions.release()
        self.clauses.release()

    def promise(
        self, size: int, rows: Callable[..., None], *arguments: Any, tight: bool = False
    ) -> None:
        """`rows(linearisation, *arguments)` will add about so many entries."""
        if not self.muted and self.promised + size <= MAX_PROMISED:
            self.promised += size
            self.tight += size if tight else 0
            self.promises.append((rows, arguments, tight))

    def add_sum(self, weights: Any, right: Any, equal: bool, when: Literal) -> None:
        """when -> the weighted sum of even views is at most, or equal to, the right side."""
        if self.muted or self.sums.entries.size() > MAX_IN_SUMS:
            return
        try:
            for view, weight in weights.items():
                self.sums.push(cython.cast(int32_t, view) >> 1, weight)
            self.sums.close(right if equal else -NO_SIDE, right)
            self.conditions.push(when)
            self.tight += len(weights) if when == TRUE else 0
        except OverflowError:
            self.sums.truncate(self.conditions.size())

    def add_clause(self, literals: cython.pointer[Literal], count: int32_t) -> None:
        if not self.muted and self.clauses.size() < MAX_IN_CLAUSES:
            for i in range(count):
                self.clauses.push(literals[i])
            self.clauses.push(NONE)
