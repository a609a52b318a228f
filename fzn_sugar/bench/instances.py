"""Turn models, folders and instance lists into the instances to run."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path

from .lists import LIST_SUFFIXES, read_list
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

    @property
    def precompiled(self) -> bool:
        return _is_flatzinc(self.model)


def find_instances(paths: Sequence[Path]) -> list[Instance]:
    """The instances at `paths`, or the project's examples if there are no paths."""
    found: list[Instance] = []
    for index, path in enumerate(paths or [_examples()]):
        if not path.exists():
            raise BenchError(f"{path}: no such file or folder")
        if path.is_dir():
            in_folder = list(_in_tree(path.resolve()))
            if not in_folder:
                raise BenchError(f"{path}: no .mzn model or .fzn file in this folder")
            found += in_folder
        elif path.suffix.lower() in LIST_SUFFIXES:
            found += _listed(path)
        elif path.suffix == ".mzn":
            found += _paired(path, _leading_data(paths[index + 1 :]))
        elif _is_flatzinc(path):
            found += _paired(path, [])
        elif path.suffix not in DATA_SUFFIXES:
            raise BenchError(
                f"{path}: expected a .mzn model, its data, a .fzn file, a folder, "
                "or a list saved as .tsv, .csv or .txt"
            )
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


def _is_flatzinc(path: Path) -> bool:
    return path.suffix.lower() == ".fzn"


def _walk(top: Path) -> Iterator[tuple[Path, list[Path]]]:
    """Each folder with its files, in order, and before the folders in it."""
    pending = [top]
    while pending:
        folder = pending.pop()
        entries = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
        yield folder, [path for path in entries if path.is_file()]
        pending += [path for path in reversed(entries) if path.is_dir() and not path.is_symlink()]


def _in_tree(top: Path) -> Iterator[Instance]:
    files = dict(_walk(top))
    modelled = {top}  # The folders that are more than a store of data.
    for folder in reversed(files):
        if folder in modelled or any(file.suffix == ".mzn" for file in files[folder]):
            modelled |= {folder, folder.parent}
    home: dict[Path, Path] = {}
    data: dict[Path, list[Path]] = {}
    for folder in files:
        home[folder] = folder if folder in modelled else home[folder.parent]
        own = [file for file in files[folder] if file.suffix in DATA_SUFFIXES]
        data.setdefault(home[folder], []).extend(own)

    included: dict[Path, set[Path]] = {top.parent: set()}
    for folder in files:
        sources = [file for file in files[folder] if file.suffix == ".mzn"]
        included[folder] = included[folder.parent].union(*map(local_includes, sources))
        models = [source for source in sources if source.resolve() not in included[folder]]
        problem = "" if folder == top else folder.name
        if len(models) == 1:
            yield from _paired(models[0], data[folder], folder.name)
        elif models:
            for model in models:
                own = [file for file in data[folder] if _owner(file, models) == model]
                yield from _paired(model, own, problem)
        elif not any(file.suffix == ".mzn" for file in files[home[folder]]):
            # Beside a model, FlatZinc is what compiling it left behind.
            for file in filter(_is_flatzinc, files[folder]):
                yield from _paired(file, [], problem)


def _owner(data: Path, models: Sequence[Path]) -> Path | None:
    """The model with the longest name that starts the name of the data file or of its folder."""
    owners = [m for m in models if data.name.startswith(m.stem) or data.parent.name == m.stem]
    return max(owners, key=lambda model: len(model.stem), default=None)


def _listed(path: Path) -> Iterator[Instance]:
    known: dict[Instance, Known | None] = {}
    for entry in read_list(path):
        [instance] = _paired(entry.model, [entry.data] if entry.data else [], entry.problem)
        if instance.precompiled and instance.data:
            raise BenchError(f"{entry.where}: a .fzn file takes no data")
        if known.setdefault(instance, entry.known) != entry.known:
            raise BenchError(f"{entry.where}: {instance.name} is listed above with another answer")
        yield replace(instance, known=entry.known)
    if not known:
        raise BenchError(f"{path}: there are no instances under the header")


def _with_unique_names(instances: list[Instance]) -> list[Instance]:
    uses = Counter(instance.name for instance in instances)
    renamed = (
        replace(item, name=" ".join(map(str, item.files))) if uses[item.name] > 1 else item
        for item in instances
    )
    return list({item.name: item for item in renamed}.values())
