"""The command `fzn-sugar-bench`."""

import argparse
import signal
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import asdict, replace
from itertools import compress
from pathlib import Path

from . import export, plots, terminal
from .instances import find_instances, selected
from .messages import BenchError, printable
from .options import DEFAULT_SETTINGS, DEFAULT_SOLVERS, given_settings, option_parser
from .race import Race
from .report import report
from .results import read_results
from .sheets import write_sheet
from .solvers import MiniZinc
from .standings import Standings

CONTRADICTION, CANNOT_RUN, INTERRUPTED = 1, 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    options = option_parser().parse_intermixed_args(arguments)
    # Solvers run in sessions of their own, so whatever ends us must let us end them.
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, signal.default_int_handler)
    try:
        return _benchmark(options)
    except (BenchError, OSError) as error:
        print(printable(f"fzn-sugar-bench: {error}"), file=sys.stderr)
        return CANNOT_RUN
    except KeyboardInterrupt:
        print(f"\nInterrupted. {options.results} keeps the finished runs.", file=sys.stderr)
        return INTERRUPTED


def _benchmark(options: argparse.Namespace) -> int:
    page = options.report or options.results.parent / f"{options.results.stem}.html"
    _check_outputs(
        [options.results, page, *filter(None, [options.cactus, options.csv])], options.paths
    )
    standings = _recorded(options) if options.report_only else _raced(options)
    page.write_text(report(standings), "utf-8")
    if options.cactus:
        options.cactus.write_text(plots.cactus(standings) + "\n", "utf-8")
    if options.csv:
        write_sheet(options.csv, export.runs(standings))
    print(printable(f"Results are in {options.results}, and the report in {page}"), file=sys.stderr)
    print(f"\n{terminal.summary(standings)}")
    return CONTRADICTION if standings.contradictions() else 0


def _check_outputs(paths: Sequence[Path], inputs: Sequence[Path]) -> None:
    """Refuse now what would fail, or overwrite the results, after a long race."""
    if len({path.resolve() for path in paths}) < len(paths):
        raise BenchError("--results, --report, --cactus and --csv must be different files")
    for path in paths:
        if path.is_file() and any(given.exists() and path.samefile(given) for given in inputs):
            raise BenchError(f"{path}: this file is an input, and would be overwritten")
        if path.is_dir() or not path.parent.is_dir():
            raise BenchError(f"{path}: expected the name of a file in a folder that exists")


def _raced(options: argparse.Namespace) -> Standings:
    labels = list(dict.fromkeys(options.solver or DEFAULT_SOLVERS))
    for label in options.rerun:
        if label not in labels:
            raise BenchError(f"--rerun {label}: not among the solvers, {', '.join(labels)}")
    instances = find_instances(options.paths)
    picked = selected(options.only, [(item.problem, item.name) for item in instances])
    instances = list(compress(instances, picked))
    if not instances:
        raise BenchError("there are no instances to run")
    settings = replace(DEFAULT_SETTINGS, **given_settings(options))
    with tempfile.TemporaryDirectory() as scratch:
        minizinc = MiniZinc(options.minizinc, Path(scratch))
        solvers = [minizinc.solver(label) for label in labels]
        race = Race(minizinc, options.cache, settings, options.jobs)
        results = race.run(
            instances, solvers, options.results, options.rerun, terminal.show_progress
        )
    return Standings(results, labels, options.tolerance)


def _recorded(options: argparse.Namespace) -> Standings:
    """The results that fit the options, under the settings of the last of them."""
    if options.paths or options.rerun:
        raise BenchError("--report-only runs nothing, so it takes no models and no --rerun")
    given = given_settings(options).items()
    results = [
        result
        for result in read_results(options.results)
        if given <= asdict(result.settings).items()
        and (not options.solver or result.solver in options.solver)
    ]
    if not results:
        raise BenchError(f"{options.results}: no results fit these options")
    results = [result for result in results if result.settings == results[-1].settings]
    picked = selected(options.only, [(result.problem, result.instance) for result in results])
    results = list(compress(results, picked))
    recorded = list(dict.fromkeys(result.solver for result in results))
    for label in options.solver:
        if label not in recorded:
            raise BenchError(f"{options.results}: no results of {label} fit these options")
    return Standings(results, list(dict.fromkeys(options.solver)) or recorded, options.tolerance)
