"""What the variables of a problem share: a flat model, and an engine once one is needed.

While the model is small, the engine follows each post, which may then raise a contradiction. Later
it catches up only when a domain is read or narrowed. A search takes a copy of the model.
"""

import os
from array import array
from threading import RLock
from typing import Any

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Constraint as Call
from fzn_sugar.model.values import IntSet, ModelError, Var
from fzn_sugar.modelling.posting import truncate
from fzn_sugar.modelling.stepping import Stepper

SMALL = 7000  # By Model.size: about a thousand variables and as many calls.


class Contradiction(Exception):
    """The problem has no solution. It stays that way: later searches find none."""


class Store:
    def __init__(self) -> None:
        self.model = Model()  # Its domains are as declared, less what shaving has removed.
        self.ends = array("q", [0])  # How many calls precede each constraint, and the end.
        self.declared: dict[Var, IntSet] = {}  # The first domains of the shaved variables.
        self.required: dict[Var, tuple[int, int]] = {}  # By comparisons with constants.
        self.failed = False
        self._start()

    def _start(self) -> None:
        self.lineage = os.urandom(16)  # It tells the new variables of two copies apart.
        self.lock = RLock()  # The engine runs without the GIL, so threads must take turns.
        self.stepwise = False  # Whether the user propagates, so that a post should narrow at once.
        self.is_small = True
        self._stepper: Stepper | None = None

    def __getstate__(self) -> tuple[Any, ...]:
        return self.model, self.ends, self.declared, self.required, self.failed

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self.model, self.ends, self.declared, self.required, self.failed = state
        self._start()

    def stepper(self) -> Stepper:
        stepper, self._stepper = self._stepper or Stepper(self.model), None
        try:
            stepper.catch_up(self.ends)  # An engine that has half a constraint is not kept.
        except ModelError as error:
            name, _, rest = error.cause.partition(": ")  # The user did not write that name.
            raise ValueError(rest if name in self.model.predicates else error.cause) from None
        self._stepper = stepper
        self.failed |= stepper.failed
        return stepper

    def keeps_up(self) -> bool:
        """Whether the engine should have each constraint as soon as it is posted."""
        self.is_small = self.is_small and self.model.size() <= SMALL
        return self.is_small or self.stepwise

    # Reading.

    def bounds(self, x: Var) -> tuple[int, int]:
        with self.lock:
            return self.stepper().bounds(x)

    def domain(self, x: Var) -> IntSet:
        with self.lock:
            return self.stepper().domain(x)

    def copy(self) -> Model:
        """For a search."""
        calls = 0 if self.failed else self.model.constraint_count()
        model = self.model.head(self.model.variable_count(), calls)
        if self.failed:
            model.add(Call("bool_clause", [[], []]))
        return model

    def as_stated(self, with_calls: bool = True) -> Model:
        """A copy that knows nothing of shaving, or of a contradiction."""
        calls = self.model.constraint_count() if with_calls else 0
        model = self.model.head(self.model.variable_count(), calls)
        for x, domain in self.declared.items():
            model.set_domain(x, domain)
        return model

    # Adding.

    def take_back(self, variables: int, constraints: int) -> None:
        """All but the first so many."""
        del self.ends[constraints + 1 :]
        truncate(self.model, variables, self.ends[-1])
        if self._stepper and self._stepper.constraints > constraints:
            self._stepper = None

    def note_bounds(self, x: Var, low: int, high: int) -> None:
        """A contradiction between such bounds is found without an engine."""
        earlier = self.required.get(x, (low, high))
        low, high = self.required[x] = max(low, earlier[0]), min(high, earlier[1])
        self.failed |= not self.model.domain(x) & IntSet([(low, high)])

    # Narrowing.

    def propagate(self, max_pops: int | None, max_queue: int | None) -> None:
        with self.lock:
            stepper = self._narrowing()
            stepper.propagate(max_pops, max_queue)
            self.failed = stepper.failed
            self.check()

    def disconnect_all_entailed(self) -> int:
        with self.lock:
            self.propagate(None, None)  # A propagator can judge entailment only at a fixpoint.
            return self.stepper().disconnect_all_entailed()

    def shave(
        self, x: Var, mode: str, observed: Var | None, max_pops: int | None, max_queue: int | None
    ) -> bool:
        with self.lock:
            stepper = self._narrowing()
            try:
                narrowed = stepper.shave(x, mode, observed, max_pops, max_queue)
            finally:
                self.failed = stepper.failed
                for variable in filter(None, (x, observed)):
                    self.declared.setdefault(variable, self.model.domain(variable))
                    self.model.set_domain(variable, stepper.domain(variable))
            self.check()
        return narrowed

    def _narrowing(self) -> Stepper:
        self.stepwise = True
        stepper = self.stepper()
        self.check()
        return stepper

    def check(self) -> None:
        if self.failed:
            raise Contradiction("the problem has no solution: explain() says why")
