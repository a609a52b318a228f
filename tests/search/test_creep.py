"""Bounds that push each other round a cycle are refuted at once, however wide the domains."""

from itertools import islice

import pytest

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Annotation, Constraint, IntSet, Output
from fzn_sugar.search.options import Options
from fzn_sugar.search.solver import Solver

WIDTH = 10**7  # To creep across it would take far more propagations than are allowed.

# Each makes y at least x, and may use a and b, which are wide, and k, which is 1 or 2.
LINKS = {
    "comparison": lambda x, y, a, b, k: [("int_le", x, y)],
    "chain": lambda x, y, a, b, k: [("int_le", x, a), ("int_le", a, b), ("int_le", b, y)],
    "sum": lambda x, y, a, b, k: [("int_lin_le", [1, 1, -1], [x, a, y], 0)],
    "weighted sum": lambda x, y, a, b, k: [("int_lin_le", [5, 3, -5], [x, a, y], 0)],
    "equation": lambda x, y, a, b, k: [("int_plus", x, a, y)],
    "maximum": lambda x, y, a, b, k: [("int_max", x, a, y)],
    "minimum": lambda x, y, a, b, k: [("int_min", y, a, x)],
    "all below a maximum": lambda x, y, a, b, k: [
        ("int_max", a, b, x),
        ("int_le", a, y),
        ("int_le", b, y),
    ],
    "absolute": lambda x, y, a, b, k: [("int_abs", x, y)],
    "chosen element": lambda x, y, a, b, k: [
        ("array_var_int_element", k, [x, a], y),
        ("int_le", k, 1),
    ],
    "any element": lambda x, y, a, b, k: [
        ("array_var_int_element", k, [a, b], y),
        ("int_le", x, a),
        ("int_le", x, b),
    ],
    "argument of the maximum": lambda x, y, a, b, k: [("sugar_arg_max", [y, x], 1, 1)],
}


def outcomes(link, learning, conditional, gap=1, width=WIDTH):
    """The values of p that go with the link and `p -> y + gap <= x`. True is tried first."""
    model = Model()
    x, y, a, b = (model.new_int(IntSet([(0, width)])) for _ in range(4))
    p = model.new_bool()
    calls = [*link(x, y, a, b, model.new_int(IntSet([(1, 2)])))]
    calls.append(("int_lin_le_imp", [1, -1], [y, x], -gap, p))
    for name, *arguments in calls + [("bool_eq", p, True)] * (not conditional):
        model.add(Constraint(name, arguments))
    model.outputs.append(Output("p", p))
    order = ([p], Annotation("input_order"), Annotation("indomain_max"))
    model.annotations.append(Annotation("bool_search", order))
    options = Options()
    options.learning, options.all_solutions = learning, True
    solver = Solver(model, options)
    found = [solution.values[0] for solution in solver.solutions() if solution]
    assert solver.exhausted and solver.statistics().get("propagations", 0) < WIDTH // 20
    return found


@pytest.mark.parametrize("learning", ["on", "off"])
@pytest.mark.parametrize("link", LINKS.values(), ids=LINKS)
class TestCycles:
    def test_at_the_root(self, link, learning):
        assert outcomes(link, learning, conditional=False) == []

    def test_below_the_root(self, link, learning):
        assert outcomes(link, learning, conditional=True) == [False]

    def test_a_level_one_stands(self, link, learning):
        assert outcomes(link, learning, conditional=True, gap=0) == [True, False]


STOP = 50_000  # Far enough for a cycle to be looked for on the way.
SLOWING = {
    "a minimum with a floor": lambda x, y, a, b, k: [
        ("int_min", a, b, y),
        ("int_le", x, a),
        ("int_le", STOP, b),
    ],
    "an element with a constant": lambda x, y, a, b, k: [
        ("array_var_int_element", k, [a, STOP], y),
        ("int_le", x, a),
    ],
    "a shrinking step": lambda x, y, a, b, k: [("int_lin_le", [STOP, -STOP - 1], [x, y], 0)],
}


@pytest.mark.parametrize("learning", ["on", "off"])
@pytest.mark.parametrize("conditional", [False, True])
@pytest.mark.parametrize("link", SLOWING.values(), ids=SLOWING)
def test_a_creep_that_comes_to_rest_is_no_conflict(link, conditional, learning):
    assert outcomes(link, learning, conditional, width=STOP + 10)[0] is True


@pytest.mark.parametrize("learning", ["on", "off"])
@pytest.mark.parametrize("weights", [[1, 1, -1], [2, 3, -1]])
def test_an_objective_does_not_creep(weights, learning):
    model = Model()
    x, y, z = (model.new_int(IntSet([(0, 10**12)])) for _ in range(3))
    model.add(Constraint("int_lin_le", [weights, [y, z, x], 0]))
    model.outputs.append(Output("x", x))
    model.goal, model.objective = "maximize", y
    options = Options()
    options.learning = learning
    solver = Solver(model, options)
    found = list(islice(filter(None, solver.solutions()), 1000))
    assert solver.exhausted and found[-1].objective == 10**12 // weights[0]
