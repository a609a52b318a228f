"""Compile every module that imports `cython`; the rest of the package stays plain Python."""

import os
import re
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

JOBS = os.cpu_count() or 1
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


if __name__ == "__main__":
    sources = sorted(filter(is_compiled, Path("fzn_sugar").rglob("*.py")))
    setup(
        ext_modules=cythonize(
            [extension(source) for source in sources],
            build_dir="build/cython",
            compiler_directives=DIRECTIVES,
            nthreads=JOBS,
        ),
        options={"build_ext": {"parallel": JOBS}},
    )
