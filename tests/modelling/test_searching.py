"""Results, time limits, Ctrl-C and threads."""

import itertools
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from fzn_sugar import Problem, maximum
from tests.conftest import PATIENCE


@pytest.fixture(autouse=True)
def _pigeons_stay_hard(monkeypatch):
    """Presolve would see that they are all different, and interchangeable."""
    monkeypatch.setattr("fzn_sugar.search.options.Options.presolve", False)


def pigeons(count, holes):
    p = Problem()
    xs = p.int_vars(count, 1, holes)
    for x, y in itertools.combinations(xs, 2):
        p.post(x != y)
    return p, xs


def endless_propagation():
    """With the switch at 0, bounds creep a billion steps, in search of rational square roots."""
    p = Problem()
    x, y, switch = p.int_var(1, 2**31), p.int_var(1, 2**30), p.int_var(0, 1)
    u, v = p.int_var(1, 2**31), p.int_var(1, 2**30)
    p.post((switch == 1) | ((x * x == 2 * (y * y)) & (u * u == 3 * (v * v))))
    return p, switch


def test_an_empty_problem_has_one_solution():
    assert len(list(Problem().solutions())) == 1
    assert Problem().minimize(3).objective == 3


@pytest.mark.parametrize("workers", [0, 1, 2])
def test_every_kind_of_search(workers):
    p, xs = pigeons(6, 6)
    found = [tuple(it[xs]) for it in p.solutions(workers=workers)]
    assert len(found) == len(set(found)) == 720
    assert not p.solve(workers=workers).optimal
    best = p.minimize(xs[0] + 2 * xs[1], workers=workers)
    assert (best[xs[:2]], best.objective, best.optimal) == ([2, 1], 4, True)
    assert pigeons(6, 5)[0].solve(workers=workers) is None


def test_a_running_iterator_does_not_see_later_constraints():
    p, xs = pigeons(3, 3)
    running = p.solutions()
    next(running)
    p.post(xs[0] == 1)
    assert (len(list(running)), len(list(p.solutions()))) == (5, 2)


def test_a_time_out_is_no_answer():
    p, xs = pigeons(30, 29)
    for search in (p.solve, lambda **limit: list(p.solutions(**limit))):
        with pytest.raises(TimeoutError):
            search(time_limit=0.05)
    with pytest.raises(TimeoutError):
        p.minimize(xs[0], time_limit=0)


def test_a_time_out_keeps_the_best_solution():
    p, xs = pigeons(25, 40)
    best = p.minimize(maximum(xs), time_limit=1)
    assert not best.optimal
    assert best.objective == max(best[xs]) >= 25


def test_what_shaving_removed_reaches_the_search():
    p = Problem()
    x = p.int_var(-(10**12), 10**12)
    p.post((x <= 1 - 10**12) | (x >= 10**12 - 1))
    assert p.shave_domain(x)
    assert p._store.model.domain(x._variable).size() == 4
    assert sorted(it[x] for it in p.solutions()) == x.values()


def test_threads_can_share_a_problem():
    p, xs = pigeons(5, 5)

    def use(x):
        p.post(x <= 5)
        p.shave_domain(x)
        return len(list(p.solutions()))

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(use, xs + xs)) == {120}


def python(code):
    line, root = [sys.executable, "-c", code], Path(__file__).parents[2]
    return subprocess.Popen(line, cwd=root, stdout=subprocess.PIPE, text=True)


@pytest.mark.parametrize(
    "call",
    [
        "p, xs = pigeons(30, 29); ready(); p.solve()",
        "p, xs = pigeons(30, 29); ready(); list(p.solutions())",
        "p, x = endless_propagation(); ready(); p.minimize(x)",
        "p, x = endless_propagation(); ready(); p.shave_domain(x)",
        "p, x = endless_propagation(); p.post(x == 0); ready(); p.propagate()",
        "p, x = endless_propagation(); p.post(x == 0); ready(); p.solve()",
    ],
)
def test_ctrl_c_interrupts(call):
    code = f"""
import signal, threading
from tests.modelling.test_searching import endless_propagation, pigeons
from fzn_sugar.search.options import Options
Options.presolve = False
signal.signal(signal.SIGINT, signal.default_int_handler)
ready = threading.Timer(0.05, lambda: print("ready", flush=True)).start
try:
    {call}
except KeyboardInterrupt:
    p.light_propagate(10)
    print("interrupted")
"""
    with python(code) as process:
        try:
            assert process.stdout.readline() == "ready\n"
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=PATIENCE)[0] == "interrupted\n"
        finally:
            process.kill()


def test_the_command_does_not_import_the_api():
    code = "import sys, fzn_sugar.command.run; print('fzn_sugar.modelling' in sys.modules)"
    assert python(code).communicate(timeout=PATIENCE)[0] == "False\n"


def test_a_search_on_wide_domains():
    p = Problem()
    x, y = p.int_vars(2, -(10**15), 10**15)
    p.post((x == 3 - y) & (abs(x) <= 2))
    assert sorted(it[y] for it in p.solutions()) == [1, 2, 3, 4, 5]
    p.post(y > 2 * x + 9)
    assert p.solve() is None


@pytest.mark.parametrize("workers", [1, 2])
def test_the_time_limit_stops_an_engine_that_is_loading(workers):
    p, switch = endless_propagation()
    p.post(switch == 0)
    for search in (p.solve, lambda **limits: list(p.solutions(**limits))):
        with pytest.raises(TimeoutError):
            search(time_limit=0.05, workers=workers)
