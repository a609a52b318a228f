"""The engine that serves stepwise propagation and shaving. It stays at the root."""

from collections.abc import Sequence
from typing import NamedTuple

from fzn_sugar.constraints.builder import Unsatisfiable
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import IntSet, Var
from fzn_sugar.modelling.posting import create_variables, new_loader, post_calls
from fzn_sugar.modelling.propagation import any_connected, propagate_at_root
from fzn_sugar.modelling.waiting import run_stoppable
from fzn_sugar.search.branching.tree import Tree
from fzn_sugar.search.shaving.probes import Prober

SLICES = 4096  # Domain shaving tries up to so many values one by one.


class Posted(NamedTuple):
    """What one constraint became."""

    propagators: range
    clausal: range  # Its calls, if they made any clause.


class Stepper:
    def __init__(self, model: Model) -> None:
        self.model, self.loader = model, new_loader(model)
        self.builder = self.loader.builder
        self.builder.open_ended = True
        self.builder.e.learning = False  # At the root, a failed probe is a fact as it stands.
        self.tree = Tree(self.builder.e)
        self.prober = Prober(self.tree)
        self.prober.slices = SLICES
        self.connected: list[Posted] = []
        self.variables = self.constraints = 0  # How many of the model's it has.
        self.failed = False

    def catch_up(self, ends: Sequence[int]) -> None:
        """Constraint i is the calls from ends[i] up to ends[i + 1]. May raise ModelError."""
        if self.variables < self.model.variable_count():
            create_variables(self.loader, self.variables)
            self.variables = self.model.variable_count()
        while self.constraints + 1 < len(ends):
            if not self.failed:
                self._post(range(ends[self.constraints], ends[self.constraints + 1]))
            self.constraints += 1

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

    def bounds(self, x: Var) -> tuple[int, int]:
        return self.builder.lb(self.loader.term(x)), self.builder.ub(self.loader.term(x))

    def known_bounds(self, x: Var) -> tuple[int, int] | None:
        return self.bounds(x) if x.index < self.variables and not self.failed else None

    def domain(self, x: Var) -> IntSet:
        return self.builder.domain(self.loader.term(x))

    def propagate(self, max_pops: int | None, max_queue: int | None) -> None:
        self.failed = not propagate_at_root(self.builder.e, max_pops, max_queue)

    def disconnect_all_entailed(self) -> int:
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

        e = self.builder.e
        self.prober.limit(max_pops, max_queue)
        try:
            run_stoppable(work, lambda: setattr(e, "interrupted", True))
        finally:
            e.interrupted, self.failed = False, self.tree.exhausted
        return found[0]
