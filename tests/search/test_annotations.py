"""Every choice of a search annotation is followed: the solutions come in the order it defines."""

import pytest

from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Annotation, Constraint, IntSet, ModelError, Output
from fzn_sugar.search.annotations import Plan
from fzn_sugar.search.branching.activity import Snapshot
from fzn_sugar.search.branching.brancher import Hints
from fzn_sugar.search.branching.variable_order import VALUE_CHOICES, VARIABLE_CHOICES
from tests.constraints.harness import solve

DOMAINS = [[2, 3, 4, 9], [1, 5, 6], [3, 4, 7, 8, 12], [-2, -1, 10]]
DEGREES = [3, 0, 5, 1]

# The first variable with the least rank is chosen.
RANKS = {
    "input_order": lambda values, degree: 0,
    "first_fail": lambda values, degree: len(values),
    "anti_first_fail": lambda values, degree: -len(values),
    "smallest": lambda values, degree: values[0],
    "largest": lambda values, degree: -values[-1],
    "max_regret": lambda values, degree: values[0] - values[1],
    "occurrence": lambda values, degree: -degree,
    "most_constrained": lambda values, degree: (len(values), -degree),
    "dom_w_deg": lambda values, degree: len(values) / (1 + degree),
}


def lower_half(values):
    return [it for it in values if 2 * it <= values[0] + values[-1]]


def first_interval(values):
    run = [it for i, it in enumerate(values) if it == values[0] + i]
    return run if run != values else lower_half(values)


def without(chosen):
    return lambda values: [it for it in values if it not in chosen(values)]


# The values that are tried first.
TRIED = {
    "indomain": lambda values: values[:1],
    "indomain_min": lambda values: values[:1],
    "indomain_max": lambda values: values[-1:],
    "indomain_median": lambda values: [values[(len(values) - 1) // 2]],
    "indomain_middle": lambda values: [
        min(values, key=lambda it: abs(2 * it - values[0] - values[-1]))
    ],
    "indomain_split": lower_half,
    "indomain_reverse_split": without(lower_half),
    "indomain_interval": first_interval,
}
TRIED |= {f"outdomain_{it}": without(TRIED[f"indomain_{it}"]) for it in ("min", "max", "median")}
RANDOM_VALUES = ["indomain_random", "indomain_split_random", "outdomain_random"]


def depth_first(domains, which, how):
    free = [i for i, values in enumerate(domains) if len(values) > 1]
    if not free:
        yield [values[0] for values in domains]
        return
    i = min(free, key=lambda i: RANKS[which](domains[i], DEGREES[i]))
    for branch in (TRIED[how], without(TRIED[how])):
        yield from depth_first([*domains[:i], branch(domains[i]), *domains[i + 1 :]], which, how)


def search(kind, variables, which, how):
    return Annotation(f"{kind}_search", (variables, Annotation(which), Annotation(how)))


def order_of(model, variables, annotations, **settings):
    model.outputs.append(Output("xs", variables, ((1, len(variables)),)))
    model.annotations = annotations
    return [solution.values for solution in solve(model, **settings)]


def integer_order(annotate, **settings):
    model = Model()
    xs = [model.new_int(IntSet.of(values)) for values in DOMAINS]
    for x, degree in zip(xs, DEGREES, strict=True):
        for _ in range(degree):
            model.add(Constraint("int_le", [x, 100]))
    return order_of(model, xs, annotate(xs), **settings)


def test_every_choice_is_tested():
    assert VARIABLE_CHOICES.keys() == {*RANKS, "random_order", "impact"}
    assert VALUE_CHOICES.keys() == {*TRIED, *RANDOM_VALUES}


@pytest.mark.parametrize("learning", ["auto", "on", "off"])
@pytest.mark.parametrize("which", RANKS)
def test_the_order_of_solutions(which, learning):
    for how in TRIED:
        found = integer_order(
            lambda xs, how=how: [search("int", xs, which, how)], learning=learning
        )
        assert found == list(depth_first(DOMAINS, which, how)), how


@pytest.mark.parametrize(
    "choices", [("random_order", "indomain_min"), *(("input_order", it) for it in RANDOM_VALUES)]
)
def test_random_choices_follow_the_seed(choices):
    first, again, other = (
        integer_order(lambda xs: [search("int", xs, *choices)], seed=seed) for seed in (1, 1, 2)
    )
    assert first == again != other
    assert sorted(first) == list(depth_first(DOMAINS, "input_order", "indomain_min"))


def test_impact_prefers_what_has_narrowed_most():
    """Once both have been tried under p, y goes before x, as it moves three more variables."""
    model = Model()
    p = model.new_bool()
    x, y, *followers = (model.new_int(IntSet([(0, 2)])) for _ in range(5))
    for follower in followers:
        model.add(Constraint("int_le", [follower, y]))
    steps = [search("bool", [p], "input_order", "indomain_min")]
    steps.append(search("int", [x, y], "impact", "indomain_min"))
    found = order_of(model, [p, x, y], steps)
    assert found[:2] == [[False, 0, 0], [False, 0, 1]]
    assert found[9:11] == [[True, 0, 0], [True, 1, 0]]


def test_a_sequence_of_searches():
    def annotate(xs):
        last = search("int", xs[2:], "input_order", "indomain_max")
        return [Annotation("seq_search", ([last, search("int", xs, "input_order", "indomain")],))]

    found = integer_order(annotate)
    assert found == sorted(found, key=lambda it: (-it[2], -it[3], it[0], it[1]))


def test_a_warm_start_comes_first_where_it_can():
    def annotate(xs):
        warm = Annotation("warm_start", (xs, [4, 2, 8, 10]))
        return [warm, search("int", xs, "input_order", "indomain_max")]

    assert integer_order(annotate)[0] == [4, 6, 8, 10]


@pytest.mark.parametrize("how", ["indomain_min", "indomain_max"])
def test_booleans(how):
    model = Model()
    ps = [model.new_bool() for _ in range(3)]
    found = order_of(model, ps, [search("bool", ps, "input_order", how)])
    assert len(found) == 8 and found == sorted(found, reverse=how == "indomain_max")


@pytest.mark.parametrize(
    ("how", "first"),
    [
        ("indomain_min", [[1, 2, 3], [1, 2], [1, 3]]),
        ("indomain_max", [[1, 2, 3], [2, 3], [1, 3]]),
        ("outdomain_min", [[], [3], [2]]),
        ("outdomain_max", [[], [1], [2]]),
    ],
)
def test_sets(how, first):
    model = Model()
    s = model.new_set(IntSet([(1, 3)]))
    found = order_of(model, [s], [search("set", [s], "input_order", how)])
    assert [list(values[0]) for values in found[:3]] == first


@pytest.mark.parametrize(
    ("annotation", "cause"),
    [
        ("warm_start([x, y], [1])", "one value a variable, not 1 for 2"),
        ("warm_start_array([warm_start([x], [1, 2])])", "one value a variable, not 2 for 1"),
        ("warm_start(1..1000000000000, 1..1000000000000)", "wrong arguments"),
        ("warm_start([x], [{1}])", "wrong arguments"),
        ("relax_and_reconstruct([x, y], 50, [1])", "one value a variable, not 1 for 2"),
        ("relax_and_reconstruct([x, 3], 50, [1, 2, 3])", "one value a variable, not 3 for 2"),
        ("relax_and_reconstruct([x], 101)", "a percentage from 0 to 100, not 101"),
        ("relax_and_reconstruct([x], -1)", "a percentage from 0 to 100, not -1"),
        ("relax_and_reconstruct([x])", "wrong arguments"),
        ("restart_luby(-5)", "a scale that is not negative, not -5"),
        ("restart_geometric(-1.5, 10)", "a base that is not negative, not -1.5"),
        ("restart_none(1)", "wrong arguments"),
        ("seq_search({})", "wrong arguments"),
        ("int_search([x], input_order)", "wrong arguments"),
        ("sugar_shave([x], [y])", "wrong arguments"),
        ("warm_start([x, f], [1, 0.5])", "cannot mix floats"),
        ("int_search([f, x], input_order, indomain_min)", "cannot mix floats"),
    ],
)
def test_wrong_arguments_are_refused(annotation, cause):
    model = parse_model(f"var 1..2: x; var 1..2: y; var float: f;\nsolve :: {annotation} satisfy;")
    with pytest.raises(ModelError, match=cause) as caught:
        Plan(model)
    assert caught.value.line == 2


def test_compiled_code_checks_the_lengths_that_it_relies_on():
    with pytest.raises(ValueError, match="a term and a value"):
        Hints().reset([2, 4], [0])
    with pytest.raises(IndexError):
        Snapshot.__new__(Snapshot).read([2])
