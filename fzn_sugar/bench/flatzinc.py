"""Compile an instance once for each solver library, and keep the FlatZinc on disk."""

import mmap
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
_SPACE = rb"(?:\s|%[^\n]*+)*+"
_SOLVE_END = re.compile(
    rb"\b(?:satisfy|(minimize|maximize)\s+([^;%\n]+?))" + _SPACE + b";" + _SPACE + rb"\Z"
)
_TAIL = 1 << 16  # Bytes at the end of a file in which its goal is sought.


class CompileError(Exception):
    """An instance could not be made into FlatZinc to race on."""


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
        if instance.precompiled:
            return digest_of(instance.files)
        sources = [*instance.files, *local_includes(instance.model)]
        return digest_of([self.minizinc.version, *_OPTIONS, library.digest, *sources])

    def compile(self, instance: Instance, library: Library) -> FlatZinc:
        key = self.key(instance, library)
        path = self._folder / f"{key}.fzn"
        with self._locks[key]:
            if not path.exists():
                with tempfile.TemporaryDirectory(dir=self._folder) as scratch:
                    plain, marked = Path(scratch, "plain.fzn"), Path(scratch, "marked.fzn")
                    if instance.precompiled:
                        plain = instance.model
                    else:
                        self._run_minizinc(instance, library, plain)
                    _copy_with_objective_shown(_describe(plain), marked)
                    marked.replace(path)
        return _describe(path)

    def _run_minizinc(self, instance: Instance, library: Library, output: Path) -> None:
        command = [self.minizinc.executable, "--solver", library.target, *_OPTIONS, *library.flags]
        command += ["--fzn", str(output), *(str(file.absolute()) for file in instance.files)]
        ended = process.run(command, self._cancel, COMPILE_LIMIT)
        if ended.stopped:
            raise CompileError(f"MiniZinc did not finish in {COMPILE_LIMIT} s")
        if ended.failure or not output.exists():
            raise CompileError(gist(ended.stderr) or f"MiniZinc ended with {ended.failure}")


def _describe(path: Path) -> FlatZinc:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - _TAIL))
        match = _SOLVE_END.search(file.read())
    if not match:
        raise CompileError(f"{path} does not end in a solve item")
    return FlatZinc(path, (match[1] or b"satisfy").decode(), match[2] or b"")


def _copy_with_objective_shown(flatzinc: FlatZinc, target: Path) -> None:
    """Make the objective an output variable, which MiniZinc does only for some models."""
    shutil.copyfile(flatzinc.path, target)
    if not re.match(rb"[A-Za-z_]", flatzinc.objective):
        return
    # A comment matches first, so that nothing in it is taken for the declaration.
    declaration = re.compile(
        rb"%[^\n]*|(\bvar\b[^:;]*:\s*" + re.escape(flatzinc.objective) + rb")\s*(?=::|=|;)[^;]*"
    )
    with (
        flatzinc.path.open("rb") as source,
        mmap.mmap(source.fileno(), 0, access=mmap.ACCESS_READ) as text,
    ):
        found = next(((m.end(1), m[0]) for m in declaration.finditer(text) if m[1]), None)
        if found is None:
            name = flatzinc.objective.decode(errors="replace")
            raise CompileError(f"the objective {name} must be a variable with a name of its own")
        position, item = found
        if not re.search(rb"::\s*output_var\b", item):
            with target.open("rb+") as copy:
                copy.seek(position)
                copy.write(b" :: output_var ")
                source.seek(position)
                shutil.copyfileobj(source, copy)
