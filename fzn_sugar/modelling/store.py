"""What a problem holds: its variables and calls as plain data, and an engine with them posted.

The engine serves propagation and shaving, and stays at the root. A search takes a copy of the data.
"""

from itertools import chain
from threading import RLock
from typing import Any, NamedTuple

from fzn_sugar.constraints.builder import Builder, Unsatisfiable
from fzn_sugar.constraints.catalogue import forms_of
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Constraint as Call
from fzn_sugar.model.values import IntSet, ModelError, Var
from fzn_sugar.modelling.propagation import any_connected, propagation_slices
from fzn_sugar.modelling.waiting import run_stoppable
from fzn_sugar.search.branching.tree import Tree
from fzn_sugar.search.shaving.probes import Prober

SLICES = 4096  # Domain shaving tries up to so many values one by one.

_FALSE = Call("bool_clause", [[], []])


class Contradiction(Exception):
    """The problem has no solution. It stays that way: later searches find none."""


class Addition(NamedTuple):
    domains: list[IntSet | None]  # Of new variables. None is for a Boolean.
    calls: list[Call]
    results: dict[Any, Var | int]  # What stands for each function that the calls define.


class Posted(NamedTuple):
    """What one constraint became."""

    propagators: range
    clausal: list[Call]  # Its calls, if they made any clause.


class Store:
    def __init__(self) -> None:
        self.domains: list[IntSet | None] = []  # As declared, less what shaving has removed.
        self.constraints: list[list[Call]] = []
        self.results: dict[Any, Var | int] = {}
        self.failed = False
        self.lock = RLock()  # The engine runs without the GIL, so threads must take turns.
        self._rebuild()

    def _rebuild(self) -> None:
        self.builder = Builder()
        self.builder.open_ended = True
        self.builder.e.learning = False  # At the root, a failed probe is a fact as it stands.
        self.tree = Tree(self.builder.e)
        self.prober = Prober(self.tree)
        self.prober.slices = SLICES
        self.terms: list[int] = []
        self.connected: list[Posted] = []
        self._create(self.domains)
        for calls in self.constraints:
            self._post(calls)

    # Reading.

    def bounds(self, x: Var) -> tuple[int, int]:
        with self.lock:
            return self.builder.lb(self.terms[x.index]), self.builder.ub(self.terms[x.index])

    def domain(self, x: Var) -> IntSet:
        with self.lock:
            return self.builder.domain(self.terms[x.index])

    def model(self, extra: Addition) -> Model:
        model = Model()
        for domain in self.domains + extra.domains:
            if domain is None:
                model.new_bool()
            else:
                model.new_int(domain)
        for call in [_FALSE] if self.failed else chain(*self.constraints, extra.calls):
            model.add(call)
        return model

    # Adding.

    def declare(self, domain: IntSet) -> Var:
        with self.lock:
            self._extend(Addition([domain], [], {}))
            return Var(len(self.domains) - 1)

    def add(self, addition: Addition) -> None:
        self._check()
        self._extend(addition)
        self._check()

    def _extend(self, addition: Addition) -> None:
        try:
            self._create(addition.domains)
            if addition.calls:
                self._post(addition.calls)
        except BaseException:
            self._rebuild()  # An engine cannot take back half a constraint.
            raise
        self.domains += addition.domains
        self.constraints += filter(None, [addition.calls])
        self.results |= addition.results

    def _create(self, domains: list[IntSet | None]) -> None:
        b = self.builder
        for domain in domains:
            ranges = ((0, 1),) if domain is None else domain.ranges
            self.terms.append(b.new_int(ranges[0][0], ranges[-1][1]))
            if domain is not None and len(ranges) > 1:
                b.restrict(self.terms[-1], domain)

    def _post(self, calls: list[Call]) -> None:
        b = self.builder
        first, clauses = b.e.propagator_count(), b.e.clause_count
        try:
            for call in calls:
                kinds, post = forms_of(call.name)[len(call.arguments)]
                post(b, *map(self._argument, call.arguments, kinds))
            b.finish()
        except Unsatisfiable:
            self.failed = True
        except ModelError as error:
            raise ValueError(error.cause) from None
        b.shared.clear()  # Each constraint has propagators of its own, to be disconnected alone.
        made = range(first, b.e.propagator_count())
        self.connected.append(Posted(made, calls if b.e.clause_count > clauses else []))

    def _argument(self, value: Any, kind: str) -> Any:
        """What a posting function takes for a kind of the catalogue."""
        if kind.endswith("[]"):
            return [self._argument(item, kind[:-2]) for item in value]
        if kind not in ("var", "lit"):
            return value
        term = self.terms[value.index] if isinstance(value, Var) else self.builder.constant(value)
        return term if kind == "var" else self.builder.at_least(term, 1)

    # Narrowing.

    def propagate(self, max_pops: int | None, max_queue: int | None) -> None:
        with self.lock:
            self._check()
            try:
                for _ in propagation_slices(self.builder.e, max_pops, max_queue):
                    pass
            except Unsatisfiable:
                self.failed = True
            self._check()

    def disconnect_all_entailed(self) -> int:
        with self.lock:
            self.propagate(None, None)  # A propagator can judge entailment only at a fixpoint.
            self.builder.e.disconnect_all_entailed()
            before = len(self.connected)
            self.connected = list(filter(self._matters, self.connected))
            return before - len(self.connected)

    def _matters(self, posted: Posted) -> bool:
        """Clauses stay until their variables are fixed."""
        if any_connected(self.builder.e, posted.propagators):
            return True
        values = (it for call in posted.clausal for it in call.arguments)
        items = (item for it in values for item in (it if isinstance(it, list) else [it]))
        return any(isinstance(x, Var) and self.domain(x).size() > 1 for x in items)

    def shave(
        self, x: Var, mode: str, observed: Var | None, max_pops: int | None, max_queue: int | None
    ) -> bool:
        found: list[bool] = []

        def work() -> None:
            watched = None if observed is None else self.terms[observed.index]
            found.append(self.prober.shave(self.terms[x.index], mode, watched))

        with self.lock:
            self._check()
            e = self.builder.e
            self.prober.limit(max_pops, max_queue)
            try:
                run_stoppable(work, lambda: setattr(e, "interrupted", True))
            finally:
                e.interrupted, self.failed = False, self.tree.exhausted
                for variable in filter(None, (x, observed)):
                    self.domains[variable.index] = self.domain(variable)
            self._check()
        return found[0]

    def _check(self) -> None:
        if self.failed:
            raise Contradiction("the problem has no solution")
