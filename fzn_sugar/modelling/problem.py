"""The Problem class: the one place where variables are made, and constraints posted and solved."""

from collections.abc import Iterable, Iterator
from typing import Any, overload

from fzn_sugar.model.values import IntSet, Var
from fzn_sugar.modelling.checks import described, in_range, integer, integer_set, natural
from fzn_sugar.modelling.conditions import TRUE_C, Constraint, as_constraint
from fzn_sugar.modelling.expressions import Expression, IntVar, Operand, as_expression
from fzn_sugar.modelling.flattening import Flattening
from fzn_sugar.modelling.functions import IntVars
from fzn_sugar.modelling.searching import Search, Solution
from fzn_sugar.modelling.store import Store


class Problem:
    """Integer variables and the constraints on them. A search leaves it as it found it."""

    def __init__(self) -> None:
        self._store = Store()
        self._variables: list[IntVar] = []
        self._posted = 0

    def __repr__(self) -> str:
        verdict = ", contradictory" * self._store.failed
        return f"<Problem: {len(self._variables)} variables, {self._posted} constraints{verdict}>"

    # Modelling.

    @overload
    def int_var(self, low: int, high: int, /, name: str | None = None) -> IntVar: ...
    @overload
    def int_var(self, values: Iterable[int], /, *, name: str | None = None) -> IntVar: ...

    def int_var(self, low: Any, high: Any = None, /, name: str | None = None) -> IntVar:
        """A variable between two bounds, both included, or with the values of a collection."""
        return self._new(_domain(low, high), _name(name))

    @overload
    def int_vars(self, count: int, low: int, high: int, /, name: str | None = None) -> IntVars: ...
    @overload
    def int_vars(
        self, count: int, values: Iterable[int], /, *, name: str | None = None
    ) -> IntVars: ...

    def int_vars(
        self, count: int, low: Any, high: Any = None, /, name: str | None = None
    ) -> IntVars:
        """Variables with the same domain, as a sequence that an expression can index."""
        domain, stem = _domain(low, high), _name(name)
        places = range(natural(count, "the number of variables"))
        return IntVars(self._new(domain, stem and f"{stem}[{i}]") for i in places)

    def _new(self, domain: IntSet, name: str) -> IntVar:
        self._variables.append(IntVar(self._store, domain, name or f"_{len(self._variables)}"))
        return self._variables[-1]

    def post(self, constraint: Constraint) -> None:
        """Add a constraint, and queue it for propagation. May raise Contradiction."""
        self._own(as_constraint(constraint))
        if constraint is not TRUE_C:
            with self._store.lock:
                flattening = Flattening(self._store)
                flattening.require(constraint)
                self._store.add(flattening.addition)
                self._posted += 1

    def _own(self, item: Expression | Constraint) -> None:
        if item._store not in (None, self._store):
            raise ValueError(f"{item} belongs to another problem")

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
        self._own(x)
        return x._variable

    # Searching. A time limit is in seconds.

    def solve(self, time_limit: float | None = None, workers: int = 1) -> Solution | None:
        """A solution, or None if there is none. Raises TimeoutError if neither is known in time."""
        return self._search("satisfy", 0, time_limit, workers).best()

    def solutions(self, time_limit: float | None = None, workers: int = 1) -> Iterator[Solution]:
        """Each solution once. Raises TimeoutError if the time runs out before the last."""
        return self._search("satisfy", 0, time_limit, workers, every=True).every()

    def minimize(
        self, objective: Operand, time_limit: float | None = None, workers: int = 1
    ) -> Solution | None:
        """As `solve`, but the best solution found. Its `optimal` says whether that is proven."""
        return self._search("minimize", objective, time_limit, workers).best()

    def maximize(
        self, objective: Operand, time_limit: float | None = None, workers: int = 1
    ) -> Solution | None:
        """As `solve`, but the best solution found. Its `optimal` says whether that is proven."""
        return self._search("maximize", objective, time_limit, workers).best()

    def _search(
        self, goal: str, objective: Operand, time_limit: Any, workers: Any, every: bool = False
    ) -> Search:
        expression = as_expression(objective)
        self._own(expression)
        with self._store.lock:
            flattening = Flattening(self._store)
            target = flattening.scalar(expression)
            model, variables = self._store.model_with(flattening.addition), self._variables.copy()
        if goal != "satisfy":
            model.goal, model.objective = goal, target
        return Search(model, variables, time_limit, workers, every)


def _domain(low: Any, high: Any) -> IntSet:
    if high is not None:
        bounds = in_range(integer(low, "a bound")), in_range(integer(high, "a bound"))
        if bounds[0] > bounds[1]:
            raise ValueError(f"the domain {low}..{high} is empty")
        return IntSet([bounds])
    if not isinstance(low, Iterable):
        raise TypeError(f"a domain is two bounds or a collection of values, not {described(low)}")
    domain = integer_set(low, "the values of a domain")
    if not domain:
        raise ValueError("a domain must not be empty")
    return domain


def _name(name: object) -> str:
    if not isinstance(name, str | None):
        raise TypeError(f"a name must be a string, not {described(name)}")
    return name or ""


def _limits(max_pops: Any, max_queue: Any) -> tuple[int | None, int | None]:
    return (
        None if max_pops is None else natural(max_pops, "max_pops"),
        None if max_queue is None else natural(max_queue, "max_queue"),
    )
