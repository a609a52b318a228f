"""Find MiniZinc and the solvers that it knows, through the minizinc package."""

import hashlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

from .messages import BenchError, gist
from .results import Settings

Config = dict[str, Any]

_NOT_LOADED = "<unknown version>"
_SUGAR = "org.fzn-sugar.sugar"


@dataclass(frozen=True)
class Library:
    """What MiniZinc compiles for: the argument of its --solver, and a digest of the contents."""

    target: str
    digest: str
    linear: bool = False  # A MIP solver's, whose work is to decompose every global.
    flags: tuple[str, ...] = ()


STANDARD_LIBRARY = Library("org.minizinc.mzn-fzn", "standard")


@dataclass(frozen=True)
class Solver:
    label: str
    id: str
    version: str
    program: tuple[str, ...]
    flags: tuple[str, ...]
    standard_flags: frozenset[str]
    library: Library
    linked: bool = False  # Into MiniZinc, which is then the program.

    @property
    def keeps_time(self) -> bool:
        return self.linked or "-t" in self.standard_flags

    def command(self, flatzinc: Path, goal: str, settings: Settings) -> list[str]:
        """The user's flags, after those of the race that the solver declares."""
        milliseconds = str(max(1, round(settings.time_limit * 1000)))
        wanted = {"-s": [], "-t": [milliseconds], "-r": [str(settings.seed)]}
        if goal != "satisfy":
            wanted["-i" if "-i" in self.standard_flags else "-a"] = []
        words = list(self.program)
        if self.linked:
            # Unlike -t, this limit counts the reading of the file, as the race's clock does.
            words += ["--time-limit", milliseconds]
            del wanted["-t"]
        for flag, values in wanted.items():
            if flag in self.standard_flags and flag not in self.flags:
                words += [flag, *values]
        return [*words, *self.flags, str(flatzinc)]


def words_of(option: str) -> list[str]:
    """The solver's name and its flags, from the value of a --solver."""
    try:
        words = shlex.split(option)
    except ValueError as error:
        raise BenchError(f"cannot split the solver {option!r} into words: {error}") from None
    if not words:
        raise BenchError('a solver needs a name, as in --solver "sugar -f"')
    return words


def label_of(option: str) -> str:
    return shlex.join(words_of(option))


def digest_of(parts: Iterable[str | Path]) -> str:
    """A digest of some strings and of the contents of some files."""
    digest = hashlib.sha256()
    for part in parts:
        content = part.read_bytes() if isinstance(part, Path) else os.fsencode(part)
        digest.update(hashlib.sha256(content).digest())
    return digest.hexdigest()[:32]


class MiniZinc:
    """A MiniZinc installation."""

    def __init__(self, executable: str | None, scratch: Path) -> None:
        self._package = _import_package()
        self._scratch = scratch
        path = executable and shutil.which(executable)
        if executable and not path:
            raise BenchError(f"--minizinc {executable}: no such program")
        try:
            # As a relative path, ./minizinc would lose its folder and be sought on the PATH.
            drivers = self._package.Driver
            driver = drivers(Path(path).absolute()) if path else drivers.find()
        except self._package.ConfigurationError as error:
            raise BenchError(str(error)) from None
        except AssertionError:  # The package found no version in the program's answer.
            raise BenchError(f"{executable or 'minizinc'}: this is not MiniZinc") from None
        if driver is None:
            raise BenchError("MiniZinc was not found. Install it, or give --minizinc PATH")
        self._driver = driver
        self.executable = str(driver.executable)
        self.version = ".".join(map(str, driver.parsed_version))

    def solver(self, option: str) -> Solver:
        name, *flags = words_of(option)
        config = self._config(name)
        linked = not config.get("executable")
        if linked:
            config = self._loaded(name, config, flags)
            program: tuple[str, ...] = (self.executable, "--solver", _target(config))
        else:
            program = _program(name, config)
        return Solver(
            label=label_of(option),
            id=config["id"],
            version=config["version"],
            program=program,
            flags=tuple(flags),
            standard_flags=frozenset(config.get("stdFlags", ())),
            library=self._library(config),
            linked=linked,
        )

    def _loaded(self, name: str, config: Config, flags: Sequence[str]) -> Config:
        """A linked solver as MiniZinc describes it once the flags have named its library."""
        given = [word for pair in pairwise(flags) if pair[0].endswith("-dll") for word in pair]
        if given:
            configs = self._ask("--solvers-json", *given)
            config = next((c for c in configs if _target(c) == _target(config)), config)
        for flag in config.get("requiredFlags", ()):
            if flag in given and config["version"] == _NOT_LOADED:
                raise BenchError(f"{name}: MiniZinc cannot load it with {shlex.join(given)}")
            if flag not in flags:
                raise BenchError(f'{name} needs {flag}, as in --solver "{name} {flag} FILE"')
        return config

    def _config(self, name: str) -> Config:
        if name.endswith(".msc"):
            return self._config_in(Path(name).resolve())
        tag, _, version = name.partition("@")
        try:
            identifier = self._package.Solver.lookup(tag, self._driver).id
        except LookupError:
            identifier = None
        configs: list[Config] = self._ask("--solvers-json")
        matches = [c for c in configs if c["id"] == identifier and version in ("", c["version"])]
        if matches:
            return max(matches, key=lambda c: [int(n) for n in re.findall(r"\d+", c["version"])])
        if name == "sugar":
            return self._config_in(self._register_sugar())
        names = (f"{c['id'].split('.')[-1]}@{c['version']}" for c in configs)
        known = ", ".join(name.removesuffix(f"@{_NOT_LOADED}") for name in names)
        raise BenchError(f"MiniZinc knows no solver {name}. It knows: {known or 'none'}")

    def _config_in(self, file: Path) -> Config:
        if not file.is_file():
            raise BenchError(f"{file}: no such file")
        for config in self._ask("--solvers-json", MZN_SOLVER_PATH=str(file.parent)):
            if Path(config["extraInfo"]["configFile"]).resolve() == file:
                return dict(config)
        raise BenchError(f"{file}: MiniZinc does not accept this solver configuration")

    def _register_sugar(self) -> Path:
        """Describe this installation in the scratch folder, so that it needs no registering."""
        command = [sys.executable, "-m", "fzn_sugar", "--register", str(self._scratch)]
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
        if done.returncode:
            raise BenchError(f"fzn-sugar --register failed: {gist(done.stderr)}")
        return (self._scratch / "sugar.msc").resolve()

    def _library(self, config: Config) -> Library:
        found = config["extraInfo"]
        parts: list[str | Path] = list(found.get("defaultFlags", ()))
        if name := found.get("mznlib") or config.get("mznlib"):
            folder = Path(name)
            if name.startswith("-G"):
                folder = Path(self._ask("--config-dirs")["mznStdlibDir"], name[2:])
            for file in sorted(folder.rglob("*.mzn")):
                parts += [file.relative_to(folder).as_posix(), file]
        linear = "mip" in config.get("tags", ())
        flags = ("--fzn-format", "fzn") if config.get("inputType") == "JSON" else ()
        return Library(_target(config), digest_of(parts), linear, flags)

    def _ask(self, question: str, *flags: str, **variables: str) -> Any:
        # The package's Solver drops the resolved paths, which only MiniZinc's own answer has.
        command = [self.executable, question, *flags]
        done = subprocess.run(command, capture_output=True, env=os.environ | variables)
        try:
            return json.loads(done.stdout)
        except ValueError:
            cause = gist(done.stderr.decode(errors="replace"))
            raise BenchError(f"minizinc {question} failed: {cause}") from None


def _target(config: Config) -> str:
    """What names this solver, and no other, to MiniZinc."""
    return str(config["extraInfo"].get("configFile") or config["id"])


def _program(name: str, config: Config) -> tuple[str, ...]:
    found = config["extraInfo"]
    # Sugar reads both forms of FlatZinc, whichever it asks MiniZinc for.
    only_json = config.get("inputType") == "JSON" and config["id"] != _SUGAR
    if only_json or not config.get("supportsFzn", True):
        raise BenchError(f"{name} does not read FlatZinc as text")
    program = shutil.which(found.get("executable") or config["executable"])
    if program is None:
        raise BenchError(f"{name}: its program {config['executable']} was not found")
    return (program, *_fixed_arguments(Path(found["configFile"])))


def _import_package() -> Any:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # It warns when MiniZinc is not on the PATH.
            import minizinc  # type: ignore[import-untyped]
    except ImportError:
        raise BenchError(
            "the benchmark needs the minizinc Python package. Run `pip install minizinc`, "
            "or `pip install '.[bench]'` in a checkout of fzn-sugar"
        ) from None
    return minizinc


def _fixed_arguments(config_file: Path) -> list[str]:
    """The rest of an `executable` given as a list, which MiniZinc does not report."""
    try:
        executable = json.loads(config_file.read_bytes()).get("executable")
    except ValueError:  # MiniZinc's JSON is more lenient than Python's.
        return []
    return executable[1:] if isinstance(executable, list) else []
