"""Compile an instance once for each solver library, and keep the FlatZinc on disk."""

import re
import shutil
import tempfile
import threading
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from . import process
from .instances import Instance, local_includes
from .messages import gist
from .solvers import Library, MiniZinc, digest_of

COMPILE_LIMIT = 900
# As in the Challenge, solvers print the model's decision variables whatever its output item says.
_OPTIONS = ("--compile", "--no-output-ozn", "--output-mode", "dzn")
_SOLVE_END = re.compile(rb"\b(?:satisfy|(minimize|maximize)\s+([^;\n]+?))\s*;\s*\Z")


class CompileError(Exception):
    """MiniZinc could not compile an instance."""


@dataclass(frozen=True)
class FlatZinc:
    path: Path
    goal: str
    objective: bytes  # The name of a variable, or a number; empty when the goal is to satisfy.


class Compiler:
    """Compiles into a cache folder. Threads and processes can share the folder."""

    def __init__(self, minizinc: MiniZinc, folder: Path, cancel: threading.Event) -> None:
        self.minizinc = minizinc
        self._folder = folder.resolve()
        self._cancel = cancel
        self._locks: dict[str, threading.Lock] = defaultdict(threading.Lock)
        folder.mkdir(parents=True, exist_ok=True)

    def key(self, instance: Instance, library: Library) -> str:
        """A digest of everything that the FlatZinc depends on."""
        sources = [*instance.files, *local_includes(instance.model)]
        return digest_of([self.minizinc.version, *_OPTIONS, library.digest, *sources])

    def compile(self, instance: Instance, library: Library) -> FlatZinc:
        key = self.key(instance, library)
        path = self._folder / f"{key}.fzn"
        with self._locks[key]:
            if not path.exists():
                with tempfile.TemporaryDirectory(dir=self._folder) as scratch:
                    plain, marked = Path(scratch, "plain.fzn"), Path(scratch, "marked.fzn")
                    self._run_minizinc(instance, library, plain)
                    _copy_with_objective_shown(_describe(plain), marked)
                    marked.replace(path)
        return _describe(path)

    def _run_minizinc(self, instance: Instance, library: Library, output: Path) -> None:
        command = [self.minizinc.executable, "--solver", library.target, *_OPTIONS]
        command += ["--fzn", str(output), *(str(file.absolute()) for file in instance.files)]
        ended = process.run(command, self._cancel, COMPILE_LIMIT)
        if ended.stopped:
            raise CompileError(f"MiniZinc did not finish in {COMPILE_LIMIT} s")
        if ended.failure or not output.exists():
            raise CompileError(gist(ended.stderr) or f"MiniZinc ended with {ended.failure}")


def _describe(path: Path) -> FlatZinc:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 4096))
        match = _SOLVE_END.search(file.read())
    if not match:
        raise CompileError(f"{path} does not end in a solve item")
    return FlatZinc(path, (match[1] or b"satisfy").decode(), match[2] or b"")


def _copy_with_objective_shown(flatzinc: FlatZinc, target: Path) -> None:
    """Make the objective an output variable, which MiniZinc does only for some models."""
    declaration = re.compile(rb"var [^:]*: " + re.escape(flatzinc.objective) + rb"(?= ?(::|=|;))")
    with flatzinc.path.open("rb") as source, target.open("wb") as copy:
        for line in source if flatzinc.objective else ():
            if match := declaration.match(line):
                shown = re.search(rb"::\s*output_var\b", line)
                copy.write(line if shown else match[0] + b" :: output_var " + line[match.end() :])
                break
            copy.write(line)
        shutil.copyfileobj(source, copy)
