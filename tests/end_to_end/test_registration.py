"""--register and --unregister."""

import json
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
MODEL = "var 1..9: x; constraint x * x = 49;"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_users_folder_needs_no_environment(run_sugar, run_minizinc, write_model, tmp_path):
    environment = {"HOME": str(tmp_path), "PATH": os.defpath}
    assert "MZN_SOLVER_PATH" not in run_sugar.output("--register", env=environment)
    assert "x = 7;" in run_minizinc.output(write_model(MODEL), env=environment)
    run_sugar.output("--unregister", env=environment)
    assert contents(tmp_path / ".minizinc/solvers") == {}


def test_a_checkout_under_an_awkward_path(run_minizinc, write_model, solver_environment, tmp_path):
    checkout, folder = tmp_path / "it's a $checkout é", tmp_path / "solvers"
    for part in ("fzn_sugar", "mzn_lib", "msc"):
        shutil.copytree(ROOT / part, checkout / part)
    command = [sys.executable, "-m", "fzn_sugar", "--register", folder]
    subprocess.run(command, cwd=checkout, check=True)
    assert json.loads((folder / "sugar.msc").read_bytes())["mznlib"] == str(checkout / "mzn_lib")

    write_model("raise SystemExit('imported from the folder of the model')", "bisect.py")
    environment = solver_environment | {"MZN_SOLVER_PATH": str(folder)}
    assert "x = 7;" in run_minizinc.output(write_model(MODEL), env=environment)


def test_registering_twice_is_harmless_and_spares_other_solvers(run_sugar, tmp_path):
    (tmp_path / "other.msc").write_text("{}")
    assert f"MZN_SOLVER_PATH={tmp_path}" in run_sugar.output("--register", ".")
    registered = contents(tmp_path)
    assert json.loads(registered["sugar.msc"])["id"].endswith(".sugar")
    run_sugar.output("--register", ".")
    assert contents(tmp_path) == registered

    assert "Removed" in run_sugar.output("--unregister", ".")
    assert "not registered" in run_sugar.output("--unregister", ".")
    assert contents(tmp_path) == {"other.msc": b"{}"}


@pytest.mark.parametrize("flag", ["--register", "--unregister"])
def test_another_solver_named_sugar_is_left_alone(run_sugar, tmp_path, flag):
    theirs = b'{"id": "org.example.sugar"}'
    (tmp_path / "sugar.msc").write_bytes(theirs)
    done = run_sugar(flag, tmp_path)
    assert done.returncode > 0
    assert "belongs to another solver" in done.stderr
    assert contents(tmp_path) == {"sugar.msc": theirs}


def test_the_launcher_of_version_0_1_still_works(
    run_sugar, run_minizinc, write_model, solver_environment, tmp_path
):
    folder = tmp_path / "solvers"
    run_sugar.output("--register", folder)
    code = (
        f"import sys; sys.path.insert(0, {str(ROOT)!a}); "
        "from fzn_sugar.cli import main; sys.exit(main())"
    )
    command = shlex.join([sys.executable, "-P", "-c", code])
    (folder / "sugar-launcher").write_text(
        f'#!/bin/sh\n# Written by fzn-sugar --register.\nexec {command} "$@"\n'
    )
    environment = solver_environment | {"MZN_SOLVER_PATH": str(folder)}
    assert "x = 7;" in run_minizinc.output(write_model(MODEL), env=environment)
