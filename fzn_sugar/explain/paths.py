"""Reading MiniZinc's `mzn_path`: the expressions and loops that led to a call or a variable.

A path is a row of frames `file|line|column|line|column|kind|detail;`, from the outside in.
"""

import os
import re
from functools import cache
from typing import NamedTuple

FRAME = re.compile(r"([^|]*)\|(\d+)\|(\d+)\|(\d+)\|(\d+)\|(.*?);(?=[^|;]*\|\d+\|\d+\||$)", re.S)
BINDING = re.compile(r"[^|=]+=")
LIBRARY = re.compile(r"minizinc[^/\\]*[/\\]std[/\\]|[/\\]mzn_lib[/\\]|[/\\]std[/\\]stdlib", re.I)
CONJUNCTIONS = ("ca|forall", "ac", "al", "let", "ite", "bin|'/\\'")
LONGEST_EXCERPT = 90


class Place(NamedTuple):
    file: str
    start: tuple[int, int]  # A line and a column.
    end: tuple[int, int]

    def __str__(self) -> str:
        near = os.path.relpath(self.file)
        return f"{self.file if near.startswith(os.pardir) else near}:{self.start[0]}"

    def covers(self, other: "Place") -> bool:
        return self.file == other.file and self.start <= other.start <= self.end

    def excerpt(self) -> str:
        """The text there, on one line. Empty if the file cannot be read."""
        lines = _lines(self.file)[self.start[0] - 1 : self.end[0]]
        if lines:
            lines[-1] = lines[-1][: self.end[1]]
            lines[0] = lines[0][self.start[1] - 1 :]
        text = " ".join(" ".join(re.sub(r'%[^"]*$', "", line) for line in lines).split())
        return text if len(text) <= LONGEST_EXCERPT else f"{text[: LONGEST_EXCERPT - 4]} ..."


class Frame(NamedTuple):
    place: Place
    what: str  # Such as "ca|forall", "bin|'>='" or "day=3".

    def is_binding(self) -> bool:
        return BINDING.match(self.what) is not None


def frames(path: str) -> list[Frame]:
    return [
        Frame(Place(file, (int(a), int(b)), (int(c), int(d))), what)
        for file, a, b, c, d, what in FRAME.findall(path)
    ]


def own_frames(path: str) -> list[Frame]:
    """Those in the user's files, up to where the path enters a library."""
    found = []
    for frame in frames(path):
        if LIBRARY.search(frame.place.file):
            break
        if frame.place.file:
            found.append(frame)
    return found


def statement_frames(path: str) -> tuple[Frame, ...]:
    """Through loops, conjunctions and the user's predicates, to what must hold by itself."""
    own = own_frames(path)
    for depth, frame in enumerate(own[:-1]):
        enters_body = frame.what.startswith("ca|") and not frame.place.covers(own[depth + 1].place)
        if not (enters_body or frame.is_binding() or frame.what in CONJUNCTIONS):
            return tuple(own[: depth + 1])
    return tuple(own)


def bindings(path: tuple[Frame, ...] | list[Frame]) -> str:
    return ", ".join(it.what.replace("=", " = ", 1) for it in path if it.is_binding())


@cache
def _lines(file: str) -> list[str]:
    if not os.path.isfile(file):
        return []
    try:
        with open(file, encoding="utf-8", errors="replace") as source:
            return source.read().split("\n")
    except OSError:
        return []
