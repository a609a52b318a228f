"""A cluster solves mixed programs, and passes on what is unbounded or unsettled."""

import pytest

from fzn_sugar.flatzinc.reader import parse_model
from tests.floats.programs import Program, outcome
from tests.floats.test_meaning import FREE, text_of
from tests.parallel.models import solve


def test_a_mixed_program(address):
    program = Program(6)
    found = solve(program.model(), cluster=address, verify=True)
    assert outcome(*found) == pytest.approx(program.answer(), 2e-6)


@pytest.mark.parametrize(
    ("calls", "expected"),
    [([], "unbounded"), (["float_lt(1.0, y)", "float_lt(y, 1.0000000000000002)"], "unknown")],
)
def test_what_has_no_optimum(address, calls, expected):
    model = parse_model(text_of(FREE, calls, "maximize x"))
    assert outcome(*solve(model, cluster=address)) == expected
