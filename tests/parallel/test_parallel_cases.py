"""The hard little inputs of tests/cases have the same answers on threads and on a cluster."""

from pathlib import Path

import pytest

from fzn_sugar.flatzinc.reader import read_model
from tests.parallel.models import answer

CASES = sorted((Path(__file__).parents[1] / "cases").glob("*.[fm]zn"))
SOLVABLE = [case for case in CASES if "% expect: error" not in case.read_text()]


@pytest.mark.parametrize("case", SOLVABLE, ids=lambda case: case.stem)
def test_case_in_parallel(case, address, run_minizinc, tmp_path):
    if case.suffix == ".mzn":
        done = run_minizinc("--compile", "--no-output-ozn", "--fzn", "model.fzn", case)
        assert done.returncode == 0, done.stderr
        case = tmp_path / "model.fzn"
    model = read_model(str(case))
    assert answer(model, workers=2) == answer(model, cluster=address) == answer(model)
