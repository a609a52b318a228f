"""Notice a solver whose library handicaps it, by compiling two tiny models."""

import tempfile
from pathlib import Path

from .flatzinc import CompileError, Compiler, FlatZinc
from .instances import Instance
from .solvers import Library

_SIZE = 6
_MODEL = f"array[1..{_SIZE}] of var 1..9: x; constraint alldifferent(x); solve satisfy;"


def library_faults(compiler: Compiler, library: Library) -> list[str]:
    """Why a race with this library is unfair. A sound library has no faults."""
    faults = []
    try:
        probe = _compile(compiler, library, "globals.mzn")
    except CompileError:
        version = compiler.minizinc.version
        faults.append(f'its library fails on include "globals.mzn" with MiniZinc {version}')
        try:
            probe = _compile(compiler, library, "alldifferent.mzn")
        except CompileError:
            return faults
    # Every constraint solver has a propagator for this one, so it stands for all the globals.
    lines = probe.path.read_bytes().splitlines()
    if not library.linear and sum(line.startswith(b"constraint ") for line in lines) >= _SIZE:
        faults.append("its library decomposes all_different")
    return faults


def _compile(compiler: Compiler, library: Library, include: str) -> FlatZinc:
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "probe.mzn")
        model.write_text(f'include "{include}"; {_MODEL}', "utf-8")
        return compiler.compile(Instance("probe", "probe", model), library)
