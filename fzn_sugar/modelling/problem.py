"""The Problem class: the one place where variables are made, and constraints posted and solved."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from os import PathLike, fspath
from time import monotonic
from typing import Any, Unpack

from fzn_sugar.model.values import Var
from fzn_sugar.modelling.algebra import Constraint, Constraints, Operand, constraints_in
from fzn_sugar.modelling.checks import checked_name, natural
from fzn_sugar.modelling.declaring import Declaring
from fzn_sugar.modelling.explaining import Conflict, find_conflict
from fzn_sugar.modelling.exporting import flatzinc_lines
from fzn_sugar.modelling.formulation import Formulation
from fzn_sugar.modelling.guidance import Order, phases_of
from fzn_sugar.modelling.reals import FloatExpression
from fzn_sugar.modelling.searching import Outcome, Search
from fzn_sugar.modelling.settings import Settings, options_of, seconds
from fzn_sugar.modelling.solutions import Legend, Solution
from fzn_sugar.modelling.variables import IntVar


class Problem(Declaring):
    """Variables and the constraints on them. A search leaves it as it found it."""

    def __init__(self) -> None:
        self._formulation = Formulation()
        self._store = self._formulation.store
        self._latest = Outcome([], [])

    def __repr__(self) -> str:
        stated, verdict = self._formulation, ", contradictory" * self._store.failed
        sizes = f"{len(stated.variables)} variables, {len(stated.constraints)} constraints"
        return f"<Problem: {sizes}{verdict}>"

    def post(self, constraint: Constraints, name: str | None = None) -> None:
        """Add a constraint, or all those of an iterable. May raise Contradiction."""
        label = "" if name is None else checked_name(name)
        if isinstance(constraint, Constraint):
            self._formulation.post_one(constraint, label)
        else:
            self._formulation.post(constraints_in(constraint), label)

    # Propagating.

    def propagate(self) -> None:
        """Narrow the domains to a fixpoint. May raise Contradiction."""
        self._store.propagate(None, None)

    def light_propagate(self, max_pops: int | None = None, max_queue: int | None = None) -> None:
        """Propagate for so many pops, and in the queues up to one. The rest stays queued."""
        self._store.propagate(*_limits(max_pops, max_queue))

    def disconnect_all_entailed(self) -> int:
        """Propagate, and stop waking the constraints that can no longer fail. Returns how many."""
        return self._store.disconnect_all_entailed()

    # Shaving. Each propagates first, returns whether shaving narrowed, and may raise Contradiction.

    def shave_domain(
        self,
        x: IntVar,
        observed: IntVar | None = None,
        max_pops: int | None = None,
        max_queue: int | None = None,
    ) -> bool:
        """Remove the values that fail when tried. `observed` shrinks to its hull over the rest."""
        watched = None if observed is None else self._variable(observed)
        return self._store.shave(
            self._variable(x), "domain", watched, *_limits(max_pops, max_queue)
        )

    def shave_bounds(
        self, x: IntVar, max_pops: int | None = None, max_queue: int | None = None
    ) -> bool:
        """Remove values from both ends, for as long as they fail when tried."""
        return self._store.shave(self._variable(x), "bounds", None, *_limits(max_pops, max_queue))

    def shave_from_left(
        self, x: IntVar, max_pops: int | None = None, max_queue: int | None = None
    ) -> bool:
        """Raise x.inf for as long as it fails when tried."""
        return self._store.shave(self._variable(x), "left", None, *_limits(max_pops, max_queue))

    def shave_from_right(
        self, x: IntVar, max_pops: int | None = None, max_queue: int | None = None
    ) -> bool:
        """Lower x.sup for as long as it fails when tried."""
        return self._store.shave(self._variable(x), "right", None, *_limits(max_pops, max_queue))

    def _variable(self, x: IntVar) -> Var:
        if not isinstance(x, IntVar):
            raise TypeError(f"shaving takes a variable, not {x!r}")
        self._formulation.check_own([x])
        return x._variable

    # Searching. A time limit is in seconds.

    def solve(
        self, time_limit: float | None = None, workers: int = 1, **options: Unpack[Settings]
    ) -> Solution | None:
        """A solution, or None if there is none. Raises TimeoutError if neither is known in time."""
        return self._search("satisfy", 0, time_limit, workers, options).best()

    def solutions(
        self, time_limit: float | None = None, workers: int = 1, **options: Unpack[Settings]
    ) -> Iterator[Solution]:
        """Each solution once. Raises TimeoutError if the time runs out before the last."""
        return self._search("satisfy", 0, time_limit, workers, options, every=True).every()

    def minimize(
        self,
        objective: Operand | FloatExpression,
        time_limit: float | None = None,
        workers: int = 1,
        **options: Unpack[Settings],
    ) -> Solution | None:
        """As `solve`, but the best solution found. Its `optimal` says whether that is proven."""
        return self._search("minimize", objective, time_limit, workers, options).best()

    def maximize(
        self,
        objective: Operand | FloatExpression,
        time_limit: float | None = None,
        workers: int = 1,
        **options: Unpack[Settings],
    ) -> Solution | None:
        """As `solve`, but the best solution found. Its `optimal` says whether that is proven."""
        return self._search("maximize", objective, time_limit, workers, options).best()

    @property
    def best(self) -> Solution | None:
        """The last solution of the latest search, even if that still runs or was interrupted."""
        return self._latest.best

    def _search(
        self,
        goal: str,
        objective: Any,
        time_limit: Any,
        workers: Any,
        settings: Settings,
        every: bool = False,
    ) -> Search:
        options, deadline = options_of(time_limit, workers, settings), _deadline(time_limit)
        options.all_solutions = every
        given = settings.get("assumptions")
        phases = phases_of(settings.get("order"))
        terms = [objective, *(item for phase in phases for item in phase._items)]
        outcome = Outcome([] if given is None else constraints_in(given), terms)
        guidance = phases, settings.get("hint")
        stated, store = self._formulation, self._store
        with store.lock:
            model = stated.model_for(store.copy, goal, objective, outcome.assumptions, *guidance)
            model.outputs.extend(stated.arrays())
            legend = Legend.of(stated.variables)
        self._latest = outcome
        return Search(model, legend, options, deadline, outcome, settings.get("on_solution"))

    # When there is no solution.

    def explain(self, time_limit: float | None = None) -> Conflict | None:
        """A minimal set of the posted constraints without a solution. None if there is one."""
        options, deadline = options_of(time_limit, 1, {}), _deadline(time_limit)
        with self._store.lock:
            model, stated = self._store.as_stated(with_calls=False), self._formulation
            constraints, names = stated.constraints.copy(), stated.names.copy()
            refuted = self._store.failed or self._latest.refutes_the_problem()
        return find_conflict(model, constraints, names, options, deadline, refuted)

    def core(self, time_limit: float | None = None) -> Conflict:
        """A minimal set of the assumptions for which the latest search found no solution."""
        options, deadline = options_of(time_limit, 1, {}), _deadline(time_limit)
        latest, assumptions = self._latest, self._latest.assumptions
        if not latest.refuted:
            raise ValueError("there is a core only after a search that proved there is no solution")
        with self._store.lock:
            model = self._formulation.model_with(latest.terms)
        core = find_conflict(model, assumptions, [""] * len(assumptions), options, deadline, True)
        assert core is not None
        return core

    def to_flatzinc(
        self,
        path: str | PathLike[str],
        *,
        minimize: Operand | FloatExpression | None = None,
        maximize: Operand | FloatExpression | None = None,
        order: Order | Iterable[Any] | None = None,
        hint: Mapping[Any, Any] | Solution | None = None,
    ) -> None:
        """Write a file for the command, which prints the variables under their names."""
        if minimize is not None and maximize is not None:
            raise TypeError("to_flatzinc takes minimize or maximize, not both")
        goals = [("minimize", minimize), ("maximize", maximize), ("satisfy", 0)]
        goal, objective = next(it for it in goals if it[1] is not None)
        with self._store.lock:
            stated = self._formulation
            model = stated.model_for(self._store.as_stated, goal, objective, [], order, hint)
            model.outputs.extend(stated.outputs)
        with open(fspath(path), "w", encoding="ascii") as file:
            file.writelines(flatzinc_lines(model))


def _deadline(time_limit: Any) -> float:
    return monotonic() + seconds(time_limit)


def _limits(max_pops: Any, max_queue: Any) -> tuple[int | None, int | None]:
    return (
        None if max_pops is None else natural(max_pops, "max_pops"),
        None if max_queue is None else natural(max_queue, "max_queue"),
    )
