"""Ordering the members of sets keeps a solution for each value of the other variables."""

from itertools import combinations
from random import Random

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Constraint, IntSet, Output
from fzn_sugar.presolve import stage
from fzn_sugar.presolve.draft import Draft
from fzn_sugar.presolve.members import order_members
from tests.constraints.harness import describe, solve


def family(random):
    model = Model()
    sets = [model.new_set(IntSet([(1, random.choice([3, 3, 4]))])) for _ in range(3)]
    sizes = [model.new_int(IntSet([(0, 4)])) for _ in sets]
    constant = IntSet.of(random.sample(range(5), random.randint(0, 4)))
    for s, size in zip(sets, sizes, strict=True):
        model.add(Constraint("set_card", [s, size]))
    pairs = ["set_ne", "set_subset", "set_lt"]
    model.add(Constraint(random.choice(pairs), random.sample([*sets, constant], 2)))
    triples = ["set_union", "set_intersect", "set_diff", "set_symdiff"]
    model.add(Constraint(random.choice(triples), random.sample([*sets, constant], 3)))
    if random.random() < 0.2:
        model.add(Constraint("set_in", [sizes[0], sets[1]]))
    model.outputs.extend(Output(f"x{x.index}", x) for x in sizes)
    return model


def ordered(model):
    draft = Draft(model, 10**9)
    stage.reduce(draft, {}, [order_members])
    return stage.finish(draft).model, draft.counts["SymmetricPairs"]


def test_every_choice_of_sizes_is_kept():
    fired = 0
    for seed in range(60):
        model = family(Random(seed))
        reduced, pairs = ordered(model)
        fired += pairs > 0
        before, after = (
            {(*it.values,) for it in solve(m, presolve=False)} for m in (model, reduced)
        )
        assert before == after, describe(model)
    assert 15 < fired < 50


def test_disjoint_pairs_have_one_arrangement():
    model = Model()
    sets = [model.new_set(IntSet([(1, 6)])) for _ in range(3)]
    model.outputs.extend(Output(f"s{s.index}", s) for s in sets)
    for s in sets:
        model.add(Constraint("set_card", [s, 2]))
    for s, t in combinations(sets, 2):
        model.add(Constraint("set_intersect", [s, t, IntSet()]))
    (only,) = solve(ordered(model)[0], presolve=False)
    assert only.values == [IntSet([(low, low + 1)]) for low in (1, 3, 5)]
