"""The standings as one HTML page that runs no script and fetches nothing."""

from collections.abc import Sequence

from . import plots
from .markup import Markup, tag
from .results import Known, Result
from .standings import Row, Standings, figure, outcome

_HEAD = Markup("""
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Solver benchmark</title>
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: white;
       max-width: 80rem; margin: 2rem auto; padding: 0 1rem }
h2 { margin: 2rem 0 .3rem }
p, small, details { color: #555 }
small, td details { display: block; font-size: 12px }
summary { cursor: pointer }
body > svg { max-width: 100%; height: auto }
.scroll { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; margin: .5rem 0 }
th, td { text-align: left; vertical-align: top; padding: .35rem .7rem; color: #222;
         border-bottom: 1px solid #ddd }
td:first-child { min-width: 8rem; max-width: 20rem; overflow-wrap: anywhere }
td svg[role] { display: block }
.word { display: inline-block }
.best { background: #e8f5ec }
.notice { border-left: 5px solid #c77700; background: #fff6e5; padding: .6rem 1rem; margin: 1rem 0;
          overflow-wrap: anywhere }
.notice ul { margin: .3rem 0 0 }
.wrong { border-color: #b00020; background: #fde8eb }
</style>
""")


def report(standings: Standings) -> str:
    wrong = "Contradictions: at least one answer is wrong"
    body = [
        tag("h1", "Solver benchmark"),
        tag("p", standings.conditions()),
        _notice(wrong, standings.contradictions(), "notice wrong"),
        _notice("The comparison is unfair", standings.unfairness()),
        tag("h2", "Standings"),
        tag(
            "p",
            "Solved means solved to the end. A percentage is the share of the row's solver in the "
            "points that it and the column's solver took, scored as in the MiniZinc Challenge.",
        ),
        _text_table(standings.table()),
        *(
            tag("details", tag("summary", title), _text_table(table))
            for title, table in standings.losses()
        ),
        _notice("Errors", standings.errors()),
        tag("h2", "Time to solve"),
        tag("p", "Each solver's solved instances, the fastest first. Lower and longer is better."),
        plots.cactus(standings),
        tag("h2", "Instances"),
        tag(
            "p",
            "Green marks the answers that no other beats. In a plot, a thick line is a solver's "
            "objective, a thin line that ends in a ring is its bound, and a dot marks a proof.",
        ),
        _instances(standings),
    ]
    page = tag("html", tag("head", _HEAD), tag("body", Markup("\n".join(body))), lang="en")
    return f"<!DOCTYPE html>\n{page}\n"


def _notice(title: str, lines: Sequence[str], kind: str = "notice") -> Markup:
    if not lines:
        return Markup("")
    items = (tag("li", line) for line in lines)
    return tag("div", tag("strong", title), tag("ul", *items), class_=kind)


def _word(text: str) -> Markup:
    """Text that stays on one line where it fits."""
    return tag("span", text, class_="word")


def _words(text: str) -> Markup:
    """Text that a narrow column breaks at its spaces, and not within a flag."""
    return Markup(" ".join(map(_word, text.split(" "))))


def _table(header: Sequence[str], rows: Sequence[Markup]) -> Markup:
    head = tag("thead", tag("tr", *(tag("th", cell) for cell in header)))
    return tag("div", tag("table", head, tag("tbody", *rows)), class_="scroll")


def _text_table(table: Sequence[Sequence[str]]) -> Markup:
    rows = [tag("tr", *(tag("td", _words(cell)) for cell in line)) for line in table[1:]]
    return _table([_words(cell) for cell in table[0]], rows)


def _instances(standings: Standings) -> Markup:
    solvers = standings.solvers
    names = [tag("span", plots.key(index), _words(solver)) for index, solver in enumerate(solvers)]
    rows = [_instance(row, solvers) for row in standings.rows]
    return _table(["instance", *names, "objective and bound over time"], rows)


def _instance(row: Row, solvers: Sequence[str]) -> Markup:
    wrong = bool(row.contradictions())
    cells = [tag("td", row.instance, tag("small", row.goal, _known(row.known)))]
    for solver in solvers:
        if result := row.results.get(solver):
            best = not wrong and row.is_unbeaten(result)
            cells.append(tag("td", *_answer(result), class_="best" if best else ""))
        else:
            cells.append(tag("td", "not run"))
    cells.append(tag("td", plots.objective_over_time(row, solvers)))
    return tag("tr", *cells, class_="wrong" if wrong else "")


def _known(known: Known | None) -> str:
    if known is None:
        return ""
    if known.objective is None:
        return ", known to have a solution" if known.satisfiable else ", known to have no solution"
    return f", {'optimum' if known.proven else 'best known'} {figure(known.objective)}"


def _answer(result: Result) -> list[str]:
    answer, within, rest = outcome(result).partition(" in ")
    parts = [answer, *([" ", _word(f"in {rest}")] if within else [])]
    if result.bound is not None and not result.finished:
        parts.append(tag("small", f"bound {figure(result.bound)}"))
    if result.flatzinc_bytes:
        memory = [", ", _word(f"memory {_size(result.peak_memory)}")] if result.peak_memory else []
        parts.append(tag("small", f"FlatZinc {_size(result.flatzinc_bytes)}", *memory))
    if result.statistics:
        figures = (tag("div", f"{name}: {value}") for name, value in result.statistics.items())
        parts.append(tag("details", tag("summary", "statistics"), *figures))
    return parts


def _size(size: int) -> str:
    return f"{size / 1e6:.1f} MB" if size >= 1e6 else f"{size / 1e3:.1f} kB"
