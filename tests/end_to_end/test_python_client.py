"""The solver behind the `minizinc` Python package."""

from datetime import timedelta
from pathlib import Path

import minizinc
import pytest

QUEENS = Path(__file__).parents[2] / "examples/queens.mzn"


@pytest.fixture
def instance_of(minizinc_path, solver_environment, monkeypatch):
    for name, value in solver_environment.items():
        monkeypatch.setenv(name, value)
    driver = minizinc.Driver(Path(minizinc_path))
    solver = minizinc.Solver.lookup("sugar", driver=driver)
    return lambda path: minizinc.Instance(solver, minizinc.Model(path), driver=driver)


def test_all_solutions_with_statistics(instance_of):
    result = instance_of(QUEENS).solve(all_solutions=True)
    assert result.status == minizinc.Status.ALL_SOLUTIONS
    assert len({tuple(solution.column) for solution in result.solution}) == 92
    assert result.statistics["nodes"] > 92
    assert isinstance(result.statistics["solveTime"], timedelta)


def test_optimisation_with_flags(instance_of, write_model, tmp_path):
    model = "var 1..9: x; var 1..9: y; constraint x + 2 * y = 13; solve maximize x * y;"
    result = instance_of(tmp_path / write_model(model)).solve(
        free_search=True, random_seed=3, learning="off", verify=True, **{"shaving-depth": -1}
    )
    assert result.status == minizinc.Status.OPTIMAL_SOLUTION
    assert (result["x"], result["y"], result.objective) == (7, 3, 21)


def test_a_time_limit_is_no_proof(instance_of, endless_optimisation, tmp_path):
    result = instance_of(tmp_path / endless_optimisation).solve(time_limit=timedelta(seconds=5))
    assert result.status == minizinc.Status.SATISFIED
    assert result.objective == result["mark"][-1]
