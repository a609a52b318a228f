"""Turn models, folders and instance lists into the instances to run."""

import csv
import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path

from .messages import BenchError
from .results import Known

DATA_SUFFIXES = (".dzn", ".json")
_INCLUDE = re.compile(r'\binclude\s*"([^"\n\0]+)"')


@dataclass(frozen=True)
class Instance:
    problem: str
    name: str
    model: Path
    data: Path | None = None
    known: Known | None = None

    @property
    def files(self) -> list[Path]:
        return [self.model, self.data] if self.data else [self.model]


def find_instances(paths: Sequence[Path]) -> list[Instance]:
    """The instances at `paths`, or the project's examples if there are no paths."""
    found: list[Instance] = []
    for index, path in enumerate(paths or [_examples()]):
        if not path.exists():
            raise BenchError(f"{path}: no such file or folder")
        if path.is_dir():
            in_folder = list(_folder(path.resolve(), top=True))
            if not in_folder:
                raise BenchError(f"{path}: no .mzn model in this folder")
            found += in_folder
        elif path.suffix == ".tsv":
            found += _listed(path)
        elif path.suffix == ".mzn":
            found += _paired(path, _leading_data(paths[index + 1 :]))
        elif path.suffix not in DATA_SUFFIXES:
            raise BenchError(f"{path}: expected a .mzn model, its data, a folder or a .tsv list")
        elif index == 0 or paths[index - 1].suffix not in (".mzn", *DATA_SUFFIXES):
            raise BenchError(f"{path}: a data file must follow its model")
    return _with_unique_names(list(dict.fromkeys(found)))


def selected(patterns: Sequence[str], names: Sequence[tuple[str, str]]) -> list[bool]:
    """For each (problem, instance name), whether a pattern picks it. No patterns pick all."""
    picked = [not patterns] * len(names)
    for pattern in patterns:
        hits = [any(n == pattern or fnmatchcase(n, pattern) for n in pair) for pair in names]
        if not any(hits):
            problems = ", ".join(sorted({problem for problem, _ in names}))
            raise BenchError(f"--only {pattern}: no such problem among {problems}")
        picked = [before or hit for before, hit in zip(picked, hits, strict=True)]
    return picked


def local_includes(model: Path) -> list[Path]:
    """The model's own files that it includes, directly or not, as opposed to library files."""
    files = [model.resolve()]
    for file in files:
        for name in _INCLUDE.findall(file.read_text("utf-8", "replace")):
            for folder in (file.parent, files[0].parent):
                included = (folder / name).resolve()
                if included.is_file() and included not in files:
                    files.append(included)
    return files[1:]


def _examples() -> Path:
    folder = Path(__file__).resolve().parents[2] / "examples"
    if not (folder.parent / "pyproject.toml").is_file() or not any(folder.glob("*.mzn")):
        raise BenchError(
            "the examples come with the source of fzn-sugar, and are not installed. Name the "
            "examples folder of a checkout, or models of your own: fzn-sugar-bench FOLDER"
        )
    return folder


def _leading_data(paths: Sequence[Path]) -> list[Path]:
    end = next((i for i, path in enumerate(paths) if path.suffix not in DATA_SUFFIXES), None)
    return list(paths[:end])


def _paired(model: Path, data: Sequence[Path], problem: str = "") -> list[Instance]:
    if not data:
        name = f"{problem}/{model.stem}" if problem else model.stem
        return [Instance(problem or model.stem, name, model)]
    problem = problem or model.stem
    return [Instance(problem, f"{problem}/{file.stem}", model, file) for file in data]


def _folder(folder: Path, top: bool = False) -> Iterator[Instance]:
    entries = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    sources = [path for path in entries if path.suffix == ".mzn" and path.is_file()]
    included = {file for source in sources for file in local_includes(source)}
    models = [source for source in sources if source.resolve() not in included]
    data = [path for path in entries if path.suffix in DATA_SUFFIXES]
    inner: list[Instance] = []
    for subfolder in (path for path in entries if path.is_dir() and not path.is_symlink()):
        if any(subfolder.rglob("*.mzn")):
            inner += [item for item in _folder(subfolder) if item.model not in included]
        else:
            data += sorted(path for path in subfolder.rglob("*") if path.suffix in DATA_SUFFIXES)
    if len(models) == 1:
        yield from _paired(models[0], data, folder.name)
    else:
        for model in models:
            own = [file for file in data if _owner(file, models) == model]
            yield from _paired(model, own, "" if top else folder.name)
    yield from inner


def _owner(data: Path, models: Sequence[Path]) -> Path | None:
    """The model with the longest name that starts the name of the data file or of its folder."""
    owners = [m for m in models if data.name.startswith(m.stem) or data.parent.name == m.stem]
    return max(owners, key=lambda model: len(model.stem), default=None)


def _listed(path: Path) -> Iterator[Instance]:
    lines = path.read_text("utf-8-sig", "replace").splitlines()
    rows = csv.DictReader(lines, delimiter="\t", restval="", quoting=csv.QUOTE_NONE)
    if not {"problem", "model"} <= set(rows.fieldnames or ()):
        raise BenchError(f"{path}: the first line must name the columns problem and model")
    for row in rows:
        where = f"{path}:{rows.line_num}"
        problem, folder = row["problem"], path.parent / row["problem"]
        data = [folder / row["data"]] if row.get("data") else []
        [instance] = _paired(folder / row["model"], data, problem)
        for file in instance.files:
            if not file.is_file():
                raise BenchError(f"{where}: no such file: {file}")
        yield replace(instance, known=_known(row.get("best", ""), row.get("proven", ""), where))


def _known(best: str, proven: str, where: str) -> Known | None:
    if proven not in ("yes", "no", ""):
        raise BenchError(f"{where}: proven must be yes, no or empty, not {proven!r}")
    if best in ("sat", "unsat"):
        return Known(satisfiable=best == "sat")
    if not best:
        return None
    try:
        objective = int(best) if best.lstrip("+-").isdigit() else float(best)
    except ValueError:
        objective = math.nan
    if not math.isfinite(objective):
        raise BenchError(f"{where}: best must be a number, sat, unsat or empty, not {best!r}")
    return Known(True, objective, proven == "yes")


def _with_unique_names(instances: list[Instance]) -> list[Instance]:
    uses = Counter(instance.name for instance in instances)
    renamed = (
        replace(item, name=" ".join(map(str, item.files))) if uses[item.name] > 1 else item
        for item in instances
    )
    return list({item.name: item for item in renamed}.values())
