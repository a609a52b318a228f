"""Arrays, held to NumPy's results on their values."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import fzn_sugar as sugar
from fzn_sugar import Array, Problem

M = np.array([[3, -1, 4], [1, 5, -9]])
V, CUBE = np.array([2, 7, 1]), np.arange(24).reshape(2, 3, 4)

CASES = """m[1]; m[-1, 2]; m[:, 1]; m[::-1, 1:]; m[np.int64(1), np.int8(0)]; m[0:0]; m.T; cube.T
cube[1, :, ::2]; cube.reshape(4, -1); cube.reshape((6, 4))[2]; m.flatten(); m.sum(); np.sum(v)
m.sum(axis=0); cube.sum(1); cube.sum(axis=-1); v.sum(0); sum(m); np.dot(V, v)
m + 1; 2 - m; m * v; m - M; M - m; V * v; v + V; V + v; v + 1; -m; abs(m); m // 2; 20 % v; v ** 2
m + m; m[:, :1] + v; m + [1, 2, 3]; m * i; i - m; V * i; i + M; np.int64(3) * m; np.int32(2) - i
np.True_ + i; np.array(4) * i; np.uint8(3) <= i; np.int64(1) == i; i // np.int16(2); V <= i
m <= 1; m == M; M != m; V > v; m >= v; v[:-1] < v[1:]; (m > 0) & (m < 4); ~(m > 0) | (i == 1)
(m > 0).sum(axis=1); (i == 1) ^ (v > 1); (m > 0) * M
m @ v; m @ V; M @ v; V @ v; v @ v; m @ m.T; [1, 2] @ m; M.T @ m
m[i, j]; m[i]; m[:, j]; m[i][j]; m[1, j - 1]; cube[i, j, i + 2]; cube[i, :, j]; v[j]
constant[i, j]; constant[0, j]; constant[i] @ v; (m > 0)[i, j]"""


@pytest.fixture(scope="module")
def fixed():
    p = Problem()
    names = {"m": p.int_vars((2, 3), -9, 9), "v": p.int_vars(3, 0, 9)}
    names |= {"cube": p.int_vars([2, 3, 4], range(24)), "i": p.int_var(0, 5), "j": p.int_var(0, 5)}
    values = {"m": M, "v": V, "cube": CUBE, "i": 1, "j": 2}
    p.post(names[it] == values[it] for it in names)
    return p, names | {"constant": Array(M)}, values | {"constant": M}


@pytest.mark.parametrize("text", CASES.replace("\n", "; ").split("; "))
def test_as_numpy(text, fixed):
    p, names, values = fixed
    shared = {"np": np, "M": M, "V": V}
    built, wanted = eval(text, shared | names), np.asarray(eval(text, shared | values))
    assert getattr(built, "shape", ()) == wanted.shape
    cells = built.flatten() if wanted.shape else [built]
    solution = p.solve(assumptions=[x == v for x, v in zip(cells, wanted.flat, strict=True)])
    assert solution[built] == wanted.tolist()


def test_each_index_stays_on_its_own_axis():
    p = Problem()
    m, (i, j) = p.int_vars((2, 2), 0, 0), p.int_vars(2, -3, 3)
    p.post(m[i, j] == 0)
    assert sorted(it[i, j] for it in p.solutions()) == [[0, 0], [0, 1], [1, 0], [1, 1]]


def test_a_count_makes_a_sequence_that_plus_joins():
    p = Problem()
    xs, ys = p.int_vars(2, 0, 9, name="x"), p.int_vars(2, 0, 9, name="y")
    assert xs and not xs[:0] and len(xs + ys) == len([1, 2] + xs) == 4
    assert repr(Array(xs) + ys) == "Array([x[0] + y[0], x[1] + y[1]])"
    assert repr(p.bool_vars((1, 2), name="b")) == "Array([[b[0, 0], b[0, 1]]])"


def test_functions_take_any_shape_and_numpy():
    p = Problem()
    m = p.int_vars(np.array([2, 2]), np.int64(0), np.uint8(3))
    p.post([sugar.all_different(m), sugar.table(m[0], np.array([[1, 3], [0, 1]]))])
    p.post(sugar.element(np.array([5, 6, 7, 0]), m[1, 1]) == 7)
    best = p.maximize(sugar.maximum(m[:, :1]), np.float64(60), np.int64(1), seed=np.int64(2))
    assert best[m] == [[0, 1], [3, 2]]


def test_numpy_is_not_loaded():
    code = "from fzn_sugar import *; import sys; p = Problem(); m = p.int_vars((2, 2), 0, 1); "
    code += "p.post(m @ [1, 2] == 2); print(p.solve()[m], 'numpy' in sys.modules)"
    root = Path(__file__).parents[2]
    output = subprocess.check_output([sys.executable, "-c", code], cwd=root, text=True)
    assert output == "[[0, 1], [0, 1]] False\n"
