"""Float functions and constants, and searches whose objective or names have side effects."""

import math
import pickle

import pytest

from fzn_sugar import Array, Order, Problem, to_float
from fzn_sugar.flatzinc.reader import read_model
from fzn_sugar.search.options import Options
from fzn_sugar.search.solver import Solver

FUNCTIONS = "sqrt exp log log2 log10 sin cos tan arcsin arccos arctan sinh cosh tanh".split()


@pytest.mark.parametrize("name", [*FUNCTIONS, "arcsinh", "arccosh", "arctanh"])
def test_a_float_function(name):
    p, point = Problem(), 1.5 if name == "arccosh" else 0.5
    f, g = p.float_var(point - 0.25, point + 0.25), p.float_var(-9, 9)
    image, wanted = getattr(f, name)(), getattr(math, name.replace("arc", "a"))(point)
    p.post([image == wanted, g == image])
    p, f, g, image = pickle.loads(pickle.dumps((p, f, g, image)))
    assert p.solve(verify=True)[f, g, image] == pytest.approx([point, wanted, wanted], abs=1e-4)


def test_an_argument_stays_in_its_domain():
    p = Problem()
    f = p.float_var(-5, 5)
    root = (3 * f - 0.9).sqrt()
    p.post(root <= 2)
    assert p.minimize(f)[f, root] == pytest.approx([0.3, 0], abs=2e-3)
    with pytest.raises(TypeError, match=r"\.sqrt\(\)"):
        math.sqrt(f)


def test_numpy_finds_the_functions():
    numpy = pytest.importorskip("numpy")
    p = Problem()
    fs = p.float_vars(2, 1, 4)
    best = p.maximize(numpy.sqrt(fs).sum() + numpy.log(fs[0] * 0.25))
    assert best.objective == pytest.approx(4)


@pytest.mark.parametrize(
    "tight",
    [
        lambda f: f - 0.1 >= 0.2,
        lambda f: f + 1.0 >= 1.3,
        lambda f: f >= 3 * (0 * f + 0.1),
        lambda f: 1.1 * f - f <= 0.03,
        lambda f: 3 * (f / 3) >= 0.3,
    ],
)
def test_constants_fold_as_decimals(tight):
    p = Problem()
    f = p.float_var(0.3, 0.3)
    p.post(tight(f))
    assert p.solve()[f] == 0.3


@pytest.mark.parametrize(
    "search",
    [
        lambda p, item, **options: p.minimize(item, **options),
        lambda p, item, **options: p.maximize(to_float(item), **options),
        lambda p, item, **options: p.solve(order=iter([item]), **options),
    ],
)
def test_an_index_in_the_objective_is_not_blamed_on_constraints(search):
    p = Problem()
    xs, i = p.int_vars(3, 0, 5), p.int_var(0, 5)
    late = i >= 4
    assert search(p, xs[i], assumptions=[xs[0] < xs[1], late]) is None
    assert [it is late for it in p.core()] == [True]
    p.post(late)
    assert search(p, xs[i]) is None
    assert p.explain() is None and not p.core()


def test_a_deep_objective_is_pickled():
    p = Problem()
    deep = p.int_var(0, 1)
    for _ in range(1000):
        deep = abs(deep)
    p.maximize(deep)
    assert pickle.loads(pickle.dumps(p)).best.objective == 1


def test_a_variable_does_not_hide_a_word_of_the_order(tmp_path):
    p = Problem()
    xs = [p.int_var(0, 3, name) for name in ("complete", "input_order", "output_var")]
    p.to_flatzinc(tmp_path / "model.fzn", order=Order(xs, value="indomain_max"))
    stream = Solver(read_model(str(tmp_path / "model.fzn")), Options()).solutions()
    assert next(filter(None, stream)).values == [3, 3, 3]


def test_a_sum_along_several_axes():
    cube = Array(range(12)).reshape(2, 3, 2)
    solution = Problem().solve()
    assert solution[cube.sum(axis=(1, 2)), cube.sum(axis=(-1, 0))] == [[15, 51], [14, 22, 30]]
    with pytest.raises(ValueError, match="repeated"):
        cube.sum(axis=(0, -3))


def test_a_solution_reads_a_dictionary():
    p = Problem()
    x, y = p.int_var(4, 4), p.int_var(5, 5)
    assert p.solve()[{(0, 1): x, "rest": [y, x + y]}] == {(0, 1): 4, "rest": [5, 9]}
    assert p.solve()[{x: "a", y: "b"}] == [4, 5]
