"""A Dask worker that is stopped, and not killed, keeps its connections open and says nothing."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from fzn_sugar.cluster import link, roster, subproblems
from fzn_sugar.cluster.coordinator import Coordinator
from fzn_sugar.search.solver import Solver
from tests.parallel import models
from tests.parallel.models import options

PATIENCE = 120
SOLUTIONS = 2680  # Of 11 queens.


@pytest.fixture
def victim(dask_client):
    """The address and the process of a worker, which runs again after the test."""
    address, pid = dask_client.run(os.getpid).popitem()
    process = psutil.Process(pid)
    yield address, process
    process.send_signal(signal.SIGCONT)


@pytest.fixture
def solutions(address, monkeypatch):
    monkeypatch.setattr(subproblems, "FIRST_PARTS", 16)
    monkeypatch.setattr(subproblems, "FIRST_SECONDS", 60)
    solver = Solver(models.queens(11), options(cluster=address, all_solutions=True), Coordinator)
    return filter(None, solver.solutions())


def take(stream):
    """Fails, where the run would wait for ever."""
    pool = ThreadPoolExecutor(1)
    try:
        return pool.submit(list, stream).result(PATIENCE)
    finally:
        pool.shutdown(wait=False)


def assert_complete(found):
    assert len({tuple(it.values) for it in found}) == len(found) == SOLUTIONS


def test_stopped_before_the_start(solutions, victim, monkeypatch):
    monkeypatch.setattr(roster, "SILENCE", 10 * PATIENCE)  # The run must not wait to miss it.
    victim[1].suspend()
    assert_complete(take(solutions))


@pytest.mark.parametrize("wakes", [False, True])
def test_stopped_with_an_order(solutions, victim, monkeypatch, wakes):
    monkeypatch.setattr(roster, "SILENCE", 1.0)
    address, process = victim
    submit, receive, stops, returned = link.Link.submit, link.Link.receive, [], []

    def stop_and_submit(self, tag, order):
        if not stops and address in self.roster.ready():
            stops.append(process.suspend())
        submit(self, tag, order)

    def receive_and_wake(self, seconds):
        received = receive(self, seconds)
        if received and received[1] is None and address in self.roster.silent:
            returned.append(received[0])
            if wakes:
                process.resume()
        return received

    monkeypatch.setattr(link.Link, "submit", stop_and_submit)
    monkeypatch.setattr(link.Link, "receive", receive_and_wake)
    assert_complete(take(solutions))
    assert returned


def test_stopped_with_a_report_that_has_not_been_fetched(solutions, victim, monkeypatch):
    monkeypatch.setattr(roster, "SILENCE", 1.0)
    address, process = victim
    fetch = link.Link._fetch

    def stop_and_fetch(self, future):
        if address in self.client.who_has([future])[future.key]:
            process.suspend()
        return fetch(self, future)

    monkeypatch.setattr(link.Link, "_fetch", stop_and_fetch)
    assert_complete(take(solutions))
    assert process.status() == psutil.STATUS_STOPPED


def test_stopped_at_the_end(solutions, victim, monkeypatch):
    dismiss = roster.Roster.dismiss

    def stop_and_dismiss(self):
        victim[1].suspend()
        dismiss(self)

    monkeypatch.setattr(roster.Roster, "dismiss", stop_and_dismiss)
    assert_complete(take(solutions))
    assert victim[1].status() == psutil.STATUS_STOPPED
