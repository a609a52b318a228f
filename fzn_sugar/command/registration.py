"""Make the solver known to MiniZinc, by writing its configuration and a launcher into a folder.

MiniZinc follows symbolic links to an executable, which would turn the Python of a virtual
environment into the system's. The launcher is a shell script that names the right one.
"""

import compileall
import json
import os
import shlex
import site
import sys
from pathlib import Path

from fzn_sugar.command.flags import UsageError

CONFIGURATION, LAUNCHER = "sugar.msc", "sugar-launcher"
PACKAGE = Path(__file__).resolve().parents[1]


def register(folder: str | None) -> str:
    """Write the files, by default into the user's solver folder, and return what to tell them."""
    target = _folder(folder)
    _refuse_foreign(target / CONFIGURATION)
    configuration = _template() | {
        "executable": f"./{LAUNCHER}",
        "mznlib": str(_data_folder() / "mzn_lib"),
    }
    target.mkdir(parents=True, exist_ok=True)
    _write(target / LAUNCHER, _launcher(), 0o755)
    _write(target / CONFIGURATION, json.dumps(configuration, indent=2, ensure_ascii=False), 0o644)
    compileall.compile_dir(PACKAGE, quiet=2)  # Or a checkout may be compiled anew at every start.
    message = f"Registered {target / CONFIGURATION}\nRun: minizinc --solver sugar model.mzn"
    if not _is_searched(target):
        message += f"\nMiniZinc finds it with MZN_SOLVER_PATH={shlex.quote(str(target))}"
    return message


def unregister(folder: str | None) -> str:
    """Remove what `register` wrote, and return what to tell the user."""
    target = _folder(folder)
    if not (target / CONFIGURATION).exists():
        return f"The solver is not registered in {target}"
    _refuse_foreign(target / CONFIGURATION)
    (target / CONFIGURATION).unlink()
    (target / LAUNCHER).unlink(missing_ok=True)
    return f"Removed {target / CONFIGURATION}"


def _folder(folder: str | None) -> Path:
    if folder is None:
        return Path.home() / ".minizinc" / "solvers"
    return Path(folder).expanduser().resolve()


def _is_searched(folder: Path) -> bool:
    listed = os.environ.get("MZN_SOLVER_PATH", "").split(os.pathsep)
    return folder == _folder(None) or any(name and folder == _folder(name) for name in listed)


def _data_folder() -> Path:
    """Where mzn_lib and msc are: inside an installed package, and beside it in a checkout."""
    installed = PACKAGE / "share"
    return installed if installed.is_dir() else PACKAGE.parent


def _template() -> dict[str, object]:
    return dict(json.loads((_data_folder() / "msc" / CONFIGURATION).read_bytes()))


def _refuse_foreign(path: Path) -> None:
    if path.resolve() == _data_folder() / "msc" / CONFIGURATION:
        raise UsageError(f"{path} is part of the solver itself; choose another folder")
    if path.exists() and f'"{_template()["id"]}"'.encode() not in path.read_bytes():
        raise UsageError(f"{path} belongs to another solver, and is left as it is")


def _launcher() -> str:
    # -c starts faster than -m, and -P keeps the model's folder off the import path.
    steps = ["import sys", "from fzn_sugar.cli import main", "sys.exit(main())"]
    if PACKAGE.parent not in (Path(folder).resolve() for folder in site.getsitepackages()):
        steps.insert(1, f"sys.path.insert(0, {str(PACKAGE.parent)!a})")
    command = shlex.join([sys.executable, "-P", "-c", "; ".join(steps)])
    return f'#!/bin/sh\n# Written by fzn-sugar --register.\nexec {command} "$@"'


def _write(path: Path, text: str, mode: int) -> None:
    """Replace the file in one step, so that a MiniZinc that is running never reads half of it."""
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        draft.write_bytes(os.fsencode(text + "\n"))
        draft.chmod(mode)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
