"""Compile every module that imports `cython`; the rest of the package stays plain Python.

An installed package also carries mzn_lib and msc, in fzn_sugar/share.
"""

import gc
import os
import re
import shutil
from pathlib import Path
from runpy import run_path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

JOBS = run_path("fzn_sugar/resources.py")["usable_cores"]()
DIRECTIVES = {
    "language_level": 3,
    "auto_pickle": False,
    "binding": False,
    "cdivision": True,
    "infer_types": True,
}
FLAGS = ["-std=c++17", "-O2", "-g0", "-fvisibility=hidden", "-w"]


def is_compiled(source: Path) -> bool:
    return bool(re.search(r"^(import|from) cython\b", source.read_text("utf-8"), re.MULTILINE))


def extension(source: Path) -> Extension:
    return Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        language="c++",
        include_dirs=["fzn_sugar/engine"],
        depends=["fzn_sugar/engine/native.h"],
        extra_compile_args=FLAGS + os.environ.get("SUGAR_CXXFLAGS", "").split(),
    )


def remove_stale() -> None:
    """Delete what earlier builds made of sources that have moved, or are no longer compiled.

    Python would import such a module before its plain successor, and a wheel would ship it.
    """
    package = Path("fzn_sugar")
    for folder in [package, *Path("build").glob("**/fzn_sugar")]:
        for path in list(folder.rglob("*.*")):
            source = package / path.relative_to(folder)
            if path.suffix in (".so", ".o") or (path.suffix == ".cpp" and folder != package):
                source = source.with_name(path.name.partition(".")[0] + ".py")
                if not source.exists() or not is_compiled(source):
                    path.unlink()
            elif path.is_file() and source.parts[1] != "share" and not source.exists():
                path.unlink()


class BuildExtensions(build_ext):
    """Translate only when building, so that metadata and a source archive cost nothing."""

    def run(self) -> None:
        remove_stale()
        if self.editable_mode:
            # In place of a temporary folder, so that installing again builds only what changed.
            self.build_lib, self.build_temp = "build/editable", "build/editable-objects"
        super().run()

    def build_extensions(self) -> None:
        gc.set_threshold(200_000)  # Or Cython spends a third of its time collecting garbage.
        translated = cythonize(
            self.extensions, build_dir="build/cython", compiler_directives=DIRECTIVES, nthreads=JOBS
        )
        by_name = {module.name: module for module in translated}
        for module in self.extensions:
            for setting in ("sources", "depends", "include_dirs"):
                setattr(module, setting, getattr(by_name[module.name], setting))
        super().build_extensions()


class BuildPackage(build_py):
    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            share = Path(self.build_lib, "fzn_sugar", "share")
            shutil.rmtree(share, ignore_errors=True)
            for folder in ("mzn_lib", "msc"):
                shutil.copytree(folder, share / folder)


if __name__ == "__main__":
    sources = sorted(filter(is_compiled, Path("fzn_sugar").rglob("*.py")))
    setup(
        ext_modules=[extension(source) for source in sources],
        cmdclass={"build_ext": BuildExtensions, "build_py": BuildPackage},
        options={"build_ext": {"parallel": JOBS}},
    )
