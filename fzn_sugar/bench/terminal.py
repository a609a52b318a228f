"""Progress and standings as plain text."""

import sys
from collections.abc import Sequence

from .messages import printable
from .results import Result
from .standings import Standings, outcome


def show_progress(done: int, total: int, result: Result) -> None:
    count = f"[{done:>{len(str(total))}}/{total}]"
    line = f"{count} {result.instance}, {result.solver}: {outcome(result)}"
    print(printable(f"{line}: {result.error}" if result.error else line), file=sys.stderr)


def summary(standings: Standings) -> str:
    """The worst news comes last, where it stays on the screen."""
    sections = [standings.conditions(), "\n".join(_aligned(standings.table()))]
    sections += [_section(title, _aligned(table)) for title, table in standings.losses()]
    for title, lines in (
        ("Errors", standings.errors()),
        ("THE COMPARISON IS UNFAIR", standings.unfairness()),
        ("!!! CONTRADICTIONS: AT LEAST ONE ANSWER IS WRONG", standings.contradictions()),
    ):
        if lines:
            sections.append(_section(title, lines))
    return printable("\n\n".join(sections))


def _section(title: str, lines: Sequence[str]) -> str:
    return "\n  ".join([f"{title}:", *lines])


def _aligned(table: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return ["  ".join(map(str.ljust, line, widths)).rstrip() for line in table]
