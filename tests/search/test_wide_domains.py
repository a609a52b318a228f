"""Where the solver chooses how to branch, a wide domain is not tried one value at a time."""

from itertools import islice

import pytest

from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.options import Options
from fzn_sugar.search.solver import Solver

HUGE = 2**61
# Propagation leaves a wide variable alone in each, until its sign is decided.
MODELS = {
    "quotient": f"var {{{-HUGE}, -1, 1, 2, {2 * HUGE}}}: x; var -4..4: y;"
    "constraint int_mod(x, y, x);",
    "first factor": f"var {-HUGE}..{HUGE}: x; var {{-2, 2}}: y; constraint int_times(x, y, 0);",
    "second factor": f"var {{-2, 2}}: y; var {-HUGE}..{HUGE}: x; constraint int_times(y, x, 0);",
}


@pytest.mark.parametrize("free_search", [False, True])
@pytest.mark.parametrize("learning", ["on", "off", "auto"])
@pytest.mark.parametrize("name", MODELS)
def test_hidden_variables_get_their_values(name, learning, free_search):
    options = Options()
    options.all_solutions, options.learning, options.free_search = True, learning, free_search
    model = parse_model(f"var bool: p :: output_var; {MODELS[name]} solve satisfy;")
    solver = Solver(model, options)
    found = [it.values for it in islice(solver.solutions(), 20) if it is not None]
    assert sorted(found) == [[False], [True]] and solver.exhausted
