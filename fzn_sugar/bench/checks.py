"""Cross-check the answers on one instance, with each other and with the instance list."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from .results import Known, Result
from .scoring import TOLERANCE, is_better


@dataclass(frozen=True)
class _Claim:
    who: str
    has_solution: bool
    unsatisfiable: bool
    objective: float | None
    optimal: bool
    unbounded: bool = False


def contradictions(
    results: Sequence[Result], goal: str, known: Known | None, tolerance: float = TOLERANCE
) -> Iterator[str]:
    """A sentence for each pair of claims that cannot both be true."""
    claims = [
        _Claim(
            r.solver,
            r.solutions > 0,
            r.status == "unsatisfiable",
            r.objective,
            r.status == "optimal",
            r.unbounded,
        )
        for r in results
    ]
    if known:
        solvable = known.satisfiable
        claims.append(_Claim("the list", solvable, not solvable, known.objective, known.proven))
    for proof, witness in product(claims, repeat=2):
        if proof.unsatisfiable and witness.has_solution:
            yield f"{proof.who} says that there is no solution, but {witness.who} has one"
        elif witness.unbounded and (proof.optimal or proof.unsatisfiable):
            answer = f"{proof.objective} is optimal" if proof.optimal else "there is no solution"
            yield f"{proof.who} says that {answer}, but {witness.who} that there is no bound"
        elif (
            proof.optimal
            and proof.objective is not None
            and witness.objective is not None
            and is_better(goal, witness.objective, proof.objective, tolerance)
        ):
            yield (
                f"{proof.who} says that {proof.objective} is optimal, "
                f"but {witness.who} has {witness.objective}"
            )
