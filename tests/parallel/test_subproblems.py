"""The cluster's account and its workers, without Dask: orders cut short, and reports lost."""

import pickle
from random import Random

import pytest

from fzn_sugar.cluster import subproblems
from fzn_sugar.cluster.messages import Order, Problem, pack, unpack
from fzn_sugar.cluster.remote import Host
from fzn_sugar.cluster.subproblems import Subproblems
from fzn_sugar.search import worker as worker_module
from tests.parallel import models
from tests.parallel.models import SEEDS, answer, loaded


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("make", [models.enumeration, models.optimisation])
def test_lost_reports_change_no_answer(make, seed, monkeypatch):
    random = Random(seed)
    model = make(random)
    expected = answer(model)
    monkeypatch.setattr(worker_module, "SLICE", 1000)
    monkeypatch.setattr(subproblems, "LONG", 1e-4)
    monkeypatch.setattr(subproblems, "SHORT", 1e-5)
    worker = loaded(model, all_solutions=True, **models.settings(random))
    parcel = pack(Problem(model, worker.task.options, worker.sizes()))
    hosts = [Host(parcel, name) for name in "abc"]
    account, under_way, found = Subproblems(worker, 2), [], []
    while account.open:
        while len(under_way) < 3 and (issued := account.issue(3)):
            under_way.append(issued)
        item, order = under_way.pop(random.randrange(len(under_way)))
        report = unpack(pack(random.choice(hosts).serve(order)))
        if random.random() < 0.2:
            account.retract(item)
        else:
            found += account.settle(item, report)
    assert models.summary(model, found) == expected


def test_a_model_survives_pickling():
    model = models.enumeration(Random(0))
    copy = pickle.loads(pickle.dumps(model))
    assert list(copy.constraints()) == list(model.constraints())
    assert answer(copy) == answer(model)


def test_an_engine_that_differs_is_refused():
    worker = loaded(models.queens(6))
    host = Host(pack(Problem(models.queens(7), worker.task.options, worker.sizes())), "there")
    with pytest.raises(OSError, match="the worker there has another build"):
        host.serve(Order([], 1.0, None, b""))
