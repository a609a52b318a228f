"""What the command prints about a model that has no solution: the account, and the core."""

from collections.abc import Iterator, Mapping
from itertools import islice

from fzn_sugar.explain.account import Account
from fzn_sugar.explain.conflicts import ConflictSearch
from fzn_sugar.explain.statements import Statements
from fzn_sugar.model.model import Model
from fzn_sugar.search.options import Options

CORE_TURNS, CORE_EFFORT = 1000, 3  # For shrinking a core: so many, and so many times the proof's.


class Inquest:
    """Another thread may ask for the text at any time."""

    def __init__(self, model: Model, options: Options, assumptions: Mapping[int, str]) -> None:
        """The assumptions are calls of the model, each with its entry in a core."""
        self.model, self.options, self.assumptions = model, options, assumptions
        self._core = ConflictSearch(model, [[it] for it in assumptions], options, refuted=True)
        self._explained: tuple[ConflictSearch, Account] | None = None

    def run(self, proof_turns: int) -> None:
        if self.assumptions:
            _exhaust(islice(self._core.run(), CORE_TURNS + CORE_EFFORT * proof_turns))
        if self.options.explain and self.model.origins is not None:
            statements = Statements(self.model, self.model.origins)
            groups, domains = statements.groups(), statements.domains()
            search = ConflictSearch(self.model, groups, self.options, domains, refuted=True)
            self._explained = search, Account(statements)
            _exhaust(search.run())

    def text(self) -> str:
        lines = [f"% {' '.join(line.splitlines())}\n" for line in self._account()]
        if self.assumptions and self._core.conflict is not None:
            entries = list(self.assumptions.values())
            core = ", ".join(entries[group] for group in self._core.conflict.groups)
            lines.append(f"%%%mzn-core: [{core}]\n")
        return "".join(lines)

    def _account(self) -> Iterator[str]:
        if self._explained is not None:
            search, account = self._explained
            assert search.conflict is not None
            yield from account.lines(search.conflict)
        elif self.options.explain:
            yield "No solution. The run was stopped before the search for a conflict began."


def _exhaust(steps: Iterator[None]) -> None:
    for _ in steps:
        pass
