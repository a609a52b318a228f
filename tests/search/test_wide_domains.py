"""Where the solver chooses how to branch, a wide domain is not tried one value at a time."""

from functools import reduce
from itertools import islice

import pytest

from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.search.options import Options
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


WIDTH = 10**9
SHARES = f"var 0..{WIDTH}: x :: output_var; var 0..{WIDTH}: y; var 0..{WIDTH**2}: z;"
SHARED = f"constraint int_lin_eq([1, 1], [x, y], {WIDTH});"
# Propagation alone puts the objective's bound far from its optimum in each.
OBJECTIVES = {
    "least share": ("constraint int_min(x, y, z); solve maximize z;", WIDTH // 2),
    "greatest share": ("constraint int_max(x, y, z); solve minimize z;", WIDTH // 2),
    "area": ("constraint int_times(x, y, z); solve maximize z;", WIDTH**2 // 4),
}


@pytest.mark.parametrize("learning", ["on", "off", "auto"])
@pytest.mark.parametrize("name", OBJECTIVES)
def test_an_objective_arrives_after_overshooting(name, learning):
    text, optimum = OBJECTIVES[name]
    options = Options()
    options.learning = learning
    solver = Solver(parse_model(SHARES + SHARED + text), options)
    found = list(islice(filter(None, solver.solutions()), 1000))
    assert solver.exhausted and found[-1].objective == optimum


def test_nogoods_that_crawl_lead_to_halving():
    """Rounded interest makes each nogood rule out one deposit, of the 40,000 that are too small."""
    text = "var 0..1000000: deposit; var 0..0: b0;"
    for i in range(1, 13):
        text += f"var 0..{10**9}: b{i}; var 0..{10**9}: gain{i};"
        text += f"constraint int_div(b{i - 1},100,gain{i});"
        text += f"constraint int_lin_eq([1,1,1,-1],[b{i - 1},gain{i},deposit,b{i}],0);"
    options = Options()
    options.learning, options.presolve, options.relaxation = "on", False, "off"
    solver = Solver(
        parse_model(text + "constraint int_le(500000,b12); solve minimize deposit;"), options
    )
    least = list(filter(None, solver.solutions()))[-1].objective

    def balance(deposit):
        return reduce(lambda total, _: total + total // 100 + deposit, range(12), 0)

    assert balance(least - 1) < 500_000 <= balance(least)
    assert solver.exhausted and solver.statistics()["failures"] < 1000
