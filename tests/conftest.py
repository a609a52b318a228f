"""Running the solver as its users do: as a command, and through the real MiniZinc.

SUGAR_TEST_MINIZINC names another `minizinc` than the one on the PATH.
"""

import os
import shutil
import site
import subprocess

import pytest

from fzn_sugar.command.registration import LAUNCHER, register

PATIENCE = 120
"""Seconds after which a process counts as hung. No test measures speed."""


class Command:
    """A program with its first arguments. Its output is captured as text."""

    def __init__(self, arguments, environment, folder):
        self.arguments = arguments
        self._settings = {
            "env": environment,
            "cwd": folder,
            "encoding": "utf-8",
            "stdout": subprocess.PIPE,
            "stderr": subprocess.PIPE,
        }
        self._started = []

    def __call__(self, *arguments, **settings):
        """Run to the end, and return the CompletedProcess."""
        line = [*self.arguments, *map(str, arguments)]
        return subprocess.run(line, timeout=PATIENCE, check=False, **self._settings | settings)

    def output(self, *arguments, **settings):
        """The standard output of a run that must succeed without a warning."""
        done = self(*arguments, **settings)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    def start(self, *arguments, **settings):
        """Return the running Popen, which is killed if it outlives the test."""
        line = [*self.arguments, *map(str, arguments)]
        self._started.append(subprocess.Popen(line, **self._settings | settings))
        return self._started[-1]

    def close(self):
        for process in self._started:
            with process:
                process.kill()


@pytest.fixture(scope="session")
def solver_folder(tmp_path_factory):
    """A folder in which the checkout is registered."""
    folder = tmp_path_factory.mktemp("registration") / "solvers with spaces é"
    register(str(folder))
    return folder


@pytest.fixture(scope="session")
def solver_environment(solver_folder):
    """Variables under which MiniZinc finds this checkout, and none of the user's own solvers."""
    return os.environ | {
        "MZN_SOLVER_PATH": str(solver_folder),
        "HOME": str(solver_folder.parent),
        "PYTHONUSERBASE": site.getuserbase(),
    }


@pytest.fixture(scope="session")
def minizinc_path():
    wanted = os.environ.get("SUGAR_TEST_MINIZINC", "minizinc")
    path = shutil.which(wanted)
    if path is None:
        pytest.fail(f"{wanted} is not installed; scripts/test installs MiniZinc")
    return os.path.abspath(path)


@pytest.fixture
def run_sugar(solver_folder, solver_environment, tmp_path):
    """`fzn-sugar`, run in tmp_path."""
    command = Command([str(solver_folder / LAUNCHER)], solver_environment, tmp_path)
    yield command
    command.close()


@pytest.fixture
def run_minizinc(minizinc_path, solver_environment, tmp_path):
    """`minizinc --solver sugar`, run in tmp_path."""
    command = Command([minizinc_path, "--solver", "sugar"], solver_environment, tmp_path)
    yield command
    command.close()


@pytest.fixture
def write_model(tmp_path):
    """Save a text in tmp_path, and return the file's name."""

    def write(text, name="model.mzn"):
        (tmp_path / name).write_text(text, "utf-8")
        return name

    return write
