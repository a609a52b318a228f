"""Read an instance list: the files of each instance, and what is known of its answer."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import zip_longest
from pathlib import Path
from unicodedata import normalize

from .messages import BenchError, warn
from .results import Known
from .sheets import Sheet, column_name, read_sheet

LIST_SUFFIXES = (".tsv", ".csv", ".txt", ".tab")
_REQUIRED = ("problem", "model")
# The optional columns, each with the cells that give it away under another name.
_OPTIONAL = {
    "data": re.compile(r".*\.(dzn|json)"),
    "best": re.compile(r"[-+\u2212]?\d[\d\s.,'e+-]*|(un)?sat(isfiable)?"),
    "proven": re.compile(r"yes|true|y|x|optimal"),
}
_BLANK = ("", "-", "\u2013", "\u2014", "?", "n/a", "na", "#n/a", "null")
_YES, _NO = ("yes", "y", "true", "1"), ("no", "n", "false", "0")


@dataclass(frozen=True)
class Entry:
    where: str
    problem: str
    model: Path
    data: Path | None
    known: Known | None


def read_list(path: Path) -> Iterator[Entry]:
    sheet = read_sheet(path, _REQUIRED)
    names = [column_name(cell) for cell in sheet.header]
    _check_header(sheet, names, path)
    for line, cells in sheet.rows.items():
        where = f"{path}:{line}"
        if any(cells[len(names) :]):
            raise BenchError(f"{where}: this line has more cells than the header")
        if cells != sheet.header:
            yield _entry(dict(zip_longest(names, cells, fillvalue="")), sheet, path.parent, where)


def _check_header(sheet: Sheet, names: list[str], path: Path) -> None:
    where = f"{path}:{sheet.header_line}"
    for name in (*_REQUIRED, *_OPTIONAL):
        if names.count(name) > 1:
            raise BenchError(f"{where}: two columns are named {name}")
    for line, cells in sheet.titles.items():
        if len(cells) > 1 and any(re.fullmatch(r"\S+\.[mf]zn", cell) for cell in cells):
            raise BenchError(f"{path}:{line}: this instance stands above the header")

    missing = [name for name in _OPTIONAL if name not in names]
    others = [i for i, name in enumerate(names) if name not in (*_REQUIRED, *_OPTIONAL)]
    for name in missing:
        for index in others:
            if _resembles(sheet, index, name):
                warn(
                    f"{where}: no column is named {name}, but column {index + 1}, "
                    f"{sheet.header[index]!r}, looks like it. Rename it, or add an empty {name}"
                )
    ignored = ", ".join(repr(sheet.header[index]) for index in others if names[index])
    if ignored and missing:
        warn(f"{where}: ignoring {ignored}. The list has no column {' or '.join(missing)}")


def _resembles(sheet: Sheet, index: int, name: str) -> bool:
    title = column_name(sheet.header[index])
    cells = (row[index].casefold() for row in sheet.rows.values() if index < len(row))
    misspelt = get_close_matches(name, title.split(), cutoff=0.8)
    return bool(misspelt) or any(map(_OPTIONAL[name].fullmatch, cells))


def _entry(row: dict[str, str], sheet: Sheet, beside: Path, where: str) -> Entry:
    data, best, proven = ("" if row.get(n, "").casefold() in _BLANK else row[n] for n in _OPTIONAL)
    if not row["model"]:
        raise BenchError(f"{where}: this line names no model")
    return Entry(
        where,
        row["problem"],
        _file(beside, row["problem"], row["model"], where),
        _file(beside, row["problem"], data, where) if data else None,
        _known(best, proven, sheet, where),
    )


def _file(beside: Path, problem: str, name: str, where: str) -> Path:
    written = str(Path(problem, name))
    # Windows writes backslashes, and macOS may keep an accent apart from its letter.
    for spelling in (written, written.replace("\\", "/")):
        for file in (beside / spelling, beside / normalize("NFD", spelling)):
            if file.is_file():
                return file
    raise BenchError(f"{where}: no such file: {beside / written}")


def _known(best: str, proven: str, sheet: Sheet, where: str) -> Known | None:
    if proven.casefold() not in (*_YES, *_NO, ""):
        raise BenchError(f"{where}: proven must be yes, no or empty, not {proven!r}")
    if not best:
        return None
    if best.casefold() in ("sat", "satisfiable", "unsat", "unsatisfiable"):
        return Known(satisfiable=best.casefold().startswith("sat"))
    try:
        return Known(True, sheet.number(best, where), proven.casefold() in _YES)
    except ValueError as error:
        raise BenchError(
            f"{where}: best must be a number, sat, unsat or empty, and {best!r} {error}"
        ) from None
