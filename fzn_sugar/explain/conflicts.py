"""Finding a minimal set of constraints, and of domains, that has no solution.

Members are deleted in halves, then in quarters, and so on, and each refutation leaves only its
core. The constraints come first, under all the domains. What is then necessary stays so when
domains go. A question that takes too long is put off, and the later ones get more time.
"""

from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from math import inf
from typing import NamedTuple

from fzn_sugar.explain.oracles import (
    REFUTED,
    SOLVED,
    UNFINISHED,
    Oracle,
    Question,
    Verdict,
)
from fzn_sugar.explain.parts import NOTHING, Parts
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Var
from fzn_sugar.search.options import Options

FIRST_TURNS, GROWTH = 200, 1.25  # For a question, and after each that was not answered.
DOMAIN_PATIENCE = 6  # In such questions. Without its bounds, a problem may never be decided.


class Conflict(NamedTuple):
    """These groups have no solution, even if the other domains on offer are widened to ±2^62."""

    groups: list[int]
    domains: list[Var]
    minimal_groups: bool  # Whether each group is known to be needed,
    minimal: bool  # and each domain too.


class ConflictSearch:
    """`conflict` is true at any moment, and another thread may read it."""

    def __init__(
        self,
        model: Model,
        groups: Sequence[Sequence[int]],
        options: Options,
        domains: Sequence[Var] = (),
        refuted: bool = False,
    ) -> None:
        """Groups hold indices of calls, and may overlap. A call in no group always holds.

        The domains on offer are those of integers and floats, and the earlier are given up first.
        `refuted` says that the model is known to have no solution. Its goal is ignored.
        """
        self.model, self.groups, self.options = model, groups, options
        self.satisfiable = False
        self._whole = Conflict(list(range(len(groups))), list(domains), False, False)
        self.conflict = self._whole if refuted else None
        self._oracle: Oracle | None = None
        self._interrupted = False
        self._turns = float(FIRST_TURNS)

    def interrupt(self) -> None:
        """From any thread."""
        self._interrupted = True
        if self._oracle is not None:
            self._oracle.interrupt()

    def run(self) -> Iterator[None]:
        """Yields every few milliseconds, and may be left at any time."""
        with closing(self._steps()) as steps:
            for _ in steps:
                if self._interrupted:
                    return
                yield

    def _steps(self) -> Generator[None, None, None]:
        """A yield follows every verdict, so that none is believed after an interrupt."""
        oracle = self._oracle = Oracle(Parts(self.model, self.groups), self.options)
        everything = self._whole.groups
        if self.conflict is None:
            verdict = yield from oracle.ask_solver(everything, NOTHING, inf)
            yield
            self.satisfiable = verdict.outcome == SOLVED
            if verdict.outcome != REFUTED:
                return
            self.conflict = self._whole
        verdict = yield from oracle.ask_engine(everything, everything, 2 * self._turns)
        yield
        yield from self._shrink_groups(
            oracle, verdict.core if verdict.outcome == REFUTED else everything
        )

    def _shrink_groups(self, oracle: Oracle, groups: Sequence[int]) -> Iterator[None]:
        def keep(core: Sequence[int]) -> None:
            used = oracle.parts.variables_of(core)
            domains = [x for x in self._whole.domains if x.index in used]
            self.conflict = Conflict(list(core), domains, False, False)

        def ask(rest: list[int], members: Sequence[int]) -> Question:
            return oracle.ask(rest, members, self._turns)

        keep(groups)
        minimal = yield from self._delete(groups, ask, keep, inf)
        assert self.conflict is not None
        self.conflict = self.conflict._replace(minimal_groups=minimal)
        yield from self._shrink_domains(oracle, self.conflict)

    def _shrink_domains(self, oracle: Oracle, start: Conflict) -> Iterator[None]:
        offered = [x.index for x in start.domains]

        def keep(core: Sequence[int]) -> None:
            self.conflict = start._replace(domains=list(map(Var, core)))

        def ask(rest: list[int], members: Sequence[int]) -> Question:
            verdict = yield from oracle.ask_without(start.groups, {*offered} - {*rest}, self._turns)
            return Verdict(verdict.outcome, rest)

        minimal = yield from self._delete(offered, ask, keep, DOMAIN_PATIENCE)
        assert self.conflict is not None
        self.conflict = self.conflict._replace(minimal=minimal and start.minimal_groups)

    def _delete(
        self,
        members: Sequence[int],
        ask: Callable[[list[int], Sequence[int]], Question],
        keep: Callable[[Sequence[int]], None],
        patience: float,
    ) -> Generator[None, None, bool]:
        """Tells `keep` of each smaller conflict. Returns whether the last is minimal."""
        chunks, undecided = deque([set(members)]), set()
        while chunks and patience > 0:
            wanted = chunks.popleft()
            chunk = [it for it in members if it in wanted]
            if not chunk:
                continue
            verdict = yield from ask([it for it in members if it not in wanted], members)
            yield
            if verdict.outcome == UNFINISHED:
                self._turns, patience = self._turns * GROWTH, patience - 1
            if verdict.outcome == REFUTED:
                members = verdict.core
                keep(members)
            elif len(chunk) > 1:
                chunks += set(chunk[: len(chunk) // 2]), set(chunk[len(chunk) // 2 :])
            elif verdict.outcome == UNFINISHED:
                chunks.append(wanted)
            elif verdict.outcome != SOLVED:
                undecided.update(chunk)
        return undecided.union(*chunks).isdisjoint(members)
