"""The constraints give rows, and the best known ones give the convex hull."""

from itertools import permutations, product
from random import Random

import pytest

from fzn_sugar.constraints.builder import Unsatisfiable
from fzn_sugar.constraints.loader import Loader
from fzn_sugar.engine.inspection import Inspector
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Constraint, IntSet
from fzn_sugar.relaxation.formulation import Formulation
from fzn_sugar.relaxation.inspection import InspectedRelaxation
from fzn_sugar.relaxation.linearisation import Linearisation
from fzn_sugar.relaxation.objective import expand
from fzn_sugar.verify import holds
from tests.constraints.generating import Generator, all_entries
from tests.parallel.models import integers

WITH_ROWS = """
    int_lin_le int_lin_eq int_lin_le_reif int_lin_eq_imp int_le_reif bool_clause array_int_element
    array_var_int_element sugar_stage_element sugar_matrix_element fzn_table_int sugar_regular
    sugar_mdd fzn_all_different_int fzn_alldifferent_except sugar_inverse fzn_global_cardinality
    fzn_global_cardinality_low_up fzn_among fzn_bin_packing sugar_bin_packing_capa
    sugar_bin_packing_load sugar_circuit sugar_subcircuit array_int_maximum array_int_minimum
    int_abs int_times int_pow_fixed fzn_cumulative fzn_disjunctive sugar_disjunctive_optional
""".split()


def linearised(model):
    loader = Loader(model)
    loader.load({})
    b = loader.builder
    inspector = Inspector(b.e)
    if not inspector.propagate():
        raise Unsatisfiable
    r = Linearisation(b.e, len(inspector.values()))
    r.read(b.record)
    return loader, r


@pytest.mark.parametrize("name", WITH_ROWS)
def test_a_constraint_gives_rows(name):
    entries = [it for it in all_entries() if it.name + it.suffix == name]
    for seed in range(100):
        g = Generator(Random(seed), repeats=0)
        g.model.add(g.random.choice(entries).call(g))
        try:
            _, r = linearised(g.model)
        except Unsatisfiable:
            continue
        if r.definitions or any(len(row.weights) > 1 for row in r.sums):
            return
    pytest.fail("no call gave a row")


def root_of(model, xs, costs):
    """For a cost by variable and value: the least total before cuts, and that with them."""
    paid = integers(model, len(xs), 0, 100)
    for x, row, cost in zip(xs, costs, paid, strict=True):
        model.add(Constraint("sugar_int_element", [x, 0, row, cost]))
    [total] = integers(model, 1, 0, 10_000)
    model.add(Constraint("int_lin_eq", [[1] * len(xs) + [-1], [*paid, total], 0]))
    loader, r = linearised(model)
    b, gain = loader.builder, loader.builder.negated(loader.term(total))
    formulation = Formulation(r, expand(r, gain))
    relaxation = InspectedRelaxation(b.e, formulation, gain)
    relaxation.begin(b.e)
    while Inspector(b.e).propagate() and relaxation.resume(b.e):
        pass
    _, factor, step, constant = formulation.objective
    return (step * relaxation.cutting.first_bound - constant) / factor, -relaxation.ceiling


def cheapest(costs, words):
    return min(sum(row[value] for row, value in zip(costs, it, strict=True)) for it in words)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("name", ["fzn_all_different_int", "sugar_inverse"])
def test_an_assignment_needs_no_cut(name, seed):
    random, model = Random(seed), Model()
    xs, ys = integers(model, 6, 0, 5), integers(model, 6, 0, 5)
    model.add(Constraint(name, [xs, 0, ys, 0] if name == "sugar_inverse" else [xs]))
    costs = [[random.randrange(100) for _ in xs] for _ in xs]
    best = cheapest(costs, permutations(range(6)))
    assert root_of(model, xs, costs) == (pytest.approx(best), best)


@pytest.mark.parametrize("seed", range(4))
def test_an_automaton_needs_no_cut(seed):
    random, model = Random(seed), Model()
    xs = integers(model, 6, 0, 2)
    moves = [target for _ in range(4) for target in random.sample(range(5), 3)]
    automaton = [IntSet([(0, 2)]), moves, 1, IntSet([(1, 2)])]
    model.add(Constraint("sugar_regular", [xs, *automaton]))
    costs = [[random.randrange(100) for _ in range(3)] for _ in xs]
    words = [it for it in product(range(3), repeat=6) if holds("sugar_regular", [it, *automaton])]
    best = cheapest(costs, words)
    assert root_of(model, xs, costs) == (pytest.approx(best), best)


def test_subtours_are_cut():
    """Within each of two triangles, travel is free."""
    model = Model()
    xs = integers(model, 6, 0, 5)
    model.add(Constraint("sugar_circuit", [xs, 0]))
    costs = [[0 if i // 3 == j // 3 else 50 for j in range(6)] for i in range(6)]
    assert root_of(model, xs, costs) == (pytest.approx(0), 100)
