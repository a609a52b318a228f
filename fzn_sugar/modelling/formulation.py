"""A problem as it was stated, and the flat model that is kept in step with it."""

from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from math import prod
from typing import Any, TypeVar

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import ModelError, Output, Var
from fzn_sugar.modelling.algebra import Constraint, as_operand
from fzn_sugar.modelling.conditions import TRUE_C
from fzn_sugar.modelling.flattening import Flattening, NegativeSize
from fzn_sugar.modelling.guidance import branching, hinted, phases_of, warm_start
from fzn_sugar.modelling.nodes import Node, Variable, inner_first
from fzn_sugar.modelling.reals import FloatExpression
from fzn_sugar.modelling.rows import Row
from fzn_sugar.modelling.shapes import Shape
from fzn_sugar.modelling.store import Store
from fzn_sugar.modelling.writer import check_room

Kind = TypeVar("Kind", bound=Variable)
Result = TypeVar("Result")


class Formulation:
    def __init__(self) -> None:
        self.store = Store()
        self.flattening = Flattening(self.store.model)
        self.variables: list[Variable] = []
        self.outputs: list[Output] = []  # The same, in their arrays.
        self.constraints: list[Constraint] = []
        self.names: list[str] = []  # Of those.

    def __getstate__(self) -> tuple[Any, ...]:
        """Pickle meets the inner nodes first, and so need not go deep."""
        with self.store.lock:
            return inner_first(self.constraints, as_written=True), self.__dict__

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self.__dict__.update(state[1])

    def check_own(self, items: Iterable[object]) -> None:
        for item in items:
            if isinstance(item, Node) and item._store is not self.store and item._store is not None:
                raise ValueError(f"{item} belongs to another problem")

    def declare(
        self, kind: type[Kind], new: Callable[[Model], Var], shape: Shape, stem: str
    ) -> list[Kind]:
        """One variable, if the shape is ()."""
        store = self.store
        with store.lock:
            check_room(store.model, prod(shape))
            places = range(len(self.variables), len(self.variables) + prod(shape))
            array = (stem, shape, places.start) if stem else None
            made = [kind(store, new(store.model), place, array) for place in places]
            value: Any = [x._variable for x in made] if shape else made[0]._variable
            self.outputs.append(Output(stem, value, tuple((0, size - 1) for size in shape)))
            self.variables += made
        return made

    def post_one(self, constraint: Constraint, name: str) -> None:
        """A plain row is never refused and defines nothing, so it takes a shorter way."""
        store, row = self.store, Row(constraint)
        with store.lock:
            is_usual = constraint._store is store and not (store.failed or store.keeps_up())
            if not (is_usual and row.is_plain()):
                self.post([constraint], name)
                return
            count = len(self.names)
            try:
                row.write(store.model, self.flattening, None)
                store.ends.append(store.model.constraint_count())
                self.constraints.append(constraint)
                self.names.append(name)
            except BaseException:  # Such as Ctrl-C.
                self._take_back(store.model.variable_count(), count)
                raise

    def _take_back(self, variables: int, constraints: int) -> None:
        del self.constraints[constraints:], self.names[constraints:]
        self.store.take_back(variables, constraints)

    def post(self, constraints: list[Constraint], name: str) -> None:
        """All of them, or none."""
        store, flattening = self.store, self.flattening
        for constraint in constraints:
            if constraint._store is not store:
                self.check_own(constraints)
                constraints = [it for it in constraints if it is not TRUE_C]
                break
        if not constraints:
            return
        with store.lock:
            if not store.failed:
                self._with_best_bounds(self._write, constraints, name)
                for fact in flattening.facts:
                    store.note_bounds(*fact)
            if store.failed or flattening.refuted:
                store.failed = True
                store.check()

    def _write(self, constraints: list[Constraint], name: str) -> None:
        store, flattening, model = self.store, self.flattening, self.store.model
        variables, known, count = model.variable_count(), len(flattening.known), len(self.names)
        flattening.facts, flattening.refuted, flattening.doubtful = [], False, False
        try:
            for constraint in constraints:
                flattening.require(constraint)
                store.ends.append(model.constraint_count())
                self.constraints.append(constraint)
                self.names.append(name)
            if store.keeps_up() or flattening.doubtful:
                store.stepper()
        except BaseException:
            self._take_back(variables, count)
            flattening.forget(known)
            raise

    def _with_best_bounds(self, write: Callable[..., Result], *arguments: Any) -> Result:
        """What is refused on the declared bounds gets a second try, on those of the engine."""
        try:
            try:
                return write(*arguments)
            except (OverflowError, NegativeSize):
                self.flattening.narrowed = self.store.stepper().known_bounds
            try:
                return write(*arguments)
            finally:
                self.flattening.narrowed = None
        except ModelError as error:
            raise OverflowError(error.cause) from None

    def model_for(
        self,
        copy: Callable[[], Model],
        goal: str,
        objective: Any,
        assumptions: list[Constraint],
        order: Any,
        hint: Any,
    ) -> Model:
        """A copy with a goal and annotations, but no outputs yet. The caller holds the lock."""
        phases, start = phases_of(order), hinted(hint, self.variables)
        if not isinstance(objective, FloatExpression):
            objective = as_operand(objective)
        self.check_own([objective, *assumptions, *(x for x, _ in start)])
        self.check_own(item for phase in phases for item in phase._items)

        def write() -> Model:
            model = copy()
            flattening = self._flattening_for(model)
            for assumption in assumptions:
                flattening.require(assumption)
            if goal != "satisfy":
                model.goal, model.objective = goal, _term(flattening, objective)
            model.annotations = warm_start(start) + branching(phases, flattening)
            return model

        return self._with_best_bounds(write)

    def model_with(self, terms: list[Any]) -> Model:
        """A copy in which these expressions have values. The caller holds the lock."""

        def write() -> Model:
            flattening = self._flattening_for(self.store.copy())
            for term in terms:
                _term(flattening, term)
            return flattening.model

        return self._with_best_bounds(write)

    def _flattening_for(self, copy: Model) -> Flattening:
        flattening = Flattening(copy)
        flattening.narrowed = self.flattening.narrowed
        flattening.known = self.flattening.known.copy()
        return flattening

    def arrays(self) -> Iterator[Output]:
        """The outputs for a search, whose neighbourhoods would miss variables outside arrays."""
        for is_single, run in groupby(self.outputs, lambda it: not it.dimensions):
            if is_single:
                cells: list[Any] = [it.value for it in run]
                yield Output("", cells, ((1, len(cells)),))
            else:
                yield from run


def _term(flattening: Flattening, expression: Any) -> Any:
    if isinstance(expression, FloatExpression):
        return flattening.float_scalar(expression)
    return flattening.scalar(as_operand(expression))
