"""Why there is no solution: a minimal set of the constraints, or of the assumptions."""

from collections.abc import Iterator, Sequence
from time import monotonic
from typing import Any, overload

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import ModelError
from fzn_sugar.modelling.algebra import Constraint
from fzn_sugar.modelling.flattening import Flattening
from fzn_sugar.modelling.waiting import run_stoppable
from fzn_sugar.search.options import Options


class Conflict(Sequence[Constraint]):
    """Constraints that cannot all hold, in the order in which they were given."""

    names: list[str]
    """Those that the constraints were posted under, each once."""

    minimal: bool
    """Whether each is known to be needed. Only a time limit leaves that open."""

    def __init__(self, constraints: list[Constraint], labels: list[str], minimal: bool) -> None:
        self._constraints, self._labels, self.minimal = constraints, labels, minimal
        self.names = list(dict.fromkeys(filter(None, labels)))

    @overload
    def __getitem__(self, index: int) -> Constraint: ...
    @overload
    def __getitem__(self, index: slice) -> list[Constraint]: ...
    def __getitem__(self, index: Any) -> Any:
        return self._constraints[index]

    def __len__(self) -> int:
        return len(self._constraints)

    def __iter__(self) -> Iterator[Constraint]:
        return iter(self._constraints)

    def __contains__(self, item: object) -> bool:
        """That very constraint, or a name."""
        return item in self.names if isinstance(item, str) else any(item is it for it in self)

    def _lines(self) -> list[str]:
        pairs = zip(self._labels, self._constraints, strict=True)
        return [f"{label}: {it}" if label else str(it) for label, it in pairs]

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def __repr__(self) -> str:
        return f"Conflict({', '.join(self._lines())})"


def find_conflict(
    model: Model,
    constraints: list[Constraint],
    labels: list[str],
    options: Options,
    deadline: float,
    refuted: bool,
) -> Conflict | None:
    """Among constraints that are not yet in the model. None if it has a solution with them all."""
    from fzn_sugar.explain.conflicts import ConflictSearch

    search = ConflictSearch(model, _write_apart(model, constraints), options, refuted=refuted)
    ended = []

    def work() -> None:
        if all(monotonic() < deadline for _ in search.run()):
            ended.append(monotonic() < deadline)

    try:
        run_stoppable(work, search.interrupt, deadline)
    except ModelError as error:
        raise ValueError(error.cause) from None
    if search.conflict is not None:
        members = sorted(search.conflict.groups)
        found = [constraints[i] for i in members], [labels[i] for i in members]
        return Conflict(*found, search.conflict.minimal_groups)
    if search.satisfiable:
        return None
    if any(ended):
        raise ArithmeticError("the search could not decide whether there is a solution")
    raise TimeoutError("the time ran out before a solution or a proof that there is none")


def _write_apart(model: Model, constraints: list[Constraint]) -> list[range]:
    """The calls of each. They share no definition, as that of xs[i] or x // y also constrains."""
    groups = []
    for constraint in constraints:
        flattening, first = Flattening(model), model.constraint_count()
        flattening.trusts = True
        flattening.require(constraint)
        groups.append(range(first, model.constraint_count()))
    return groups
