"""The options of `fzn-sugar-bench`."""

import argparse
import os
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from .messages import BenchError
from .results import Settings
from .scoring import TOLERANCE
from .solvers import label_of

DEFAULT_SOLVERS = ("sugar", "gecode")
DEFAULT_SETTINGS = Settings(time_limit=10.0, seed=1, same_flatzinc=False)


def given_settings(options: argparse.Namespace) -> dict[str, Any]:
    values = {name: getattr(options, name) for name in asdict(DEFAULT_SETTINGS)}
    return {name: value for name, value in values.items() if value is not None}


def _number(kind: type[int] | type[float], low: float, high: float) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not low <= kind(text) <= high:
            raise argparse.ArgumentTypeError(f"{text} is not between {low} and {high}")
        return kind(text)

    return number


def _label(text: str) -> str:
    try:
        return label_of(text)
    except BenchError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def option_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="fzn-sugar-bench",
        description="Race MiniZinc solvers, cross-check their answers and score them as the "
        "MiniZinc Challenge does.",
        epilog="Exit code: 0 if the answers agree, 1 on a contradiction, 2 if the race cannot run.",
        allow_abbrev=False,
    )
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "fzn-sugar-bench")
    add = parser.add_argument
    add(
        "paths",
        nargs="*",
        type=Path,
        metavar="PATH",
        help="a model followed by its data files, a .fzn file, a folder, or a list in a .tsv, "
        ".csv or .txt file (default: the examples)",
    )
    add(
        "--solver",
        action="append",
        default=[],
        type=_label,
        help='a solver with its flags, as in "sugar -f"; repeat it (default: sugar and gecode)',
    )
    add(
        "--only",
        action="extend",
        default=[],
        type=lambda text: text.split(","),
        metavar="NAMES",
        help="only these problems or instances, separated by commas; * matches anything",
    )
    add(
        "--time-limit",
        type=_number(float, 0.001, 1_000_000),
        metavar="SECONDS",
        help=f"solver time for each run (default: {DEFAULT_SETTINGS.time_limit:g})",
    )
    add(
        "--seed",
        type=_number(int, 0, 2**31 - 1),
        metavar="N",
        help=f"the solvers' random seed (default: {DEFAULT_SETTINGS.seed})",
    )
    add(
        "--same-flatzinc",
        action="store_true",
        default=None,
        help="give every solver the standard library's decompositions",
    )
    add(
        "--tolerance",
        type=_number(float, 0, 1),
        default=TOLERANCE,
        metavar="X",
        help="float objectives this close are equal; relative, or absolute below 1 "
        "(default: %(default)s)",
    )
    add(
        "--jobs",
        type=_number(int, 1, 1024),
        default=1,
        metavar="N",
        help="runs at a time (default: 1)",
    )
    add(
        "--rerun",
        action="append",
        default=[],
        type=_label,
        metavar="SOLVER",
        help="run this solver again even where it has results; repeat it",
    )
    add("--report-only", action="store_true", help="run nothing, and report on the results file")
    add(
        "--results",
        type=Path,
        default=Path("bench-results.jsonl"),
        metavar="FILE",
        help="the results to resume from and append to (default: %(default)s)",
    )
    add("--report", type=Path, metavar="FILE", help="the HTML report (default: beside the results)")
    add("--cactus", type=Path, metavar="FILE", help="also write the cactus plot as an SVG file")
    add("--csv", type=Path, metavar="FILE", help="also write a row for each run as a CSV file")
    add(
        "--cache",
        type=Path,
        default=cache,
        metavar="FOLDER",
        help="where compiled FlatZinc is kept (default: %(default)s)",
    )
    add("--minizinc", metavar="PATH", help="the minizinc program (default: the one on the PATH)")
    return parser
