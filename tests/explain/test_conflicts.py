"""Conflicts against brute force. SUGAR_TEST_ROUNDS sets how many random models are tried."""

import os
from random import Random

import pytest

from fzn_sugar.explain import conflicts, oracles
from fzn_sugar.explain.conflicts import ConflictSearch
from fzn_sugar.explain.parts import Parts, Relaxed
from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.model.values import Var, variables_in
from fzn_sugar.search.options import Options
from fzn_sugar.search.solver import Solver
from fzn_sugar.verify import holds
from tests.constraints.generating import choices
from tests.differential.small_models import THEMES, Grower, _declare

ROUNDS = int(os.environ.get("SUGAR_TEST_ROUNDS", 150))
MARGIN = 2  # How far beyond a domain that was given up brute force looks.


def unsatisfiable_model(random):
    while True:
        g, theme = Grower(random), random.choice(THEMES)
        g.extremes = 0
        for step in range(14):
            if g.solutions:
                g.try_call(random.choice(random.choice(theme)), step < 5)
        if not g.solutions:
            model = _declare(g, unbounded=0)
            for call in g.calls:
                model.add(call)
            return model


def has_solution(model, indices, widened=()):
    """Call by call, keeping only the values that a later call needs."""
    calls = [model.constraint(i) for i in sorted(indices)]
    scopes = [set(variables_in(call.arguments)) for call in calls]
    states = [{}]
    for k, call in enumerate(calls):
        for x in scopes[k] - states[0].keys():
            values = choices(model, Var(x))
            if x in widened:
                values = range(min(values) - MARGIN, max(values) + MARGIN + 1)
            states = [state | {x: value} for state in states for value in values]
            if len(states) > 20_000 and widened:
                return has_solution(model, indices, sorted(widened)[1:])
        later = set().union(*scopes[k + 1 :])
        left = (state for state in states if holds(call.name, ground(call.arguments, state)))
        states = list(map(dict, {frozenset((x, it[x]) for x in later & it.keys()) for it in left}))
        if not states:
            return False
    return True


def ground(value, state):
    if isinstance(value, list):
        return [ground(item, state) for item in value]
    return state[value.index] if isinstance(value, Var) else value


def random_groups(random, count):
    groups = [[i] for i in range(count) if random.random() < 0.8]
    for group in groups:
        if random.random() < 0.25:
            group.append(random.randrange(count))
    return groups


def finish(search):
    for _ in search.run():
        pass
    return search.conflict


def has_verified_solution(model):
    options = Options()
    options.verify = True
    return any(Solver(model, options).solutions())


@pytest.mark.parametrize("way", ["engine", "relaxation", "solver"])
def test_conflicts_are_real_and_minimal(way, monkeypatch):
    def undecidable(self, subset):
        return oracles.Verdict(oracles.UNDECIDABLE)
        yield

    def relaxed(self, subset):
        return self._assume(subset, [self.worker.relax()[1]])

    if way != "engine":
        patch = undecidable if way == "solver" else relaxed
        monkeypatch.setattr(oracles.SelectorEngine, "_search", patch)
    minimal = 0
    for seed in range(ROUNDS):
        random = Random(f"{way} {seed}")
        model = unsatisfiable_model(random)
        groups = random_groups(random, model.constraint_count())
        background = set(range(model.constraint_count())).difference(*groups)
        integers = [x for x in map(Var, range(model.variable_count())) if model.kind(x) == "int"]
        offered = integers if seed % 3 == 0 else []
        found = finish(ConflictSearch(model, groups, Options(), offered, refuted=seed % 2))
        given_up = {x.index for x in offered} - {x.index for x in found.domains}
        calls = background.union(*(groups[it] for it in found.groups))
        assert not has_solution(model, calls, given_up), seed
        assert found.minimal_groups
        for group in found.groups:
            rest = background.union(*(groups[it] for it in found.groups if it != group))
            assert has_solution(model, rest), seed
        for x in found.domains if found.minimal else ():
            part = Parts(model, groups).part(found.groups, Relaxed(given_up | {x.index}))
            assert has_verified_solution(part), seed
        minimal += found.minimal
    assert minimal > 0.9 * ROUNDS


CYCLE = """
var 1..9: a; var 1..9: b; var 1..9: c; var 1..9: d;
constraint int_lt(a, b); constraint int_ne(a, d); constraint int_lt(b, c);
constraint int_le(d, 5); constraint int_lt(c, a);
solve satisfy;
"""


def singly(model, **settings):
    groups = [[i] for i in range(model.constraint_count())]
    return ConflictSearch(model, groups, Options(), list(map(Var, range(4))), **settings)


def test_a_cycle_needs_no_domain():
    assert finish(singly(parse_model(CYCLE))) == ([0, 2, 4], [], True, True)


def test_a_model_with_a_solution_has_no_conflict():
    search = singly(parse_model(CYCLE.replace("int_lt(c, a)", "int_lt(a, c)")))
    assert finish(search) is None and search.satisfiable


def test_an_empty_domain_is_a_conflict_by_itself():
    model = parse_model(CYCLE.replace("1..9: d", "1..0: d").replace("lt(c, a)", "lt(a, c)"))
    assert finish(singly(model)) == ([], [Var(3)], True, True)


@pytest.mark.parametrize("steps", range(6))
def test_an_interrupted_search_has_a_conflict_that_it_does_not_call_minimal(steps):
    search = singly(parse_model(CYCLE), refuted=True)
    for step, _ in enumerate(search.run()):
        if step == steps:
            search.interrupt()
    assert {0, 2, 4} <= set(search.conflict.groups) and not search.conflict.minimal


def test_questions_that_are_put_off_are_answered_in_the_end(monkeypatch):
    monkeypatch.setattr(conflicts, "FIRST_TURNS", 0.01)
    pigeons = "".join(f"var 1..6: x{i};" for i in range(8))
    pairs = [(i, j) for i in range(8) for j in range(i)]
    apart = "".join(f"constraint int_ne(x{i}, x{j});" for i, j in pairs)
    found = finish(singly(parse_model(f"{pigeons}{apart}solve satisfy;"), refuted=True))
    assert found.minimal and len(found.groups) == 21
