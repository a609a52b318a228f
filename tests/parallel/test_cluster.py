"""--cluster, with real Dask processes on loopback."""

import os
import signal
import socket
import sys
from itertools import islice
from random import Random

import psutil
import pytest

from fzn_sugar import __version__
from fzn_sugar.cluster import link, remote, subproblems
from fzn_sugar.cluster.coordinator import Coordinator
from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.search.solver import Solver
from tests.parallel import models
from tests.parallel.models import SEEDS, answer, options, solve
from tests.presolve.test_stage import CHAIN

ENDLESS = "".join(f"var 1..9: x{i} :: output_var;\n" for i in range(40)) + "solve satisfy;\n"


@pytest.fixture
def short_orders(monkeypatch):
    monkeypatch.setattr(subproblems, "LONG", 0.01)
    monkeypatch.setattr(subproblems, "SHORT", 0.001)
    monkeypatch.setattr(subproblems, "FIRST_PARTS", 2)


@pytest.mark.usefixtures("short_orders")
@pytest.mark.parametrize("seed", SEEDS[: len(SEEDS) // 2])
@pytest.mark.parametrize("make", [models.enumeration, models.optimisation])
def test_a_cluster_agrees_with_one_thread(make, seed, address):
    random = Random(seed)
    model = make(random)
    assert answer(model, cluster=address, **models.settings(random)) == answer(model)


@pytest.mark.usefixtures("short_orders")
def test_one_solution_or_a_proof_of_none(address):
    solver, found = solve(models.queens(20), cluster=address, all_solutions=False, verify=True)
    assert len(found) == 1 and not solver.exhausted
    solver, found = solve(models.pigeons(7), cluster=address, all_solutions=False, presolve=False)
    assert not found and solver.exhausted


def test_workers_get_the_presolved_model_and_the_way_back(address):
    model = parse_model(CHAIN + "solve maximize y;")
    solver, found = solve(model, cluster=address, verify=True)
    assert found[-1].objective == 5 and solver.statistics()["presolveUnused"] == 1
    assert solver.statistics()["subproblemTime"] > 0


@pytest.mark.usefixtures("short_orders")
def test_a_worker_that_has_dropped_the_problem_gets_it_again(dask_client, address):
    solver = Solver(models.queens(10), options(cluster=address, all_solutions=True), Coordinator)
    stream = filter(None, solver.solutions())
    found = [next(stream)]
    dask_client.run(exec, f"import {remote.__name__} as remote; remote._hosts.clear()", {})
    found += stream
    assert len({tuple(it.values) for it in found}) == len(found) == 724


def test_a_killed_worker_loses_and_repeats_nothing(monkeypatch):
    monkeypatch.setattr(subproblems, "FIRST_PARTS", 16)
    monkeypatch.setattr(subproblems, "FIRST_SECONDS", 60)
    solver = Solver(
        models.queens(11), options(cluster="local", workers=2, all_solutions=True), Coordinator
    )
    stream = filter(None, solver.solutions())
    found = list(islice(stream, 600))
    processes = list(solver.pool.local.processes)
    processes[-1].kill()
    assert solver.pool.subproblems.open
    found += stream
    assert solver.exhausted
    assert len({tuple(it.values) for it in found}) == len(found) == 2680
    assert all(process.returncode is not None for process in processes)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_the_local_cluster_is_private_and_ends_with_the_command(
    number, run_sugar, write_model, solver_environment, tmp_path
):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    arguments = ["-a", "-p", 2, "--cluster", "local", write_model(ENDLESS, "endless.fzn")]
    process = run_sugar.start(*arguments, env=solver_environment | {"TMPDIR": str(scratch)})
    assert process.stdout.readline(), process.stderr.read()
    children = psutil.Process(process.pid).children(recursive=True)
    assert len(children) == 3
    assert {it.laddr.ip for child in children for it in child.net_connections()} == {"127.0.0.1"}
    process.send_signal(number)
    output, errors = process.communicate(timeout=60)
    if number == signal.SIGINT:
        assert (process.returncode, errors) == (0, "") and output.endswith("----------\n")
        assert not any(child.is_running() for child in children)
    for _ in range(600):
        if not any(map(is_alive, children)):
            break
        psutil.wait_procs(children, timeout=0.1)
    assert not any(map(is_alive, children)) and not list(scratch.iterdir())


@pytest.mark.skipif(sys.platform != "linux", reason="needs an affinity")
def test_the_local_cluster_has_a_worker_for_each_usable_core(run_sugar, write_model):
    one = [min(os.sched_getaffinity(0))]
    arguments = ["-a", "--cluster", "local", write_model(ENDLESS, "endless.fzn")]
    process = run_sugar.start(*arguments, preexec_fn=lambda: os.sched_setaffinity(0, one))
    assert process.stdout.readline(), process.stderr.read()
    assert len(psutil.Process(process.pid).children()) == 2  # With the scheduler.


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_another_version_is_refused(dask_client, address):
    [odd, _] = dask_client.nthreads()
    script = "import fzn_sugar; fzn_sugar.__version__ = {!r}"
    dask_client.run(exec, script.format("0.0.1"), {}, workers=[odd])
    try:
        with pytest.raises(OSError) as caught:
            solve(models.queens(14), cluster=address)  # Long enough for every worker to answer.
    finally:
        dask_client.run(exec, script.format(__version__), {})
    assert str(caught.value) == f"the worker {odd} has fzn-sugar 0.0.1, not {__version__}"


def test_an_unreachable_scheduler(monkeypatch):
    monkeypatch.setattr(link, "CONNECT_SECONDS", 0.3)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))  # Ours, and not listening.
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(OSError, match=f"^cannot reach a Dask scheduler at {address} "):
            solve(models.queens(6), cluster=address)


def test_without_dask(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(OSError, match=r"needs Dask: pip install 'fzn-sugar\[cluster\]'"):
        solve(models.queens(6), cluster="local")
