"""Tables in text files, as spreadsheets and people save them, and as spreadsheets open them."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from unicodedata import normalize

from .messages import BenchError, printable, warn

Cell = str | float | None

_DELIMITERS = "\t,;|"
_FORMULA_STARTS = ("=", "+", "-", "@")
# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,3})?", re.IGNORECASE)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([ ',.])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?")
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_TYPOGRAPHY = str.maketrans("\u2212\u2019\xa0\u202f\u2009", "-'   ")


@dataclass(frozen=True)
class Sheet:
    """Rows that are not empty, by the number of their line. Cells have no spaces around them."""

    delimiter: str
    titles: dict[int, list[str]]  # What stands above the header.
    header_line: int
    header: list[str]
    rows: dict[int, list[str]]

    def number(self, cell: str, where: str) -> float:
        """The number in a cell, an int if it is whole. A ValueError says what is wrong."""
        text = cell.translate(_TYPOGRAPHY)
        if mark := _AMBIGUOUS.fullmatch(text):
            advice = f"write {text.replace(mark[1], '')} or {text.replace(',', '.')}0"
            # Only commas between the cells tell that a point does not separate thousands.
            if mark[1] == "," or self.delimiter not in ",\t":
                raise ValueError(f"is ambiguous: {advice}")
            if self.delimiter == "\t":
                warn(f"{where}: {text} is read as a fraction, but is ambiguous: {advice}")
        if not mark and (grouped := _GROUPED.fullmatch(text)):
            text = text.replace(grouped[1], "")
        text = text.replace(",", ".")
        if not _PLAIN.fullmatch(text):
            raise ValueError("is not one")
        number = Decimal(text)
        if int(number.as_tuple().exponent) > 0:
            warn(f"{where}: {text} may have been rounded by a spreadsheet: write all its digits")
        return int(number) if number == int(number) else float(number)


def column_name(cell: str) -> str:
    return re.sub(r"[\W_]+", " ", cell).strip().casefold()


def read_sheet(path: Path, required: Sequence[str]) -> Sheet:
    """The table under the first line that names the `required` columns."""
    lines = io.StringIO(_text(path), newline=None).readlines()
    try:
        for start, line in enumerate(lines, 1):
            for delimiter in _DELIMITERS:
                header = _cells(line, delimiter)
                if set(required) <= set(map(column_name, header)):
                    titles = {n: _cells(lines[n - 1], delimiter) for n in range(1, start)}
                    rows = _rows(lines[start:], delimiter, start, path)
                    return Sheet(delimiter, titles, start, header, rows)
    except csv.Error as error:
        raise BenchError(f"{path}: {error}") from None
    raise BenchError(
        f"{path}: a line must name the columns {' and '.join(required)}, "
        "with tabs, commas or semicolons between them"
    )


def write_sheet(path: Path, rows: Iterable[Sequence[Cell]]) -> None:
    """Write CSV in which no text can be taken for a formula."""
    # Excel reads a file without the byte order mark in a legacy encoding.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerows([_inert(c) if isinstance(c, str) else c for c in row] for row in rows)


def _inert(text: str) -> str:
    text = printable(text).replace("\n", " ")
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text


def _text(path: Path) -> str:
    content = path.read_bytes()
    if content.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise BenchError(f"{path}: this is a workbook. Save it as CSV")
    encoding = next((name for mark, name in _MARKS.items() if content.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in content[:2]:
        encoding = "utf-16-le" if content[0] else "utf-16-be"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise BenchError(f"{path}: this is not whole {encoding.upper()} text") from None
        text = content.decode("cp1252", "replace")
    return normalize("NFC", text).replace("\ufeff", "").rstrip("\x1a")  # DOS ends with Ctrl-Z.


def _cells(line: str, delimiter: str) -> list[str]:
    [cells] = csv.reader([line], delimiter=delimiter, skipinitialspace=True)
    return [cell.strip() for cell in cells]


def _rows(lines: Sequence[str], delimiter: str, above: int, path: Path) -> dict[int, list[str]]:
    def parsed(quote: str | None) -> Iterator[tuple[int, list[str]]]:
        reader = csv.reader(
            lines, delimiter=delimiter, quotechar=quote, skipinitialspace=True, strict=True
        )
        start = above + 1
        try:
            for cells in reader:
                yield start, [cell.strip() for cell in cells]
                start = above + reader.line_num + 1
        except csv.Error as error:
            raise BenchError(f"{path}:{start}: a cell is wrongly quoted: {error}") from None

    try:
        rows = dict(parsed('"'))
    except BenchError:
        if delimiter != "\t":
            raise
        rows = dict(parsed(None))  # Between tabs, a quotation mark may be plain text.
    return {line: cells for line, cells in rows.items() if any(cells)}
