"""What a problem holds: a model, and an engine on which it is posted as it grows.

The engine serves propagation and shaving, and stays at the root. A search copies the model.
"""

from threading import RLock
from typing import Any, NamedTuple

from fzn_sugar.constraints.builder import Unsatisfiable
from fzn_sugar.constraints.loader import Loader
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Constraint as Call
from fzn_sugar.model.values import IntSet, ModelError, Var
from fzn_sugar.modelling.posting import create_variables, post_calls
from fzn_sugar.modelling.propagation import any_connected, propagate_at_root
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

    def append_to(self, model: Model) -> None:
        for domain in self.domains:
            if domain is None:
                model.new_bool()
            else:
                model.new_int(domain)
        for call in self.calls:
            model.add(call)


class Posted(NamedTuple):
    """What one constraint became."""

    propagators: range
    clausal: range  # Its calls, if they made any clause.


class Store:
    def __init__(self) -> None:
        self.model = Model()  # Its domains are as declared, less what shaving has removed.
        self.constraints: list[range] = []  # The calls of each.
        self.results: dict[Any, Var | int] = {}
        self.failed = False
        self.lock = RLock()  # The engine runs without the GIL, so threads must take turns.
        self._rebuild()

    def _rebuild(self) -> None:
        self.loader = Loader(self.model)
        self.builder = self.loader.builder
        self.builder.open_ended = True
        self.builder.e.learning = False  # At the root, a failed probe is a fact as it stands.
        self.tree = Tree(self.builder.e)
        self.prober = Prober(self.tree)
        self.prober.slices = SLICES
        self.connected: list[Posted] = []
        create_variables(self.loader, 0)
        for calls in self.constraints:
            self._post(calls)

    # Reading.

    def bounds(self, x: Var) -> tuple[int, int]:
        with self.lock:
            return self.builder.lb(self.loader.term(x)), self.builder.ub(self.loader.term(x))

    def domain(self, x: Var) -> IntSet:
        with self.lock:
            return self.builder.domain(self.loader.term(x))

    def model_with(self, extra: Addition) -> Model:
        """A copy, for a search."""
        calls = 0 if self.failed else self.model.constraint_count()
        model = self.model.head(self.model.variable_count(), calls)
        (extra._replace(calls=[_FALSE]) if self.failed else extra).append_to(model)
        return model

    # Adding.

    def declare(self, domain: IntSet) -> Var:
        with self.lock:
            self._extend(Addition([domain], [], {}))
            return Var(self.model.variable_count() - 1)

    def add(self, addition: Addition) -> None:
        self._check()
        self._extend(addition)
        self._check()

    def _extend(self, addition: Addition) -> None:
        variables, first = self.model.variable_count(), self.model.constraint_count()
        calls = range(first, first + len(addition.calls))
        try:
            addition.append_to(self.model)
            create_variables(self.loader, variables)
            if calls:
                self._post(calls)
        except BaseException as error:
            self.model = self.model.head(variables, first)
            self._rebuild()  # An engine cannot take back half a constraint.
            if isinstance(error, ModelError):
                raise ValueError(_without_name(error.cause, addition.calls)) from None
            raise
        self.constraints += filter(None, [calls])
        self.results |= addition.results

    def _post(self, calls: range) -> None:
        b = self.builder
        first, clauses = b.e.propagator_count(), b.e.clause_count
        try:
            post_calls(self.loader, calls)
        except Unsatisfiable:
            self.failed = True
        b.shared.clear()  # Each constraint has propagators of its own, to be disconnected alone.
        made = range(first, b.e.propagator_count())
        self.connected.append(Posted(made, calls if b.e.clause_count > clauses else range(0)))

    # Narrowing.

    def propagate(self, max_pops: int | None, max_queue: int | None) -> None:
        with self.lock:
            self._check()
            self.failed = not propagate_at_root(self.builder.e, max_pops, max_queue)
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
        values = (it for i in posted.clausal for it in self.model.constraint(i).arguments)
        items = (item for it in values for item in (it if isinstance(it, list) else [it]))
        return any(isinstance(x, Var) and self.domain(x).size() > 1 for x in items)

    def shave(
        self, x: Var, mode: str, observed: Var | None, max_pops: int | None, max_queue: int | None
    ) -> bool:
        found: list[bool] = []

        def work() -> None:
            watched = None if observed is None else self.loader.term(observed)
            found.append(self.prober.shave(self.loader.term(x), mode, watched))

        with self.lock:
            self._check()
            e = self.builder.e
            self.prober.limit(max_pops, max_queue)
            try:
                run_stoppable(work, lambda: setattr(e, "interrupted", True))
            finally:
                e.interrupted, self.failed = False, self.tree.exhausted
                for variable in filter(None, (x, observed)):
                    self.model.set_domain(variable, self.domain(variable))
            self._check()
        return found[0]

    def _check(self) -> None:
        if self.failed:
            raise Contradiction("the problem has no solution")


def _without_name(cause: str, calls: list[Call]) -> str:
    """The loader names the call, which the user did not write."""
    name, _, rest = cause.partition(": ")
    return rest if any(it.name == name for it in calls) else cause
