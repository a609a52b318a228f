"""Cross-check the answers on one instance, with each other and with the instance list."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from .results import Known, Result
from .scoring import is_better


@dataclass(frozen=True)
class _Claim:
    who: str
    has_solution: bool
    unsatisfiable: bool
    objective: float | None
    optimal: bool


def contradictions(results: Sequence[Result], goal: str, known: Known | None) -> Iterator[str]:
    """A sentence for each pair of claims that cannot both be true."""
    claims = [
        _Claim(
            r.solver,
            r.solutions > 0,
            r.status == "unsatisfiable",
            r.objective,
            r.status == "optimal",
        )
        for r in results
    ]
    if known:
        solvable = known.satisfiable
        claims.append(_Claim("the list", solvable, not solvable, known.objective, known.proven))
    for proof, witness in product(claims, repeat=2):
        if proof.unsatisfiable and witness.has_solution:
            yield f"{proof.who} says that there is no solution, but {witness.who} has one"
        elif (
            proof.optimal
            and proof.objective is not None
            and witness.objective is not None
            and is_better(goal, witness.objective, proof.objective)
        ):
            yield (
                f"{proof.who} says that {proof.objective} is optimal, "
                f"but {witness.who} has {witness.objective}"
            )
